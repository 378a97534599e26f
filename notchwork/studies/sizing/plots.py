"""The margins against one varied key, with the other keys as in the answer."""

from typing import TYPE_CHECKING, Any

import numpy as np

from notchwork.inputs.units import Scale
from notchwork.plotting.axes import plain_log
from notchwork.studies.labels import axis_text
from notchwork.studies.sizing.crossing import scan_points
from notchwork.studies.sizing.goals import OBJECTIVE, Trial
from notchwork.studies.sizing.prediction import Prediction
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Choices

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SHADES = {
    "pass": ("#b9e2c0", "Passes"),
    "doubtful": ("#fbe7b2", "Doubtful"),
    "impossible": ("#d9d9d9", "Impossible"),
}
_HIGHEST = 200  # per cent; higher margins would flatten the crossing
_MOST_LINES = 8


def _percent(trials: list[Trial], name: str) -> Any:
    return 100 * np.expm1([t.margins[name].size if name in t.margins else np.nan for t in trials])


def draw_margins(trials: Trials, best: Trial, number: int, figure: "Figure", system: str) -> None:
    """Plot the margins of a search.

    Args:
        trials: Its designs.
        best: Its answer, or the design that comes nearest to passing.
        number: The place of the key among the varied ones.
        figure: Where to draw.
        system: Plays no part, since the key has the unit in which its range was given.
    """
    variable = trials.variables[number]
    before, after = best.point[:number], best.point[number + 1 :]
    runs = [r for p, r in trials.runs.items() if (p[:number], p[number + 1 :]) == (before, after)]
    values = sorted({*scan_points(variable), *(t.point[number] for t in [best, *runs])})
    predict = Prediction(trials)
    line = [predict((*before, value, *after)) for value in values]
    labels = {n: m.label for t in [*line, best] for n, m in t.margins.items() if n != OBJECTIVE}
    margins = {name: _percent(line, name) for name in labels}
    least = {name: np.nanmin(m) for name, m in margins.items() if np.isfinite(m).any()}

    axes = figure.add_subplot()
    is_listed = isinstance(variable, Choices)
    for order, name in enumerate(sorted(least, key=least.__getitem__)[:_MOST_LINES]):
        style = ".:" if is_listed else "-"
        axes.plot(values, margins[name], style, color=f"C{order}", label=axis_text(labels[name]))
        places = [run.point[number] for run in runs]
        axes.plot(places, _percent(runs, name), "o", color=f"C{order}", markeredgecolor="black")
    if runs:
        axes.plot([], [], "o", color="white", markeredgecolor="black", label="FEM run")
    _shade(axes, np.array(values), line, is_listed)
    axes.axhline(0, color="black", linewidth=1)
    word = "Answer" if best.status == "pass" else "Nearest"
    answer = f"{word}: {variable.typed(best.point[number])}"
    axes.axvline(best.point[number], color="black", linestyle="--", label=answer)
    if least:
        lowest = min(least.values())
        highest = min(axes.get_ylim()[1], max(_HIGHEST, 2 * lowest))
        axes.set_ylim(min(lowest, 0) - 0.05 * highest, highest)
    axes.set_ylabel("Margin over what is required [%]")
    if isinstance(variable, Choices):
        names = [str(value) for value in variable.values]
        axes.set_xticks(variable.places, names, rotation=0 if len("".join(names)) < 60 else 90)
        axes.set(xlabel=axis_text(variable.key.label, width=70), xlim=(-0.5, len(names) - 0.5))
    else:
        scale = Scale(variable.unit, variable.key.unit)
        axes.set(xlabel=axis_text(variable.key.label, scale, 70), xlim=(values[0], values[-1]))
        if variable.low > 0 and variable.high > 20 * variable.low:
            axes.set_xscale("log")
            plain_log(axes.xaxis)
    figure.set_figheight(5.6)
    figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)


def _shade(axes: "Axes", values: Any, line: list[Trial], is_listed: bool) -> None:
    """Colour the background by the outcome. A range is green only between values that pass."""
    statuses = np.array([trial.status for trial in line])
    if is_listed:
        values = np.column_stack([values - 0.5, values + 0.5]).ravel()
        statuses = statuses.repeat(2)
    for status, (colour, label) in _SHADES.items():
        if (chosen := statuses == status).any():
            across = axes.get_xaxis_transform()
            style: Any = {"color": colour, "linewidth": 0, "label": label, "zorder": 0}
            axes.fill_between(values, 0, 1, where=chosen.tolist(), transform=across, **style)
