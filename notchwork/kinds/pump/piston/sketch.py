"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import ORIGIN, WET, draw_piston
from notchwork.plotting.pen import Pen, box


def draw(pen: Pen) -> None:
    """Draw a section through a piston in its cylinder."""
    length, radius = pen.inputs["piston_length"], pen.inputs["piston_diameter"] / 2
    mouth, bottom = length - pen.inputs["sealing_length"], length + 1.5 * radius
    pen.body(box(mouth, bottom, -1.5 * radius, 1.5 * radius), "0.7")
    pen.body(box(mouth, bottom, -1.06 * radius, 1.06 * radius), WET)
    draw_piston(pen, 0, 0)
    pen.line([(-radius, 0), (bottom + radius / 2, 0)])
    pen.dimension("piston_length", ORIGIN, (length, 0), 2.7 * radius)
    pen.dimension("sealing_length", (mouth, radius), (length, radius), radius)
    pen.dimension("piston_diameter", (radius, -radius), (radius, radius), 2.2 * radius)
    pen.leader("mouth_force", (mouth, -radius), (mouth, -2.1 * radius))
    pen.leader("end_force", (length, radius), (length + 0.9 * radius, 2.1 * radius))
    pen.leader("clearance", (length - radius / 2, -1.03 * radius), (length, -2.1 * radius))
    pen.leader("side force", (0, -2 * radius), (0, -1.2 * radius))
