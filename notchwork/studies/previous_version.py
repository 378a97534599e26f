"""Keeps what another version of Notchwork left in a sweep's folder.

Its numbers may differ, so its cases are computed again and never mixed with this version's.
"""

import shutil
from pathlib import Path

from notchwork.output import folders
from notchwork.studies.first_release import first_release_inputs
from notchwork.studies.plan import Plan
from notchwork.studies.rows import row_of
from notchwork.studies.store import Store
from notchwork.studies.table import write_table

_CASES = "finished-cases.csv"


def notice_of_upgrade(earlier: Path) -> str:
    """What to tell the user once another version's results lie in the folder `earlier`."""
    return (
        "Another version of Notchwork used this folder. Its numbers may differ, so its cases will "
        f"be computed again. They are kept in {earlier}"
    )


def keep_earlier(store: Store, plan: Plan, directory: Path, system: str) -> Path | None:
    """Copy what another version left into a folder of its own, and return that folder.

    It gets that version's table, plots and report, and a table of its stored cases.

    Args:
        store: The sweep's finished cases.
        plan: The study.
        directory: The sweep's folder.
        system: The system of units of the table.
    """
    records = store.left_by_another_version()
    if not records:
        return None
    target = directory / f"earlier-{list(records)[-1][:8]}"
    if (target / _CASES).exists():  # an interrupted sweep has been here
        return target
    known = {} if all("inputs" in r for r in records.values()) else first_release_inputs(plan)
    rows = [
        row_of(record.get("inputs") or known.get(key, {}), record)
        for key, record in records.items()
        if record.get("kind", plan.kind.name) == plan.kind.name
    ]
    with folders.writing(target, "sweep") as scratch:
        for path in folders.written_by(directory, "sweep"):
            shutil.copy2(path, scratch)
    with folders.writing(target, "cases") as scratch:  # last, since it marks the folder as whole
        write_table(scratch / _CASES, plan.kind, rows, plan.varied, system)
    return target
