"""A study's plots: each result against each varied input, with the equations beside FEM."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from notchwork.core.exhibits import Chart
from notchwork.core.results import Value
from notchwork.core.schema import units_of
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import express
from notchwork.kinds.running import run_keys
from notchwork.output import tables
from notchwork.plotting.axes import axis_label, panels, plain_log
from notchwork.studies.plan import Plan, as_typed
from notchwork.studies.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_SERIES = 10
_STYLES = [("--", "x"), ("-", "+"), (":", "1"), ("-.", "2")]  # of the equations beside a result
Points = Sequence[tuple[Any, Mapping[str, Value]]]
"""An input's value, and the results there."""


class Plots:
    """Draws the rows that are ok. Rows that differ in one input only make a series."""

    def __init__(self, plan: Plan, rows: Sequence[Row]) -> None:
        self._plan, self._units = plan, units_of(plan.kind.schema)
        self._rows = [
            (c, row) for c, row in zip(plan.changes, rows, strict=True) if row.status == "ok"
        ]
        self._varied = [
            name
            for name in plan.varied
            if name != "title" and len({str(row.inputs[name]) for _, row in self._rows}) > 1
        ]
        self._values = {name: v for _, row in self._rows for name, v in row.results.items()}
        self._curves: dict[tuple[str, int], Points] = {}

    def charts(self) -> dict[str, Chart]:
        """A chart for each numeric result that does not stand beside another."""
        return {
            name: partial(self._draw, name)
            for name, value in self._values.items()
            if self._varied
            and isinstance(value.value, float | tuple)
            and value.approximates not in self._values
        }

    def _series(self, along: str, system: str) -> dict[str, list[int]]:
        """The rows' places, by the other inputs' values; one cloud if those are too many."""
        groups: dict[str, list[int]] = {}
        for place, (_, row) in enumerate(self._rows):
            label = ", ".join(
                f"{n} {tables.text_of(row.inputs[n], self._units[n], system)}"
                for n in self._varied
                if n != along
            )
            groups.setdefault(label, []).append(place)
            if len(groups) > min(_MOST_SERIES, len(self._rows) / 2):
                return {}
        return groups

    def _curve(self, along: str, places: list[int], points: Points) -> Points:
        """The closed forms between a series' FEM points."""
        if not self._plan.fem or not isinstance(points[0][0], float):
            return points
        if (along, places[0]) not in self._curves:
            keys, dense = self._plan.base | self._rows[places[0]][0], []
            xs = [x for x, _ in points]
            for x in np.interp(np.linspace(0, len(xs) - 1, 25), range(len(xs)), xs):
                with suppress(InputError):
                    change = {along: as_typed(x, self._units[along])}
                    dense.append(
                        (float(x), run_keys(keys | change, self._plan.folder, fem=False).results)
                    )
            self._curves[along, places[0]] = dense
        return self._curves[along, places[0]]

    def _points(self, along: str, places: Iterable[int]) -> Points:
        """Some rows in the order of an input; if it is no number, under its text."""
        points = [(self._rows[p][1].inputs[along], self._rows[p][1].results) for p in places]
        if all(isinstance(x, float) for x, _ in points):
            return sorted(points, key=lambda point: point[0])
        return [(str(x), results) for x, results in points]

    def _draw(self, name: str, figure: "Figure", system: str) -> None:
        figure.suptitle(self._values[name].label)
        for axes, along in zip(panels(figure, len(self._varied)), self._varied, strict=True):
            self._draw_panel(axes, name, along, system)
            axes.set_xlabel(axis_label(along, self._units[along], system))
            axes.set_ylabel(axis_label(name, self._values[name].unit, system))
            low, high = axes.xaxis.get_data_interval()
            if low > 0 and high > 20 * low:
                axes.set_xscale("log")
                plain_log(axes.xaxis)
            if axes.get_legend_handles_labels()[0]:
                axes.legend(fontsize=7)

    def _draw_panel(self, axes: "Axes", name: str, along: str, system: str) -> None:
        """A result against one input, with the equations that approximate it."""
        beside = [other for other, value in self._values.items() if value.approximates == name]
        series, fem = self._series(along, system), bool(self._values[name].status)
        cloud = {"": list(range(len(self._rows)))}
        plot = partial(_plot, axes, self._units[along], system)
        for number, (label, places) in enumerate((series or cloud).items()):
            points = self._points(along, places)
            joined = bool(series) and isinstance(points[0][0], float)
            own = "o" if fem else ".-" if joined else "."
            plot(points, name, f"C{number}", own, label or ("FEM" if fem else ""))
            for order, (other, (line, marker)) in enumerate(zip(beside, _STYLES, strict=False), 1):
                curve = self._curve(along, places, points) if joined else points
                colour = f"C{number if series else order}"
                plot(curve, other, colour, line if joined else marker, "" if number else other)


def _plot(
    axes: "Axes",
    unit: str,
    system: str,
    points: Points,
    name: str,
    colour: str,
    style: str,
    label: str,
) -> None:
    """A result with its error bars, against an input in this unit. A list gives several lines."""
    lines: dict[int, list[tuple[Any, float, float]]] = {}
    result_unit = ""
    for x, results in points:
        if (result := results.get(name)) and isinstance(result.value, float | tuple):
            result_unit = result.unit
            at = express(x, unit, system) if isinstance(x, float) else x
            for index, y in enumerate(np.atleast_1d(result.value).tolist()):
                lines.setdefault(index, []).append((at, y, (result.status and result.error) or 0))
    for index, line in lines.items():
        xs, values, errors = zip(*line, strict=True)
        ys = express(np.array(values), result_unit, system)
        axes.plot(xs, ys, style, color=colour, markersize=4, label="" if index else label)
        if any(errors):
            axes.errorbar(xs, ys, np.abs(ys) * errors, fmt="none", ecolor=colour)
