"""What all parts share: a size in the CAD kernel, a drawing, and a mesh."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Drawing
from geometry.errors import DimensionError
from geometry.meshing.sizing import Spot

if TYPE_CHECKING:
    import meshio

_CAD_DECIMALS = 9  # rounding to these gives geometrically similar parts the very same mesh


class Part(ABC):
    """A parametric part. Subclasses are frozen dataclasses of lengths [m] that draw themselves.

    They raise a `DimensionError` when they are made with dimensions that conflict.
    """

    revolves: ClassVar[bool] = True
    """Whether a flat drawing is the half section of a body about the y axis."""

    _bulky: ClassVar[bool] = True  # if not, avoid Gmsh's HXT mesher, which is slow on thin walls

    @property
    @abstractmethod
    def main_size(self) -> float:
        """The dimension [m] that is drawn at `CAD_SIZE`."""

    @abstractmethod
    def draw(self, gmsh: Gmsh) -> Drawing:
        """Build the part, in CAD units, in the open session `gmsh`."""

    def cad(self, length: float) -> float:
        """Convert a `length` [m] to CAD units."""
        return round(length / self.main_size * CAD_SIZE, _CAD_DECIMALS)

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> "meshio.Mesh":
        """Mesh the part with quadratic elements, none of them inverted.

        Args:
            scale: Multiplies all element sizes.
            spots: Pairs of points [m], one in each row, and the element size [m] wanted there.

        Returns:
            A mesh in metres, with the part's regions as cell sets.

        Raises:
            MeshError: Gmsh is unavailable, or gave no sound mesh.
        """
        from geometry.meshing.generation import sound_mesh  # meshio is slow to load

        mesh = sound_mesh(self.draw, scale, self._cad_spots(scale, spots), bulky=self._bulky)
        mesh.points *= self.main_size / CAD_SIZE
        return mesh

    def _cad_spots(self, scale: float, spots: Sequence[Spot]) -> list[Spot]:
        """Check the arguments of `mesh`, and convert its `spots` to CAD units."""
        if not 0 < scale < np.inf:
            raise DimensionError(f"scale is {scale}; give a positive factor", dimensions=["scale"])
        metres_per_cad_unit = self.main_size / CAD_SIZE
        cad_spots: list[Spot] = []
        for points, size, *growth in spots:
            in_space = np.pad(points / metres_per_cad_unit, ((0, 0), (0, 3 - points.shape[1])))
            spot = in_space.round(_CAD_DECIMALS), self.cad(size)
            cad_spots.append((*spot, growth[0]) if growth else spot)
        return cad_spots

    def write_step(self, path: str | PathLike[str]) -> None:
        """Write the whole part, in millimetres, as a STEP file.

        Args:
            path: The file, which must not exist yet.
        """
        from geometry.cad.step import step_content  # its imports would slow every start

        content = step_content(self)
        with Path(path).open("xb") as file:
            file.write(content)
