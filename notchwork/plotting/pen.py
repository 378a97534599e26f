"""The pen with which kinds draw their dimensioned sketches."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from notchwork.inputs.units import format_quantity

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Point = tuple[float, float]
_LABEL: dict[str, Any] = {"color": "C0", "fontsize": 8, "ha": "center", "va": "center"}


class Pen:
    """Draws to scale, in metres, and labels dimensions with the case's keys and values."""

    def __init__(self, figure: "Figure", inputs: Mapping[str, Any], system: str) -> None:
        self.inputs, self.system, self.axes = inputs, system, figure.add_subplot()
        self._figure = figure
        self.axes.set_aspect("equal")
        self.axes.set_axis_off()
        self.axes.margins(0.08)

    def text(self, key: str, unit: str = "m") -> str:
        """The name of a `key` with its value, whose SI unit is `unit`. Other words are kept."""
        value = self.inputs.get(key)
        return (
            f"{key} {format_quantity(value, unit, self.system)}"
            if isinstance(value, float)
            else key
        )

    def resize(self, width: float, height: float) -> None:
        """Set the `width` and `height` of the page [in]."""
        self._figure.set_size_inches(width, height)

    def body(self, outline: ArrayLike, colour: str = "0.85") -> None:
        """Draw a closed `outline` of points [m], filled with a `colour`."""
        self.axes.fill(*np.transpose(outline), facecolor=colour, edgecolor="k", linewidth=1)

    def line(self, points: ArrayLike, style: str = "-.") -> None:
        """Draw a thin line through `points` [m]. The default `style` is that of a centre line."""
        self.axes.plot(*np.transpose(points), "k", linestyle=style, linewidth=0.6)

    def dimension(self, key: str, start: Point, end: Point, offset: float = 0.0) -> None:
        """Draw a dimension line with its text.

        Args:
            key: The key whose name and value it shows.
            start: One end [m].
            end: The other end [m].
            offset: How far the line lies to the left, looking from start to end [m].
        """
        along = np.subtract(end, start)
        shift = offset * np.array([-along[1], along[0]]) / np.hypot(*along)
        first, last = start + shift, end + shift
        self.axes.plot(*np.transpose([start, first, last, end]), "C0", linewidth=0.5)
        arrows = {"arrowstyle": "<|-|>", "color": "C0", "shrinkA": 0, "shrinkB": 0, "lw": 0.6}
        self.axes.annotate("", tuple(first), tuple(last), arrowprops=arrows, in_layout=False)
        angle = 90 - (90 - np.degrees(np.arctan2(along[1], along[0]))) % 180
        # The text stands clear of the arrowheads, on the side away from the extension lines.
        up = np.array([-np.sin(np.radians(angle)), np.cos(np.radians(angle))])
        apart = tuple(8 * up * (-1 if shift @ up < 0 else 1))
        middle = tuple((first + last) / 2)
        self.axes.annotate(
            self.text(key), middle, apart, textcoords="offset points", rotation=angle, **_LABEL
        )

    def length(self, key: str, start: Point, end: Point, label_at: Point) -> None:
        """Like `dimension` for a `key` from `start` to `end`, with the text at `label_at` [m]."""
        self.dimension("", start, end)
        self.leader(key, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), label_at)

    def leader(self, key: str, point: Point, label_at: Point) -> None:
        """Draw an arrow to a `point` [m], from the text of a `key` or plain words at `label_at`."""
        right, up = np.subtract(point, label_at)
        # A flat arrow leaves from the text's nearer end, so as not to cross the texts beside it.
        start = (float(right > 0), 0.5) if abs(right) > 1.5 * abs(up) else (0.5, 0.5)
        arrow = {"arrowstyle": "-|>", "color": "C0", "shrinkB": 0, "lw": 0.6, "relpos": start}
        self.axes.plot(*label_at, alpha=0)
        self.axes.annotate(self.text(key), point, label_at, arrowprops=arrow, **_LABEL)


def box(left: float, right: float, low: float, high: float) -> list[Point]:
    """The corners of the rectangle from `left` to `right` and from `low` to `high` [m]."""
    return [(left, low), (right, low), (right, high), (left, high)]


def circle(centre: Point, radius: float) -> list[Point]:
    """Points on the whole circle of this `centre` and `radius` [m]."""
    return arc(centre, radius, 0, 180) + arc(centre, radius, 180, 360)


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Points on the circle of this `centre` and `radius` [m], from `start` to `end` [deg]."""
    angles = np.radians(np.linspace(start, end, 40))
    return list(
        zip(centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles), strict=True)
    )
