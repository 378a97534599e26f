"""The dimensioned sketch of each notch, with the shaft's axis across the page."""

import math

from models.notches.proportions import RUN_OUT
from notchwork.kinds.bars.outline import draw_bar
from notchwork.plotting.pen import Pen, Point, arc, box, circle


def draw(pen: Pen) -> None:
    """Draw the shaft with its notch."""
    notch = pen.inputs["notch"]
    if notch in ("shoulder", "groove"):
        end = draw_bar(pen, grooved=notch == "groove")
    else:
        drawers = {
            "ring-groove": _ring_groove,
            "relief-groove": _relief_groove,
            "keyway": _keyway,
            "cross-hole": _cross_hole,
        }
        end = drawers[notch](pen)
    if bore := pen.inputs["bore_diameter"] / 2:
        for side in bore, -bore:
            pen.line([(-end, side), (end, side)], "--")
        pen.dimension("bore_diameter", (-0.7 * end, -bore), (-0.7 * end, bore))


def _round_shaft(pen: Pen, notch: list[Point], right: float, small_at: float) -> float:
    """Draw a shaft through the points of its `notch`, and return half its length.

    `right` is its radius at the right end, and `small_at` where it has its small diameter.
    """
    outer = pen.inputs["large_diameter"] / 2
    inner = pen.inputs["small_diameter"] / 2
    end = 1.2 * outer + max(abs(x) for x, _ in notch)
    top = [(-end, outer), *notch, (end, right)]
    pen.body([*top, *((x, -y) for x, y in reversed(top))])
    pen.line([(-1.08 * end, 0), (1.08 * end, 0)])
    pen.dimension("large_diameter", (-end, -outer), (-end, outer), 0.3 * outer)
    offset = small_at - end - 0.3 * outer
    pen.dimension("small_diameter", (small_at, -inner), (small_at, inner), offset)
    return float(end)


def _corner(radius: float, height: float) -> tuple[float, float]:
    """The angle [deg] and the reach [m] of a corner's arc beside a flank of this `height`."""
    angle = math.acos(1 - min(height / radius, 1))
    return math.degrees(angle), radius * math.sin(angle)


def _ring_groove(pen: Pen) -> float:
    outer = pen.inputs["large_diameter"] / 2
    floor = pen.inputs["small_diameter"] / 2
    radius = pen.inputs["radius"]
    flank = pen.inputs["width"] / 2
    angle, reach = _corner(radius, outer - floor)
    half = [*arc((flank - reach, floor + radius), radius, 270, 270 + angle), (flank, outer)]
    end = _round_shaft(pen, [*((-x, y) for x, y in reversed(half)), *half], outer, 0.0)
    pen.leader("width", (0, outer), (-0.45 * outer, 1.3 * outer))
    pen.leader("radius", half[len(half) // 2], (0.6 * outer, 1.3 * outer))
    return end


def _relief_groove(pen: Pen) -> float:
    outer = pen.inputs["large_diameter"] / 2
    seat = pen.inputs["small_diameter"] / 2
    radius = pen.inputs["radius"]
    width = pen.inputs["width"]
    floor = seat - pen.inputs["depth"]
    angle, reach = _corner(radius, outer - floor)
    corner = arc((reach, floor + radius), radius, 270 - angle, 270)
    floor_end = width - pen.inputs["depth"] / math.tan(RUN_OUT), floor
    end = _round_shaft(pen, [(0, outer), *corner, floor_end, (width, seat)], seat, width)
    pen.leader("radius", corner[len(corner) // 2], (0.3 * outer, 1.45 * outer))
    pen.leader("depth", floor_end, (0.75 * outer, 1.25 * outer))
    pen.dimension("width", (0, -outer), (width, -outer), -0.15 * outer)
    pen.line([(width, -seat), (width, -outer)], "-")
    return end


def _plain_shaft(pen: Pen, end: float) -> float:
    """Draw the shaft from -`end` to `end`, and return its radius."""
    outer: float = pen.inputs["diameter"] / 2
    pen.body(box(-end, end, -outer, outer))
    pen.line([(-1.08 * end, 0), (1.08 * end, 0)])
    pen.dimension("diameter", (-end, -outer), (-end, outer), 0.3 * outer)
    return outer


def _keyway(pen: Pen) -> float:
    """From above, and in section on the right."""
    half = pen.inputs["length"] / 2
    wall = pen.inputs["width"] / 2
    radius = pen.inputs["radius"]
    end: float = half + 0.7 * pen.inputs["diameter"]
    outer = _plain_shaft(pen, end)
    run = half - wall
    pen.body([*arc((run, 0), wall, -90, 90), *arc((-run, 0), wall, 90, 270)], "0.97")
    pen.dimension("length", (-half, 0), (half, 0), 1.25 * outer)

    centre = end + 1.6 * outer
    floor = outer - pen.inputs["depth"]
    edge = math.degrees(math.asin(wall / outer))
    right = arc((centre + wall - radius, floor + radius), radius, 270, 360)
    left = arc((centre - wall + radius, floor + radius), radius, 180, 270)
    rim = [*arc((centre, 0), outer, 90 - edge, -90), *arc((centre, 0), outer, 270, 90 + edge)]
    pen.body([*left, *right, *rim])
    if pen.inputs["bore_diameter"]:
        pen.body(circle((centre, 0), pen.inputs["bore_diameter"] / 2), "white")
    pen.dimension("width", (centre - wall, floor), (centre + wall, floor), 1.25 * outer - floor)
    pen.length("depth", (centre, floor), (centre, outer), (centre - 0.6 * outer, -1.25 * outer))
    pen.leader("radius", right[len(right) // 2], (centre + 1.3 * outer, 1.0 * outer))
    pen.resize(9, 4)
    return end


def _cross_hole(pen: Pen) -> float:
    end: float = 0.9 * pen.inputs["diameter"]
    outer = _plain_shaft(pen, end)
    radius = pen.inputs["hole_diameter"] / 2
    pen.body(circle((0, 0), radius), "white")
    pen.dimension("hole_diameter", (-radius, 0), (radius, 0), 1.2 * outer)
    return end
