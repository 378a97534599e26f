"""The yoke of a slipper-type mill spindle (Inoue et al., 1984)."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import (
    Arc,
    Drawing,
    Floats,
    Grading,
    Point,
    SlenderFillet,
    outline,
    sample,
    select,
)
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part

_SHANK = 0.75  # diameters of plain shaft behind the groove, over which the clamp's effect fades
_STRIPS = 4  # round a fillet, which gives edges that bend by 0.39 rad
_AT_ENDS = 0.7  # of the plain yoke's size there, as a short jaw's peak lies at the very end
_STATION_SPACING = 3.0  # radii


@dataclass(frozen=True)
class Yoke(Part):
    """A cylinder about z with a cross bore along y, opened towards +z so that two jaws remain.

    A groove runs round the middle of the bore. The half y ≥ 0 is meshed.

    Regions: `groove` and `runout` (the fillet behind and ahead of the bore's axis), `bore` (where
    the slippers sit), `back` (the shaft's end) and `cut`.

    Attributes:
        outer_diameter: Of the cylinder [m].
        bore_diameter: Of the slippers' seat [m].
        groove_radius: In the corners of the groove [m].
        groove_width: Between the groove's walls [m].
        groove_depth: The height of those walls [m].
        jaw_opening: The gap between the jaws' tips [m].
        jaw_length: From the bore's axis to the tips [m].
    """

    outer_diameter: float
    bore_diameter: float
    groove_radius: float
    groove_width: float
    groove_depth: float
    jaw_opening: float
    jaw_length: float
    _slippers_in_groove: ClassVar[bool] = False

    def __post_init__(self) -> None:
        require_positive(**vars(self))
        outer = self.outer_diameter
        radius = self.groove_radius
        depth = self.groove_depth
        require_at_least("bore_diameter", self.bore_diameter, "0.2 × outer_diameter", 0.2 * outer)
        require_at_most("bore_diameter", self.bore_diameter, "0.75 × outer_diameter", 0.75 * outer)
        require_at_most("groove_depth", depth, "0.1 × outer_diameter", 0.1 * outer)
        require_at_most("groove_radius", radius, "groove_depth", depth)
        require_at_least("groove_radius", radius, "0.001 × outer_diameter", 0.001 * outer)
        require_at_least("groove_width", self.groove_width, "2.5 × groove_radius", 2.5 * radius)
        chord = 0.92 * math.sqrt(outer**2 - 4 * self._floor**2)
        require_at_most("groove_width", self.groove_width, "the room in the jaw,", chord)
        clear = 1.9 * (self._floor - depth)
        require_at_most("jaw_opening", self.jaw_opening, "95 % of the narrowest bore,", clear)
        require_at_least("jaw_opening", self.jaw_opening, "0.1 × outer_diameter", 0.1 * outer)
        require_at_least("jaw_length", self.jaw_length, "0.05 × outer_diameter", 0.05 * outer)
        require_at_most("jaw_length", self.jaw_length, "0.5 × outer_diameter", 0.5 * outer)

    @property
    def main_size(self) -> float:
        return self.outer_diameter

    @property
    def _floor(self) -> float:
        """The radius of the groove's floor."""
        return self.bore_diameter / 2 + (0 if self._slippers_in_groove else self.groove_depth)

    def draw(self, gmsh: Gmsh) -> Drawing:
        return self._draw(gmsh, strips=1)

    def _draw(self, gmsh: Gmsh, strips: int) -> Drawing:
        """Draw the yoke with each fillet as so many `strips`."""
        occ = gmsh.model.occ
        outer = self.cad(self.outer_diameter) / 2
        floor = self.cad(self._floor)
        land = floor - self.cad(self.groove_depth)
        bore = self.cad(self.bore_diameter) / 2
        wall = self.cad(self.groove_width) / 2
        radius = self.cad(self.groove_radius)
        gap = self.cad(self.jaw_opening) / 2
        tip = self.cad(self.jaw_length)
        back = -floor - _SHANK * 2 * outer
        centre = floor - radius, wall - radius

        steps: list[Point | Arc] = [(0, -outer), (floor, -outer), (floor, centre[1])]
        for angle in np.linspace(0, math.pi / 2, strips + 1)[1:-1]:
            end = centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)
            steps.append(Arc(end, centre))
        steps += [Arc((centre[0], wall), centre), (land, wall), (land, 2 * outer), (0, 2 * outer)]
        tools = [(3, occ.addBox(-gap, -outer, 0, 2 * gap, 3 * outer, tip + outer))]
        for turn in math.pi, -math.pi:  # in two halves, which parts the groove from its run-out
            profile = outline(gmsh, steps)
            tools += [e for e in occ.revolve([profile], 0, 0, 0, 0, 1, 0, turn) if e[0] == 3]
        blank = occ.addCylinder(0, 0, back, 0, 0, tip - back, outer, angle=math.pi)
        occ.cut([(3, blank)], tools)

        def off_fillet(x: Floats, y: Floats, z: Floats) -> Floats:
            return np.abs(np.hypot(np.hypot(x, z) - centre[0], y - centre[1]) - radius)

        groove = select(gmsh, 2, lambda x, y, z: off_fillet(x, y, z) + z.clip(min=0))
        runout = select(gmsh, 2, lambda x, y, z: off_fillet(x, y, z) - z.clip(max=0))
        seat = select(gmsh, 2, lambda x, y, z: np.hypot(x, z) - bore)
        ends = select(gmsh, 1, lambda x, y, z: off_fillet(x, y, z) + (tip - z) * (abs(x) - gap))
        regions = {
            "groove": groove,
            "runout": runout,
            "bore": seat,
            "back": select(gmsh, 2, lambda x, y, z: z - back),
            "cut": select(gmsh, 2, lambda x, y, z: y),
        }
        if self._slippers_in_groove:
            regions["lip"] = select(
                gmsh, 2, lambda x, y, z: np.minimum(abs(np.hypot(x, z) - land), abs(y - wall))
            )
        return Drawing(
            regions=regions,
            far_size=0.4 * outer,
            gradings=[
                Grading(groove + runout, min(1.8 * radius, 0.08 * outer)),
                Grading(ends, min(0.35 * radius, 0.02 * outer)),
                Grading(seat, 0.25 * bore),
            ],
            half_turn=True,
        )


@dataclass(frozen=True)
class NewYoke(Yoke):
    """The improved yoke: the slippers sit on the floor of a wide groove, inside its fillets.

    `bore_diameter` is that of the floor, and the lips outside stand `groove_depth` above it.
    They are the further region `lip`.
    """

    _slippers_in_groove = True


@dataclass(frozen=True)
class YokeInStrips(Part):
    """A `yoke` whose fillets are resolved all along, by elements that suit higher orders.

    Those are long, and so give a rough stress while they are quadratic.
    """

    yoke: Yoke

    @property
    def main_size(self) -> float:
        return self.yoke.main_size

    def draw(self, gmsh: Gmsh) -> Drawing:
        yoke = self.yoke
        drawing = yoke._draw(gmsh, _STRIPS)
        fillets, ends, seat = drawing.gradings
        radius = self.cad(yoke.groove_radius)
        spacing = min(_STATION_SPACING * radius, 0.04 * self.cad(yoke.outer_diameter))

        # The arcs along the groove, and those along each of the two run-outs.
        arcs: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for curve in sorted(set(gmsh.model.getBoundary(fillets.entities, False, False))):
            x, y, z = sample(gmsh, curve).T
            if np.allclose(y, y[0]):
                arcs[0 if z.mean() < 0 else int(np.sign(x[0]))].append((y[0], curve[1]))
        slender = [
            SlenderFillet([tag for _, tag in sorted(own)], radius, self._across, self._clearance)
            for own in arcs.values()
        ]
        gradings = [fillets._replace(size=spacing), ends._replace(size=_AT_ENDS * ends.size), seat]
        return replace(drawing, gradings=gradings, slender=slender)

    def _across(self, points: Floats, distance: float, turn: float) -> Floats:
        """See `SlenderFillet`."""
        radius = self.cad(self.yoke.groove_radius)
        angle = turn * math.pi / 2
        from_axis = self.cad(self.yoke._floor) + radius * (distance * math.cos(angle) - 1)
        moved: Floats = points * from_axis / np.hypot(points[:, :1], points[:, 2:])
        moved[:, 1] = self.cad(self.yoke.groove_width) / 2 + radius * (
            distance * math.sin(angle) - 1
        )
        return moved

    def _clearance(self, points: Floats) -> Floats:
        """See `SlenderFillet`."""
        yoke = self.yoke
        x, y, z = points.T
        in_jaw = np.hypot((abs(x) - self.cad(yoke.jaw_opening) / 2).clip(min=0), z.clip(max=0))
        to_land = np.hypot(x, z) - self.cad(yoke._floor - yoke.groove_depth)
        to_rim = self.cad(yoke.outer_diameter) / 2 - np.hypot(x, y)
        to_tip = self.cad(yoke.jaw_length) - z
        return np.asarray(np.minimum.reduce([in_jaw, to_land, to_rim, to_tip]))
