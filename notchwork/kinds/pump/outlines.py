"""Shapes that the sketches of the pad and of the pump's parts share."""

import math

from notchwork.plotting.pen import Pen, Point, arc, box, circle

ORIGIN = 0.0, 0.0
WET = "#bcdcf5"  # the colour of the fluid


def polar(radius: float, degrees: float) -> Point:
    """The point at a `radius` [m] and an angle in `degrees`."""
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def band(inner: float, outer: float, middle: float, angle: float) -> list[Point]:
    """A sector of a ring between two radii [m]; its `middle` and its `angle` are in degrees."""
    start, end = middle - angle / 2, middle + angle / 2
    return arc(ORIGIN, outer, start, end) + arc(ORIGIN, inner, end, start)


def label_radii(pen: Pen, keys: list[str], angles: list[float], labels: list[Point]) -> None:
    """Point to the radii named in `keys` at `angles` in degrees, from the points `labels`."""
    for key, angle, label in zip(keys, angles, labels, strict=True):
        pen.leader(key, polar(pen.inputs[key], angle), label)


def draw_piston(pen: Pen, ball: float, y: float) -> None:
    """Draw a piston that points to the right from its ball's centre at (`ball`, `y`) [m]."""
    length, radius = pen.inputs["piston_length"], pen.inputs["piston_diameter"] / 2
    pen.body(box(ball + 0.5 * radius, ball + length, y - radius, y + radius))
    pen.body(circle((ball, y), 0.7 * radius))
