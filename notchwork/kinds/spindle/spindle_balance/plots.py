"""The chart of the strength balance."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from models.equation import Scalar
from notchwork.core.results import Value
from notchwork.inputs.units import express
from notchwork.kinds.spindle.spindle_balance.balance import Curve
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PEAK_MARKERS = "^svP"


def draw_balance(
    curves: Sequence[Curve], values: Mapping[str, Value], figure: "Figure", system: str
) -> None:
    """Draw each part's stress against its size, on one scale, so that equal stress reads across.

    Args:
        curves: Those of the yoke and of the coupling.
        values: The results, for the balanced sizes and the FEM peaks.
        figure: An empty figure.
        system: The system of units.
    """
    left, right = panels(figure, 2)
    right.sharey(left)
    figure.set_size_inches(10, 5)
    figure.suptitle(f"Strength balance at the peak torque, {curves[0].member.case.design} spindle")
    for axes, curve in zip((left, right), curves, strict=True):
        _draw_part(axes, curve, values, system)
    left.set(ylabel=axis_label("Largest principal stress", "Pa", system), ylim=(0, None))


def _draw_part(axes: "Axes", curve: Curve, values: Mapping[str, Value], system: str) -> None:
    def plot(size: Scalar, stress: Scalar, style: str, label: str, fill: str = "full") -> None:
        point = express(size, "m", system), express(stress, "Pa", system)
        axes.plot(*point, style, label=label, fillstyle=fill)

    balanced = values[f"balanced_{curve.key}"].value
    marked = [curve.size, balanced] if isinstance(balanced, float) else [curve.size]
    sizes = np.linspace(0.85 * min(marked), 1.15 * max(marked), 200)
    fitted = sizes[[not curve.out_of_range(size) for size in sizes]]
    plot(fitted, curve.stress(fitted), "C0-", "Stress that the check takes")
    plot(sizes, curve.stress(sizes), "C0:", "Extrapolated beyond the fit to FEM")
    plot(curve.size, curve.stress(curve.size), "C0o", "This design")
    if isinstance(balanced, float):
        plot(balanced, curve.stress(balanced), "C2D", "As strong as the other part")
    for peak, marker in zip(curve.member.peaks, _PEAK_MARKERS, strict=False):
        stress = values[peak.name].value if peak.name in values else None
        if isinstance(stress, float):
            plot(curve.size, stress, f"C1{marker}", f"FEM at the {peak.place}", "none")
    axes.axhline(express(curve.allowable, "Pa", system), color="C3", label="Allowable stress")
    name = curve.key.replace("_", " ").capitalize()
    axes.set(title=curve.member.name.title(), xlabel=axis_label(name, "m", system))
    axes.legend(fontsize=8)
