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


class Part(ABC):
    """A parametric part. Subclasses are frozen dataclasses of lengths [m] that draw themselves."""

    revolves: ClassVar[bool] = True
    """Whether a flat drawing is the half section of a body about the y axis."""

    _bulky: ClassVar[bool] = True  # Gmsh's fastest mesher is many times slower on thin walls

    @property
    @abstractmethod
    def main_size(self) -> float:
        """The dimension [m] that is drawn at `CAD_SIZE`."""

    @abstractmethod
    def draw(self, gmsh: Gmsh) -> Drawing:
        """Build the part in an open session, in CAD units."""

    def cad(self, length: float) -> float:
        """A length in CAD units, rounded so that similar parts get the very same mesh."""
        return round(length / self.main_size * CAD_SIZE, 9)

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> "meshio.Mesh":
        """A mesh in metres with no inverted element, with the regions as cell sets.

        `scale` multiplies the element sizes. Each of `spots` gives points [m] and a size [m].
        """
        from geometry.meshing.generation import (
            sound_mesh,  # checking dimensions needs none of its imports
        )

        if not 0 < scale < np.inf:
            raise DimensionError(f"scale is {scale}; give a positive factor")
        unit = self.main_size / CAD_SIZE
        cad_spots = [
            (np.pad(points / unit, ((0, 0), (0, 3 - points.shape[1]))).round(9), self.cad(size))
            for points, size in spots
        ]
        mesh = sound_mesh(self.draw, scale, cad_spots, bulky=self._bulky)
        mesh.points *= unit
        return mesh

    def write_step(self, path: str | PathLike[str]) -> None:
        """Write the whole part, in millimetres, as a STEP file that does not exist yet."""
        from geometry.cad.step import step_content

        content = step_content(self)
        with Path(path).open("xb") as file:
            file.write(content)
