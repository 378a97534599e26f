"""The dimensioned sketch."""

from notchwork.kinds.fasteners.outlines import (
    draw_bolt,
    draw_plates,
    draw_ring,
    draw_tapped_part,
    outline_points,
    thread_profile,
)
from notchwork.plotting.pen import Pen


def draw(pen: Pen) -> None:
    """Draw the bolt, the clamped part and the tapped part in section."""
    grip, engagement = pen.inputs["grip"], pen.inputs["engagement"]
    profile = thread_profile(pen, engagement)
    outer = pen.inputs["outer_diameter"] / 2
    size = profile.thread.diameter
    draw_plates(pen, [0, grip])
    draw_tapped_part(pen, profile, engagement, outer)
    if profile.insert:
        for coil in profile.coils():
            draw_ring(pen, outline_points(coil), "orange")
    draw_bolt(pen, profile, grip, height=0.7 * size, free=2)
    pen.dimension("grip", (outer, 0), (outer, grip), -0.4 * size)
    pen.dimension("engagement", (outer, -engagement), (outer, 0), -size)
