"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import ORIGIN, WET
from notchwork.plotting.pen import Pen, box, circle


def draw(pen: Pen) -> None:
    """Draw a section through a slipper on the swash plate."""
    radius, ball = pen.inputs["slipper_radius"], pen.inputs["ball_radius"]
    pocket, centre = pen.inputs["pocket_ratio"] * radius, 0.4 * radius + ball
    pen.body(box(-1.4 * radius, 1.4 * radius, -0.25 * radius, -0.03 * radius), "0.7")
    neck, shoulder = 1.2 * ball, 0.3 * radius
    half = [(radius, 0.0), (radius, shoulder), (neck, shoulder), (neck, centre)]
    pen.body(half + [(-x, y) for x, y in half[::-1]])
    pen.body(box(-pocket, pocket, 0, 0.1 * radius), WET)
    pen.body(box(-0.02 * radius, 0.02 * radius, 0.1 * radius, centre), WET)
    pen.body(circle((0, centre), ball), "0.95")
    pen.line([(0, -0.7 * radius), (0, centre + 1.2 * ball)])
    pen.dimension("slipper_radius", ORIGIN, (radius, 0), -0.5 * radius)
    ratio = pen.text("pocket_ratio", "")
    pen.dimension(ratio, (-pocket, 0), ORIGIN, -0.5 * radius)
    pen.dimension("ball_radius", (0, centre), (ball, centre), 1.2 * ball)
    pen.leader("restrictor", (0, 0.25 * radius), (-1.2 * radius, 0.7 * radius))
