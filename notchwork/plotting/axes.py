"""Axes and their labels."""

import math
from typing import TYPE_CHECKING, Any

from notchwork.inputs.units import symbol

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def panels(figure: "Figure", count: int) -> list["Axes"]:
    """Give a `figure` a `count` of axes, in rows of at most three, and size it to suit."""
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure.set_size_inches(max(4.2 * columns, 6.5), max(3.3 * rows, 4.2))
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def axis_label(name: str, unit: str, system: str) -> str:
    """A `name`, with the unit in which a `system` shows the SI `unit`.

    >>> axis_label("torque", "N*m", "mm")
    'torque [N·m]'
    """
    return f"{name} [{symbol(unit, system)}]" if unit else name


def plain_log(axis: Any) -> None:
    """Label a logarithmic axis with plain numbers."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    low, high = axis.get_data_interval()
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axis.set_minor_formatter(NullFormatter())
