"""The dimensioned sketch."""

import math

from notchwork.kinds.pump.outlines import ORIGIN, WET, band, label_radii, polar
from notchwork.plotting.pen import Pen, arc, circle


def draw(pen: Pen) -> None:
    """Draw the pad's face."""
    given = pen.inputs
    outer, pocket = given["outer_radius"], given["pocket_radius"]
    if given["shape"] == "circular":
        pen.body(circle(ORIGIN, outer))
        pen.body(circle(ORIGIN, pocket), WET)
        pen.dimension("outer_radius", ORIGIN, (outer, 0), 1.1 * outer)
        pen.dimension("pocket_radius", ORIGIN, (pocket, 0), -1.2 * outer)
        pen.line([(-1.1 * outer, 0), (1.1 * outer, 0)])
        return
    angle, land = (math.degrees(given[name]) for name in ("pocket_angle", "land_angle"))
    pen.body(band(given["inner_radius"], outer, 0, angle + 2 * land))
    pen.body(band(given["pocket_inner_radius"], pocket, 0, angle), WET)
    for side in -1, 1:
        pen.line([ORIGIN, polar(1.05 * outer, side * angle / 2)])
    keys = ["inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"]
    labels = [(1.45 * outer, (0.24 - 0.16 * i) * outer) for i in range(4)]
    label_radii(pen, keys, [angle * (0.3 - 0.2 * i) for i in range(4)], labels)
    middle = (given["pocket_inner_radius"] + pocket) / 2
    pen.line(arc(ORIGIN, outer / 2, -angle / 2, angle / 2), "-")
    pen.leader(pen.text("pocket_angle", "rad"), polar(outer / 2, angle / 4), (0, 0.5 * outer))
    pen.leader(pen.text("land_angle", "rad"), polar(middle, -(angle + land) / 2), (0, -0.5 * outer))
