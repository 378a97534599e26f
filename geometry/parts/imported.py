"""A part that is read from a STEP file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import meshio
import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Drawing
from geometry.cad.step import Survey, load_scaled, silenced_kernel, survey
from geometry.errors import MeshError
from geometry.meshing.curvature import graded_by_curvature
from geometry.meshing.regions import with_faces
from geometry.meshing.sizing import Spot
from geometry.parts.part import Part


@dataclass(frozen=True)
class StepSolid(Part):
    """The one solid of a STEP file.

    Regions: each face by its number, from "1", and each of the `groups`.

    Attributes:
        path: The file.
        groups: The face numbers, as text, of each further region.
        factor: Multiplies the size that the file's own unit gives the solid.
    """

    path: Path
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    factor: float = 1.0
    _bulky = False

    @cached_property
    def _survey(self) -> Survey:
        return survey(self.path)

    @property
    def main_size(self) -> float:
        return 1e-3 * self._survey.longest_side * self.factor

    @property
    def faces(self) -> list[str]:
        """The names of the regions that are single faces."""
        return [str(number + 1) for number in range(self._survey.face_count)]

    def draw(self, gmsh: Gmsh) -> Drawing:
        load_scaled(gmsh, self.path, "step", CAD_SIZE / self._survey.longest_side)
        return graded_by_curvature(gmsh, self.path.name)

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> meshio.Mesh:
        face_count = len(self.faces)
        try:
            with silenced_kernel():
                mesh = super().mesh(scale, spots)
        except MeshError as error:
            raise MeshError(
                f"{self.path.name} gives no sound mesh ({error.cause}); "
                "remove its slivers and needle points in CAD, or give a mesh of it"
            ) from error
        numbers = np.unique(mesh.cell_data["entity"][1], return_inverse=True)[1] + 1
        if numbers.max() != face_count:
            raise MeshError(f"a face of {self.path.name} got no elements; repair it in CAD")
        body, surface = (block.data for block in mesh.cells)
        return with_faces(mesh.points, body, surface, numbers, self.groups)
