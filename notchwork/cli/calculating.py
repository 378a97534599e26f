"""The commands that run a case and fit an equation, and the one that shows a result."""

import sys
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import notchwork
from notchwork.cli.options import NOT_PASSED, ExitStatus, Settings, Units, changes_in
from notchwork.inputs.errors import InputError


def run(
    case: Path,
    /,
    *,
    json: bool = False,
    no_fem: bool = False,
    strict: bool = False,
    everything: Annotated[bool, Parameter(name="--all")] = False,
    out: Path | None = None,
    settings: Settings = (),
    units: Units = "mm",
    deck: bool = False,
    step: bool = False,
) -> int:
    """Run a case, and say whether the part holds.

    Parameters
    ----------
    case
        A TOML file; `notchwork new KIND` prints one.
    json
        Print one JSON object, in SI units.
    no_fem
        Only the closed-form values: no FEM, and no simulation in time.
    strict
        Exit with status 4 if the verdict is fail or doubtful.
    everything
        Print every value, note and assumption, with the names that JSON uses.
    out
        A folder for report.html, result.json, fields, plots and pictures.
    settings
        KEY=VALUE, in place of the case's own; may be repeated. A key may be nested, as clutch.gain
        is.
    units
        For tables and pictures.
    deck
        With --out, also write the finest model as an Abaqus-style deck.
    step
        With --out, also write the part as a STEP file.
    """
    from notchwork.output import folders, printing, saving, terminal

    if (deck or step) and not out:
        raise InputError(
            f"--{'deck' if deck else 'step'} needs a folder to write to; add --out DIR"
        )
    overrides = changes_in(settings)
    with saving.Helpers() as helpers:
        if out:  # refused before the work, but only once the case is known to be sound
            closed_forms = notchwork.run(case, fem=False, overrides=overrides)
            folders.prepare(out, ["result.json", saving.REPORT])
            if not no_fem:
                helpers.prepare(closed_forms, units)
        with terminal.progress() as progress:
            result = notchwork.run(case, fem=not no_fem, overrides=overrides, progress=progress)
        try:
            if json:
                sys.stdout.write(saving.to_json(result.to_dict()))
            else:
                printing.print_result(result, units, everything=everything)
        finally:  # a reader such as `head` may close the pipe, which must not cost the files
            if out:
                for message in saving.save_result(
                    result, out, units, deck=deck, step=step, helpers=helpers
                ):
                    terminal.say(f"Warning: {message}", "bold yellow", stderr=True)
                terminal.say(f"Saved in {out}; open {saving.REPORT}", stderr=True)
    if strict and result.verdict.status in NOT_PASSED:
        return ExitStatus.NOT_PASSED
    return ExitStatus.DONE if result.converged else ExitStatus.NOT_CONVERGED


def calibrate(
    table: Path,
    /,
    *,
    target: str,
    inputs: str = "",
    equation: str | None = None,
    free: str = "",
    decimal: str | None = None,
    sheet: str | None = None,
    json: bool = False,
    out: Path | None = None,
) -> None:
    """Fit an equation to a table of FEM or test results.

    Parameters
    ----------
    table
        A CSV or xlsx file.
    target
        The column to predict, by name or number.
    inputs
        The columns to predict it from, as A,B.
    equation
        One of those that `notchwork equations` lists; by default a power law.
    free
        The equation's coefficients to fit, as a,b; by default all.
    decimal
        The table's decimal mark, . or , if it is ambiguous.
    sheet
        The name or number of a workbook's sheet, if several have these columns.
    json
        Print one JSON object.
    out
        A folder for calibration.html, calibration.json and the plots.
    """
    from notchwork.fitting import tables
    from notchwork.output import saving, terminal

    found = notchwork.calibrate(
        table, target, inputs, equation=equation, free=free, decimal=decimal, sheet=sheet
    )
    try:
        if json:
            sys.stdout.write(saving.to_json(found.to_dict()))
        else:
            terminal.say(f"{tables.headline(found)}\n", "bold")
            for grid in tables.grids(found):
                terminal.table(grid)
            terminal.remarks(tables.notes(found), found.warnings)
    finally:  # as in `run`
        if out:
            for message in found.save(out):
                terminal.say(f"Warning: {message}", "bold yellow", stderr=True)
            terminal.say(f"Saved in {out}", stderr=True)


def view(result_dir: Path, /, *, units: Units = "mm") -> None:
    """Open a saved result in an interactive window.

    Parameters
    ----------
    result_dir
        The folder that `run --out` wrote.
    units
        For the colour bar and the labels.
    """
    from notchwork.output import display

    display.view(result_dir, units)
