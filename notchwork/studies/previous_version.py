"""Keeps what another version of Notchwork left in a sweep's folder.

Its numbers may differ, so its cases are computed again and never mixed with this version's.
"""

import hashlib
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from notchwork.inputs.errors import InputError
from notchwork.kinds.running import check_case
from notchwork.output import folders
from notchwork.studies.plan import Plan
from notchwork.studies.rows import row_of, write_table
from notchwork.studies.store import Store

_CASES = "finished-cases.csv"
_FIRST_RELEASE = "32ab49d612997e88"  # the code version of 0.1.0, with Gmsh 4.15.2 and skfem 12.0.2


def keep_earlier(store: Store, plan: Plan, directory: Path, system: str) -> Path | None:
    """A folder with that version's table, plots and report, and a table of its stored cases."""
    records = store.left_by_another_version()
    if not records:
        return None
    target = directory / f"earlier-{list(records)[-1][:8]}"
    if (target / _CASES).exists():  # an interrupted sweep has been here
        return target
    known = {} if all("inputs" in r for r in records.values()) else _first_release_inputs(plan)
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


def _first_release_inputs(plan: Plan) -> dict[str, dict[str, Any]]:
    """The inputs of a study's cases, by the keys that 0.1.0 gave them. It stored no inputs."""
    found = {}
    for change in plan.changes:
        with suppress(InputError):
            case = check_case(plan.base | change, plan.folder)[1]
            digest = hashlib.sha256(f"{_FIRST_RELEASE} {plan.kind.name} {plan.fem}".encode())
            digest.update(case.model_dump_json(exclude={"title"}).encode())
            for path in case.files():
                digest.update(path.read_bytes())
            found[digest.hexdigest()] = case.model_dump(mode="json", by_alias=True)
    return found
