"""The dimensioned sketch."""

from geometry.parts.joints import tapped_part
from models.fasteners.threads import thread
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.outlines import outline_points, thread_profile
from notchwork.plotting.pen import Pen


def draw(pen: Pen) -> None:
    """Draw three engaged teeth in half section, and point at the loaded flank."""
    screw = thread(pen.inputs["thread"])
    pitch, size = screw.pitch, screw.diameter
    profile = thread_profile(pen, 3 * pitch)
    pen.body([*outline_points(profile.bolt(1)), (profile.crest, pitch), (0, pitch)], "0.75")
    pen.body(outline_points(tapped_part(profile, 3 * pitch, 0, size)[0]), "lightblue")
    pen.line([(0, -4.8 * pitch), (0, 1.3 * pitch)])
    pitch_label = f"pitch {format_quantity(pitch, 'm', pen.system)}"
    pen.dimension(pitch_label, (size, -2 * pitch), (size, -pitch), -0.5 * pitch)
    flank = screw.pitch_diameter / 2, -1.75 * pitch
    pen.leader("pressure on this flank", flank, (0.8 * size, -3.6 * pitch))
    pen.leader("root_radius", (screw.root_diameter / 2, -0.5 * pitch), (0.15 * size, 1.4 * pitch))
    gap = size / 2 - pen.inputs["clearance"] / 4, -pitch
    pen.leader("clearance", gap, (0.8 * size, 0.6 * pitch))
    pen.leader(screw.name, (profile.crest, 0.7 * pitch), (0.8 * size, 1.4 * pitch))
