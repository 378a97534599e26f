"""A study's plots: each result against each varied input, with the equations beside FEM."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from notchwork.core.exhibits import Chart
from notchwork.core.nested_keys import value_at
from notchwork.core.results import Value
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import Scale
from notchwork.kinds.running import run_keys
from notchwork.plotting.axes import panels, plain_log
from notchwork.studies.keys import as_typed
from notchwork.studies.labels import axis_text, key_text, scale_of
from notchwork.studies.plan import Plan
from notchwork.studies.rows import LEAST_FACTOR, Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SERIES = 10
_MOST_PANELS = 100  # each takes a tenth of a second or more
_FEW_KEYS = 4
_PLOTS_OF_MANY_KEYS = 2
_STYLES = [("--", "x"), ("-", "+"), (":", "1"), ("-.", "2")]  # of the equations beside a result
_CURVE_POINTS = 25
_LINE_HEIGHT = 0.16  # inches, of a legend
_BELOW: dict[str, Any] = {
    "loc": "upper center",
    "bbox_to_anchor": (0.5, 0),
    "borderaxespad": 7,  # clears the ticks, and a label of two lines
    "ncols": 2,
    "fontsize": 7,
    "title_fontsize": 8,
    "frameon": False,
}
Points = Sequence[tuple[Any, Mapping[str, Value]]]
"""An input's value, and the results there."""


def changing_keys(plan: Plan, rows: Sequence[Row]) -> list[str]:
    """The keys of a `plan` that are not derived, and differ among the `rows` that are ok."""
    inputs = [row.inputs for row in rows if row.status == "ok"]
    return [
        name
        for name in plan.independent
        if name != "title" and len({str(value_at(keys, name)) for keys in inputs}) > 1
    ]


class Plots:
    """Draws the rows that are ok. Rows that differ in one input only make a series."""

    def __init__(self, plan: Plan, rows: Sequence[Row]) -> None:
        self._plan = plan
        self._rows = [
            (c, row) for c, row in zip(plan.changes, rows, strict=True) if row.status == "ok"
        ]
        self._varied = changing_keys(plan, rows)
        self._results = [row._values() for _, row in self._rows]
        self._values: dict[str, Value] = {}
        for results in self._results:
            self._values |= {name: v for name, v in results.items() if v.value is not None}
        self._curves: dict[tuple[str, int], Points] = {}

    def charts(self, main_names: Sequence[str]) -> dict[str, tuple[str, Chart]]:
        """A caption and a chart for each numeric result that does not stand beside another.

        Those with the `main_names` come first. Many keys or results leave the last ones out.
        """
        if not self._varied:
            return {}
        leading = [name for name in main_names if name in self._values]
        names = [
            name
            for name in dict.fromkeys([*leading, *self._values])
            if isinstance(self._values[name].value, float | tuple)
            and self._values[name].approximates not in self._values
        ]
        count = len(self._varied)
        most = _MOST_PANELS // count if count <= _FEW_KEYS else _PLOTS_OF_MANY_KEYS
        return {
            name: (self._values[name].label, partial(self._draw, name)) for name in names[:most]
        }

    def _series(self, along: str, system: str) -> dict[str, list[int]]:
        """The rows' places, by the other inputs' values; one cloud if those are too many."""
        others = [self._plan.key(name) for name in self._varied if name != along]
        groups: dict[str, list[int]] = {}
        for place, (_, row) in enumerate(self._rows):
            label = "; ".join(key_text(k, value_at(row.inputs, k.name), system) for k in others)
            groups.setdefault(label, []).append(place)
            if len(groups) > min(_MOST_SERIES, len(self._rows) / 2):
                return {}
        return groups

    def _curve(self, along: str, places: list[int], points: Points) -> Points:
        """The closed forms between a series' FEM points."""
        plan = self._plan
        if not plan.fem or not isinstance(points[0][0], float):
            return points
        if (along, places[0]) not in self._curves:
            dense = []
            xs = [x for x, _ in points]
            for x in np.interp(np.linspace(0, len(xs) - 1, _CURVE_POINTS), range(len(xs)), xs):
                with suppress(InputError):
                    change = self._rows[places[0]][0] | {along: as_typed(x, plan.key(along).unit)}
                    if plan.derivation:
                        change = plan.derivation.completed(plan.base, change)
                    result = run_keys(plan.keys(change), plan.folder, fem=False)
                    dense.append((float(x), result.results))
            self._curves[along, places[0]] = dense
        return self._curves[along, places[0]]

    def _points(self, along: str, places: Iterable[int]) -> Points:
        """Some rows in the order of an input; if it is no number, under its text."""
        points = [(value_at(self._rows[p][1].inputs, along), self._results[p]) for p in places]
        if all(isinstance(x, float) for x, _ in points):
            return sorted(points, key=lambda point: point[0])
        return [(str(x), results) for x, results in points]

    def _draw(self, name: str, figure: "Figure", system: str) -> None:
        value = self._values[name]
        found = (row[name].value for row in self._results if name in row)
        sizes = [np.abs(v).max(initial=0) for v in found if isinstance(v, float | tuple)]
        y_scale = scale_of(sizes, value.unit, system)
        room = 0.0
        for axes, along in zip(panels(figure, len(self._varied)), self._varied, strict=True):
            key = self._plan.key(along)
            xs = (value_at(row.inputs, along) for _, row in self._rows)
            x_scale = scale_of((x for x in xs if isinstance(x, float)), key.unit, system)
            has_series = self._draw_panel(axes, name, along, (x_scale, y_scale), system)
            axes.set_xlabel(axis_text(key.label, x_scale))
            axes.set_ylabel(axis_text(value.label, y_scale))
            low, high = axes.xaxis.get_data_interval()
            if low > 0 and high > 20 * low:
                axes.set_xscale("log")
                plain_log(axes.xaxis)
            if name == LEAST_FACTOR:
                required = self._rows[0][1].inputs["required_safety_factor"]
                if "required_safety_factor" not in self._plan.varied:
                    axes.axhline(required, color="black", linestyle="--", label="Required")
            if axes.get_legend_handles_labels()[0]:
                others = (self._plan.key(n).label for n in self._varied if n != along)
                title = axis_text("; ".join(others), width=55) if has_series else None
                legend = axes.legend(title=title, **_BELOW)
                lines = sum(text.get_text().count("\n") + 1 for text in legend.get_texts())
                room = max(room, _LINE_HEIGHT * (lines / 2 + 2))
        figure.set_figheight(figure.get_figheight() + room * math.ceil(len(self._varied) / 3))

    def _draw_panel(
        self, axes: "Axes", name: str, along: str, scales: tuple[Scale, Scale], system: str
    ) -> bool:
        """A result against one input, with its equations. Returns whether the rows make series."""
        beside = [other for other, value in self._values.items() if value.approximates == name]
        series = self._series(along, system)
        is_fem = bool(self._values[name].status)
        cloud = {"": list(range(len(self._rows)))}
        plot = partial(_plot, axes, scales)
        for number, (label, places) in enumerate((series or cloud).items()):
            points = self._points(along, places)
            joined = bool(series) and isinstance(points[0][0], float)
            own = "o" if is_fem else ".-" if joined else "."
            plot(points, name, f"C{number}", own, label or ("FEM" if is_fem else ""))
            for order, (other, (line, marker)) in enumerate(zip(beside, _STYLES, strict=False), 1):
                curve = self._curve(along, places, points) if joined else points
                colour = f"C{number if series else order}"
                legend = "" if number else axis_text(self._values[other].label, width=30)
                plot(curve, other, colour, line if joined else marker, legend)
        return bool(series)


def _plot(
    axes: "Axes",
    scales: tuple[Scale, Scale],
    points: Points,
    name: str,
    colour: str,
    style: str,
    label: str,
) -> None:
    """A result with its error bars, against an input. A list gives several lines."""
    lines: dict[int, list[tuple[Any, float, float]]] = {}
    for x, results in points:
        if (result := results.get(name)) and isinstance(result.value, float | tuple):
            at = scales[0].express(x) if isinstance(x, float) else x
            for index, y in enumerate(np.atleast_1d(result.value).tolist()):
                lines.setdefault(index, []).append((at, y, (result.status and result.error) or 0))
    for index, line in lines.items():
        xs, values, errors = zip(*line, strict=True)
        ys = scales[1].express(np.array(values))
        axes.plot(xs, ys, style, color=colour, markersize=4, label="" if index else label)
        if any(errors):
            axes.errorbar(xs, ys, np.abs(ys) * errors, fmt="none", ecolor=colour)
