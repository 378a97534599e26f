"""Sketches of the kinds with threads, from the very outlines that are meshed."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from geometry.cad.sketch import Arc, Point, Step, end_of
from geometry.parts.joints import head, tapped_part
from geometry.parts.threads import Profile
from models.fasteners.threads import thread
from notchwork.inputs.units import format_quantity
from notchwork.plotting.pen import Pen, arc, box


def thread_profile(pen: Pen, length: float) -> Profile:
    keys, screw = pen.inputs, thread(pen.inputs["thread"])
    teeth = min(max(screw.teeth(length), 1), 60)
    return Profile(screw, teeth, keys["clearance"], keys["root_radius"], keys.get("insert", False))


def outline_points(steps: Sequence[Step]) -> list[Point]:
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
    """A section on both sides of the axis."""
    for side in 1, -1:
        pen.body(np.multiply(outline, [side, 1]), colour)


def draw_tapped_part(pen: Pen, profile: Profile, length: float, outer: float) -> None:
    steps = tapped_part(profile, length, pen.inputs["hole_diameter"] / 2, outer)[0]
    draw_ring(pen, outline_points(steps), "lightblue")


def draw_plates(pen: Pen, heights: Sequence[float]) -> None:
    hole, outer = pen.inputs["hole_diameter"] / 2, pen.inputs["outer_diameter"] / 2
    for low, high in pairwise(heights):
        draw_ring(pen, box(hole, outer, low, high), "0.93")


def draw_bolt(pen: Pen, profile: Profile, grip: float, height: float, free: int) -> None:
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


def _tapped_hole(pen: Pen) -> None:
    grip, length = pen.inputs["grip"], pen.inputs["engagement"]
    profile, outer = thread_profile(pen, length), pen.inputs["outer_diameter"] / 2
    size = profile.thread.diameter
    draw_plates(pen, [0, grip])
    draw_tapped_part(pen, profile, length, outer)
    for coil in profile.coils() if profile.insert else ():
        draw_ring(pen, outline_points(coil), "orange")
    draw_bolt(pen, profile, grip, 0.7 * size, 2)
    pen.dimension("grip", (outer, 0), (outer, grip), -0.4 * size)
    pen.dimension("engagement", (outer, -length), (outer, 0), -size)


def _bolt(pen: Pen) -> None:
    keys = pen.inputs
    nut, height, free = keys["nut_height"], keys["head_height"], keys["free_thread_length"]
    profile, grip = thread_profile(pen, nut), keys["shank_length"] + free
    size, edge = profile.thread.diameter, keys["bearing_diameter"] / 2
    draw_plates(pen, [0, grip / 2, grip])
    draw_tapped_part(pen, profile, nut, edge)
    draw_bolt(pen, profile, grip, height, min(round(free / profile.thread.pitch) + 1, 60))
    chain, levels = keys["outer_diameter"] / 2 + 0.3 * size, (-nut, 0, free, grip, grip + height)
    names = "nut_height", "free_thread_length", "shank_length", "head_height"
    for level in levels:
        pen.axes.plot([edge, chain], [level, level], "C0", linewidth=0.5)
    for name, (low, high) in zip(names, pairwise(levels), strict=True):
        if high > low:
            pen.length(name, (chain, low), (chain, high), (chain + 1.3 * size, (low + high) / 2))


def _tooth(pen: Pen) -> None:
    screw = thread(pen.inputs["thread"])
    pitch, size, profile = screw.pitch, screw.diameter, thread_profile(pen, 3 * screw.pitch)
    pen.body([*outline_points(profile.bolt(1)), (profile.crest, pitch), (0, pitch)], "0.75")
    pen.body(outline_points(tapped_part(profile, 3 * pitch, 0, size)[0]), "lightblue")
    pen.line([(0, -4.8 * pitch), (0, 1.3 * pitch)])
    pen.dimension(
        f"pitch {format_quantity(pitch, 'm', pen.system)}",
        (size, -2 * pitch),
        (size, -pitch),
        -0.5 * pitch,
    )
    flank = screw.pitch_diameter / 2, -1.75 * pitch
    pen.leader("pressure on this flank", flank, (0.8 * size, -3.6 * pitch))
    pen.leader("root_radius", (screw.root_diameter / 2, -0.5 * pitch), (0.15 * size, 1.4 * pitch))
    pen.leader(
        "clearance", (size / 2 - pen.inputs["clearance"] / 4, -pitch), (0.8 * size, 0.6 * pitch)
    )
    pen.leader(screw.name, (profile.crest, 0.7 * pitch), (0.8 * size, 1.4 * pitch))
