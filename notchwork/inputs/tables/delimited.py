"""The rows of a text table, split at a delimiter."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.cells import Line, text_cell, trimmed

SPACES = " "
DELIMITERS = ",", ";", "\t", "|", SPACES
"""In the order in which they are preferred, if several find the header."""


def split_lines(text: str, delimiter: str, path: Path, first_number: int = 1) -> Iterator[Line]:
    """The lines that are not empty, one by one.

    Args:
        text: Whole lines of the file.
        delimiter: One of `DELIMITERS`.
        path: The file's name, for messages.
        first_number: The number in the file of the text's first line.
    """
    lines = (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = first_number
    try:
        for raw in reader:
            if delimiter == SPACES:
                raw = _join_units(raw)
            if any("\n" in cell and cell.count(delimiter) > cell.count("\n") > 1 for cell in raw):
                raise csv.Error("a quotation mark is not closed, and takes in the rows below")
            if cells := trimmed([text_cell(cell) for cell in raw]):
                yield Line(first_number - 1 + reader.line_num, cells, is_short=len(raw) == 1)
            start = first_number + reader.line_num
    except csv.Error as error:
        raise InputError(f"{path}, line {start} is not CSV ({error}); mend it") from None


def _join_units(words: list[str]) -> list[str]:
    """Keep a unit with its heading, and a # with the next word, where spaces part the columns."""
    cells: list[str] = []
    for word in filter(None, words):
        is_unit = word.startswith(("[", "(")) and bool(cells) and not cells[-1].endswith(("]", ")"))
        if is_unit or cells == ["#"]:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells
