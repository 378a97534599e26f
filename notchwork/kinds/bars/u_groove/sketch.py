"""The dimensioned sketch."""

from notchwork.kinds.bars.outline import draw_bar
from notchwork.plotting.pen import Pen


def draw(pen: Pen) -> None:
    """Draw the bar with a U-groove."""
    draw_bar(pen, grooved=True)
