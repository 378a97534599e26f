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
    from matplotlib.figure import Figure

    # Names come from users, and a dollar sign in one must not start a formula.
    style: Any = {"text.parse_math": False, "axes.grid": True, "grid.alpha": 0.3}
    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from", UserWarning)  # reported below
        figure = Figure(figsize=(7.5, 4.8), layout="constrained")
        draw(figure, system)
        missing = add_fallback_fonts(figure)
        _clear_legends(figure)
        # A drawing to scale leaves wide margins, which are cut off.
        to_scale = all(axes.get_aspect() == 1 for axes in figure.axes)
        figure.savefig(path, dpi=130, bbox_inches="tight" if to_scale else None)
    if not missing:
        return []
    return [
        "no installed font has some letters of your names, so the plots show boxes in their place; "
        "install a font for that script, such as Noto Sans CJK"
    ]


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
