"""The dimensioned sketch of a bolt and its stack."""

import numpy as np

from models.fasteners.hardware import HEAD_HEIGHTS
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.bolted_joint import parts
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.bolted_joint.plates import Plate
from notchwork.kinds.fasteners.outlines import draw_ring
from notchwork.kinds.fasteners.tapped_part import Ply
from notchwork.plotting.pen import Pen, box

_MOST_TEETH = 120  # that are drawn


def draw(pen: Pen) -> None:
    """Draw the joint in section, with the standard's cone, from the inputs that the `pen` holds."""
    plates = tuple(
        Plate.model_construct(
            **plate | {"ply": plate["ply"] and Ply.model_construct(**plate["ply"])}
        )
        for plate in pen.inputs["plates"]
    )
    case = JointCase.model_construct(**{**pen.inputs, "plates": plates})
    stack = parts.stack_of(case)
    size, grip, hole = case.screw.diameter, stack.grip, case.hole_diameter / 2
    outer, edge = case.outer_diameter / 2, case.bearing_diameter / 2
    engagement = parts.engagement_of(case).length
    head_top = grip + HEAD_HEIGHTS[case.head] * size
    base = (stack.nut_diameter or case.body_diameter) / 2
    chain = max(outer, base) + 0.4 * size

    def dimension(text: str, low: float, high: float) -> None:
        for level in low, high:
            pen.axes.plot([outer, chain], [level, level], "C0", linewidth=0.5)
        pen.length(text, (chain, low), (chain, high), (chain + 1.6 * size, (low + high) / 2))

    top = grip
    for layer in stack.layers:
        bottom = top - layer.thickness
        colour = "0.6" if layer.is_washer else "0.93"
        draw_ring(pen, box(hole, layer.diameter / 2, bottom, top), colour)
        name = "washer" if layer.is_washer else "plate"
        dimension(f"{name} {format_quantity(layer.thickness, 'm', pen.system)}", bottom, top)
        top = bottom
    depth = engagement + (size if case.is_tapped else 0.0)
    draw_ring(pen, box(case.screw.minor_diameter / 2, base, -depth, 0), "lightblue")
    dimension(f"engagement {format_quantity(engagement, 'm', pen.system)}", -engagement, 0)

    end, shank_end = -engagement - case.screw.pitch, grip - case.shank_length
    half_pitches = min(round(2 * (shank_end - end) / case.screw.pitch), 2 * _MOST_TEETH)
    levels = np.linspace(end, shank_end, half_pitches + 1)
    radii = np.resize([case.screw.root_diameter / 2, size / 2], len(levels))
    half = [*zip(radii, levels, strict=True), (size / 2, shank_end), (size / 2, grip)]
    half += [(edge, grip), (edge, head_top)]
    pen.body(half + [(-x, y) for x, y in reversed(half)], "0.75")
    pen.line([(0, -depth - 0.4 * size), (0, head_top + 0.2 * size)])

    depths = np.linspace(0, grip, 101)
    from_face = depths if case.is_tapped else np.minimum(depths, grip - depths)
    cone = np.minimum(stack.mean_bearing_diameter / 2 + stack.cone_slope * from_face, outer)
    for side in 1, -1:
        pen.line(np.column_stack([side * cone, grip - depths]), "--")

    left = -chain - 1.4 * size
    pen.dimension("bearing_diameter", (-edge, head_top), (edge, head_top), 0.3 * size)
    pen.dimension("outer_diameter", (-outer, grip), (outer, grip), head_top - grip + 0.9 * size)
    pen.leader("shank_length", (-size / 4, (grip + shank_end) / 2), (left, grip))
    pen.leader("hole_diameter", (-hole, 0.6 * grip), (left, 0.65 * grip))
    pen.leader("the standard's cone", (-cone[70], 0.3 * grip), (left, 0.3 * grip))
    pen.leader(case.thread, (-size / 2, -engagement / 2), (left, -engagement / 2))
