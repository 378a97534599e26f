"""The commands that calculate, and the one that shows a result."""

import sys
import tomllib
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

import notchwork
from notchwork.cli.options import ExitStatus, Units
from notchwork.inputs.errors import InputError, quoted

_NOT_PASSED = "fail", "doubtful"
_MOST_BAD_ROWS = 20


def _overrides(settings: Sequence[str]) -> dict[str, Any]:
    found = {}
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not name or not equals:
            raise InputError(
                f'--set is {quoted(setting)}; give KEY=VALUE, as in --set "radius=2 mm"'
            )
        try:
            found[name] = tomllib.loads(f"value = {text}")["value"]
        except ValueError:
            found[name] = text
        if name == "title" and not isinstance(found[name], str):
            found[name] = text
    return found


def run(
    case: Path,
    /,
    *,
    json: bool = False,
    no_fem: bool = False,
    strict: bool = False,
    everything: Annotated[bool, Parameter(name="--all")] = False,
    out: Path | None = None,
    settings: Annotated[tuple[str, ...], Parameter(name="--set", show_default=False)] = (),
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
        KEY=VALUE, in place of the case's own; may be repeated.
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
    overrides = _overrides(settings)
    if out:  # refused before the work, but only once the case is known to be sound
        notchwork.run(case, fem=False, overrides=overrides)
        folders.prepare(out, ["result.json", saving.REPORT])
    with terminal.progress() as progress:
        result = notchwork.run(case, fem=not no_fem, overrides=overrides, progress=progress)
    try:
        if json:
            sys.stdout.write(saving.to_json(result.to_dict()))
        else:
            printing.print_result(result, units, everything=everything)
    finally:  # a reader such as `head` may close the pipe, which must not cost the files
        if out:
            for message in result.save(out, units=units, deck=deck, step=step):
                terminal.say(f"Warning: {message}", "bold yellow", stderr=True)
            terminal.say(f"Saved in {out}; open {saving.REPORT}", stderr=True)
    if strict and result.verdict.status in _NOT_PASSED:
        return ExitStatus.NOT_PASSED
    return ExitStatus.DONE if result.converged else ExitStatus.NOT_CONVERGED


def sweep(
    study: Path,
    /,
    *,
    out: Path,
    jobs: int | None = None,
    scheduler: str | None = None,
    strict: bool = False,
    units: Units = "mm",
) -> int:
    """Run a parametric study, or what is missing of it.

    Parameters
    ----------
    study
        A TOML file with a base case and what varies.
    out
        The folder for sweep.html, the table, the plots and the finished cases.
    jobs
        The most processes to use; by default one for each core.
    scheduler
        The address of a Dask scheduler, to run on its cluster.
    strict
        Exit with status 4 if any case's verdict is fail or doubtful.
    units
        For the table and the plots.
    """
    from notchwork.output import terminal
    from notchwork.output.tables import Grid
    from notchwork.studies.rows import count_verdicts

    try:
        with terminal.progress_bar() as progress:
            done = notchwork.sweep(
                study, out, jobs=jobs, scheduler=scheduler, units=units, progress=progress
            )
    except KeyboardInterrupt:
        terminal.say("Stopped. Finished cases are kept; the same command goes on.", stderr=True)
        raise
    counts = ", ".join(
        f"{n} {status}" for status, n in Counter(r.status for r in done.rows).items()
    )
    terminal.say(
        f"{len(done.rows)} cases ({done.computed} computed now): {counts}. See {done.table}"
    )
    if verdicts := count_verdicts(done.rows):
        terminal.say(f"Verdicts: {verdicts}.")
    if done.earlier:
        terminal.say(
            "Another version of Notchwork used this folder, and its numbers may differ. "
            f"They were not reused, and are kept in {done.earlier}"
        )
    bad = [
        (str(n), row.status, row.message)
        for n, row in enumerate(done.rows, 1)
        if row.status != "ok"
    ]
    terminal.table(Grid(("Row", "Status", "Why"), bad[:_MOST_BAD_ROWS]))
    if warned := sum(row.status == "ok" and bool(row.message) for row in done.rows):
        terminal.remarks((), [f"{warned} rows have warnings; see the table's column message"])
    if strict and any(row.verdict and row.verdict.status in _NOT_PASSED for row in done.rows):
        return ExitStatus.NOT_PASSED
    return ExitStatus.NOT_CONVERGED if bad else ExitStatus.DONE


def calibrate(
    table: Path,
    /,
    *,
    target: str,
    inputs: str = "",
    equation: str | None = None,
    free: str = "",
    decimal: str | None = None,
    json: bool = False,
    out: Path | None = None,
) -> None:
    """Fit an equation to a table of FEM or test results.

    Parameters
    ----------
    table
        A CSV or xlsx file.
    target
        The column to predict.
    inputs
        The columns to predict it from, as A,B.
    equation
        One of those that `notchwork equations` lists; by default a power law.
    free
        The equation's coefficients to fit, as a,b; by default all.
    decimal
        The table's decimal mark, . or , if it is ambiguous.
    json
        Print one JSON object.
    out
        A folder for calibration.html, calibration.json and the plots.
    """
    from notchwork.fitting import tables
    from notchwork.output import saving, terminal

    found = notchwork.calibrate(
        table, target, inputs, equation=equation, free=free, decimal=decimal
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
            found.save(out)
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
