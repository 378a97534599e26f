"""Parts of the sketches of the kinds with threads, drawn from the outlines that are meshed."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from geometry.cad.sketch import Arc, Point, Step, end_of
from geometry.parts.joints import head, tapped_part
from geometry.parts.threads import Profile
from models.fasteners.threads import thread
from notchwork.plotting.pen import Pen, arc, box

_MOST_TEETH = 60  # that are drawn


def thread_profile(pen: Pen, length: float) -> Profile:
    """The profile of the case's thread, engaged over `length` [m]."""
    keys, screw = pen.inputs, thread(pen.inputs["thread"])
    teeth = min(max(screw.teeth(length), 1), _MOST_TEETH)
    return Profile(screw, teeth, keys["clearance"], keys["root_radius"], keys.get("insert", False))


def outline_points(steps: Sequence[Step]) -> list[Point]:
    """The corners of the outline `steps`, with its arcs divided into short lines."""
    points: list[Point] = []
    for step, _ in steps:
        if isinstance(step, Arc):
            (x, y), (u, v) = np.subtract([points[-1], step.end], step.centre)
            start, turn = math.atan2(y, x), math.atan2(x * v - y * u, x * u + y * v)
            points += arc(
                step.centre, math.hypot(x, y), math.degrees(start), math.degrees(start + turn)
            )
        points.append(end_of(step))
    return points


def draw_ring(pen: Pen, outline: Sequence[Point], colour: str) -> None:
    """Fill the half section `outline` with `colour`, on both sides of the axis."""
    for side in 1, -1:
        pen.body(np.multiply(outline, [side, 1]), colour)


def draw_tapped_part(pen: Pen, profile: Profile, length: float, outer: float) -> None:
    """Draw a plate or nut with the thread `profile`, `length` [m] thick, of radius `outer` [m]."""
    steps = tapped_part(profile, length, pen.inputs["hole_diameter"] / 2, outer)[0]
    draw_ring(pen, outline_points(steps), "lightblue")


def draw_plates(pen: Pen, heights: Sequence[float]) -> None:
    """Draw a clamped plate between each pair of `heights` [m]."""
    hole, outer = pen.inputs["hole_diameter"] / 2, pen.inputs["outer_diameter"] / 2
    for low, high in pairwise(heights):
        draw_ring(pen, box(hole, outer, low, high), "0.93")


def draw_bolt(pen: Pen, profile: Profile, grip: float, height: float, free: int) -> None:
    """Draw the bolt, and the diameters of its head and of the clamped plates.

    Args:
        pen: The sketch, with the case's inputs.
        profile: The engaged thread.
        grip: Thickness of the clamped plates [m].
        height: Height of the head [m].
        free: The number of the bolt's teeth above the engaged ones.
    """
    size, top = profile.thread.diameter, grip + height
    hole, edge, outer = (
        pen.inputs[f"{name}_diameter"] / 2 for name in ("hole", "bearing", "outer")
    )
    fillet = pen.inputs.get("fillet_radius", 0.03 * size)
    steps = profile.bolt(free) + head(profile.crest, fillet, grip, hole, edge, height)
    half = [(x, y) for x, y in outline_points(steps) if x]
    pen.body(half + [(-x, y) for x, y in reversed(half)], "0.75")
    pen.line([(0, min(y for _, y in half) - 0.2 * size), (0, top + 0.2 * size)])
    pen.dimension("bearing_diameter", (-edge, top), (edge, top), 0.3 * size)
    pen.dimension("outer_diameter", (-outer, grip), (outer, grip), height + 0.8 * size)
    pen.leader("hole_diameter", (-hole, 0.7 * grip), (-outer - size, 0.8 * grip))
    pen.leader(pen.inputs["thread"], (-profile.crest, -0.3 * size), (-outer - size, -0.5 * size))
