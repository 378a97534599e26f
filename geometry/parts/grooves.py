"""Round bars with a groove for a retaining ring, or with a relief groove at a shoulder."""

import math
from dataclasses import dataclass

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Floats, Point
from geometry.parts.bars import PLAIN_LENGTH, Contour, draw_round_bar, require_bore, require_step
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part
from models.notches.proportions import RUN_OUT

_LEAST_FLAT = 0.02  # of the radius: a shorter floor between two arcs would be a sliver


def _corner(outer: float, floor: float, radius: float) -> tuple[float, float]:
    """How far a corner's arc rises from the floor, and how far it reaches along the axis."""
    rise = min(radius, outer - floor)
    return rise, math.sqrt(rise * (2 * radius - rise))


@dataclass(frozen=True)
class RingGroovedBar(Part):
    """A bar about y, with a flat-bottomed groove whose middle is at y = 0.

    Regions: `notch` (the floor and both corners), `held_end` and `loaded_end`.

    Attributes:
        large_diameter: Of the bar [m].
        small_diameter: Of the groove's floor [m].
        radius: In the groove's corners [m].
        width: Between the groove's flanks [m].
        bore_diameter: Of a hole along the axis [m], or zero.
    """

    large_diameter: float
    small_diameter: float
    radius: float
    width: float
    bore_diameter: float = 0.0

    def __post_init__(self) -> None:
        require_step(self.large_diameter, self.small_diameter, self.radius)
        require_positive(width=self.width)
        require_at_most("width", self.width, "small_diameter", self.small_diameter)
        require_at_most("radius", self.radius, "0.49 × width", 0.49 * self.width)
        require_at_least("radius", self.radius, "0.002 × width", 0.002 * self.width)
        require_bore(self.bore_diameter, "small_diameter", self.small_diameter)

    @property
    def main_size(self) -> float:
        return self.small_diameter

    def draw(self, gmsh: Gmsh) -> Drawing:
        outer = self.cad(self.large_diameter) / 2
        floor = self.cad(self.small_diameter) / 2
        radius = self.cad(self.radius)
        rise, reach = _corner(outer, floor, radius)
        flank = self.cad(self.width) / 2
        flat = flank - reach
        end = flank + PLAIN_LENGTH * 2 * outer
        level = floor + radius  # of the arcs' centres

        steps: list[Point | Arc] = [(outer, -end), (outer, -flank), (floor + rise, -flank)]
        steps += [Arc((floor, -flat), (level, -flat)), (floor, flat)]
        steps += [Arc((floor + rise, flank), (level, flat)), (outer, flank), (outer, end)]

        def off_notch(across: Floats, y: Floats) -> Floats:
            return np.asarray(np.hypot(across - level, y - y.clip(-flat, flat)) - radius)

        contour = Contour(steps, off_notch, 2 * reach)
        return draw_round_bar(gmsh, contour, self.cad(self.bore_diameter) / 2)


@dataclass(frozen=True)
class ReliefGroovedBar(Part):
    """A shoulder about y, whose face is at y = 0, with a groove in the seat above it.

    The groove has a flat floor, and runs out at 15°. Both of its corners have the same radius.
    Regions: `notch` (the floor and both corners), `held_end` and `loaded_end`.

    Attributes:
        large_diameter: Of the shoulder [m].
        small_diameter: Of the seat [m].
        radius: In the groove's corners [m].
        width: From the shoulder's face to where the groove meets the seat [m].
        depth: Of the floor below the seat [m].
        bore_diameter: Of a hole along the axis [m], or zero.
    """

    large_diameter: float
    small_diameter: float
    radius: float
    width: float
    depth: float
    bore_diameter: float = 0.0

    def __post_init__(self) -> None:
        seat = self.small_diameter
        radius = self.radius
        require_step(self.large_diameter, seat, radius)
        require_positive(width=self.width, depth=self.depth)
        require_at_most("depth", self.depth, "0.1 × small_diameter", 0.1 * seat)
        require_at_least("depth", self.depth, "0.05 × radius", 0.05 * radius)
        least = (
            _corner(self.large_diameter / 2, seat / 2 - self.depth, radius)[1]
            + radius * (_LEAST_FLAT + math.tan(RUN_OUT / 2))
            + self.depth / math.tan(RUN_OUT)
        )
        room = "the room for the corner and the run-out,"
        require_at_least("width", self.width, room, least, ["radius", "depth"])
        require_at_most("width", self.width, "small_diameter", seat)
        require_at_least("radius", radius, "0.002 × width", 0.002 * self.width)
        require_bore(self.bore_diameter, "(small_diameter − 2 depth)", seat - 2 * self.depth)

    @property
    def main_size(self) -> float:
        return self.small_diameter

    def draw(self, gmsh: Gmsh) -> Drawing:
        outer = self.cad(self.large_diameter) / 2
        seat = self.cad(self.small_diameter) / 2
        radius = self.cad(self.radius)
        depth = self.cad(self.depth)
        width = self.cad(self.width)
        floor = seat - depth
        rise, reach = _corner(outer, floor, radius)
        level = floor + radius  # of the arcs' centres
        flat_end = width - depth / math.tan(RUN_OUT) - radius * math.tan(RUN_OUT / 2)
        slope_start = level - radius * math.cos(RUN_OUT), flat_end + radius * math.sin(RUN_OUT)

        steps: list[Point | Arc] = [(outer, -PLAIN_LENGTH * 2 * outer), (outer, 0)]
        steps += [(floor + rise, 0), Arc((floor, reach), (level, reach)), (floor, flat_end)]
        steps += [Arc(slope_start, (level, flat_end)), (seat, width)]
        steps += [(seat, width + PLAIN_LENGTH * 2 * seat)]

        def off_notch(across: Floats, y: Floats) -> Floats:
            return np.asarray(np.hypot(across - level, y - y.clip(reach, flat_end)) - radius)

        contour = Contour(steps, off_notch, min(reach, floor / 2))
        return draw_round_bar(gmsh, contour, self.cad(self.bore_diameter) / 2)
