"""From a study file to the list of its cases."""

import math
import re
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, StrictBool, StrictInt
from pydantic.fields import FieldInfo

from notchwork.core.kind import Kind
from notchwork.core.schema import Quantity, Table, key, parts_of, quantity_of
from notchwork.core.validation import check, check_keys
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.spreadsheets import Cell, read_table
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import Source, folder_of, read_keys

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

    @property
    def varied(self) -> list[str]:
        """The keys that change."""
        return list(dict.fromkeys(name for change in self.changes for name in change))


def read_plan(source: Source) -> Plan:
    """Check the study in `source`, a file or a mapping, and list its cases.

    A value that no case could take is refused here.
    """
    keys, folder = read_keys(source), folder_of(source)
    if "kind" in keys:
        raise InputError(
            'this is a case, not a study; a study has case = "FILE" and a [vary] table'
        )
    study = check(_Study, keys)
    if not isinstance(study.case, str | dict):
        raise InputError(f"case is {quoted(study.case)}; give a file's name, or a [case] table")
    case = folder / study.case if isinstance(study.case, str) else study.case
    base = read_keys(case) | study.changes
    kind = kind_named(base.get("kind"))
    _require_keys(kind, study.vary, "vary")
    rows = _rows(kind, study.rows, folder)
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
        from scipy.stats.qmc import LatinHypercube

        shares = LatinHypercube(len(axes), rng=study.seed).random(study.samples)
        points: Any = ([a.at(s) for a, s in zip(axes.values(), row, strict=True)] for row in shares)
    else:
        points = product(*(axis.values() for axis in axes.values()))
    drawn = [dict(zip(axes, point, strict=True)) for point in points]
    changes = [row | point for row in rows for point in drawn]

    folder = folder_of(case) if isinstance(case, Path) else folder
    check_keys(kind.schema, base, changes, folder)
    return Plan(kind, base, changes, folder, study.fem, study.timeout)


def _require_keys(kind: Kind, names: Any, place: str) -> None:
    known = kind.schema.model_fields
    for name in names:
        if name not in known:
            remedy = suggestion(name, known)
            raise InputError(f"{place}: {quoted(name)} is not a key of {kind.name}; {remedy}")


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


def _rows(kind: Kind, given: Any, folder: Path) -> list[Keys]:
    if isinstance(given, str):
        rows = _table_rows(kind, folder / given)
    elif isinstance(given, list | tuple) and all(isinstance(row, dict) for row in given):
        rows = list(given)
    else:
        raise InputError(
            f"rows is {quoted(given)}; give a CSV or xlsx file's name, or a list of tables"
        )
    _require_keys(kind, {name for row in rows for name in row}, "rows")
    return rows or [{}]


def _table_rows(kind: Kind, path: Path) -> list[Keys]:
    """Each row's keys. A blank cell leaves the base case's value."""
    fields = kind.schema.model_fields
    table = read_table(path, fields)
    columns = {name: column for name in fields if (column := table.find(name))}
    _require_keys(
        kind, [c.name for c in table.columns if c.name and c not in columns.values()], str(path)
    )
    if not table.lines:
        raise InputError(f"{path} has no rows; add one for each case")
    rows: list[Keys] = [{} for _ in table.lines]
    for name, column in columns.items():
        quantity = quantity_of(fields[name])
        for place, (row, cell) in enumerate(zip(rows, column.cells, strict=True)):
            if quantity and (column.unit is not None or not quantity.unit):
                if (number := table.number(column, place)) is not None:
                    row[name] = f"{number!r} {column.unit}" if column.unit else number
            elif cell != "":
                row[name] = _typed(cell, fields[name])
    return rows


def _typed(cell: Cell, field: FieldInfo) -> Any:
    """A cell as the count, the truth value or the text that its key takes."""
    text = f"{cell:.15g}" if isinstance(cell, float) else cell
    types = list(parts_of(field.annotation))
    if bool in types:
        return {"true": True, "false": False}.get(text.casefold(), text)
    return int(text) if int in types and re.fullmatch("[0-9]{1,15}", text) else text
