"""The yoke and the coupling of a mill spindle, each in two views with its axis across the page."""

import math
from collections.abc import Sequence

from notchwork.plotting.pen import Pen, Point, arc


class _View:
    """A pen whose origin lies elsewhere on the page."""

    def __init__(self, pen: Pen, x: float, y: float) -> None:
        self._pen, self._x, self._y = pen, x, y

    def _at(self, *points: Point) -> list[Point]:
        return [(x + self._x, y + self._y) for x, y in points]

    def body(self, outline: Sequence[Point], colour: str = "0.85") -> None:
        self._pen.body(self._at(*outline), colour)

    def mirrored(self, upper: Sequence[Point], colour: str = "0.85") -> None:
        """A body from its upper half."""
        self.body([*upper, *((x, -y) for x, y in reversed(upper))], colour)

    def line(self, points: Sequence[Point], style: str = "-.") -> None:
        self._pen.line(self._at(*points), style)

    def dimension(self, key: str, start: Point, end: Point, offset: float = 0.0) -> None:
        start, end = self._at(start, end)
        self._pen.dimension(key, start, end, offset)

    def leader(self, key: str, point: Point, label_at: Point) -> None:
        self._pen.leader(key, *self._at(point, label_at))

    def length(self, key: str, start: Point, end: Point, label_at: Point) -> None:
        self._pen.length(key, *self._at(start, end, label_at))


def _yoke(pen: Pen, y: float = 0.0) -> None:
    """Seen along the bore, and in section across the jaws through the bore's axis."""
    given, size = pen.inputs, pen.inputs["outer_diameter"]
    outer, bore, gap = size / 2, given["bore_diameter"] / 2, given["jaw_opening"] / 2
    wall, radius, tip = given["groove_width"] / 2, given["groove_radius"], given["jaw_length"]
    floor = bore + (0 if given["design"] == "new" else given["groove_depth"])
    land, back = floor - given["groove_depth"], -floor - 0.35 * size

    def mouth(circle: float) -> list[Point]:
        """The upper edge of the opening, where the bore has this radius."""
        start = max(math.asin(gap / circle), math.acos(min(tip / circle, 1)))
        edge = arc((0, 0), circle, math.degrees(start), 180)
        return [(tip, edge[0][1]), *edge]

    side = _View(pen, 0, y)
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

    section = _View(pen, tip + 0.85 * size, y)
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


def _coupling(pen: Pen, y: float = 0.0) -> None:
    """Seen on the fork's edge, and on its flat."""
    given, size = pen.inputs, pen.inputs["outer_diameter"]
    outer, flat, radius = size / 2, given["fork_thickness"] / 2, given["root_radius"]
    tip, load, pin = given["fork_length"], given["load_distance"], given["hole_width"] / 2
    start, slipper, back = given["hole_distance"], given["slipper_width"] / 2, -0.35 * size

    edge = _View(pen, -0.3 * size, y)
    fillet = arc((radius, flat + radius), radius, 180, 270)
    edge.mirrored([(back, outer), (0, outer), *fillet, (tip, flat)])
    edge.line([(back - 0.05 * size, 0), (tip + 0.05 * size, 0)])
    edge.dimension("outer_diameter", (back, -outer), (back, outer), 0.1 * size)
    edge.length(
        "fork_thickness",
        (tip + 0.03 * size, -flat),
        (tip + 0.03 * size, flat),
        (tip - 0.05 * size, -0.42 * size),
    )
    edge.leader("root_radius", fillet[20], (0.4 * size, 0.45 * size))

    face = _View(pen, tip + 0.3 * size, y)
    closed, centre = given["hole"] == "closed", (start + pin, 0.0)
    opening = [(tip, 0.0)] if closed else [(tip, pin), *arc(centre, pin, 90, 180)]
    face.mirrored([(back, outer), (tip, outer), *opening])
    if closed:
        face.body(arc(centre, pin, 0, 360), "white")
    width = math.sqrt(outer**2 - flat**2)
    ends = load - slipper, load + slipper
    face.body([(ends[0], pin), (ends[1], pin), (ends[1], width), (ends[0], width)], "#f5d9a8")
    face.line([(0, -outer), (0, outer)], "-")
    face.line([(back - 0.05 * size, 0), (tip + 0.05 * size, 0)])
    face.line([(load, pin), (load, 0.56 * size)])
    face.length("load_distance", (0, 0.55 * size), (load, 0.55 * size), (load / 2, 0.66 * size))
    face.dimension("fork_length", (0, -outer), (tip, -outer), -0.14 * size)
    middle = (pin + width) / 2
    face.length(
        "slipper_width", (ends[0], middle), (ends[1], middle), (tip + 0.35 * size, 0.45 * size)
    )
    face.length("hole_distance", (0, 0), (start, 0), (-0.34 * size, -0.62 * size))
    face.length(
        "hole_width", (centre[0], -pin), (centre[0], pin), (tip + 0.35 * size, -0.25 * size)
    )


def _both(pen: Pen) -> None:
    pen.resize(7.5, 7.5)
    _yoke(pen)
    _coupling(pen, -1.5 * pen.inputs["outer_diameter"])
