"""Runs a study."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from fem.errors import Stop
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import display_unit
from notchwork.kinds.running import Source, check_case, run_keys
from notchwork.output import folders
from notchwork.plotting.figures import save_chart
from notchwork.studies import cluster, local
from notchwork.studies.plan import Plan, read_plan
from notchwork.studies.plots import Plots
from notchwork.studies.previous_version import keep_earlier
from notchwork.studies.report import report
from notchwork.studies.rows import Sweep, row_of
from notchwork.studies.store import key_of, open_store
from notchwork.studies.table import write_table
from notchwork.studies.worker import Job, Record, refusal

_TABLE, _REPORT = "table.csv", "sweep.html"


class _Entry(NamedTuple):
    """A case of a study: what it is stored under, its inputs, and its job or its refusal."""

    key: str
    inputs: dict[str, Any]
    job: Job | InputError


def sweep(
    study: Source,
    out: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    units: str = "mm",
    progress: Callable[[int, int], None] | None = None,
) -> Sweep:
    """Run the cases of a study that are not finished yet, and write its table and report.

    Args:
        study: The path of a TOML file, or a mapping of its keys.
        out: The folder for the table, the plots, the report and the finished cases.
        jobs: The most processes to use. By default there is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster.
        units: The system of units of the table and plots: "mm", "SI", "kgf" or "US".
        progress: Is called with the number of cases done, and the number to do.

    Returns:
        Every row, in SI units.

    Raises:
        InputError: The study or the folder cannot be used.
    """
    if jobs is not None and (jobs < 1 or scheduler):
        raise InputError(f"jobs is {jobs}; give 1 or more, and leave it out with a scheduler")
    display_unit("", units)
    plan = read_plan(study)
    directory = Path(out)
    progress = progress or (lambda done, total: None)
    folders.prepare(directory, [_TABLE, _REPORT])
    entries = list(_entries(plan))
    inputs = {entry.key: entry.inputs for entry in entries}
    records: dict[str, Record] = {}
    missing: dict[str, Job] = {}
    with open_store(directory / "cases.sqlite") as store:
        earlier = keep_earlier(store, plan, directory, units)
        for key, _, job in entries:
            if isinstance(job, InputError):
                records[key] = refusal(job)
            elif record := store.get(key):
                records[key] = record
            else:
                missing[key] = job
        if missing:
            progress(done := 0, len(missing))
            runner = (
                cluster.run_jobs(missing, scheduler) if scheduler else local.run_jobs(missing, jobs)
            )
            with closing(runner):
                for finished in runner:
                    records |= finished
                    store.put(_lasting(finished, plan.kind.name, inputs))
                    for _ in finished:
                        progress(done := done + 1, len(missing))

        rows = tuple(row_of(entry.inputs, records[entry.key]) for entry in entries)
        outcome = Sweep(
            plan.kind.name, tuple(plan.varied), rows, len(missing), directory / _TABLE, earlier
        )
        with folders.writing(directory, "sweep") as folder:
            _write(plan, outcome, folder, units)
    return outcome


def _entries(plan: Plan) -> Iterator[_Entry]:
    digest_of, folder = cache(folders.digest_of), str(plan.folder.resolve())
    for change in plan.changes:
        keys = plan.base | change
        try:
            case = check_case(keys, plan.folder)[1]
        except InputError as error:  # each value is sound, but they do not go together
            yield _Entry(str(error), change, error)
        else:
            yield _Entry(
                key_of(plan.kind.name, case, plan.fem, digest_of),
                case.model_dump(mode="json", by_alias=True),
                Job(keys, folder, plan.fem, plan.timeout),
            )


def _lasting(
    records: Mapping[str, Record], kind: str, inputs: Mapping[str, Any]
) -> dict[str, Record]:
    """The records that are worth storing, with their inputs.

    A crash, a hang or a lack of memory may not happen again, so such cases are left to be retried.
    """
    return {
        key: record | {"kind": kind, "inputs": inputs[key]}
        for key, record in records.items()
        if record["status"] != "failed" and Stop.OUT_OF_MEMORY not in record.get("stops", ())
    }


def _write(plan: Plan, outcome: Sweep, folder: Path, units: str) -> None:
    write_table(folder / _TABLE, plan.kind, outcome.rows, plan.varied, units)
    plots = Plots(plan, outcome.rows).charts()
    sound = (change for change, row in zip(plan.changes, outcome.rows, strict=True) if row.results)
    first = next((run_keys(plan.base | change, plan.folder, fem=False) for change in sound), None)
    sketch = first._exhibits.charts.get("sketch") if first else None
    for name, draw in (plots | ({"sketch": sketch} if sketch else {})).items():
        save_chart(draw, units, folder / f"{name}.png")
    report(outcome, first, plots, folder, units).write(folder / _REPORT)
