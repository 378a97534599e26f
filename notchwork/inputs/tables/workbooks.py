"""The rows of an xlsx workbook, as its owner sees them."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.tables.cells import Broken, Cell, Line, Shown, is_unit, text_cell, trimmed
from notchwork.inputs.tables.options import Options

_MOST_UNPACKED_MEGABYTES = 100
_MOST_MERGED_CELLS = 1_000_000
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=[^>]*\shidden="(?:1|true)")[^>]*\sr="(\d+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_FILLED_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c>(?:<[^>]*/>)*</(?:\w+:)?row>")
# A function of the cells above, such as AVERAGE(C2:C9).
_AGGREGATE = re.compile(
    r"=(?:ROUND\()?(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNTA?|(?:STDEV|VAR)[.A-Z]*|SUBTOTAL)"
    r"\((?:\d+,)?\$?(?P<column>[A-Z]+)\$?\d+:\$?(?P=column)\$?\d+\)(?:,\d+\))?"
)
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')


class Worksheet(NamedTuple):
    """A sheet's `name`, and its `lines` that are not empty."""

    name: str
    lines: list[Line]


def read_workbook(content: bytes, path: Path, options: Options, spare_rows: int) -> list[Worksheet]:
    """The sheet that the `options` choose, or else every visible one.

    Args:
        content: The xlsx file.
        path: Its name, for messages.
        options: They may limit the number of rows.
        spare_rows: How many rows above that limit may be titles and headers.
    """
    import openpyxl  # slow to load, and most tables are text

    try:
        unpacked = sum(
            member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()
        )
        if unpacked > _MOST_UNPACKED_MEGABYTES * 1e6:
            raise ValueError(f"it unpacks to over {_MOST_UNPACKED_MEGABYTES} MB")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # of styles and extensions that it drops
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            most_rows = math.inf if options.most_rows is None else options.most_rows + spare_rows
            sheets = []
            for sheet in _chosen(values.worksheets, path, options):
                with sheet._get_source() as file:
                    source = file.read()
                if len(_FILLED_ROW.findall(source)) > most_rows:
                    raise too_many_rows(path, options)
                sheets.append(Worksheet(sheet.title, _lines(sheet, formulas[sheet.title], source)))
            return sheets
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook raises errors of many types
        raise InputError(f"{path} cannot be read as xlsx ({error}); save it as CSV") from None


def too_many_rows(path: Path, options: Options) -> InputError:
    """The refusal of the file at `path`, which has more rows than the `options` allow."""
    return InputError(
        f"{path} has over {options.most_rows:,} rows, which is the limit; thin it out"
    )


def _chosen(sheets: list[Any], path: Path, options: Options) -> list[Any]:
    if options.sheet is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    wanted = str(options.sheet).strip().casefold()
    named = [sheet for sheet in sheets if sheet.title.strip().casefold() == wanted]
    numbered = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    if not named and not numbered:
        remedy = suggestion(str(options.sheet), (sheet.title for sheet in sheets))
        raise InputError(
            f"sheet is {quoted(options.sheet)}, and {path} has no such sheet; {remedy}"
        )
    return (named or numbered)[:1]


def _lines(sheet: Any, with_formulas: Any, source: bytes) -> list[Line]:
    """The rows of a sheet. Its XML `source` tells what the streaming reader does not."""
    formulas = dict(_formulas(with_formulas)) if _FORMULA.search(source) else {}
    rows: dict[int, list[Cell]] = {}
    totals = set()
    sheet.reset_dimensions()  # writers often misstate them
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells = []
        for place, cell in enumerate(row):
            formula = formulas.get((number, place))
            cells.append(_cell(cell, formula))
            match = _AGGREGATE.fullmatch(formula.replace(" ", "")) if formula else None
            if match and match["column"] == cell.column_letter:
                totals.add(number)
        if trimmed(cells):
            rows[number] = cells
    _fill_merged(rows, [reference.decode() for reference in _MERGED.findall(source)])
    hidden = set(map(int, _HIDDEN_ROW.findall(source)))
    return [
        Line(number, cells, is_total=number in totals, is_hidden=number in hidden)
        for number, cells in rows.items()
    ]


def _formulas(sheet: Any) -> Iterator[tuple[tuple[int, int], str]]:
    """The text of each formula, by its row from 1 and its column from 0."""
    sheet.reset_dimensions()
    for number, row in enumerate(sheet.iter_rows(), 1):
        for place, cell in enumerate(row):
            if cell.data_type == "f":
                yield (number, place), str(getattr(cell.value, "text", cell.value))


def _cell(cell: Any, formula: str | None) -> Cell:
    value = cell.value
    # A formula that gave empty text is stored with the type "str"; one never computed is not.
    if value is None and formula and cell.data_type not in ("s", "str"):
        remedy = "its formula has no stored value; open the workbook in a spreadsheet, and save it"
        return Broken(formula, remedy)
    if value is None:
        return ""
    if isinstance(value, datetime.timedelta):
        return Shown(value.total_seconds(), "s")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _formatted(float(value), cell.number_format or "")
    return text_cell(str(value))


def _formatted(number: float, number_format: str) -> Cell:
    """A number with the percent sign or the unit that its format shows."""
    if number_format == "General":
        return number
    positive = number_format.split(";")[0]
    code = _LITERAL.sub("", positive).strip()
    literal = "".join(a or b for a, b in _LITERAL.findall(positive)).strip()
    if "%" in code:
        return Shown(float(f"{100 * number:.15g}"), "%")
    if re.search(r"[0#],+$", code):
        remedy = "its format shows it in thousands or millions; give the cell a plain format"
        return Broken(f"{number:g}", remedy)
    return Shown(number, literal) if literal != "-" and is_unit(literal) else number


def _fill_merged(rows: dict[int, list[Cell]], references: list[str]) -> None:
    """Give a merged cell's value to each row that it spans. A number goes to each column too."""
    from openpyxl.utils import range_boundaries  # slow to load

    filled = 0
    last_row = max(rows, default=0)
    for reference in references:
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
        first = rows.get(top, [])
        value = first[left - 1] if left <= len(first) else ""
        if isinstance(value, str):  # a title or a remark, which is spread only to look good
            right = left
        filled += (min(bottom, last_row) - top + 1) * right
        if filled > _MOST_MERGED_CELLS:
            raise ValueError("its merged cells are too large")
        for number in range(top, min(bottom, last_row) + 1):
            if value != "" and number in rows:
                cells = rows[number]
                cells += [""] * (right - len(cells))
                cells[left - 1 : right] = [value] * (right - left + 1)
