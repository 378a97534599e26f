"""The dimensioned sketch."""

import math

from notchwork.kinds.pump.outlines import WET, draw_piston
from notchwork.plotting.pen import Pen, Point, box


def draw(pen: Pen) -> None:
    """Draw a section through the pump."""
    given = pen.inputs
    length = given["piston_length"]
    radius = given["piston_diameter"] / 2
    pitch = given["pitch_radius"]
    slope, outer = math.tan(given["swash_angle"]), pitch + 1.6 * radius
    mouth = length - given["sealing_length"] - pitch * slope
    face = length + pitch * slope + radius

    def slab(near: float, far: float, low: float, high: float) -> list[Point]:
        return [(slope * y - depth, y) for depth, y in box(near, far, low, high)]

    pen.body(box(mouth, face, -outer, outer), "0.7")
    pen.body(box(face + 0.1 * radius, face + 0.8 * radius, -outer, outer))
    pen.body(slab(1.2 * radius, 2 * radius, -1.1 * outer, 1.1 * outer), "0.7")
    shoe = given["slipper_radius"]
    for y in -pitch, pitch:
        pen.body(box(mouth, face, y - radius, y + radius), WET)
        pen.body(slab(0.5 * radius, 1.15 * radius, y - shoe, y + shoe))
        draw_piston(pen, slope * y, y)
    pen.line([(-3 * radius, 0), (face + 3.2 * radius, 0)])
    pen.dimension("pitch_radius", (face, 0), (face, pitch), -3.2 * radius)
    start = -slope * pitch
    pen.dimension("piston_length", (start, -pitch), (start + length, -pitch), -2.5 * radius)
    ends = (face - radius / 2, -pitch - radius), (face - radius / 2, radius - pitch)
    pen.dimension("piston_diameter", *ends, -2.5 * radius)
    swash = pen.text("swash_angle", "rad")
    pen.leader(swash, (-2 * radius, 0.1 * radius), (-4.5 * radius, 0.5 * pitch))
    pen.leader("slipper", (slope * pitch - 0.8 * radius, pitch + shoe), (radius, 1.25 * outer))
    pen.leader("valve plate", (face + 0.4 * radius, outer), (face, 1.25 * outer))
