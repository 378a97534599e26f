"""The dimensioned sketch."""

import math

from notchwork.kinds.pump.outlines import ORIGIN, WET, band, label_radii, polar
from notchwork.plotting.pen import Pen, arc, box, circle


def draw(pen: Pen) -> None:
    """Draw the pad's face."""
    given = pen.inputs
    if given["shape"] == "rectangular":
        _draw_rectangle(pen)
        return
    outer, pocket = given["outer_radius"], given["pocket_radius"]
    if given["shape"] == "circular":
        pen.body(circle(ORIGIN, outer))
        pen.body(circle(ORIGIN, pocket), WET)
        pen.dimension("outer_radius", ORIGIN, (outer, 0), 1.1 * outer)
        pen.dimension("pocket_radius", ORIGIN, (pocket, 0), -1.2 * outer)
        pen.line([(-1.1 * outer, 0), (1.1 * outer, 0)])
        return
    keys = ["inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"]
    labels = [(1.45 * outer, (0.24 - 0.16 * i) * outer) for i in range(4)]
    if given["shape"] == "annular":
        for key, colour in zip(keys[::-1], ("0.85", WET, "0.85", "white"), strict=True):
            pen.body(circle(ORIGIN, given[key]), colour)
        pen.line([(0, -1.1 * outer), (0, 1.1 * outer)])
        label_radii(pen, keys, [35, 12, -5, -14], labels)
        return
    angle, land = (math.degrees(given[name]) for name in ("pocket_angle", "land_angle"))
    pen.body(band(given["inner_radius"], outer, 0, angle + 2 * land))
    pen.body(band(given["pocket_inner_radius"], pocket, 0, angle), WET)
    for side in -1, 1:
        pen.line([ORIGIN, polar(1.05 * outer, side * angle / 2)])
    label_radii(pen, keys, [angle * (0.3 - 0.2 * i) for i in range(4)], labels)
    middle = (given["pocket_inner_radius"] + pocket) / 2
    pen.line(arc(ORIGIN, outer / 2, -angle / 2, angle / 2), "-")
    pen.leader(pen.text("pocket_angle", "rad"), polar(outer / 2, angle / 4), (0, 0.5 * outer))
    pen.leader(pen.text("land_angle", "rad"), polar(middle, -(angle + land) / 2), (0, -0.5 * outer))


def _draw_rectangle(pen: Pen) -> None:
    x, y, pocket_x, pocket_y = (
        pen.inputs[name] / 2 for name in ("length", "width", "pocket_length", "pocket_width")
    )
    gap = 0.2 * max(x, y)
    pen.body(box(-x, x, -y, y))
    pen.body(box(-pocket_x, pocket_x, -pocket_y, pocket_y), WET)
    pen.dimension("length", (-x, -y), (x, -y), -gap)
    pen.dimension("width", (-x, -y), (-x, y), gap)
    pen.dimension("pocket_length", (-pocket_x, pocket_y), (pocket_x, pocket_y), y - pocket_y + gap)
    pen.dimension("pocket_width", (pocket_x, -pocket_y), (pocket_x, pocket_y), pocket_x - x - gap)
