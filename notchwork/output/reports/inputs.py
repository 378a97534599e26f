"""A case's inputs as rows of text with units, however deeply its tables are nested."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from pydantic.fields import FieldInfo

from notchwork.core.results import Result
from notchwork.core.schema import Quantity, Table, keys_of, parts_of
from notchwork.output.descriptions import description_of
from notchwork.output.tables import Grid, text_of

_PAGE = 92  # letters that fit across a printed page, beside the rows' numbers
_CELL = 24  # letters from which body.html lets a cell wrap
_EMPTY: tuple[Any, ...] = None, "", []
_LAST = "tolerance", "max_unknowns", "max_memory"
Fields = Mapping[str, FieldInfo]
Cells = dict[str, str]


class Row(NamedTuple):
    """An input, with the rule by which it is assumed, if it is."""

    name: str
    text: str
    meaning: str
    rule: str


def _inner(table: Mapping[str, Any], field: FieldInfo) -> Fields:
    """The keys of the table that a key holds. Those of a free table are all like the key itself."""
    parts = parts_of(field.annotation)
    schemas = (keys_of(p) for p in parts if isinstance(p, type) and issubclass(p, Table))
    return next((s for s in schemas if set(table) <= set(s)), dict.fromkeys(table, field))


def input_text(value: Any, field: FieldInfo, system: str) -> str:
    """The `value` of the key `field`, in a `system` of units. Each table of a list has a line."""
    if isinstance(value, Mapping):
        return _joined(_cells(value, field, system))
    parts = [*field.metadata, *parts_of(field.annotation)]
    units = [part.unit for part in parts if isinstance(part, Quantity)]
    if isinstance(value, list | tuple):
        if len(set(units)) > 1 and len(units) == len(value) and isinstance(value[0], float):
            return ", ".join(text_of(v, unit, system) for v, unit in zip(value, units, strict=True))
        nested = any(isinstance(entry, Mapping | list | tuple) for entry in value)
        return ("\n" if nested else ", ").join(input_text(entry, field, system) for entry in value)
    if isinstance(value, str) and Path in parts:
        return Path(value).name  # its folder means nothing on a colleague's machine
    if isinstance(value, float) and len(set(units)) > 1:
        return f"{value:.4g} (SI)"
    return text_of(value, units[0] if units else "", system)


def _cells(table: Mapping[str, Any], field: FieldInfo, system: str) -> Cells:
    fields = _inner(table, field)
    return {n: input_text(v, fields[n], system) for n, v in table.items() if v not in _EMPTY}


def _joined(cells: Cells) -> str:
    return "; ".join(f"{name} = {text}" for name, text in cells.items())


def _flattened(table: Mapping[str, Any], fields: Fields) -> Iterator[tuple[str, Any, FieldInfo]]:
    """Each key that has a value, with those of nested tables under dotted names."""
    for name, value in table.items():
        if isinstance(value, Mapping):
            inner = _flattened(value, _inner(value, fields[name]))
            yield from ((f"{name}.{key}", entry, field) for key, entry, field in inner)
        elif value not in _EMPTY:
            yield name, value, fields[name]


def numbered(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Grid]:
    """Split a wide table of `header` and `rows` into pieces that are narrow enough to print.

    Each piece starts with the rows' numbers, under `title`.
    """
    starts, used = [], _PAGE
    for place, (name, *cells) in enumerate(zip(header, *rows, strict=True)):
        longest = max((len(line) for cell in cells for line in cell.splitlines()), default=0)
        width = max(len(name), min(longest, _CELL)) + 2
        used += width
        if used > _PAGE:
            starts.append(place)
            used = width
    pieces = [slice(*ends) for ends in pairwise([*starts, None])]
    return [
        Grid(
            (title, *header[piece]),
            [(str(n), *row[piece]) for n, row in enumerate(rows, 1) if any(row[piece])],
        )
        for piece in pieces
    ]


def _keys(result: Result) -> Iterator[tuple[str, Any, FieldInfo]]:
    return _flattened(result.inputs, keys_of(description_of(result).schema))


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and isinstance(value[0], Mapping)


def assumed_rows(result: Result, system: str) -> list[Row]:
    """The assumed inputs of a `result`, in a `system` of units.

    Tables of one list that assume the same value share a row.
    """
    rows = []
    for name, value, field in _keys(result):
        if rule := result.assumed.get(name):
            rows.append(Row(name, input_text(value, field, system), field.description or "", rule))
        shared = defaultdict(list)
        for number, table in enumerate(value if _is_tables(value) else (), 1):
            for key, entry, inner in _flattened(table, _inner(table, field)):
                if rule := result.assumed.get(f"{name}[{number}].{key}"):
                    row = Row(key, input_text(entry, inner, system), inner.description or "", rule)
                    shared[row].append(number)
        rows += [row._replace(name=f"{name}{at}.{row.name}") for row, at in shared.items()]
    return rows


def _listed(result: Result, name: str, value: Any, field: FieldInfo, system: str) -> list[Cells]:
    """Each table of a list, without its idle keys, and with the assumed ones marked."""
    return [
        {
            key: f"{text} (assumed)" if dotted in result.assumed else text
            for key, text in _cells(table, field, system).items()
            if (dotted := f"{name}[{number}].{key}") not in result._exhibits.idle_inputs
        }
        for number, table in enumerate(value, 1)
    ]


def input_grids(
    result: Result, system: str, varied: Collection[str] = (), moving: Collection[str] = ()
) -> list[Grid]:
    """The tables of the given inputs, of the assumed ones, and of each long list.

    Args:
        result: Whose inputs they are.
        system: The system of units.
        varied: The keys that a study varies, which are left out.
        moving: The keys whose values change with those, and so are not shown.
    """
    rows, lists, hidden = [], [], {"title", *result.assumed, *result._exhibits.idle_inputs}
    for name, value, field in sorted(_keys(result), key=lambda key: key[0] in _LAST):
        if name in hidden or _outermost(name) in varied:
            continue
        text = input_text(value, field, system)
        if _is_tables(value) and _outermost(name) not in moving:
            entries = _listed(result, name, value, field, system)
            text = "\n".join(map(_joined, entries))
            if len(entries) > 2:
                header = list(dict.fromkeys(key for entry in entries for key in entry))
                lists += numbered(name, header, [[e.get(k, "") for k in header] for e in entries])
                text = f"{len(value)} entries, listed below"
        rows.append(Row(name, text, field.description or "", ""))

    def kept(rows: list[Row]) -> list[Row]:
        return [
            row._replace(text="follows the row") if _outermost(row.name) in moving else row
            for row in rows
            if _outermost(row.name) not in varied
        ]

    return [
        Grid(("Input", "Value", "Meaning", ""), kept(rows)),
        Grid(("Assumed input", "Value", "Meaning", "Rule"), kept(assumed_rows(result, system))),
        *lists,
    ]


def _outermost(name: str) -> str:
    return re.split(r"[.\[]", name)[0]
