"""Runs a study."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from notchwork.core.results import Value
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import display_unit
from notchwork.kinds.running import Source, check_case, run_keys
from notchwork.output import folders
from notchwork.studies import cluster, local
from notchwork.studies.batches import Batch, batch_of
from notchwork.studies.plan import Plan, read_plan
from notchwork.studies.previous_version import keep_earlier, notice_of_upgrade
from notchwork.studies.records import Record, is_lasting, refusal
from notchwork.studies.rows import Row, Sweep, row_of
from notchwork.studies.store import STORE, key_of, open_store
from notchwork.studies.targets import require_results
from notchwork.studies.worker import Job
from notchwork.studies.writing import REPORT, TABLE, first_result, main_names, write_study


class _Entry(NamedTuple):
    """A case of a study: what it is stored under, its inputs, and its job or its refusal."""

    key: str
    inputs: dict[str, Any]
    job: Job | InputError
    has_files: bool = False


def sweep(
    study: Source,
    out: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    units: str = "mm",
    progress: Callable[[int, int], None] | None = None,
    announce: Callable[[str], None] | None = None,
) -> Sweep:
    """Run the cases of a study that are not finished yet, and write its table and report.

    Args:
        study: The path of a TOML file, or a mapping of its keys.
        out: The folder for the table, the plots, the report and the finished cases.
        jobs: The most processes to use. By default there is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster.
        units: The system of units of the table and plots: "mm", "SI", "kgf" or "US".
        progress: Is called with the number of cases done, and the number to do.
        announce: Is told before any work if another version's cases are to be computed again.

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
    _check_limits(plan)
    folders.prepare(directory, [TABLE, REPORT])
    entries = list(_entries(plan))
    by_key = {entry.key: entry for entry in entries}
    records: dict[str, Record] = {}
    missing: dict[str, Job] = {}
    with open_store(directory / STORE) as store:
        earlier = keep_earlier(store, plan, directory, units)
        for key, _, job, _ in entries:
            if isinstance(job, InputError):
                records[key] = refusal(job)
            elif record := store.get(key):
                records[key] = record
            else:
                missing[key] = job
        if earlier and announce:
            announce(notice_of_upgrade(earlier))
        if missing:
            progress(done := 0, len(missing))
            runner = (
                cluster.run_jobs(missing, scheduler) if scheduler else local.run_jobs(missing, jobs)
            )
            with closing(runner):
                for finished in runner:
                    records |= finished
                    store.put(_lasting(finished, plan.kind.name, by_key))
                    for _ in finished:
                        progress(done := done + 1, len(missing))

        rows = tuple(row_of(entry.inputs, records[entry.key], plan.limits) for entry in entries)
        _require_limited(plan, {name: value for row in rows for name, value in row.results.items()})
        outcome = Sweep(
            plan.kind.name,
            tuple(plan.varied),
            rows,
            len(missing),
            directory / TABLE,
            earlier,
            plan.warnings,
            _batches(plan, rows),
        )
        first = first_result(plan, outcome)
        outcome = replace(outcome, _main_names=main_names(plan, outcome, first))
        messages = write_study(plan, outcome, first, units)
    return replace(outcome, warnings=(*outcome.warnings, *messages))


def _entries(plan: Plan) -> Iterator[_Entry]:
    digest_of, folder = cache(folders.digest_of), str(plan.folder.resolve())
    for change in plan.changes:
        keys = plan.keys(change)
        try:
            case = check_case(keys, plan.folder)[1]
        except InputError as error:  # each value is sound, but they do not go together
            yield _Entry(str(error), change, error)
        else:
            yield _Entry(
                key_of(plan.kind.name, case, plan.fem, digest_of),
                case.model_dump(mode="json", by_alias=True),
                Job(keys, folder, plan.fem, plan.timeout),
                bool(case.files()),
            )


def _lasting(
    records: Mapping[str, Record], kind: str, entries: Mapping[str, _Entry]
) -> dict[str, Record]:
    """The records that are worth storing, with their inputs."""
    return {
        key: record | {"kind": kind, "inputs": entries[key].inputs}
        for key, record in records.items()
        if is_lasting(record, has_files=entries[key].has_files)
    }


def _check_limits(plan: Plan) -> None:
    """Refuse before the work a limit that the closed forms of the first case show to be wrong."""
    if not plan.limits:
        return
    try:
        results = run_keys(plan.keys(plan.changes[0]), plan.folder, fem=False).results
    except InputError:
        return
    if not plan.fem:
        _require_limited(plan, results)
    for limit in plan.limits:
        limit.margin(limit.values_in(results))


def _require_limited(plan: Plan, results: Mapping[str, Value]) -> None:
    """Refuse a limit on a result that no case has. The finished cases stay in the store."""
    try:
        for limit in plan.limits if results else ():
            require_results(limit.names, results)
    except InputError as error:
        raise InputError(f"limits: {error}") from None


def _batches(plan: Plan, rows: Sequence[Row]) -> tuple[Batch, ...]:
    count = len(rows) // max(len(plan.designs), 1)
    return tuple(
        batch_of(design, rows[number * count : (number + 1) * count], plan.scattered)
        for number, design in enumerate(plan.designs)
    )
