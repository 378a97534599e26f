"""Sketches of the hydrostatic pad and of the parts of a piston pump."""

import math

from notchwork.plotting.pen import Pen, Point, arc, box, circle

_ORIGIN = 0.0, 0.0
_WET = "#bcdcf5"


def _at(radius: float, degrees: float) -> Point:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _band(inner: float, outer: float, middle: float, angle: float) -> list[Point]:
    start, end = middle - angle / 2, middle + angle / 2
    return arc(_ORIGIN, outer, start, end) + arc(_ORIGIN, inner, end, start)


def _radii(pen: Pen, keys: list[str], angles: list[float], labels: list[Point]) -> None:
    for key, angle, label in zip(keys, angles, labels, strict=True):
        pen.leader(key, _at(pen.inputs[key], angle), label)


def _pad(pen: Pen) -> None:
    given = pen.inputs
    outer, pocket = given["outer_radius"], given["pocket_radius"]
    if given["shape"] == "circular":
        pen.body(circle(_ORIGIN, outer))
        pen.body(circle(_ORIGIN, pocket), _WET)
        pen.dimension("outer_radius", _ORIGIN, (outer, 0), 1.1 * outer)
        pen.dimension("pocket_radius", _ORIGIN, (pocket, 0), -1.2 * outer)
        pen.line([(-1.1 * outer, 0), (1.1 * outer, 0)])
        return
    angle, land = (math.degrees(given[name]) for name in ("pocket_angle", "land_angle"))
    pen.body(_band(given["inner_radius"], outer, 0, angle + 2 * land))
    pen.body(_band(given["pocket_inner_radius"], pocket, 0, angle), _WET)
    for side in -1, 1:
        pen.line([_ORIGIN, _at(1.05 * outer, side * angle / 2)])
    keys = ["inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"]
    labels = [(1.45 * outer, (0.24 - 0.16 * i) * outer) for i in range(4)]
    _radii(pen, keys, [angle * (0.3 - 0.2 * i) for i in range(4)], labels)
    middle = (given["pocket_inner_radius"] + pocket) / 2
    pen.line(arc(_ORIGIN, outer / 2, -angle / 2, angle / 2), "-")
    pen.leader(pen.text("pocket_angle", "rad"), _at(outer / 2, angle / 4), (0, 0.5 * outer))
    pen.leader(pen.text("land_angle", "rad"), _at(middle, -(angle + land) / 2), (0, -0.5 * outer))


def _valve_plate(pen: Pen) -> None:
    given = pen.inputs
    seal = ["seal_inner_radius", "port_inner_radius", "port_outer_radius", "seal_outer_radius"]
    pads = ["pad_inner_radius", "pocket_inner_radius", "pocket_outer_radius", "pad_outer_radius"]
    r11, r12, r21, r22 = (given[name] for name in seal)
    angles = {n: math.degrees(a) for n in (1, 2, 3, 4) if (a := given[f"pocket_angle_{n}"])}
    size = given[pads[-1]] if angles else r22
    pen.body(circle(_ORIGIN, r22))
    pen.body(circle(_ORIGIN, r11), "white")
    for middle, colour in (90, "white"), (270, _WET):
        pen.body(_band(r12, r21, middle, 180 - math.degrees(given["transition_angle"])), colour)
    pen.leader("delivery", _at((r12 + r21) / 2, 270), (0, -0.3 * r11))
    pen.leader("inlet", _at((r12 + r21) / 2, 90), (0, 0.3 * r11))
    pen.line([(-1.1 * size, 0), (1.1 * size, 0)])
    _radii(pen, seal, [20, 28, 36, 44], [(1.7 * size, (0.4 + 0.16 * i) * size) for i in range(4)])
    for number, angle in angles.items():
        r1, r2, r3, r4 = (given[name] for name in pads)
        middle = 90 * (number - 1)
        pen.body(_band(r1, r4, middle, angle + 2 * math.degrees(given["land_angle"])))
        pen.body(_band(r2, r3, middle, angle), _WET)
        label = [(1.55, -0.2), (0, 1.2), (-1.55, 0.2), (0, -1.2)][number - 1]
        text = pen.text(f"pocket_angle_{number}", "rad").replace(" ", " = ", 1)  # two numbers meet
        pen.leader(text, _at((r2 + r3) / 2, middle), (label[0] * size, label[1] * size))
    if angles:
        number = max(angles, key=lambda n: n == 3)
        turns = [90 * (number - 1) + angles[number] * (0.45 - 0.1 * i) for i in range(4)]
        _radii(pen, pads, turns, [(-1.9 * size, (0.15 * i - 0.6) * size) for i in range(4)])


def _piston_at(pen: Pen, ball: float, y: float) -> None:
    """A piston that points to the right from its ball."""
    length, radius = pen.inputs["piston_length"], pen.inputs["piston_diameter"] / 2
    pen.body(box(ball + 0.5 * radius, ball + length, y - radius, y + radius))
    pen.body(circle((ball, y), 0.7 * radius))


def _piston(pen: Pen) -> None:
    length, radius = pen.inputs["piston_length"], pen.inputs["piston_diameter"] / 2
    mouth, bottom = length - pen.inputs["sealing_length"], length + 1.5 * radius
    pen.body(box(mouth, bottom, -1.5 * radius, 1.5 * radius), "0.7")
    pen.body(box(mouth, bottom, -1.06 * radius, 1.06 * radius), _WET)
    _piston_at(pen, 0, 0)
    pen.line([(-radius, 0), (bottom + radius / 2, 0)])
    pen.dimension("piston_length", _ORIGIN, (length, 0), 2.7 * radius)
    pen.dimension("sealing_length", (mouth, radius), (length, radius), radius)
    pen.dimension("piston_diameter", (radius, -radius), (radius, radius), 2.2 * radius)
    pen.leader("mouth_force", (mouth, -radius), (mouth, -2.1 * radius))
    pen.leader("end_force", (length, radius), (length + 0.9 * radius, 2.1 * radius))
    pen.leader("clearance", (length - radius / 2, -1.03 * radius), (length, -2.1 * radius))
    pen.leader("side force", (0, -2 * radius), (0, -1.2 * radius))


def _slipper(pen: Pen) -> None:
    radius, ball = pen.inputs["slipper_radius"], pen.inputs["ball_radius"]
    pocket, centre = pen.inputs["pocket_ratio"] * radius, 0.4 * radius + ball
    pen.body(box(-1.4 * radius, 1.4 * radius, -0.25 * radius, -0.03 * radius), "0.7")
    neck, shoulder = 1.2 * ball, 0.3 * radius
    half = [(radius, 0.0), (radius, shoulder), (neck, shoulder), (neck, centre)]
    pen.body(half + [(-x, y) for x, y in half[::-1]])
    pen.body(box(-pocket, pocket, 0, 0.1 * radius), _WET)
    pen.body(box(-0.02 * radius, 0.02 * radius, 0.1 * radius, centre), _WET)
    pen.body(circle((0, centre), ball), "0.95")
    pen.line([(0, -0.7 * radius), (0, centre + 1.2 * ball)])
    pen.dimension("slipper_radius", _ORIGIN, (radius, 0), -0.5 * radius)
    ratio = pen.text("pocket_ratio", "")
    pen.dimension(ratio, (-pocket, 0), _ORIGIN, -0.5 * radius)
    pen.dimension("ball_radius", (0, centre), (ball, centre), 1.2 * ball)
    pen.leader("restrictor", (0, 0.25 * radius), (-1.2 * radius, 0.7 * radius))


def _pump(pen: Pen) -> None:
    given = pen.inputs
    length, radius, pitch = (
        given["piston_length"],
        given["piston_diameter"] / 2,
        given["pitch_radius"],
    )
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
        pen.body(box(mouth, face, y - radius, y + radius), _WET)
        pen.body(slab(0.5 * radius, 1.15 * radius, y - shoe, y + shoe))
        _piston_at(pen, slope * y, y)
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
