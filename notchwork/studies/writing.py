"""Writes the folder of a finished study."""

import shutil
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from notchwork.core.exhibits import Chart
from notchwork.core.results import Result
from notchwork.kinds.running import run_keys
from notchwork.output import folders, tables
from notchwork.plotting.figures import save_chart
from notchwork.studies import batch_output
from notchwork.studies.contours import Contours
from notchwork.studies.plan import Plan
from notchwork.studies.plots import Plots
from notchwork.studies.report import report
from notchwork.studies.rows import LEAST_FACTOR, Sweep
from notchwork.studies.table import write_table

TABLE = "table.csv"
REPORT = "sweep.html"


def first_result(plan: Plan, sweep: Sweep) -> Result | None:
    """The closed forms of the first row of a `sweep` that has results, from its `plan`."""
    sound = (change for change, row in zip(plan.changes, sweep.rows, strict=True) if row.results)
    return next((run_keys(plan.keys(change), plan.folder, fem=False) for change in sound), None)


def main_names(plan: Plan, sweep: Sweep, first: Result | None) -> tuple[str, ...]:
    """The results of a `sweep` that matter most: those that its `plan` limits, and its kind's.

    `first` is the result of its first row.
    """
    if first is None:
        return ()
    values = {name: value for row in sweep.rows for name, value in row.results.items()}
    limited = [name for target in plan.limits for name in target.names]
    own = tables.main_names(replace(first, results=values))
    return tuple(dict.fromkeys([*limited, LEAST_FACTOR, *own]))


def write_study(plan: Plan, sweep: Sweep, first: Result | None, system: str) -> list[str]:
    """Write the tables, the plots and the report. Returns what could not be shown.

    Args:
        plan: The study.
        sweep: Its outcome.
        first: The closed forms of its first row that has results.
        system: The system of units.
    """
    # The table comes out first, since the plots take a while.
    with folders.writing(sweep.table.parent, "sweep") as folder:
        write_table(folder / TABLE, plan.kind, sweep.rows, plan.varied, system)
    with folders.writing(sweep.table.parent, "sweep") as folder:
        shutil.copyfile(sweep.table, folder / TABLE)
        return _write_the_rest(plan, sweep, first, folder, system)


def _write_the_rest(
    plan: Plan, sweep: Sweep, first: Result | None, folder: Path, system: str
) -> list[str]:
    charts: Mapping[str, tuple[str, Chart]]
    if sweep.batches:
        batch_output.write_tables(sweep, folder, system)
        charts = batch_output.charts(sweep, sweep._main_names)
    else:
        charts = Contours(plan, sweep.rows).charts(sweep._main_names)
        charts |= Plots(plan, sweep.rows).charts(sweep._main_names)
    drawings = {name: draw for name, (_, draw) in charts.items()}
    if first and "sketch" in first._exhibits.charts:
        drawings["sketch"] = first._exhibits.charts["sketch"]
    messages = []
    for name, draw in drawings.items():
        messages += save_chart(draw, system, folder / f"{name}.png")
    captions = {name: caption for name, (caption, _) in charts.items()}
    report(sweep, first, captions, folder, system).write(folder / REPORT)
    return list(dict.fromkeys(messages))
