"""The dimensioned sketch."""

import math

from notchwork.kinds.pump.outlines import ORIGIN, WET, band, label_radii, polar
from notchwork.plotting.pen import Pen, circle


def draw(pen: Pen) -> None:
    """Draw the valve plate's face, with its ports and pads."""
    given = pen.inputs
    seal = ["seal_inner_radius", "port_inner_radius", "port_outer_radius", "seal_outer_radius"]
    pads = ["pad_inner_radius", "pocket_inner_radius", "pocket_outer_radius", "pad_outer_radius"]
    r11, r12, r21, r22 = (given[name] for name in seal)
    angles = {n: math.degrees(a) for n in (1, 2, 3, 4) if (a := given[f"pocket_angle_{n}"])}
    size = given[pads[-1]] if angles else r22
    pen.body(circle(ORIGIN, r22))
    pen.body(circle(ORIGIN, r11), "white")
    for middle, colour in (90, "white"), (270, WET):
        pen.body(band(r12, r21, middle, 180 - math.degrees(given["transition_angle"])), colour)
    pen.leader("delivery", polar((r12 + r21) / 2, 270), (0, -0.3 * r11))
    pen.leader("inlet", polar((r12 + r21) / 2, 90), (0, 0.3 * r11))
    pen.line([(-1.1 * size, 0), (1.1 * size, 0)])
    label_radii(
        pen, seal, [20, 28, 36, 44], [(1.7 * size, (0.4 + 0.16 * i) * size) for i in range(4)]
    )
    for number, angle in angles.items():
        r1, r2, r3, r4 = (given[name] for name in pads)
        middle = 90 * (number - 1)
        pen.body(band(r1, r4, middle, angle + 2 * math.degrees(given["land_angle"])))
        pen.body(band(r2, r3, middle, angle), WET)
        label = [(1.55, -0.2), (0, 1.2), (-1.55, 0.2), (0, -1.2)][number - 1]
        text = pen.text(f"pocket_angle_{number}", "rad").replace(" ", " = ", 1)  # two numbers meet
        pen.leader(text, polar((r2 + r3) / 2, middle), (label[0] * size, label[1] * size))
    if angles:
        number = max(angles, key=lambda n: n == 3)
        turns = [90 * (number - 1) + angles[number] * (0.45 - 0.1 * i) for i in range(4)]
        label_radii(pen, pads, turns, [(-1.9 * size, (0.15 * i - 0.6) * size) for i in range(4)])
