"""What a sweep gives back, and its table."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from notchwork.core.kind import Kind
from notchwork.core.results import Value
from notchwork.core.schema import units_of
from notchwork.inputs.spreadsheets import heading, write_csv
from notchwork.inputs.units import express
from notchwork.studies.worker import Record


@dataclass(frozen=True)
class Row:
    """One case of a study, in SI units. `message` holds its warnings, or why it has no results."""

    inputs: Mapping[str, Any]
    status: Literal["ok", "not converged", "invalid", "failed"]
    message: str
    results: Mapping[str, Value]


def row_of(inputs: Mapping[str, Any], record: Record) -> Row:
    """The row that a worker's or a store's record stands for."""
    results = {name: Value.from_dict(entry) for name, entry in record.get("results", {}).items()}
    return Row(
        MappingProxyType(inputs), record["status"], record["message"], MappingProxyType(results)
    )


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
    """The varied inputs, the results with their errors, the status, then all other inputs."""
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
        [{"status": row.status, "message": row.message, "kind": kind.name} for row in rows],
        [dict(inputs(row, others)) for row in rows],
    ]
    header = list(dict.fromkeys(name for group in groups for cells in group for name in cells))
    merged = (a | b | c | d for a, b, c, d in zip(*groups, strict=True))
    write_csv(path, header, ([cells.get(name) for name in header] for cells in merged))
