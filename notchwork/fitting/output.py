"""A calibration's tables, plots and folder."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from notchwork.core.calibration import POWER_LAW, Calibration
from notchwork.output import folders
from notchwork.output.saving import to_json
from notchwork.output.tables import Grid
from notchwork.plotting.figures import save_chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _named(calibration: Calibration, column: str) -> str:
    unit = calibration.units[column]
    return f"{column} [{unit}]" if unit else column


def headline(calibration: Calibration) -> str:
    """What was fitted to what."""
    target = _named(calibration, calibration.target)
    if calibration.equation == POWER_LAW:
        values = {name: c.value for name, c in calibration.coefficients.items()}
        powers = [
            f"({_named(calibration, c)})^{values[c]:.5g}" for c in calibration.inputs.values()
        ]
        return f"{target} = {values['C']:.5g} · {' · '.join(powers)}"
    inputs = [name if name == c else f"{name} = {c}" for name, c in calibration.inputs.items()]
    return f"{target} = {calibration.equation}({', '.join(inputs)})"


def grids(calibration: Calibration) -> list[Grid]:
    """The coefficients, the errors and the range."""
    coefficients = [
        (
            name,
            f"{c.value:.6g}",
            f"{c.low:.6g} to {c.high:.6g}" if c.free else "held",
            "" if c.published is None else f"{c.published:.6g}",
        )
        for name, c in calibration.coefficients.items()
    ]
    errors = [
        (name, f"{100 * found.largest:.3g} %", f"{100 * found.rms:.3g} %")
        for name, found in [
            ("in the fit", calibration.fit),
            ("cross-validated", calibration.cross_validated),
            ("published coefficients", calibration.published),
        ]
        if found
    ]
    ranges = [bounds.as_range() for bounds in calibration.ranges]
    covered = [(bounds.label, bounds.text) for bounds in ranges]
    covered += [(name, ", ".join(words)) for name, words in calibration.choices.items()]
    return [
        Grid(("Coefficient", "Value", "95 % interval", "Published"), coefficients),
        Grid(("Error", "Largest", "RMS"), errors),
        Grid(("Input", "Range covered"), covered),
    ]


def notes(calibration: Calibration) -> list[str]:
    """The safe side, and the rows."""
    left_out = calibration.rows_left_out
    reasons = ", ".join(f"{count} where {reason}" for reason, count in left_out.items())
    factor = np.ceil(1e4 * calibration.conservative_factor) / 1e4
    count = sum(left_out.values())
    return [
        f"The worst under-prediction is {100 * calibration.worst_underprediction:.3g} %; "
        f"multiply by {factor:.4f} to be conservative on every row.",
        f"{calibration.rows_used} rows used; {count} left out{reasons and ': '}{reasons}.",
    ]


def _plot(calibration: Calibration, residuals: bool, figure: "Figure", _: str) -> None:
    observed, fitted, held_out = np.array(
        [[p.observed, p.fitted, p.held_out] for p in calibration.points]
    ).T
    name, axes = _named(calibration, calibration.target), figure.add_subplot()
    for predicted, marker, label in (fitted, "o", "in the fit"), (held_out, "x", "cross-validated"):
        heights = 100 * (predicted / observed - 1) if residuals else predicted
        axes.plot(observed, heights, marker, markersize=4, label=label)
    ends = observed.min(), observed.max()
    axes.plot(ends, (0, 0) if residuals else ends, "k", linewidth=0.8)
    axes.set_xlabel(f"{name} in the table")
    axes.set_ylabel(
        "equation's error [%]; below zero is unsafe" if residuals else f"{name} by the equation"
    )
    axes.legend()


def save_calibration(calibration: Calibration, directory: Path) -> None:
    """Write calibration.json, the parity and residual plots, and the report."""
    from notchwork.fitting.report import report

    with folders.writing(directory, "calibrate") as folder:
        (folder / "calibration.json").write_text(to_json(calibration.to_dict()))
        for name, residuals in ("parity", False), ("residuals", True):
            save_chart(partial(_plot, calibration, residuals), "", folder / f"{name}.png")
        report(calibration, folder).write(folder / "calibration.html")
