"""The cases of a study from a table, in which each column is a key and each row a case."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key, find_key, is_nested
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import split_number
from notchwork.inputs.tables.cells import Broken, folded, is_blank, is_placeholder
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.reading import read_table
from notchwork.inputs.tables.table import Column, Spreadsheet, first_few
from notchwork.studies.keys import key_named

_NUMBERED = re.compile(r"([\w.]+\[\d+\](?:\.\w+|\[\d+\])*)(?: ?\[(.*)\])?")
_TRUTHS = {"true": True, "wahr": True, "vrai": True, "false": False, "falsch": False, "faux": False}


def _is_list(kind: Kind, name: str) -> bool:
    try:
        find_key(kind.schema, f"{folded(name)}[1]")
    except InputError:
        return False
    return True


def _with_numbered_entries(kind: Kind, table: Spreadsheet) -> Spreadsheet:
    """The `table`, in whose headings an entry's number, as in shafts[2].diameter, is no unit."""
    columns = []
    for column in table.columns:
        heading = _NUMBERED.fullmatch(f"{column.name}[{column.unit}]")
        if heading and _is_list(kind, column.name):
            column = replace(column, name=heading[1], unit=heading[2])
        columns.append(column)
    return replace(table, columns=tuple(columns))


def read_rows(kind: Kind, path: Path, options: Options) -> tuple[list[dict[str, Any]], list[str]]:
    """The keys of a `kind` in each row of the table `path`, read with `options`, and warnings.

    A blank cell leaves the base case's value. A cell whose value is lost is refused.
    """
    table = _with_numbered_entries(kind, read_table(path, kind.schema.model_fields, options))
    if nested := [column.name for column in table.columns if is_nested(column.name)]:
        names = [*kind.schema.model_fields, *nested]
        table = _with_numbered_entries(kind, read_table(path, names, options))
    columns = {name: column for name in kind.schema.model_fields if (column := table.find(name))}
    places = {column.place for column in columns.values()}
    others = [column for column in table.columns if column.place not in places]
    for column in others:
        if column.name:
            typed = folded(column.name) if is_nested(column.name) else column.name
            name = key_named(kind, typed, str(path)).name
            if name in columns:
                raise InputError(f"{path} has two columns named {name!r}; remove one")
            columns[name] = column
    if not table.lines:
        raise InputError(f"{path} has no rows; add one for each case")
    rows: list[dict[str, Any]] = [{} for _ in table.lines]
    left_open = []
    for name, column in columns.items():
        for place, row in enumerate(rows):
            value = _value(table, column, place, find_key(kind.schema, name))
            if value is not None:
                row[name] = value
            elif is_placeholder(column.cells[place]):
                left_open.append(f"line {table.lines[place]} ({name} is {column.cells[place]!r})")
    warnings = table.remarks
    if left_open:
        warnings.append(f"{path.name}: the base case's value stands in for {first_few(left_open)}")
    filled = [column for column in others if not all(map(is_blank, column.cells))]
    if unheaded := [column.place + 1 for column in filled if not column.name]:
        warnings.append(
            f"{path.name}: column {first_few(unheaded)} has no heading, and was not read"
        )
    return rows, warnings


def _value(table: Spreadsheet, column: Column, row: int, key: Key) -> Any:
    """A cell as a case file would give it, or None if it leaves the key as it is."""
    cell = column.cells[row]
    if isinstance(cell, Broken):
        raise table.refusal(column, row, cell.remedy)
    quantity = key.quantity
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
    if bool in key.forms:
        return _TRUTHS.get(text.casefold(), text)
    return int(text) if int in key.forms and re.fullmatch("[0-9]{1,15}", text) else text
