"""Finds a table's decimal mark, and says when its numbers leave that in doubt."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import decimal_marks
from notchwork.inputs.tables.cells import Cell
from notchwork.inputs.tables.options import Options

_MARKED = re.compile(r"[-+]?([\d ']*[.,][\d.,]*\d)(?:[eE][-+]?\d+)?(?: ?[^\d\s.,:/-].*)?")
_HUNDREDS = re.compile(r"[-+]?[1-9]\d\d")


def _marks(columns: Iterable[Sequence[Cell]]) -> tuple[set[str], list[str]]:
    """The marks that some numbers show, and the numbers, such as 1,500, that suit both."""
    texts = {cell for column in columns for cell in column if isinstance(cell, str)}
    shown, ambiguous = set(), []
    for match in filter(None, map(_MARKED.fullmatch, texts)):
        digits = re.sub("[ ']", "", match[1])
        marks = decimal_marks(digits)
        has_exponent = re.match("[eE][-+]?[0-9]", match.string[match.end(1) :])
        if len(marks) == 2 and has_exponent:  # nobody groups thousands in a mantissa
            marks = {"." if "." in digits else ","}
        if len(marks) == 1:
            shown |= marks
        elif marks:
            ambiguous.append(digits)
    return shown, sorted(ambiguous)


def find_decimal(
    used: Sequence[Sequence[Cell]],
    unused: Sequence[Sequence[Cell]],
    delimiter: str,
    path: Path,
    options: Options,
) -> tuple[str | None, list[str]]:
    """The decimal mark if it is known, and a warning if it was guessed.

    Args:
        used: The cells of each column that is read.
        unused: Those of the others, which decide only if the used ones do not.
        delimiter: That of a text file; empty for a workbook.
        path: The file's name, for messages.
        options: They may state the mark.
    """
    if options.decimal:
        return options.decimal, []
    shown, ambiguous = _marks(used)
    if ambiguous and not shown:
        shown = _marks(unused)[0]
    if len(shown) == 1:
        return shown.pop(), []
    with_points = [number for number in ambiguous if "." in number]
    if not with_points:  # a doubtful comma is refused in its cell, unless semicolons explain it
        return "," if ambiguous and delimiter == ";" and not shown else None, []
    if delimiter == "," and not shown:
        return ".", []
    number = with_points[0]
    doubt = f"{path}: {number} may hold a decimal point, or mean {number.replace('.', '')}"
    remedy = f"say which with {options.typed('decimal', '.')} or {options.typed('decimal', ',')}"
    if delimiter == ";" or any(map(_looks_grouped, used)):
        raise InputError(f"{doubt}; {remedy}")
    return None if shown else ".", [f"{doubt}. It was read as a decimal point; {remedy}"]


def _looks_grouped(column: Sequence[Cell]) -> bool:
    """Whether a column has numbers such as 950 beside those such as 1.250."""
    has_hundreds = any(isinstance(cell, str) and _HUNDREDS.fullmatch(cell) for cell in column)
    return has_hundreds and bool(_marks([column])[1])
