"""Writes a calibration's folder: its file, its plots and its report."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from notchwork.core.calibration import Calibration
from notchwork.fitting.report import report
from notchwork.fitting.tables import with_unit
from notchwork.output import folders
from notchwork.output.saving import to_json
from notchwork.plotting.figures import save_chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _plot(calibration: Calibration, residuals: bool, figure: "Figure", _: str) -> None:
    observed, fitted, held_out = np.array(
        [[p.observed, p.fitted, p.held_out] for p in calibration.points]
    ).T
    name, axes = with_unit(calibration, calibration.target), figure.add_subplot()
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
    """Write a `calibration` into `directory`: its JSON file, two plots and the report."""
    with folders.writing(directory, "calibrate") as folder:
        (folder / "calibration.json").write_text(to_json(calibration.to_dict()))
        for name, residuals in ("parity", False), ("residuals", True):
            save_chart(partial(_plot, calibration, residuals), "", folder / f"{name}.png")
        report(calibration, folder).write(folder / "calibration.html")
