"""Tables in CSV and xlsx files, as people save them."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from notchwork.inputs import units
from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.numerals import decimal_marks, normalise, split_number
from notchwork.inputs.textfiles import decode, read_bytes

_MEGABYTES = 100
_HEADER_WITHIN = 50  # lines
_BLANK = {"", "-", "--", "—", "na", "n/a", "#n/a", "nan", "null", "none"}
_SUMMARY = re.compile(r"(grand )?(totals?|sum|summe|mean|average|合計|平均):?", re.IGNORECASE)
_UNIT = re.compile(r"(.*?) ?(?:\[(.*)\]|\((.*)\))")

Cell = str | float
Lines = list[tuple[int, list[Cell]]]


@dataclass(frozen=True)
class Column:
    """A name, the unit in its header if there is one, and a cell for each row."""

    name: str
    unit: str | None
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Spreadsheet:
    """Columns, each row's line in the file, and the decimal mark if it is known."""

    path: Path
    columns: tuple[Column, ...]
    lines: tuple[int, ...]
    decimal: str | None

    def find(self, name: str) -> Column | None:
        """The column of that name; letter case counts only where two names differ by it alone."""
        wanted = _heading(name)[0]
        found = [c for c in self.columns if c.name == wanted]
        found = found or [c for c in self.columns if _folded(c.name) == _folded(wanted)]
        if len(found) > 1:
            raise InputError(f"{self.path} has {len(found)} columns named {name!r}; rename one")
        return found[0] if found else None

    def column(self, name: str) -> Column:
        """The column of that name, which must be there."""
        if found := self.find(name):
            return found
        remedy = suggestion(name, (column.name for column in self.columns if column.name))
        raise InputError(f"{self.path} has no column {quoted(name)}; {remedy}")

    def number(self, column: Column, row: int) -> float | None:
        """A cell's number, in the unit of its header; None if it is blank."""
        cell = column.cells[row]
        if not isinstance(cell, str):
            return cell
        if cell.casefold() in _BLANK:
            return None
        try:
            number, unit = split_number(cell, self.decimal)
            if unit and unit != column.unit:
                if column.unit is None:
                    raise InputError(f"put the unit in the header, as in {column.name} [mm]")
                factor, offset = units.conversion(unit, column.unit)
                number = number * factor + offset
        except InputError as error:
            where = f"{self.path}, line {self.lines[row]}"
            remedy = "" if re.search("[;:,]", str(error)) else "; mend the cell, or empty it"
            raise InputError(f"{where}: {column.name} is {quoted(cell)}: {error}{remedy}") from None
        return number


def _folded(name: str) -> str:
    return re.sub("[ _-]+", "_", name.casefold())


def _heading(cell: Cell) -> tuple[str, str | None]:
    text = normalise(str(cell)).lstrip("#' ")
    if match := _UNIT.fullmatch(text):
        return match[1], (match[2] or match[3] or "").strip()
    return text, None


def read_table(path: Path, names: Iterable[str], decimal: str | None = None) -> Spreadsheet:
    """The table whose header holds most of these names, under any title and on any sheet."""
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal is {quoted(decimal)}; give '.' or ','")
    content = read_bytes(path, _MEGABYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or a locked Excel file; save it as xlsx or CSV")
    readings = (
        _sheets(content, path) if content.startswith(b"PK") else _splits(decode(content, path))
    )
    wanted = {_folded(_heading(name)[0]) for name in names}

    def score(cells: list[Cell]) -> tuple[int, bool]:
        return len(wanted & {_folded(_heading(c)[0]) for c in cells}), len(cells) > 1

    headers = [
        (score(cells), -place, -order, mark, read)
        for order, (mark, read) in enumerate(readings)
        for place, (_, cells) in enumerate(read(_HEADER_WITHIN))
    ]
    if not headers:
        raise InputError(f"{path} is empty; give a header and a row for each case")
    best, place, _, delimiter, read = max(headers, key=lambda header: header[:3])
    if not delimiter and sum(header[:2] == (best, place) for header in headers) > 1 and best[0]:
        raise InputError(f"{path} has these columns on several sheets; keep one, or save it as CSV")
    (_, header), *body = read(None)[-place:]
    return _spreadsheet(path, header, body, delimiter, decimal)


Reading = tuple[str, Callable[[int | None], Lines]]
"""A delimiter, and a function that gives so many of the lines that are not empty."""


def _filled(lines: Iterable[tuple[int, Sequence[object]]], limit: int | None) -> Lines:
    found: Lines = []
    for number, raw in lines:
        cells = [_cell(value) for value in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            found.append((number, cells))
        if len(found) == limit:
            break
    return found


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else re.sub('^="(.*)"$', r"\1", normalise(str(value))).lstrip("'")


def _splits(text: str) -> list[Reading]:
    def lines(delimiter: str) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield from ((reader.line_num, cells) for cells in reader)
        except csv.Error as error:
            raise InputError(f"line {reader.line_num} is not CSV ({error}); mend it") from None

    def reading(delimiter: str) -> Reading:
        return delimiter, lambda limit: _filled(lines(delimiter), limit)

    return [reading(delimiter) for delimiter in ",;\t|"]


def _sheets(content: bytes, path: Path) -> list[Reading]:
    import openpyxl

    try:
        if (
            sum(i.file_size for i in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > _MEGABYTES * 1e6
        ):
            raise ValueError(f"it unpacks to over {_MEGABYTES} MB")
        sheets = []
        for sheet in openpyxl.load_workbook(io.BytesIO(content), True, data_only=True).worksheets:
            sheet.reset_dimensions()  # writers often misstate them
            sheets.append(_filled(enumerate(sheet.iter_rows(values_only=True), 1), None))
    except Exception as error:  # a damaged workbook raises errors of many types
        raise InputError(f"{path} cannot be read as xlsx ({error}); save it as CSV") from None

    def reading(lines: Lines) -> Reading:
        return "", lambda limit: lines[:limit]

    return [reading(lines) for lines in sheets]


def _is_unit(cell: Cell) -> bool:
    try:
        units.si_unit(str(cell).strip("[]()"))
    except InputError:
        return False
    return isinstance(cell, str) and cell != "1"


def _spreadsheet(
    path: Path, header: list[Cell], body: Lines, delimiter: str, decimal: str | None
) -> Spreadsheet:
    headings = [_heading(cell) for cell in header]
    if body and all(map(_is_unit, body[0][1])):
        below = [str(cell).strip("[]()") or None for cell in body.pop(0)[1]] + [None] * len(header)
        headings = [(name, own or unit) for (name, own), unit in zip(headings, below, strict=False)]
    rows = {}
    for line, cells in body:
        first = str(next(cell for cell in cells if cell != ""))
        if cells == header or first.startswith("# ") or _SUMMARY.fullmatch(first):
            continue
        if len(cells) > len(header) and delimiter:
            raise InputError(
                f"{path}, line {line} has {len(cells)} cells under {len(header)} headings; "
                "head every column, and with decimal commas separate the cells by semicolons"
            )
        rows[line] = cells + [""] * (len(header) - len(cells))
    columns = tuple(
        Column(name, unit, tuple(cells[place] for cells in rows.values()))
        for place, (name, unit) in enumerate(headings)
    )
    return Spreadsheet(path, columns, tuple(rows), decimal or _decimal(path, columns, delimiter))


def _decimal(path: Path, columns: Sequence[Column], delimiter: str) -> str | None:
    """The mark that the table's numbers show. A number such as 1,500 does not show it."""
    texts = (cell for column in columns for cell in column.cells if isinstance(cell, str))
    found = [re.fullmatch(r"[-+]?([\d ']*[.,][\d.,]*\d)([eE][-+]?\d+)?", text) for text in texts]
    numbers = {re.sub("[ ']", "", match[1]) for match in found if match}
    shown_by = {min(marks): n for n in sorted(numbers) if len(marks := decimal_marks(n)) == 1}
    if len(shown_by) == 1:
        return next(iter(shown_by))
    if delimiter == ";" and numbers and not shown_by:
        if not any("." in number for number in numbers):
            return ","  # which is why the file has semicolons
        raise InputError(
            f"{path} has semicolons, and {min(numbers)} may hold a decimal point or a thousands "
            "separator; say which with --decimal . or --decimal ,"
        )
    return None


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a table that spreadsheets open as it is. Text never becomes a formula."""

    def cell(value: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int | float):
            return f"{value:.10g}"
        text = "" if value is None else str(value)
        return f"'{text}" if re.match(r"\s*[-=+@]|[\t\r]", text) else text

    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(map(cell, row) for row in [header, *rows])


def heading(name: str, unit: str, system: str) -> str:
    """A column's heading, for values in a system's unit.

    >>> heading("torque", "N*m", "kgf")
    'torque [kgf*m]'
    """
    return f"{name} [{units.display_unit(unit, system)}]" if unit else name
