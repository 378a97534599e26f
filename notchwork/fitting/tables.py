"""A calibration as text, for the terminal and for its report."""

from typing import TYPE_CHECKING

import numpy as np

from notchwork.core.calibration import POWER_LAW, Calibration
from notchwork.output.tables import Grid

if TYPE_CHECKING:
    pass


def with_unit(calibration: Calibration, column: str) -> str:
    """The name of a `column` of a `calibration`'s table, with its unit."""
    unit = calibration.units[column]
    return f"{column} [{unit}]" if unit else column


def headline(calibration: Calibration) -> str:
    """The fitted equation of a `calibration`, in one line."""
    target = with_unit(calibration, calibration.target)
    if calibration.equation == POWER_LAW:
        values = {name: c.value for name, c in calibration.coefficients.items()}
        powers = [
            f"({with_unit(calibration, c)})^{values[c]:.5g}" for c in calibration.inputs.values()
        ]
        return f"{target} = {values['C']:.5g} · {' · '.join(powers)}"
    inputs = [name if name == c else f"{name} = {c}" for name, c in calibration.inputs.items()]
    return f"{target} = {calibration.equation}({', '.join(inputs)})"


def grids(calibration: Calibration) -> list[Grid]:
    """The tables of a `calibration`: its coefficients, its errors and its range."""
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
    """Sentences on the conservative factor of a `calibration`, and on the rows that it used."""
    left_out = calibration.rows_left_out
    reasons = ", ".join(f"{count} where {reason}" for reason, count in left_out.items())
    factor = np.ceil(1e4 * calibration.conservative_factor) / 1e4
    count = sum(left_out.values())
    return [
        f"The worst under-prediction is {100 * calibration.worst_underprediction:.3g} %; "
        f"multiply by {factor:.4f} to be conservative on every row.",
        f"{calibration.rows_used} rows used; {count} left out{reasons and ': '}{reasons}.",
    ]
