"""From a drawing to a mesh with named regions and no inverted element."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

import meshio
import numpy as np

from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import Drawing, Entity, Floats
from geometry.errors import MeshError
from geometry.meshing.cells import Cells, generate
from geometry.meshing.sizing import Sizes, Spot
from geometry.meshing.untangle import Indices

_CELL_TYPES = {1: "vertex", 3: "line3", 6: "triangle6", 10: "tetra10"}
_ATTEMPTS = 8

Draw = Callable[[Gmsh], Drawing]


class _Bench(ExitStack):
    """A Gmsh session that keeps its drawing from one mesh to the next."""

    def __init__(self, chore: Callable[[], None] | None = None) -> None:
        super().__init__()
        self._chore = chore
        self._open: tuple[Draw, Gmsh, Sizes] | None = None

    def mesh(
        self, draw: Draw, scale: float, spots: Sequence[Spot], *, fast: bool, bulky: bool
    ) -> tuple[Drawing, Cells]:
        held, self._open = self._open, None
        if held and held[0] != draw:
            self.close()
            held = None
        with self.pop_all() as session:  # a failure ends the session, which turns it into our error
            if held is None:
                gmsh = session.enter_context(gmsh_session())
                held = draw, gmsh, Sizes(gmsh, _drawn(gmsh, draw))
            _, gmsh, sizes = held
            sizes.set(scale, spots)
            chore, self._chore = self._chore, None
            cells = generate(gmsh, fast=fast, bulky=bulky, meanwhile=chore)
            gmsh.model.mesh.clear()
            self.push(session.pop_all())
        self._open = held
        return sizes.drawing, cells


_BENCH: ContextVar[_Bench | None] = ContextVar("bench", default=None)


@contextmanager
def series(meanwhile: Callable[[], None] | None = None) -> Iterator[None]:
    """Within this, a part that is meshed again and again is drawn only once.

    Gmsh stays in use until the end. `meanwhile` runs in a thread while it makes the first mesh.
    """
    with _Bench(meanwhile) as bench:
        token = _BENCH.set(bench)
        try:
            yield
        finally:
            _BENCH.reset(token)


def sound_mesh(
    draw: Draw, scale: float, spots: Sequence[Spot], *, bulky: bool = True
) -> meshio.Mesh:
    """Mesh in CAD units, and again with smaller elements wherever one could not be mended."""
    spots, fast = list(spots), True
    with _Bench() as own:
        bench = _BENCH.get() or own
        for attempt in range(_ATTEMPTS):
            try:
                quick = fast and attempt < _ATTEMPTS // 2
                drawing, cells = bench.mesh(draw, scale, spots, fast=quick, bulky=bulky)
            except MeshError:
                if not fast:
                    raise
                fast, scale = False, 0.97 * scale
                continue
            if not len(cells.unsound):
                return _named(drawing, cells)
            for nodes in cells.points[cells.unsound[:200]]:
                spots.append((nodes, float(np.ptp(nodes, axis=0).max()) / (2 + attempt)))
    raise MeshError(
        f"{_ATTEMPTS} meshes in a row had an inverted element; "
        "look for a sliver between two nearly equal dimensions, and change one of them"
    )


def _drawn(gmsh: Gmsh, draw: Draw) -> Drawing:
    drawing = draw(gmsh)
    gmsh.model.occ.synchronize()
    if drawing.half_turn:
        _repeat_half_turn(gmsh, drawing.regions["cut"])
    return drawing


def _repeat_half_turn(gmsh: Gmsh, cut: Sequence[Entity]) -> None:
    """Make the faces of the cut on one side of the z axis copy the mesh of those on the other."""
    sides: tuple[list[int], list[int]] = [], []
    for _, tag in sorted(cut, key=lambda face: gmsh.model.occ.getMass(*face)):
        sides[int(gmsh.model.occ.getCenterOfMass(2, tag)[0] > 0)].append(tag)
    gmsh.model.mesh.setPeriodic(2, *sides, np.diag([-1.0, -1, 1, 1]).ravel())


def _named(drawing: Drawing, cells: Cells) -> meshio.Mesh:
    """The body as the first block of cells, then a block for each region on its boundary.

    A region within the body is a set of the body's own cells, which would otherwise count twice.
    The cell data `entity` holds the tag of the CAD entity on which each later block's cell lies.
    """
    blocks, tags = [cells.body], [np.zeros(len(cells.body), dtype=int)]
    members = {"body": (0, np.arange(len(cells.body)))}
    for name, entities in drawing.regions.items():
        own = np.vstack([cells.entities[entity] for entity in entities])
        if own.shape[1] == cells.body.shape[1]:
            members[name] = 0, np.flatnonzero(np.isin(cells.body[:, 3:], own[:, 3:]).all(axis=1))
            continue
        members[name] = len(blocks), np.arange(len(own))
        blocks.append(own)
        tags.append(np.concatenate([np.full(len(cells.entities[e]), e[1]) for e in entities]))
    used = np.bincount(cells.body.ravel(), minlength=len(cells.points)) > 0
    number = np.cumsum(used) - 1
    return meshio.Mesh(
        cells.points[used],
        [(_CELL_TYPES[block.shape[1]], number[block]) for block in blocks],
        cell_data={"entity": tags},
        cell_sets={
            name: [chosen if i == block else chosen[:0] for i in range(len(blocks))]
            for name, (block, chosen) in members.items()
        },
    )


def with_faces(
    points: Floats,
    body: Indices,
    surface: Indices,
    numbers: Indices,
    groups: Mapping[str, Sequence[str]],
) -> meshio.Mesh:
    """A solid whose surface triangles have face numbers; each face and each group is a region."""
    faces = {str(number): np.flatnonzero(numbers == number) for number in np.unique(numbers)}
    faces |= {name: np.concatenate([faces[face] for face in on]) for name, on in groups.items()}
    none = np.arange(0)
    sets = {"body": [np.arange(len(body)), none]} | {n: [none, on] for n, on in faces.items()}
    return meshio.Mesh(points, [("tetra10", body), ("triangle6", surface)], cell_sets=sets)
