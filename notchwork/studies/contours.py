"""Contour plots over the two keys that a study varies, with the region that passes."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.arrays import Floats
from notchwork.core.exhibits import Chart
from notchwork.core.nested_keys import value_at
from notchwork.inputs.units import format_number
from notchwork.plotting.axes import plain_log
from notchwork.studies.keys import number_given
from notchwork.studies.labels import axis_text, scale_of
from notchwork.studies.plan import Plan
from notchwork.studies.plots import changing_keys
from notchwork.studies.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.tri import Triangulation

_PASSING = "#b9e2c0"
_MARKS = {
    "pass": ("o", "#1a7f37", "Passes"),
    "fail": ("x", "#cf222e", "Fails"),
    "doubtful": ("^", "#c98a00", "Doubtful"),
    "none": (".", "#555555", "Case"),
    None: ("s", "#999999", "Not computed"),
}
_MOST_MARKED = 900  # more marks than this would hide the contours
_MOST_MAPS = 4
_LOGARITHMIC_FROM = 10  # times the least value


class Contours:
    """The maps of a study's `rows`. There are none unless its `plan` varies two numbers."""

    def __init__(self, plan: Plan, rows: Sequence[Row]) -> None:
        self._rows = rows
        self._keys = [plan.key(name) for name in changing_keys(plan, rows)]
        self._places = self._find_places(plan) if len(self._keys) == 2 else None

    def _find_places(self, plan: Plan) -> Floats | None:
        """Each row's values of the two keys, if these are numbers that span an area."""
        if not all(key.quantity or int in key.forms for key in self._keys):
            return None
        places = np.array(
            [
                [
                    value_at(row.inputs, key.name)
                    if row.results
                    else number_given(key, plan.keys(change))
                    for key in self._keys
                ]
                for change, row in zip(plan.changes, self._rows, strict=True)
            ],
            dtype=float,
        )
        if not np.isfinite(places).all() or np.linalg.matrix_rank(_spread_out(places), 1e-6) < 2:
            return None
        return places

    def charts(self, names: Sequence[str]) -> dict[str, tuple[str, Chart]]:
        """A caption and a chart for the first few results with these `names` that change."""
        found: dict[str, tuple[str, Chart]] = {}
        if self._places is None:
            return found
        numbers = [row._numbers() if row.status == "ok" else {} for row in self._rows]
        for name in names:
            values = np.array([row[name].value if name in row else np.nan for row in numbers])
            if len(np.unique(values[np.isfinite(values)])) > 1 and len(found) < _MOST_MAPS:
                value = next(row[name] for row in numbers if name in row)
                caption = f"{value.label}. Between the cases, all is interpolated"
                found[f"{name}-map"] = caption, partial(self._draw, value.label, value.unit, values)
        return found

    def _draw(self, label: str, unit: str, values: Floats, figure: "Figure", system: str) -> None:
        from matplotlib.tri import Triangulation

        assert self._places is not None
        axes = figure.add_subplot()
        columns = []
        for key, numbers, direction in zip(self._keys, self._places.T, "xy", strict=True):
            scale = scale_of(numbers, key.unit, system)
            columns.append(scale.express(numbers))
            axes.set(**{f"{direction}label": axis_text(key.label, scale, 55)})
        x, y = columns
        triangles = Triangulation(*_spread_out(self._places).T).triangles
        mesh = Triangulation(x, y, triangles)
        self._shade_passing_region(axes, mesh)
        scale = scale_of(values[np.isfinite(values)], unit, system)
        _draw_lines(axes, mesh, scale.express(values))
        self._mark_cases(axes, x, y)
        for numbers, direction in zip(columns, "xy", strict=True):
            if _is_wide(numbers):
                axes.set(**{f"{direction}scale": "log"})
                plain_log(getattr(axes, f"{direction}axis"))
        axes.set_title(axis_text(label, scale, 70))
        axes.grid(visible=False)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=5, frameon=False)

    def _shade_passing_region(self, axes: "Axes", mesh: "Triangulation") -> None:
        """Shade where the margin is positive, but never beside a case that is not decided."""
        is_decided = np.array([row._outcome in ("pass", "fail") for row in self._rows])
        margins = np.where(is_decided, [row._margin for row in self._rows], np.nan)
        if (known := _on_known(mesh, margins)) and np.nanmax(margins) > 0:
            axes.tricontourf(*known, levels=[0, np.nanmax(margins) + 1], colors=[_PASSING])
            if np.nanmin(margins) < 0:
                axes.tricontour(*known, levels=[0], colors=[_MARKS["pass"][1]], linewidths=2)
            axes.fill([], [], color=_PASSING, label="Region that passes")

    def _mark_cases(self, axes: "Axes", x: Floats, y: Floats) -> None:
        outcomes = np.array([row._outcome for row in self._rows], dtype=object)
        for outcome, (marker, colour, label) in _MARKS.items():
            chosen = outcomes == outcome
            if chosen.any() and (len(x) <= _MOST_MARKED or outcome in ("doubtful", None)):
                style: Any = {"color": colour, "markersize": 4, "label": label, "clip_on": False}
                axes.plot(x[chosen], y[chosen], marker, **style)


def _is_wide(numbers: Floats) -> bool:
    """Whether the numbers span much, and lie more evenly on a logarithmic axis."""
    low, high = numbers.min(), numbers.max()
    if low <= 0 or high < _LOGARITHMIC_FROM * low:
        return False
    return bool(np.median(numbers) < (np.sqrt(low * high) + (low + high) / 2) / 2)


def _spread_out(places: Floats) -> Floats:
    """The places as they lie on the plot, about its middle and in shares of its sides."""
    shown = np.column_stack([np.log(n) if _is_wide(n) else n for n in places.T])
    return np.asarray((shown - shown.mean(axis=0)) / np.ptp(shown, axis=0))


def _on_known(mesh: "Triangulation", values: Floats) -> tuple["Triangulation", Floats] | None:
    """The triangles whose corners all have a value, and the values. None if there is none."""
    from matplotlib.tri import Triangulation

    hidden = np.isnan(values)[mesh.triangles].any(axis=1)
    if hidden.all():
        return None
    return Triangulation(mesh.x, mesh.y, mesh.triangles, hidden), np.nan_to_num(values)


def _draw_lines(axes: "Axes", mesh: "Triangulation", values: Floats) -> None:
    """Lines at round values. Positive ones are interpolated by their logarithm, as margins are."""
    from matplotlib.ticker import LogLocator, MaxNLocator

    low, high = np.nanmin(values), np.nanmax(values)
    levels = np.array(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(low, high))
    if low > 0 and high > _LOGARITHMIC_FROM * low:
        steps = (1, 1.5, 2, 3, 5, 7) if high < 100 * low else (1, 3)
        levels = np.array(LogLocator(subs=steps).tick_values(low, high))
    levels = levels[(low < levels) & (levels < high)]
    transform = np.log if low > 0 else np.asarray
    if levels.size and (known := _on_known(mesh, transform(values))):
        lines = axes.tricontour(*known, levels=transform(levels), colors="#333333", linewidths=0.8)
        texts = dict(zip(lines.levels, map(format_number, levels), strict=True))
        axes.clabel(lines, fmt=texts, fontsize=9)
