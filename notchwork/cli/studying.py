"""The commands that run many cases: to size a part, and to study it."""

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

import notchwork
from notchwork.cli.options import (
    NOT_PASSED,
    ExitStatus,
    Repeated,
    Settings,
    Units,
    assignments_in,
    changes_in,
)

if TYPE_CHECKING:
    from notchwork.studies.rows import Sweep

_MOST_MESSAGES = 20
_STOPPED = "Stopped. Finished cases are kept; the same command goes on."


def size(
    case: Path,
    /,
    *,
    vary: Repeated,
    until: Repeated = (),
    minimise: Annotated[str | None, Parameter(alias="--minimize")] = None,
    maximise: Annotated[str | None, Parameter(alias="--maximize")] = None,
    derive: Repeated = (),
    settings: Settings = (),
    json: bool = False,
    no_fem: bool = False,
    strict: bool = False,
    out: Path | None = None,
    units: Units = "mm",
) -> int:
    """Find the dimension with which a part passes, or the best design that does.

    Parameters
    ----------
    case
        A TOML file; `notchwork new KIND` prints one.
    vary
        A range, "radius=1 mm..8 mm", or choices in order, "thread=M6,M8,M10"; up to four times.
    until
        A target such as "kt_tension<=2.2", in place of the verdict; may be repeated. With
        --minimise or --maximise it must hold as well as the checks.
    minimise
        The result or the key to make least.
    maximise
        The result or the key to make greatest.
    derive
        A key that follows from others, as in "radius=0.1*small_diameter"; may be repeated.
    settings
        KEY=VALUE, in place of the case's own; may be repeated.
    json
        Print one JSON object, in SI units.
    no_fem
        Only the closed forms and the calibrated equations, with their errors counted.
    strict
        Exit with status 4 if nothing passes, or the answer's verdict is fail or doubtful.
    out
        A folder for sized.toml, sizing.html and the finished FEM runs.
    units
        For the text and the plots.
    """
    from notchwork.output import saving, terminal
    from notchwork.studies.sizing.report import print_sizing

    try:
        with terminal.progress() as progress:
            found = notchwork.size(
                case,
                vary,
                until=until,
                minimise=minimise,
                maximise=maximise,
                derive=assignments_in(derive, "--derive", "radius=0.1*small_diameter"),
                fem=not no_fem,
                overrides=changes_in(settings),
                out=out,
                units=units,
                progress=progress,
                announce=lambda text: terminal.say(text, stderr=True),
            )
    except KeyboardInterrupt:
        if out:
            terminal.say(_STOPPED, stderr=True)
        raise
    if json:
        sys.stdout.write(saving.to_json(found.to_dict()))
    else:
        print_sizing(found, units)
    if out:
        case_file = f", or run {found.case_file.name}" if found.case_file else ""
        terminal.say(f"Saved in {out}; open sizing.html{case_file}", stderr=True)
    if strict and (not found.sized or found.result.verdict.status in NOT_PASSED):
        return ExitStatus.NOT_PASSED
    return ExitStatus.DONE if found.sized and found.result.converged else ExitStatus.NOT_CONVERGED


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
        Exit with status 4 if any case's verdict, or any of the study's limits, is fail or doubtful.
    units
        For the table and the plots.
    """
    from notchwork.output import terminal

    def announce(text: str) -> None:
        terminal.say(text)
        sys.stdout.flush()

    try:
        with terminal.progress_bar() as progress:
            done = notchwork.sweep(
                study,
                out,
                jobs=jobs,
                scheduler=scheduler,
                units=units,
                progress=progress,
                announce=announce,
            )
    except KeyboardInterrupt:
        terminal.say(_STOPPED, stderr=True)
        raise
    _print_sweep(done, units)
    if strict and any(row._outcome in NOT_PASSED for row in done.rows):
        return ExitStatus.NOT_PASSED
    is_whole = all(row.status == "ok" for row in done.rows)
    return ExitStatus.DONE if is_whole else ExitStatus.NOT_CONVERGED


def _print_sweep(done: "Sweep", system: str) -> None:
    from notchwork.output import terminal
    from notchwork.output.tables import Grid
    from notchwork.studies import batch_output
    from notchwork.studies.report import rows_by_warning, rows_text
    from notchwork.studies.rows import count_verdicts

    if verdicts := count_verdicts(done.rows):
        terminal.say(f"Verdicts: {verdicts}.", "bold")
    statuses = Counter(row.status for row in done.rows)
    counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
    terminal.say(
        f"{len(done.rows)} cases ({done.computed} computed now): {counts}. See {done.table}"
    )
    for finding in batch_output.findings(done, done._main_names):
        terminal.paragraph(finding)
    if done.batches:
        terminal.say("")
    for grid in batch_output.grids(done, done._main_names, system):
        terminal.table(grid, fit_screen=True)
    bad = []
    for text, numbers in rows_by_warning(done).items():
        if not_ok := [number for number in numbers if done.rows[number - 1].status != "ok"]:
            bad.append((rows_text(not_ok), done.rows[not_ok[0] - 1].status, text))
    terminal.table(Grid(("Row", "Status", "Why"), bad[:_MOST_MESSAGES]))
    terminal.remarks((), done.warnings)
    if warned := sum(row.status == "ok" and bool(row._warnings) for row in done.rows):
        terminal.remarks((), [f"{warned} rows have warnings; see the table's column message"])
