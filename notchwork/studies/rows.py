"""What a sweep gives back."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from notchwork.core.checks import Check, Verdict
from notchwork.core.results import Value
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
    """The row of a case, from its `inputs` and the `record` of a worker or of the store."""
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


@dataclass(frozen=True)
class Sweep:
    """The outcome of a study.

    Attributes:
        kind: The kind of its cases.
        varied: The keys that vary.
        rows: Its cases, in order.
        computed: How many of them this call had to compute.
        table: The path of table.csv.
        earlier: Where the results are kept that another version of Notchwork left in the folder.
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
