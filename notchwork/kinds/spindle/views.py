"""One view of a sketch that has several."""

from collections.abc import Sequence

from notchwork.plotting.pen import Pen, Point


class View:
    """A pen whose origin lies at (`x`, `y`) on the page. All lengths are in m."""

    def __init__(self, pen: Pen, x: float, y: float) -> None:
        self._pen, self._x, self._y = pen, x, y

    def _at(self, *points: Point) -> list[Point]:
        return [(x + self._x, y + self._y) for x, y in points]

    def body(self, outline: Sequence[Point], colour: str = "0.85") -> None:
        """Fill an `outline` with a `colour`."""
        self._pen.body(self._at(*outline), colour)

    def mirrored(self, upper: Sequence[Point], colour: str = "0.85") -> None:
        """Fill with `colour` the body of which `upper` outlines the upper half."""
        self.body([*upper, *((x, -y) for x, y in reversed(upper))], colour)

    def line(self, points: Sequence[Point], style: str = "-.") -> None:
        """Join the `points` by a line in a Matplotlib `style`."""
        self._pen.line(self._at(*points), style)

    def dimension(self, key: str, start: Point, end: Point, offset: float = 0.0) -> None:
        """Dimension `key` from `start` to `end`, on a line that is set off by `offset`."""
        start, end = self._at(start, end)
        self._pen.dimension(key, start, end, offset)

    def leader(self, key: str, point: Point, label_at: Point) -> None:
        """Point at `point` from the label of `key`, which stands at `label_at`."""
        self._pen.leader(key, *self._at(point, label_at))

    def length(self, key: str, start: Point, end: Point, label_at: Point) -> None:
        """Mark `key` from `start` to `end`, with its label at `label_at`."""
        self._pen.length(key, *self._at(start, end, label_at))
