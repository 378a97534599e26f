"""The dimensioned sketch of the yoke: seen along its bore, and in section across its jaws."""

import math

from notchwork.kinds.spindle.views import View
from notchwork.plotting.pen import Pen, Point, arc


def draw(pen: Pen, y: float = 0.0) -> None:
    """Draw with `pen`, at the height `y` [m] on the page."""
    given = pen.inputs
    size = pen.inputs["outer_diameter"]
    outer = size / 2
    bore = given["bore_diameter"] / 2
    gap = given["jaw_opening"] / 2
    wall = given["groove_width"] / 2
    radius = given["groove_radius"]
    tip = given["jaw_length"]
    floor = bore + (0 if given["design"] == "new" else given["groove_depth"])
    land = floor - given["groove_depth"]
    back = -floor - 0.35 * size

    def mouth(circle: float) -> list[Point]:
        """The upper edge of the opening, where the bore has this radius."""
        start = max(math.asin(gap / circle), math.acos(min(tip / circle, 1)))
        edge = arc((0, 0), circle, math.degrees(start), 180)
        return [(tip, edge[0][1]), *edge]

    side = View(pen, 0, y)
    side.mirrored([(back, 0), (back, outer), (tip, outer), *mouth(land)])
    side.line([*mouth(floor)[1:], *((x, -h) for x, h in reversed(mouth(floor)[1:]))], "--")
    side.line([(back - 0.05 * size, 0), (tip + 0.05 * size, 0)])
    side.line([(0, -0.55 * size), (0, 0.55 * size)])
    side.dimension("outer_diameter", (back, -outer), (back, outer), 0.1 * size)
    side.length(
        "jaw_opening",
        (tip + 0.04 * size, -gap),
        (tip + 0.04 * size, gap),
        (tip + 0.25 * size, -0.55 * size),
    )
    side.length("jaw_length", (0, 0.54 * size), (tip, 0.54 * size), (tip / 2, 0.66 * size))

    section = View(pen, tip + 0.85 * size, y)
    rim = math.degrees(math.asin(land / outer))
    fillet = arc((wall - radius, floor - radius), radius, 90, 0)
    half = [*fillet, (wall, land), *arc((0, 0), outer, rim, 90)]
    jaw = [*half, *((-x, h) for x, h in reversed(half))]
    section.body(jaw)
    section.body([(x, -h) for x, h in jaw])
    section.line([(-0.55 * size, 0), (0.55 * size, 0)])
    seat = 0.5 * wall if given["design"] == "new" else (wall + math.sqrt(outer**2 - land**2)) / 2
    section.dimension("bore_diameter", (seat, -bore), (seat, bore), seat - 0.65 * size)
    section.length("groove_width", (-wall, -land), (wall, -land), (0.15 * size, -0.66 * size))
    section.leader("groove_radius", fillet[20], (0.3 * size, 0.6 * size))
    section.length(
        "groove_depth", (-wall / 2, land), (-wall / 2, floor), (-0.1 * size, 0.07 * size)
    )
