"""Plots, drawn without pyplot so that they need no display and keep no global state."""

import math
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from notchwork.results import Chart, Result
from notchwork.sketches import Pen, sketches
from notchwork.units import express, plus_minus, symbol

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.legend import Legend

_BELOW: dict[str, Any] = {
    "loc": "upper center",
    "bbox_to_anchor": (0.5, 0),
    "borderaxespad": 4.5,  # clears the ticks and the axis's label
    "ncols": 2,
    "fontsize": 8,
    "frameon": False,
}


def save(draw: Chart, system: str, path: Path) -> None:
    """Draw a chart into a picture file."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # Names come from users, and a dollar sign in one must not start a formula.
    with rc_context({"text.parse_math": False, "axes.grid": True, "grid.alpha": 0.3}):
        figure = Figure(figsize=(7.5, 4.8), layout="constrained")
        draw(figure, system)
        _clear_legends(figure)
        # A drawing to scale leaves wide margins, which are cut off.
        to_scale = all(axes.get_aspect() == 1 for axes in figure.axes)
        figure.savefig(path, dpi=130, bbox_inches="tight" if to_scale else None)


def _hides_data(axes: "Axes", legend: "Legend") -> bool:
    box = legend.get_window_extent()
    for line in axes.lines if box.overlaps(axes.bbox) else ():
        path = line.get_transform().transform_path(line.get_path())
        joined = line.get_linestyle() != "None"
        if box.count_contains(path.vertices) or (joined and path.intersects_bbox(box, False)):
            return True
    return False


def _clear_legends(figure: "Figure") -> None:
    """If a legend hides data, put all the legends below their axes."""
    legends = {axes: legend for axes in figure.axes if (legend := axes.get_legend())}
    if legends:
        figure.draw_without_rendering()
    if not any(_hides_data(axes, legend) for axes, legend in legends.items()):
        return
    for axes, legend in legends.items():
        handles: Any = legend.legend_handles
        labels = [text.get_text() for text in legend.get_texts()]
        axes.legend(handles, labels, title=legend.get_title().get_text(), **_BELOW)
    lines = max(math.ceil(len(legend.get_texts()) / 2) for legend in legends.values())
    rows = len({round(axes.get_position().y0, 2) for axes in legends})
    figure.set_figheight(figure.get_figheight() + 0.19 * lines * rows)


def panels(figure: "Figure", count: int) -> list["Axes"]:
    """So many axes, in rows of at most three."""
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure.set_size_inches(max(4.2 * columns, 6.5), max(3.3 * rows, 4.2))
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def axis_label(name: str, unit: str, system: str) -> str:
    """A name with its unit.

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


def sketch_of(result: Result) -> dict[str, Chart]:
    """The dimensioned sketch, if the kind has one."""
    if sketch := sketches().get(result.kind):
        return {"sketch": lambda figure, system: sketch(Pen(figure, result.inputs, system))}
    return {}


def of_result(result: Result) -> dict[str, Chart]:
    """The kind's own charts and its sketch, and the convergence plot if there are FEM values."""
    found = result._exhibits.charts | sketch_of(result)
    if any(len(value.history) > 1 for value in result.results.values()):
        found["convergence"] = partial(_convergence, result)
    return found


def _convergence(result: Result, figure: "Figure", system: str) -> None:
    values = {name: value for name, value in result.results.items() if value.history}
    for axes, (name, value) in zip(panels(figure, len(values)), values.items(), strict=True):
        history = express(np.array(value.history), value.unit, system)
        axes.semilogx(value.unknowns, history, "o-")
        title = f"{value.label}\n{value.status}"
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
