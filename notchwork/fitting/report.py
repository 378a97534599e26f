"""The report of a calibration."""

from dataclasses import replace
from pathlib import Path

from notchwork.core.calibration import POWER_LAW, Calibration
from notchwork.fitting import tables
from notchwork.output.reports.page import Page, Section, formula, pictures, read_warnings

_PLOTS = {"parity": "The equation against the table", "residuals": "Its error on each row"}


def summary(calibration: Calibration) -> Page:
    """The page that shows the coefficients, the errors and the range of a `calibration`."""
    coefficients, errors, covered = tables.grids(calibration)
    held_out, count = calibration.cross_validated, len(calibration.warnings)
    verdict = (
        f"On rows held out of the fit, the equation is off by up to {100 * held_out.largest:.3g} % "
        f"(RMS {100 * held_out.rms:.3g} %)."
    )
    return Page(
        f"Calibration of {calibration.target}",
        f"Equation {calibration.equation}",
        "caution" if count else "good",
        verdict + read_warnings(count),
        [tables.headline(calibration), *tables.notes(calibration)],
        calibration.warnings,
        [
            Section("Coefficients", [coefficients]),
            Section("Errors", [errors]),
            Section("Range in which it holds", [covered]),
        ],
    )


def report(calibration: Calibration, folder: Path) -> Page:
    """The whole report of a `calibration`, with the plots that lie in `folder`."""
    page = summary(calibration)
    equation = calibration.as_equation("this calibration")
    typeset = formula(tables.headline(calibration), equation)
    if calibration.equation == POWER_LAW:  # its factor is for the table's units, not for SI
        typeset = typeset._replace(facts=[fact for fact in typeset.facts if fact[0] != "Inputs"])
    plots = Section("Plots", pictures=pictures(folder, _PLOTS))
    return replace(page, sections=[Section("Equation", formulas=[typeset]), *page.sections, plots])
