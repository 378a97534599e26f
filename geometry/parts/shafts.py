"""Shafts about z with a keyway or a cross hole, of which only a part between mirrors is meshed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Entity, Floats, Grading, Point, outline, select
from geometry.parts.bars import require_bore
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part

# Plain shaft beyond the notch, in diameters. A tube turns oval, and that fades more slowly.
_PLAIN_LENGTH = 1.0
_PLAIN_LENGTH_OF_TUBE = 2.5  # is added in proportion to (bore/diameter)²
_THINNEST_FLOOR = 0.95  # the largest bore, over the diameter that clears a keyway's floor

# Element sizes at scale 1.
_FAR_SIZE = 0.6  # outer radii
_BORE_SIZE = 1.0  # bore radii
_FILLET_SIZE = 2.5  # fillet radii, along the straight run
_END_FILLET_SIZE = 1.4  # likewise, round the end
_HOLE_SIZE = 0.7  # hole radii


def _end_of_shaft(notch_end: float, outer: float, bore: float) -> float:
    """The z of the loaded end, from that of the notch's end and the shaft's radii."""
    return notch_end + 2 * outer * (_PLAIN_LENGTH + _PLAIN_LENGTH_OF_TUBE * (bore / outer) ** 2)


def _cut_shaft(
    gmsh: Gmsh, outer: float, bore: float, end: float, tools: Sequence[Entity], mirrors: str
) -> None:
    """Draw the shaft on the positive side of its `mirrors`, such as "xz", less the `tools`."""
    occ = gmsh.model.occ
    start = 0 if mirrors else -end
    angle = {"": 2 * math.pi, "xz": math.pi, "xyz": math.pi / 2}[mirrors]
    blank = 3, occ.addCylinder(0, 0, start, 0, 0, end - start, outer, angle=angle)
    if mirrors != "xyz":
        occ.rotate([blank], 0, 0, 0, 0, 0, 1, -math.pi / 2)
    if bore:
        core = 3, occ.addCylinder(0, 0, -2 * end, 0, 0, 4 * end, bore)
        occ.rotate([core], 0, 0, 0, 0, 0, 1, math.pi)  # takes its seam out of the way
        tools = [*tools, core]
    occ.cut([blank], list(tools))


def _drawing(
    gmsh: Gmsh,
    regions: dict[str, list[Entity]],
    gradings: list[Grading],
    sizes: tuple[float, float, float],
    mirrors: str,
) -> Drawing:
    """Add the ends, mirrors and bore of a shaft whose `sizes` are two radii and its end's z."""
    outer, bore, end = sizes
    regions["loaded_end"] = select(gmsh, 2, lambda x, y, z: z - end)
    regions["skin"] = select(gmsh, 2, lambda x, y, z: np.hypot(x, y) - outer)
    for axis in mirrors:
        place = "xyz".index(axis)
        regions[f"mirror_{axis}"] = select(gmsh, 2, lambda *point, place=place: point[place])
    if mirrors:
        regions["anchor"] = select(gmsh, 0, lambda x, y, z: np.hypot(y - outer, z - end))
    if mirrors == "xz":
        regions["far_anchor"] = select(gmsh, 0, lambda x, y, z: np.hypot(y + outer, z - end))
    if not mirrors:
        regions["held_end"] = select(gmsh, 2, lambda x, y, z: z + end)
    if bore:
        regions["bore"] = select(gmsh, 2, lambda x, y, z: np.hypot(x, y) - bore)
        gradings.append(Grading(regions["bore"], min(_BORE_SIZE * bore, 2 * (outer - bore))))
    return Drawing(regions, _FAR_SIZE * outer, gradings)


@dataclass(frozen=True)
class KeyedShaft(Part):
    """A shaft with an empty, end-milled keyway that opens towards +y and has its middle at z = 0.

    The quarter x ≥ 0, z ≥ 0 is meshed. Regions: `notch` (the keyway), `skin`, `loaded_end`,
    `mirror_x`, `mirror_z`, the points `anchor` and `far_anchor`, and `bore` if there is one.

    Attributes:
        diameter: Of the shaft [m].
        width: Of the keyway [m].
        depth: Of its floor below the shaft's surface, on its centre line [m].
        length: Over its round ends [m].
        radius: Between its floor and its walls [m].
        bore_diameter: Of a hole along the axis [m], or zero.
        whole: Draw the whole shaft, which has a `held_end` in place of mirrors and anchor.
    """

    diameter: float
    width: float
    depth: float
    length: float
    radius: float
    bore_diameter: float = 0.0
    whole: bool = False

    def __post_init__(self) -> None:
        diameter = self.diameter
        width = self.width
        require_positive(
            diameter=diameter, width=width, depth=self.depth, length=self.length, radius=self.radius
        )
        require_at_least("width", width, "0.05 × diameter", 0.05 * diameter)
        require_at_most("width", width, "0.6 × diameter", 0.6 * diameter)
        require_at_most("depth", self.depth, "0.4 × diameter", 0.4 * diameter)
        require_at_least("radius", self.radius, "0.001 × diameter", 0.001 * diameter)
        require_at_most("radius", self.radius, "0.4 × width", 0.4 * width)
        least = (diameter - math.sqrt(diameter**2 - width**2)) / 2 + 1.2 * self.radius
        walls = "the least that leaves the keyway its walls,"
        require_at_least("depth", self.depth, walls, least, ["width", "radius"])
        require_at_least("length", self.length, "1.1 × width", 1.1 * width)
        require_at_most("length", self.length, "10 × diameter", 10 * diameter)
        most = _THINNEST_FLOOR * (diameter - 2 * self.depth)
        floor = f"{_THINNEST_FLOOR} × (diameter − 2 depth)"
        require_at_most("bore_diameter", self.bore_diameter, floor, most)
        require_bore(self.bore_diameter, "diameter", diameter)

    @property
    def main_size(self) -> float:
        return self.diameter

    @property
    def mirrors(self) -> str:
        """The axes that are normal to the planes of symmetry at which the mesh ends."""
        return "" if self.whole else "xz"

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ = gmsh.model.occ
        outer = self.cad(self.diameter) / 2
        bore = self.cad(self.bore_diameter) / 2
        wall = self.cad(self.width) / 2
        radius = self.cad(self.radius)
        floor = outer - self.cad(self.depth)
        run = self.cad(self.length) / 2 - wall  # half the length of the straight run
        centre = wall - radius, floor + radius
        end = _end_of_shaft(run + wall, outer, bore)

        # A quarter of the cutter's path: along the run, and then round the end.
        steps: list[Point | Arc] = [(0, floor), (centre[0], floor), Arc((wall, centre[1]), centre)]
        steps += [(wall, 2 * outer), (0, 2 * outer)]
        swept = occ.extrude([outline(gmsh, steps)], 0, 0, run)
        turned = occ.revolve(occ.copy([swept[0]]), 0, 0, run, 0, 1, 0, -math.pi / 2)
        tools = [entity for entity in [*swept, *turned] if entity[0] == 3]
        if self.whole:
            for normal in (1, 0, 0), (0, 0, 1):
                images = occ.copy(tools)
                occ.mirror(images, *normal, 0)
                tools += images
        _cut_shaft(gmsh, outer, bore, end, tools, self.mirrors)

        def from_path(x: Floats, z: Floats) -> Floats:
            return np.asarray(np.hypot(x, z - z.clip(-run, run)))

        def off_fillet(x: Floats, y: Floats, z: Floats) -> Floats:
            return np.abs(np.hypot(from_path(x, z) - centre[0], y - centre[1]) - radius)

        fillet = select(gmsh, 2, off_fillet)
        end_fillet = select(
            gmsh, 2, lambda x, y, z: off_fillet(x, y, z) + (run - abs(z)).clip(min=0)
        )
        walls = select(gmsh, 2, lambda x, y, z: from_path(x, z) - wall)
        bottom = select(gmsh, 2, lambda x, y, z: y - floor)
        gradings = [
            Grading(fillet, min(_FILLET_SIZE * radius, 0.5 * wall)),
            Grading(end_fillet, min(_END_FILLET_SIZE * radius, 0.5 * wall)),
            Grading(walls, 0.6 * wall),
        ]
        if bore:
            gradings.append(Grading(bottom, 1.5 * (floor - bore)))
        regions = {"notch": fillet + walls + bottom}
        return _drawing(gmsh, regions, gradings, (outer, bore, end), self.mirrors)


@dataclass(frozen=True)
class CrossDrilledShaft(Part):
    """A shaft with a hole right through it along y, at z = 0. The hole's edges are sharp.

    The eighth x, y, z ≥ 0 is meshed. Regions: `notch` (the hole), `skin`, `loaded_end`,
    `mirror_x`, `mirror_y`, `mirror_z`, the point `anchor`, and `bore` if there is one.

    Attributes:
        diameter: Of the shaft [m].
        hole_diameter: Of the cross hole [m].
        bore_diameter: Of a hole along the axis [m], or zero.
        whole: Draw the whole shaft, which has a `held_end` in place of mirrors and anchor.
    """

    diameter: float
    hole_diameter: float
    bore_diameter: float = 0.0
    whole: bool = False

    def __post_init__(self) -> None:
        diameter = self.diameter
        require_positive(diameter=diameter, hole_diameter=self.hole_diameter)
        require_at_least("hole_diameter", self.hole_diameter, "0.005 × diameter", 0.005 * diameter)
        require_at_most("hole_diameter", self.hole_diameter, "0.6 × diameter", 0.6 * diameter)
        require_bore(self.bore_diameter, "diameter", diameter)

    @property
    def main_size(self) -> float:
        return self.diameter

    @property
    def mirrors(self) -> str:
        """The axes that are normal to the planes of symmetry at which the mesh ends."""
        return "" if self.whole else "xyz"

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ = gmsh.model.occ
        outer = self.cad(self.diameter) / 2
        bore = self.cad(self.bore_diameter) / 2
        radius = self.cad(self.hole_diameter) / 2
        end = _end_of_shaft(radius, outer, bore)
        drill = 3, occ.addCylinder(0, -2 * outer, 0, 0, 4 * outer, 0, radius)
        occ.rotate([drill], 0, 0, 0, 0, 1, 0, math.pi)  # takes its seam out of the way
        _cut_shaft(gmsh, outer, bore, end, [drill], self.mirrors)
        hole = select(gmsh, 2, lambda x, y, z: np.hypot(x, z) - radius)
        gradings = [Grading(hole, _HOLE_SIZE * radius)]
        return _drawing(gmsh, {"notch": hole}, gradings, (outer, bore, end), self.mirrors)
