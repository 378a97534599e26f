"""Simple machine parts whose stresses are known, to be written as STEP files and read back."""

from dataclasses import dataclass

from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Drawing
from geometry.parts.part import Part

_ELEMENT_SIZE = CAD_SIZE / 10


@dataclass(frozen=True)
class Lug(Part):
    """A flat link along x whose round end is concentric with its hole. Lengths are in metres.

    Attributes:
        length: From its square end, at x = 0, to the hole's centre.
        width: Along y, on both sides of the x axis together.
        hole: The hole's diameter.
        thickness: Along z, from 0.
    """

    length: float
    width: float
    hole: float
    thickness: float
    revolves = False

    @property
    def main_size(self) -> float:
        return self.length

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ = gmsh.model.occ
        half, thickness = self.cad(self.width) / 2, self.cad(self.thickness)
        arm = occ.addBox(0, -half, 0, CAD_SIZE, 2 * half, thickness)
        end, hole = (
            occ.addCylinder(CAD_SIZE, 0, 0, 0, 0, thickness, radius)
            for radius in (half, self.cad(self.hole) / 2)
        )
        occ.cut(occ.fuse([(3, arm)], [(3, end)])[0], [(3, hole)])
        return Drawing({}, _ELEMENT_SIZE)


@dataclass(frozen=True)
class Tube(Part):
    """A tube along z, from 0 to `length`; with an `inner_radius` of 0, a disc. All in metres."""

    inner_radius: float
    outer_radius: float
    length: float
    revolves = False

    @property
    def main_size(self) -> float:
        return self.outer_radius

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ, length = gmsh.model.occ, self.cad(self.length)
        outer = occ.addCylinder(0, 0, 0, 0, 0, length, CAD_SIZE)
        if self.inner_radius:
            bore = occ.addCylinder(0, 0, 0, 0, 0, length, self.cad(self.inner_radius))
            occ.cut([(3, outer)], [(3, bore)])
        return Drawing({}, _ELEMENT_SIZE)


@dataclass(frozen=True)
class TwoLayers(Part):
    """A strip of two bodies, 1 below z = 0 and 2 above it. Lengths are in metres.

    Attributes:
        length: Along x, from 0.
        width: Along y, from 0.
        layer: The thickness of each body.
        patch: The side of a square at x = y = 0 that is a face of its own, on top of body 2.
    """

    length: float
    width: float
    layer: float
    patch: float
    revolves = False

    @property
    def main_size(self) -> float:
        return self.length

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ, layer, patch = gmsh.model.occ, self.cad(self.layer), self.cad(self.patch)
        bodies = [occ.addBox(0, 0, z, CAD_SIZE, self.cad(self.width), layer) for z in (-layer, 0)]
        occ.fragment([(3, bodies[1])], [(2, occ.addRectangle(0, 0, layer, patch, patch))])
        return Drawing({}, _ELEMENT_SIZE)
