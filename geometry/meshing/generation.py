"""From a drawing to a mesh with named regions and no inverted element."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import meshio
import numpy as np

from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import Drawing, Entity
from geometry.errors import MeshError
from geometry.meshing.cells import Cells, choose_algorithms, generate
from geometry.meshing.regions import with_regions
from geometry.meshing.sizing import Sizes, Spot
from geometry.meshing.stations import stations
from geometry.meshing.untangle import fullness

_ATTEMPTS = 8
_RESCALE_AFTER_FAILURE = 0.97  # slightly different sizes often get round a failure of Gmsh
_LEAST_FULLNESS = 1e-5  # a long element has about 2e-3
_MOST_NEW_SPOTS = 200  # for each attempt

Draw = Callable[[Gmsh], Drawing]
"""Builds a part in an open session."""


class _OpenDrawing(NamedTuple):
    draw: Draw
    gmsh: Gmsh
    sizes: Sizes


class _ReusableSession(ExitStack):
    """A Gmsh session that keeps its drawing from one mesh to the next."""

    def __init__(
        self,
        background_task: Callable[[], None] | None = None,
        progress: Callable[[str], None] = lambda _: None,
    ) -> None:
        super().__init__()
        self.progress = progress
        self._background_task = background_task
        self._open: _OpenDrawing | None = None

    @contextmanager
    def in_background(self) -> Iterator[None]:
        """Run the background task beside this block, unless it has run before."""
        task, self._background_task = self._background_task, None
        with ThreadPoolExecutor(1) as pool:
            if task:
                pool.submit(task)
            yield

    def mesh(
        self, draw: Draw, scale: float, spots: Sequence[Spot], *, fast: bool, bulky: bool
    ) -> tuple[Drawing, Cells]:
        current = self._open
        self._open = None  # until this mesh has succeeded
        if current and current.draw != draw:
            self.close()
            current = None
        # A failure closes the session, which turns Gmsh's exception into a MeshError.
        with self.pop_all() as session:
            if current is None:
                gmsh = session.enter_context(gmsh_session())
                current = _OpenDrawing(draw, gmsh, Sizes(gmsh, _build_model(gmsh, draw)))
            current.sizes.set(scale, spots)
            choose_algorithms(current.gmsh, frontal=fast, hxt=fast and bulky)
            slender = current.sizes.drawing.slender if fast else ()
            with stations(current.gmsh, slender), self.in_background():
                cells = generate(current.gmsh)
            if slender and fullness(cells.points, cells.body).min() < _LEAST_FULLNESS:
                raise MeshError("a long element is flat")  # the next attempt has no stations
            current.gmsh.model.mesh.clear()
            self.push(session.pop_all())
        self._open = current
        return current.sizes.drawing, cells


_SERIES_SESSION: ContextVar[_ReusableSession | None] = ContextVar("series", default=None)


@contextmanager
def series(
    meanwhile: Callable[[], None] | None = None, progress: Callable[[str], None] = lambda _: None
) -> Iterator[None]:
    """Within this block, a part that is meshed again and again is drawn only once.

    Gmsh stays in use until the block ends.

    Args:
        meanwhile: Runs in a thread while Gmsh makes the first mesh.
        progress: Is called with a line of text at each step of meshing a part from a file.
    """
    with _ReusableSession(meanwhile, progress) as session:
        token = _SERIES_SESSION.set(session)
        try:
            yield
        finally:
            _SERIES_SESSION.reset(token)


def series_progress() -> Callable[[str], None]:
    """The `progress` of the present `series`, for a part that another process meshes."""
    return (_SERIES_SESSION.get() or _ReusableSession()).progress


def sound_mesh(
    draw: Draw, scale: float, spots: Sequence[Spot], *, bulky: bool = True
) -> meshio.Mesh:
    """Mesh a drawing, and again with smaller elements wherever one could not be mended.

    Args:
        draw: Builds the part.
        scale: Multiplies all element sizes.
        spots: Points, and the element size wanted there [CAD units].
        bulky: Whether the part is free of thin walls.

    Returns:
        A mesh in CAD units, laid out as `with_regions` describes.

    Raises:
        MeshError: No attempt gave a mesh without an inverted element.
    """
    spots = list(spots)
    gmsh_has_failed = False
    with _ReusableSession() as own_session:
        session = _SERIES_SESSION.get() or own_session
        for attempt in range(_ATTEMPTS):
            fast = not gmsh_has_failed and attempt < _ATTEMPTS // 2
            try:
                drawing, cells = session.mesh(draw, scale, spots, fast=fast, bulky=bulky)
            except MeshError:
                if gmsh_has_failed:
                    raise
                gmsh_has_failed = True
                scale *= _RESCALE_AFTER_FAILURE
                continue
            if not len(cells.unsound):
                return with_regions(drawing, cells)
            for nodes in cells.points[cells.unsound[:_MOST_NEW_SPOTS]]:
                spots.append((nodes, float(np.ptp(nodes, axis=0).max()) / (2 + attempt)))
    raise MeshError(
        f"{_ATTEMPTS} meshes in a row had an inverted element",
        remedy="look for a sliver between two nearly equal dimensions, and change one of them",
    )


def _build_model(gmsh: Gmsh, draw: Draw) -> Drawing:
    drawing = draw(gmsh)
    gmsh.model.occ.synchronize()
    if drawing.half_turn:
        _repeat_half_turn(gmsh, drawing.regions["cut"])
    return drawing


def _repeat_half_turn(gmsh: Gmsh, cut: Sequence[Entity]) -> None:
    """Make the faces of the `cut` at x < 0 copy the mesh of those at x > 0."""
    left: list[int] = []
    right: list[int] = []
    for _, tag in sorted(cut, key=lambda face: gmsh.model.occ.getMass(*face)):  # pairs by area
        side = right if gmsh.model.occ.getCenterOfMass(2, tag)[0] > 0 else left
        side.append(tag)
    half_turn_about_z = np.diag([-1.0, -1, 1, 1])
    gmsh.model.mesh.setPeriodic(2, left, right, half_turn_about_z.ravel())
