"""From a study file to the list of its cases."""

import math
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, StrictBool, StrictInt

from notchwork.core.kind import Kind
from notchwork.core.schema import Quantity, Table, key, quantity_of
from notchwork.core.validation import check, check_keys
from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.tables.options import Options
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import Source, folder_of, read_source
from notchwork.studies.row_files import read_rows, require_keys

MOST_CASES = 100_000
Keys = dict[str, Any]


class _Span(Table):
    start: Any = Field(alias="from", description="the first value")
    to: Any = key("the last value")
    steps: Annotated[StrictInt, Field(ge=2)] | None = key("how many values a grid takes", None)
    spacing: Literal["linear", "log"] = "linear"


class _Study(Table):
    case: Any = key("the base case: a file's name, or a table of keys")
    changes: Keys = Field({}, alias="set")
    vary: Keys = Field({})
    rows: Any = ()
    sheet: str | StrictInt | None = None
    decimal: Literal[".", ","] | None = None
    method: Literal["grid", "latin-hypercube"] = "grid"
    samples: Annotated[StrictInt, Field(ge=1)] | None = None
    seed: Annotated[StrictInt, Field(ge=0)] = 0
    fem: StrictBool = True
    timeout: Annotated[float, Quantity("s", "30 min", 0.1, 1e6)] = 1800.0


@dataclass(frozen=True)
class Plan:
    """The base case's keys, and each case's changes to them. Files lie relative to `folder`."""

    kind: Kind
    base: Keys
    changes: list[Keys]
    folder: Path
    fem: bool
    timeout: float
    warnings: tuple[str, ...] = ()  # about the study's files

    @property
    def varied(self) -> list[str]:
        """The keys that change."""
        return list(dict.fromkeys(name for change in self.changes for name in change))


def read_plan(source: Source) -> Plan:
    """Check the study in `source`, a file or a mapping, and list its cases.

    A value that no case could take is refused here.
    """
    keys, warnings = read_source(source)
    folder = folder_of(source)
    if "kind" in keys:
        raise InputError(
            'this is a case, not a study; a study has case = "FILE" and a [vary] table'
        )
    study = check(_Study, keys)
    if not isinstance(study.case, str | dict):
        raise InputError(f"case is {quoted(study.case)}; give a file's name, or a [case] table")
    case = folder / study.case if isinstance(study.case, str) else study.case
    base, case_warnings = read_source(case)
    base |= study.changes
    kind = kind_named(base.get("kind"))
    require_keys(kind, study.vary, "vary")
    rows, table_warnings = _rows(kind, study, folder)
    if not study.vary and rows == [{}]:
        raise InputError('nothing varies; add a [vary] table, as in radius = ["1 mm", "2 mm"]')
    if both := [name for name in study.vary if any(name in row for row in rows)]:
        raise InputError(f"{both[0]} is both in vary and in rows; keep one of them")

    axes = {name: _Axis(kind, name, given) for name, given in study.vary.items()}
    if (study.method == "grid") != (study.samples is None):
        raise InputError('method = "latin-hypercube" and samples go together; give both or neither')
    count = len(rows) * (study.samples or math.prod(axis.count for axis in axes.values()))
    if count > MOST_CASES:
        raise InputError(
            f"the study has {count:,} cases, above the limit of {MOST_CASES:,}; "
            'take fewer steps, or method = "latin-hypercube"'
        )
    if study.samples:
        from scipy.stats.qmc import LatinHypercube  # slow to load

        shares = LatinHypercube(len(axes), rng=study.seed).random(study.samples)
        points: Any = ([a.at(s) for a, s in zip(axes.values(), row, strict=True)] for row in shares)
    else:
        points = product(*(axis.values() for axis in axes.values()))
    drawn = [dict(zip(axes, point, strict=True)) for point in points]
    changes = [row | point for row in rows for point in drawn]

    folder = folder_of(case) if isinstance(case, Path) else folder
    check_keys(kind.schema, base, changes, folder)
    return Plan(
        kind,
        base,
        changes,
        folder,
        study.fem,
        study.timeout,
        (*warnings, *case_warnings, *table_warnings),
    )


class _Axis:
    """A list of values for one key, or a range."""

    def __init__(self, kind: Kind, name: str, given: Any) -> None:
        self._name, self._listed = name, given if isinstance(given, list) else None
        if self._listed:
            return
        quantity = quantity_of(kind.schema.model_fields[name])
        if not isinstance(given, dict) or not quantity:
            ranges = ", or a range { from = …, to = …, steps = 5 }" if quantity else ""
            raise InputError(f"vary.{name} is {quoted(given)}; give a list of values{ranges}")
        try:
            self._span, self._unit = check(_Span, given), quantity.unit
            self._ends = quantity.read(self._span.start), quantity.read(self._span.to)
            if self._span.spacing == "log" and min(self._ends) <= 0:
                raise InputError("a logarithmic range needs positive ends")
        except InputError as error:
            raise InputError(f"vary.{name} is {quoted(given)}: {error}") from None

    @property
    def count(self) -> int:
        if self._listed:
            return len(self._listed)
        if self._span.steps is None:
            raise InputError(f"vary.{self._name} has no steps; add the number of values, steps = 5")
        return self._span.steps

    def values(self) -> list[Any]:
        return self._listed or [self.at(share) for share in np.linspace(0, 1, self.count)]

    def at(self, share: float) -> Any:
        """The value this far along, from 0 to 1."""
        if self._listed:
            return self._listed[int(share * len(self._listed))]
        low, high = self._ends
        log = self._span.spacing == "log"
        return as_typed(
            low * (high / low) ** share if log else low + share * (high - low), self._unit
        )


def as_typed(value: float, unit: str) -> Any:
    """A value in SI units as a case gives it, rounded to the digits that the table keeps."""
    return f"{value:.10g} {unit}" if unit else float(f"{value:.10g}")


def _rows(kind: Kind, study: _Study, folder: Path) -> tuple[list[Keys], list[str]]:
    """The keys of each of the study's rows, and the warnings about their file."""
    given = study.rows
    warnings: list[str] = []
    if isinstance(given, str):
        options = Options(study.decimal, study.sheet, most_rows=MOST_CASES)
        rows, warnings = read_rows(kind, folder / given, options)
    elif study.sheet is not None or study.decimal:
        raise InputError(
            'sheet and decimal say how to read rows = "FILE"; give that, or remove them'
        )
    elif isinstance(given, list | tuple) and all(isinstance(row, dict) for row in given):
        rows = list(given)
    else:
        raise InputError(
            f"rows is {quoted(given)}; give a CSV or xlsx file's name, or a list of tables"
        )
    require_keys(kind, {name for row in rows for name in row}, "rows")
    return rows or [{}], warnings
