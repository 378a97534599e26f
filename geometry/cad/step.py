"""STEP files: a part read from one, and any part written to one."""

import json
import math
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import CAD_SIZE, Drawing, Entity, Grading
from geometry.errors import DimensionError, MeshError
from geometry.meshing.sizing import Spot
from geometry.parts.part import Part

if TYPE_CHECKING:
    import meshio

_MOST_FACES = 2000
_MOST_PATCHES = 60_000  # squares of the first mesh's element size that may cover the surface
_LEAST_SIZE = 1e-5 * CAD_SIZE


@contextmanager
def _quiet() -> Iterator[None]:
    """Drop what the CAD kernel prints, since standard output may be carrying JSON."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)


def _load(gmsh: Gmsh, path: Path, form: str, factor: float) -> None:
    """Import a file, enlarged. `occ.dilate` would turn its planes and cylinders into splines."""
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    gmsh.option.setNumber("Geometry.OCCScaling", factor)
    with _quiet():
        gmsh.model.occ.importShapes(str(path), format=form)
    gmsh.model.occ.synchronize()


@lru_cache(maxsize=16)
def _surveyed(path: Path, version: object) -> tuple[float, int]:
    """Kept for each `version` of a file."""
    command = [sys.executable, "-P", "-m", "geometry.cad.survey", str(path)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=600, check=True)
    except subprocess.SubprocessError:
        raise DimensionError(
            f"{path.name} cannot be read as STEP; export it again, as AP203, AP214 or AP242"
        ) from None
    bodies, faces, size = json.loads(done.stderr.splitlines()[-1])
    if not bodies:
        raise DimensionError(f"{path.name} holds no solid; sew its surfaces into one in CAD")
    if bodies > 1:
        raise DimensionError(
            f"{path.name} holds {bodies} separate bodies; export one, or unite them in CAD"
        )
    if faces > _MOST_FACES:
        raise DimensionError(
            f"{path.name} has {faces} faces, above the limit of {_MOST_FACES}; "
            "remove threads, lettering and other small features"
        )
    return size, faces


@dataclass(frozen=True)
class StepSolid(Part):
    """The one solid of a STEP file, at the size that the file's own unit gives it times `factor`.

    Regions: each face by its number, from "1", and the `groups` of these.
    """

    path: Path
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    factor: float = 1.0
    _bulky = False

    @cached_property
    def _survey(self) -> tuple[float, int]:
        """The longest side [mm] and the number of faces."""
        with gmsh_session():  # which says what to do if Gmsh does not load
            status = self.path.stat()
        return _surveyed(self.path.absolute(), (status.st_mtime_ns, status.st_size))

    @property
    def main_size(self) -> float:
        return 1e-3 * self._survey[0] * self.factor

    @property
    def faces(self) -> list[str]:
        """The names of the regions that are single faces."""
        return [str(number + 1) for number in range(self._survey[1])]

    def draw(self, gmsh: Gmsh) -> Drawing:
        _load(gmsh, self.path, "step", CAD_SIZE / self._survey[0])
        faces = gmsh.model.getEntities(2)
        areas = [gmsh.model.occ.getMass(*face) for face in faces]
        volume = abs(gmsh.model.occ.getMass(*gmsh.model.getEntities(3)[0]))
        # About a wall's thickness, unless so thin a wall would take too many elements.
        far = min(CAD_SIZE / 5, max(2 * volume / sum(areas), math.sqrt(sum(areas) / 3000)))
        sizes = [min(far, max(0.6 * _radius(gmsh, face), _LEAST_SIZE)) for face in faces]
        rims = [
            sum(
                gmsh.model.occ.getMass(*edge)
                for edge in gmsh.model.getBoundary([face], False, False)
            )
            for face in faces
        ]
        patches = (np.divide(areas, sizes) + rims) / sizes
        if patches.sum() > _MOST_PATCHES:
            raise DimensionError(
                f"the small radii of {self.path.name}, most of all face {patches.argmax() + 1}, "
                f"need over {2 * _MOST_PATCHES:,} surface elements; remove those that bear no load"
            )
        alike: dict[float, list[Entity]] = defaultdict(list)
        for face, size in zip(faces, sizes, strict=True):
            if size < far:  # each size costs Gmsh a field, so sizes come in steps
                alike[2 ** (math.floor(4 * math.log2(size)) / 4)].append(face)
        return Drawing({"surface": faces}, far, [Grading(on, size) for size, on in alike.items()])

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> "meshio.Mesh":
        from geometry.meshing.generation import with_faces

        count = len(self.faces)
        try:
            with _quiet():
                mesh = super().mesh(scale, spots)
        except MeshError as error:
            raise MeshError(
                f"{self.path.name} gives no sound mesh ({str(error).partition(';')[0]}); "
                "remove its slivers and needle points in CAD, or give a mesh of it"
            ) from error
        numbers = np.unique(mesh.cell_data["entity"][1], return_inverse=True)[1] + 1
        if numbers.max() != count:
            raise MeshError(f"a face of {self.path.name} got no elements; repair it in CAD")
        body, surface = (block.data for block in mesh.cells)
        return with_faces(mesh.points, body, surface, numbers, self.groups)


def _radius(gmsh: Gmsh, face: Entity) -> float:
    """A face's tighter radius of curvature; a quartile, since that at a cone's tip is zero."""
    low, high = np.array(gmsh.model.getParametrizationBounds(*face))
    shares = np.stack(np.meshgrid(*[np.linspace(0.05, 0.95, 7)] * 2), axis=-1).reshape(-1, 2)
    curvatures = gmsh.model.getPrincipalCurvatures(face[1], (low + shares * (high - low)).ravel())
    tighter = np.nan_to_num(np.abs(curvatures[:2]).max(axis=0))
    return 1 / max(float(np.quantile(tighter, 0.75)), 1e-12)


def step_content(part: Part) -> bytes:
    """The whole part, in millimetres, as the content of a STEP file."""
    millimetres = 1e3 * part.main_size / CAD_SIZE
    with tempfile.TemporaryDirectory() as scratch:
        drawn, scaled = Path(scratch, "part.brep"), Path(scratch, "part.step")
        with gmsh_session() as gmsh:
            _complete(gmsh, part)
            gmsh.write(str(drawn))
        with gmsh_session() as gmsh:
            _load(gmsh, drawn, "brep", millimetres)
            with _quiet():
                gmsh.write(str(scaled))
        return scaled.read_bytes()


def _complete(gmsh: Gmsh, part: Part) -> None:
    """Draw a part, and add what its symmetry leaves out."""
    occ = gmsh.model.occ
    drawing = part.draw(gmsh)
    if drawing.half_turn:
        half = occ.getEntities(3)
        other = occ.copy(half)
        occ.rotate(other, 0, 0, 0, 0, 0, 1, math.pi)
        occ.fuse(half, other)
    elif part.revolves and not occ.getEntities(3):
        occ.revolve(occ.getEntities(2), 0, 0, 0, 0, 1, 0, 2 * math.pi)
    occ.synchronize()
