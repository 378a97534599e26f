"""Writes a study's table.csv."""

import json
from collections.abc import Sequence
from functools import cache, reduce
from operator import or_
from pathlib import Path
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import find_key, is_nested, value_at
from notchwork.core.schema import units_of
from notchwork.inputs.tables.writing import heading, write_csv
from notchwork.inputs.units import express
from notchwork.studies.rows import Row


def _verdict_cells(row: Row) -> dict[str, Any]:
    """The verdict, the check that governs, each check's safety factor, and the limits."""
    if row.verdict is None:
        return {}
    factors = {f"check_{name}": check.safety_factor for name, check in row.checks.items()}
    limits = {f"limit_{number}": status for number, status in enumerate(row.limits.values(), 1)}
    return (
        {"verdict": row.verdict.status, "governing_check": row.verdict.governing} | factors | limits
    )


def write_table(
    path: Path, kind: Kind, rows: Sequence[Row], varied: Sequence[str], system: str
) -> None:
    """Write a study's CSV file: what varies, the results, the verdict, and all other inputs.

    Args:
        path: The file.
        kind: The study's kind.
        rows: Its cases.
        varied: The keys that vary.
        system: The system of units.
    """
    input_units = units_of(kind.schema) | {
        n: find_key(kind.schema, n).unit for n in varied if is_nested(n)
    }
    heading_of = cache(heading)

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
        return [
            entry(n, value_at(row.inputs, n), input_units[n]) for n in names if n not in row.results
        ]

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
