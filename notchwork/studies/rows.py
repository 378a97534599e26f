"""What a sweep gives back, and its table."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, reduce
from operator import or_
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from notchwork.core.checks import Check, Verdict
from notchwork.core.kind import Kind
from notchwork.core.results import Value
from notchwork.core.schema import units_of
from notchwork.inputs.spreadsheets import heading, write_csv
from notchwork.inputs.units import express
from notchwork.studies.worker import Record


@dataclass(frozen=True)
class Row:
    """One case of a study, in SI units.

    Attributes:
        inputs: Its keys.
        status: Whether it could be computed. It says nothing of whether the part holds.
        message: Its warnings, or why it has no results.
        results: Its values, by name.
        verdict: Whether the part holds. None if the case could not be computed.
        checks: The checks behind the verdict, by name.
    """

    inputs: Mapping[str, Any]
    status: Literal["ok", "not converged", "invalid", "failed"]
    message: str
    results: Mapping[str, Value]
    verdict: Verdict | None = None
    checks: Mapping[str, Check] = field(default_factory=dict)


def row_of(inputs: Mapping[str, Any], record: Record) -> Row:
    """The row that a worker's or a store's record stands for."""
    results = {name: Value.from_dict(entry) for name, entry in record.get("results", {}).items()}
    checks = {name: Check.from_dict(entry) for name, entry in record.get("checks", {}).items()}
    return Row(
        MappingProxyType(inputs),
        record["status"],
        record["message"],
        MappingProxyType(results),
        Verdict(**record["verdict"]) if "verdict" in record else None,
        MappingProxyType(checks),
    )


def count_verdicts(rows: Sequence[Row]) -> str:
    """How many rows have each verdict, such as "3 pass, 1 fail". Empty if none has a check."""
    counts = Counter(row.verdict.status for row in rows if row.verdict and row.checks)
    return ", ".join(f"{count} {status}" for status, count in counts.items())


def _verdict_cells(row: Row) -> dict[str, Any]:
    """The verdict, the check that governs, and each check's safety factor."""
    if row.verdict is None:
        return {}
    factors = {f"check_{name}": check.safety_factor for name, check in row.checks.items()}
    return {"verdict": row.verdict.status, "governing_check": row.verdict.governing, **factors}


@dataclass(frozen=True)
class Sweep:
    """A study's rows in order, the keys that vary, and how many cases this call had to compute.

    If another version of Notchwork used the folder last, `earlier` is where its results are kept.
    """

    kind: str
    varied: tuple[str, ...]
    rows: tuple[Row, ...]
    computed: int
    table: Path
    earlier: Path | None = None

    def _repr_html_(self) -> str:
        from notchwork.studies.report import summary

        return summary(self, "mm").fragment()


def write_table(
    path: Path, kind: Kind, rows: Sequence[Row], varied: Sequence[str], system: str
) -> None:
    """Write the varied inputs, the results with errors, the verdict, the status, other inputs."""
    input_units, heading_of = units_of(kind.schema), cache(heading)

    def entry(name: str, value: Any, unit: str) -> tuple[str, Any]:
        if isinstance(value, float):
            value = express(value, unit, system)
        elif isinstance(value, list | dict):
            value = json.dumps(value, ensure_ascii=False) if value else None
        return heading_of(name, unit, system), value

    def results(row: Row) -> list[tuple[str, Any]]:
        found = []
        for name, result in row.results.items():
            if isinstance(result.value, tuple):
                found += [
                    entry(f"{name}_{i}", v, result.unit) for i, v in enumerate(result.value, 1)
                ]
            else:
                found.append(entry(name, result.value, result.unit))
            if result.status:
                found.append((f"{name}_error", result.error))
        return found

    def inputs(row: Row, names: Sequence[str]) -> list[tuple[str, Any]]:
        return [entry(n, row.inputs.get(n), input_units[n]) for n in names if n not in row.results]

    others = [
        n
        for n in input_units
        if n not in varied and any(r.inputs.get(n) not in (None, "", []) for r in rows)
    ]
    groups = [
        [dict(inputs(row, varied)) for row in rows],
        [dict(results(row)) for row in rows],
        [_verdict_cells(row) for row in rows],
        [{"status": row.status, "message": row.message, "kind": kind.name} for row in rows],
        [dict(inputs(row, others)) for row in rows],
    ]
    header = list(dict.fromkeys(name for group in groups for cells in group for name in cells))
    merged = (reduce(or_, cells) for cells in zip(*groups, strict=True))
    write_csv(path, header, ([cells.get(name) for name in header] for cells in merged))
