"""The dimensioned sketch of a bolt, its nut and two plates."""

from itertools import pairwise

from notchwork.kinds.fasteners.outlines import (
    draw_bolt,
    draw_plates,
    draw_tapped_part,
    thread_profile,
)
from notchwork.plotting.pen import Pen

_MOST_TEETH_DRAWN = 60


def draw(pen: Pen) -> None:
    """Draw the joint in section, from the inputs that the `pen` holds."""
    keys = pen.inputs
    nut_height = keys["nut_height"]
    head_height = keys["head_height"]
    free_thread = keys["free_thread_length"]
    grip = keys["shank_length"] + free_thread
    bearing_radius = keys["bearing_diameter"] / 2
    profile = thread_profile(pen, nut_height)
    diameter = profile.thread.diameter
    free_teeth = min(round(free_thread / profile.thread.pitch) + 1, _MOST_TEETH_DRAWN)
    draw_plates(pen, [0, grip / 2, grip])
    draw_tapped_part(pen, profile, nut_height, bearing_radius)
    draw_bolt(pen, profile, grip, head_height, free_teeth)

    # The four lengths stand in one chain, to the right of the plates.
    chain = keys["outer_diameter"] / 2 + 0.3 * diameter
    levels = -nut_height, 0, free_thread, grip, grip + head_height
    names = "nut_height", "free_thread_length", "shank_length", "head_height"
    for level in levels:
        pen.axes.plot([bearing_radius, chain], [level, level], "C0", linewidth=0.5)
    for name, (low, high) in zip(names, pairwise(levels), strict=True):
        if high > low:
            label_at = chain + 1.3 * diameter, (low + high) / 2
            pen.length(name, (chain, low), (chain, high), label_at)
