"""The dimensioned sketch of the roll coupling: seen on the fork's edge, and on its flat."""

import math

from notchwork.kinds.spindle.views import View
from notchwork.plotting.pen import Pen, arc


def draw(pen: Pen, y: float = 0.0) -> None:
    """Draw with `pen`, at the height `y` [m] on the page."""
    given = pen.inputs
    size = pen.inputs["outer_diameter"]
    outer = size / 2
    flat = given["fork_thickness"] / 2
    radius = given["root_radius"]
    tip = given["fork_length"]
    load = given["load_distance"]
    pin = given["hole_width"] / 2
    start = given["hole_distance"]
    slipper = given["slipper_width"] / 2
    back = -0.35 * size

    edge = View(pen, -0.3 * size, y)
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

    face = View(pen, tip + 0.3 * size, y)
    closed = given["hole"] == "closed"
    centre = (start + pin, 0.0)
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
