"""The plots of a result: its kind's own, and the convergence of its FEM values."""

import textwrap
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from notchwork.core.exhibits import Chart
from notchwork.core.results import Result, Value
from notchwork.inputs.units import express, plus_minus
from notchwork.plotting.axes import axis_label, panels, plain_log

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CONVERGENCE = "convergence"
"""The name of the plot of the FEM values on each mesh."""

_TITLE_LETTERS = 42  # as many as fit over one panel


def charts_of(result: Result) -> dict[str, Chart]:
    """Every plot of a result, by the name of its file."""
    found = dict(result._exhibits.charts)
    if any(len(value.history) > 1 for value in result.results.values()):
        values = {name: value for name, value in result.results.items() if value.history}
        found[CONVERGENCE] = partial(_convergence, values)
    return found


def _convergence(values: dict[str, Value], figure: "Figure", system: str) -> None:
    for axes, (name, value) in zip(panels(figure, len(values)), values.items(), strict=True):
        history = express(np.array(value.history), value.unit, system)
        axes.semilogx(value.unknowns, history, "o-")
        title = f"{textwrap.fill(value.label, _TITLE_LETTERS)}\n{value.status}"
        if value.error is not None:
            band = history[-1] * (1 - value.error), history[-1] * (1 + value.error)
            axes.axhspan(*band, color="C2", alpha=0.25)
            title += f", {plus_minus(value.error)}"
        axes.set_title(title, fontsize=11)
        axes.set_xlabel("unknowns")
        axes.set_ylabel(axis_label(name, value.unit, system))
        axes.ticklabel_format(axis="y", useOffset=False)
        plain_log(axes.xaxis)
        if max(value.unknowns) < 5 * min(value.unknowns):  # round numbers would crowd each other
            axes.set_xticks([min(value.unknowns), max(value.unknowns)])
