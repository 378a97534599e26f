"""The cases of a study from a table, in which each column is a key and each row a case."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo

from notchwork.core.kind import Kind
from notchwork.core.schema import parts_of, quantity_of
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.numerals import split_number
from notchwork.inputs.tables.cells import Broken, is_blank, is_placeholder
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.table import Column, Spreadsheet, first_few

_TRUTHS = {"true": True, "wahr": True, "vrai": True, "false": False, "falsch": False, "faux": False}


def require_keys(kind: Kind, names: Iterable[str], place: str) -> None:
    """Refuse any of the `names` that is no key of the `kind`; `place` says where it stands."""
    known = kind.schema.model_fields
    for name in names:
        if name not in known:
            remedy = suggestion(name, known)
            raise InputError(f"{place}: {quoted(name)} is not a key of {kind.name}; {remedy}")


def read_rows(kind: Kind, path: Path, options: Options) -> tuple[list[dict[str, Any]], list[str]]:
    """The keys of a `kind` in each row of the table `path`, read with `options`, and warnings.

    A blank cell leaves the base case's value. A cell whose value is lost is refused.
    """
    fields = kind.schema.model_fields
    table = read_table(path, fields, options)
    columns = {name: column for name in fields if (column := table.find(name))}
    places = {column.place for column in columns.values()}
    others = [column for column in table.columns if column.place not in places]
    require_keys(kind, [column.name for column in others if column.name], str(path))
    if not table.lines:
        raise InputError(f"{path} has no rows; add one for each case")
    rows: list[dict[str, Any]] = [{} for _ in table.lines]
    left_open = []
    for name, column in columns.items():
        for place, row in enumerate(rows):
            value = _value(table, column, place, fields[name])
            if value is not None:
                row[name] = value
            elif is_placeholder(column.cells[place]):
                left_open.append(f"line {table.lines[place]} ({name} is {column.cells[place]!r})")
    warnings = table.remarks
    if left_open:
        warnings.append(f"{path.name}: the base case's value stands in for {first_few(left_open)}")
    if unheaded := [column.place + 1 for column in others if not all(map(is_blank, column.cells))]:
        warnings.append(
            f"{path.name}: column {first_few(unheaded)} has no heading, and was not read"
        )
    return rows, warnings


def _value(table: Spreadsheet, column: Column, row: int, field: FieldInfo) -> Any:
    """A cell as a case file would give it, or None if it leaves the key as it is."""
    cell = column.cells[row]
    if isinstance(cell, Broken):
        raise table.refusal(column, row, cell.remedy)
    quantity = quantity_of(field)
    if quantity and (column.unit is not None or not quantity.unit):
        number = table.number(column, row)
        return f"{number!r} {column.unit}" if column.unit and number is not None else number
    if cell == "" or (quantity and is_placeholder(cell)):
        return None
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    if quantity and isinstance(cell, str) and table.decimal:  # it has its own unit
        try:
            number, unit = split_number(text, table.decimal)
        except InputError:
            return text  # the case's own check words the refusal
        return f"{number!r} {unit}".strip()
    types = list(parts_of(field.annotation))
    if bool in types:
        return _TRUTHS.get(text.casefold(), text)
    return int(text) if int in types and re.fullmatch("[0-9]{1,15}", text) else text
