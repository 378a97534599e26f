"""Saves plots. They are drawn without pyplot, so they need no display and keep no global state."""

import math
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from notchwork.core.exhibits import Chart
from notchwork.plotting.fonts import add_fallback_fonts

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.legend import Legend

_DPI = 130
_MARGIN = 0.1  # round a drawing to scale [in]
_NO_LAYOUT = {"figure.autolayout": False, "figure.constrained_layout.use": False}
_BELOW: dict[str, Any] = {
    "loc": "upper center",
    "bbox_to_anchor": (0.5, 0),
    "borderaxespad": 4.5,  # clears the ticks and the axis's label
    "ncols": 2,
    "fontsize": 8,
    "frameon": False,
}


def save_chart(draw: Chart, system: str, path: Path) -> list[str]:
    """Let `draw` fill a figure in a `system` of units, and write it to the PNG file `path`.

    Returns a message if its text has letters that no installed font has.
    """
    from matplotlib import rc_context  # Matplotlib is slow to load
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    # Names come from users, and a dollar sign in one must not start a formula.
    style: Any = {"text.parse_math": False, "axes.grid": True, "grid.alpha": 0.3, **_NO_LAYOUT}
    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from", UserWarning)  # reported below
        figure = Figure(figsize=(7.5, 4.8), dpi=_DPI, layout="constrained")
        FigureCanvasAgg(figure)  # it keeps one renderer, which measures each text only once
        draw(figure, system)
        missing = add_fallback_fonts(figure)
        _lay_out(figure)
        if _clear_legends(figure):
            _lay_out(figure)
        figure.set_layout_engine(None)  # or saving would lay it out and draw it once more
        # A drawing to scale leaves wide margins, which are cut off.
        to_scale = all(axes.get_aspect() == 1 for axes in figure.axes)
        box = figure.get_tightbbox().padded(_MARGIN) if to_scale else None
        figure.savefig(path, dpi=_DPI, bbox_inches=box)
    if not missing:
        return []
    return [
        "no installed font has some letters of your names, so the plots show boxes in their place; "
        "install a font for that script, such as Noto Sans CJK"
    ]


def _lay_out(figure: "Figure") -> None:
    """Put the axes of a `figure` in their places, without drawing it."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    for axes in figure.axes:
        axes.apply_aspect()


def _hides_data(axes: "Axes", legend: "Legend") -> bool:
    box = legend.get_window_extent()
    for line in axes.lines if box.overlaps(axes.bbox) else ():
        path = line.get_transform().transform_path(line.get_path())
        joined = line.get_linestyle() != "None"
        if box.count_contains(path.vertices) or (joined and path.intersects_bbox(box, False)):
            return True
    return False


def _clear_legends(figure: "Figure") -> bool:
    """If a legend hides data, put all the legends below their axes. Return whether they moved."""
    legends = {axes: legend for axes in figure.axes if (legend := axes.get_legend())}
    if not any(_hides_data(axes, legend) for axes, legend in legends.items()):
        return False
    for axes, legend in legends.items():
        handles: Any = legend.legend_handles
        labels = [text.get_text() for text in legend.get_texts()]
        axes.legend(handles, labels, title=legend.get_title().get_text(), **_BELOW)
    lines = max(math.ceil(len(legend.get_texts()) / 2) for legend in legends.values())
    rows = len({round(axes.get_position().y0, 2) for axes in legends})
    figure.set_figheight(figure.get_figheight() + 0.19 * lines * rows)
    return True
