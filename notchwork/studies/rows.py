"""What a sweep gives back."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal

from notchwork.core.checks import Check, CheckStatus, Verdict
from notchwork.core.results import Value
from notchwork.studies.batches import Batch
from notchwork.studies.records import Record, notices_in
from notchwork.studies.targets import Target, margin_of, value_named

LEAST_FACTOR = "least_safety_factor"
"""The name under which plots and statistics show the least safety factor of a case's checks."""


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
        limits: "pass", "fail" or "doubtful" for each of the study's limits, by its text.
    """

    inputs: Mapping[str, Any]
    status: Literal["ok", "not converged", "invalid", "failed"]
    message: str
    results: Mapping[str, Value]
    verdict: Verdict | None = None
    checks: Mapping[str, Check] = field(default_factory=dict)
    limits: Mapping[str, CheckStatus] = field(default_factory=dict)
    _margin: float = field(default=math.nan, repr=False, compare=False)  # the least known one
    _warnings: tuple[str, ...] = field(default=(), repr=False, compare=False)  # beside the checks

    @property
    def _outcome(self) -> str | None:
        """The worst of its verdict and its limits. None if it could not be computed."""
        statuses = {*self.limits.values(), self.verdict.status if self.verdict else None}
        return next((s for s in ("fail", "doubtful", "pass", "none") if s in statuses), None)

    def _values(self) -> dict[str, Value]:
        """Its results, and the least of the safety factors that are known."""
        factors = [c.safety_factor for c in self.checks.values() if c.safety_factor is not None]
        least = {LEAST_FACTOR: Value(min(factors), "", "Least safety factor")} if factors else {}
        return least | dict(self.results)

    def _numbers(self) -> dict[str, Value]:
        """Those of its values that are one number. A list's entries are NAME_1, NAME_2, …."""
        found = {}
        for name, value in self._values().items():
            if isinstance(value.value, float):
                found[name] = value
            for number in range(len(value.value) if isinstance(value.value, tuple) else 0):
                if entry := value_named(f"{name}_{number + 1}", self.results):
                    found[f"{name}_{number + 1}"] = entry
        return found


def row_of(inputs: Mapping[str, Any], record: Record, limits: Sequence[Target] = ()) -> Row:
    """The row of a case with these `inputs`, from its `record` and the study's `limits`."""
    results = {name: Value.from_dict(entry) for name, entry in record.get("results", {}).items()}
    checks = {name: Check.from_dict(entry) for name, entry in record.get("checks", {}).items()}
    notices = notices_in(record)
    warnings = [notice.text for notice in notices if not notice.check]
    margins = {
        str(limit): limit.margin(limit.values_in(results), notices)
        for limit in (limits if results else ())
    }
    sizes = [margin.size for margin in [*map(margin_of, checks.values()), *margins.values()]]
    return Row(
        MappingProxyType(inputs),
        record["status"],
        record["message"],
        MappingProxyType(results),
        Verdict(**record["verdict"]) if "verdict" in record else None,
        MappingProxyType(checks),
        MappingProxyType({text: margin.status for text, margin in margins.items()}),
        min((size for size in sizes if not math.isnan(size)), default=math.nan),
        tuple(warnings if results else [record["message"]]),
    )


def count_verdicts(rows: Sequence[Row]) -> str:
    """How many rows have each verdict, such as "3 pass, 1 fail". Limits count as checks."""
    counts = Counter(row._outcome for row in rows if row.checks or row.limits)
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
        warnings: What was skipped or had to be guessed in the study's files.
        batches: In a study with tolerances, the statistics of each design.
    """

    kind: str
    varied: tuple[str, ...]
    rows: tuple[Row, ...]
    computed: int
    table: Path
    earlier: Path | None = None
    warnings: tuple[str, ...] = ()
    batches: tuple[Batch, ...] = ()
    _main_names: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def _repr_html_(self) -> str:
        from notchwork.studies.report import summary

        return summary(self, "mm").fragment()
