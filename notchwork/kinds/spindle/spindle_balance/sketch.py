"""The dimensioned sketch of the whole spindle."""

from notchwork.kinds.spindle.roll_coupling.sketch import draw as draw_coupling
from notchwork.kinds.spindle.spindle_yoke.sketch import draw as draw_yoke
from notchwork.plotting.pen import Pen


def draw(pen: Pen) -> None:
    """Draw with `pen` the yoke, and the roll coupling under it."""
    pen.resize(7.5, 7.5)
    draw_yoke(pen)
    draw_coupling(pen, -1.5 * pen.inputs["outer_diameter"])
