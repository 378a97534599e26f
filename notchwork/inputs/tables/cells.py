"""What a single cell can hold, and how a heading is read."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from notchwork.inputs import units
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import normalise

_PLACEHOLDERS = {"-", "--", "---", "—", "na", "n/a", "n.a.", "nan", "null", "none"}
# The error values of Excel and LibreOffice, in several languages, and a column that is too narrow.
_ERROR_VALUE = re.compile(
    r"#(?:[¡¿]?[^\W\d][\w/. ]*[!?]|N/[AD]|NV|N/B|Н/Д)|#{3,}|(?:Err|Fehler):\d{3}", re.IGNORECASE
)
_HEADING = re.compile(r"(.*?) ?(?:\[([^\[\]]*)\]|\((.*)\))")
_STARTS_AS_NUMBER = re.compile(r"[-+ØøΦφ⌀]? ?[.,]?\d")
_DATE_OR_TIME = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d\d|\d{4}/\d\d?/\d|\d\d?\.\d\d?\.\d\d|\d+:\d\d"
)


@dataclass(frozen=True)
class Shown:
    """A `number` that a workbook shows with a `unit`, such as 20 %."""

    number: float
    unit: str

    def __str__(self) -> str:
        return f"{self.number:.15g} {self.unit}"


@dataclass(frozen=True)
class Broken:
    """A cell whose value is lost: `text` is what it holds, and `remedy` what to do about it.

    `is_error_value` tells a spreadsheet's own mark of a missing value, such as #N/A.
    """

    text: str
    remedy: str
    is_error_value: bool = False

    def __str__(self) -> str:
        return self.text


Cell = str | float | Shown | Broken


class Line(NamedTuple):
    """A row of a file that is not empty.

    Attributes:
        number: Its line in a text file, or its row in a workbook, from 1.
        cells: Its cells, without the empty ones at the end.
        is_short: Whether a text file has no delimiter at all on this line.
        is_total: Whether a workbook's formula sums up the rows above in this one.
        is_hidden: Whether a workbook hides it.
    """

    number: int
    cells: list[Cell]
    is_short: bool = False
    is_total: bool = False
    is_hidden: bool = False

    def cell(self, place: int) -> Cell:
        """The cell at a `place`, counted from 0. It is empty beyond the end of the row."""
        return self.cells[place] if place < len(self.cells) else ""


def text_cell(raw: str) -> Cell:
    """The cell that the `raw` text of a file stands for."""
    text = raw.strip() if raw.isascii() and raw.isprintable() and " " not in raw else normalise(raw)
    if text.startswith(("=", "'")):  # two ways in which spreadsheets keep text from being a number
        text = re.sub('^="(.*)"$', r"\1", text).lstrip("'")
    if _ERROR_VALUE.fullmatch(text):
        return Broken(text, "it is a spreadsheet's error value; mend the cell, or empty it", True)
    return text


def trimmed(cells: list[Cell]) -> list[Cell]:
    """The `cells` without the empty ones at the end."""
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def is_placeholder(cell: Cell) -> bool:
    """Whether a `cell` holds a word or a dash that says that there is no value."""
    return isinstance(cell, str) and cell.casefold() in _PLACEHOLDERS


def is_blank(cell: Cell) -> bool:
    """Whether a `cell` is empty, or says that there is no value."""
    return cell == "" or is_placeholder(cell)


def is_numeric(cell: Cell) -> bool:
    """Whether a `cell` is meant as a number, even one that is mistyped or lost."""
    if not isinstance(cell, str):
        return True
    return bool(_STARTS_AS_NUMBER.match(cell)) and not _DATE_OR_TIME.match(cell)


def is_text(cell: Cell) -> bool:
    """Whether a `cell` is neither blank nor meant as a number."""
    return not is_blank(cell) and not is_numeric(cell)


def is_unit(cell: Cell) -> bool:
    """Whether a `cell` holds just a unit that is known, perhaps in brackets."""
    if not isinstance(cell, str) or cell.strip("[]()") in ("", "1"):
        return False
    try:
        units.si_unit(cell.strip("[]()"))
    except InputError:
        return False
    return True


@lru_cache(maxsize=4096)
def split_heading(text: str) -> tuple[str, str | None]:
    """The name in the `text` of a heading, and its unit if it has one.

    >>> split_heading("load [kN]"), split_heading("# cycles")
    (('load', 'kN'), ('cycles', None))
    """
    text = normalise(text).lstrip("#' ")
    if match := _HEADING.fullmatch(text):
        return match[1], (match[2] or match[3] or "").strip()
    return text, None


def folded(name: str) -> str:
    """A column's `name` without its letter case, and with one sign for spaces and dashes."""
    return re.sub("[ _-]+", "_", name.casefold())
