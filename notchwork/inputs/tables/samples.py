"""Reads the columns of a long table as arrays, with NumPy's parser wherever the rows are plain.

Any block of lines that is not plain goes through the reader of all tables, so that the two give
the same numbers.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats
from notchwork.inputs.tables import clock
from notchwork.inputs.tables.cells import Broken, Line, Shown, is_blank
from notchwork.inputs.tables.delimited import SPACES, split_lines
from notchwork.inputs.tables.reading import TableFile
from notchwork.inputs.tables.rows import SUMMARY_WORD, Skipped, skip
from notchwork.inputs.tables.table import Column, Spreadsheet

_BLOCK_LETTERS = 250_000
_FEWEST_LINES = 200  # a block that is not plain is halved down to this
_WORD = re.compile(r"[^\W\d_]{2,}|[#%*!/]")
_ONLY_NUMBERS = str.maketrans("", "", "0123456789.,;|:+-eE \t\n")
_LOST = re.compile(
    r"[-+ ]*(?:over(?:load|flow|range)?|under(?:flow|range)?|ovf?l?|ol|burn ?out"
    r"|open|err(?:or)?|inf(?:inity)?"
    r"|no ?data|1\.#\w+|[-+*?]{2,}|nan)",
    re.IGNORECASE,
)
_UNIFORM_ROWS = 8  # so many rows with the same decimals show how long a number should be


class SampleReader:
    """Reads some columns of a table.

    Attributes:
        columns: The columns, with their names and units but only their first cells.
        first_rows: The table of the first rows.
        skipped: The rows that are no samples.
        cut_line: The number of the last line, if it is cut short and was left out.
        warnings: What had to be guessed.
    """

    def __init__(self, file: TableFile, choose: Callable[[Spreadsheet], Sequence[Column]]) -> None:
        """Read the first rows of `file`, from which `choose` picks the columns."""
        self._file = file
        self._options = file.options
        self.skipped: list[Skipped] = []
        self.warnings: list[str] = []
        self.cut_line: int | None = None
        self._start = file.body_start
        self._end = self._end_of_whole_lines()
        first_end = self._block_end(self._start, _FEWEST_LINES * 100)
        self._first_text = file.text[self._start : first_end]
        self.first_rows = self._table(self._lines(self._first_text, file.header.end + 1))
        self.skipped[:0] = [skip(line, "a further header row") for line in file.header.extra]
        self.columns = choose(self.first_rows)
        self._periods = {column.place: _clock_period(column) for column in self.columns}

    def is_clock(self, column: Column) -> bool:
        """Whether a `column` holds clock times, which `read` turns into seconds."""
        return self._periods[column.place] is not None

    def read(self) -> tuple[list[Floats], NDArray[np.int32]]:
        """Each column's numbers in its own unit, NaN where one is lost, and each row's line."""
        blocks = [self._numbers(self.first_rows)]
        start = self._start + len(self._first_text)
        number = self._file.header.end + 1 + self._first_text.count("\n")
        while start < self._end:
            end = self._block_end(start, _BLOCK_LETTERS)
            lines = self._file.text[start:end].removesuffix("\n").split("\n")
            blocks += self._read_lines(lines, number)
            start = end
            number += len(lines)
        found = []
        for place, column in enumerate(self.columns):
            numbers = np.concatenate([values[:, place] for values, _ in blocks])
            period = self._periods[column.place]
            found.append(numbers if period is None else clock.elapsed(numbers, period))
        return found, np.concatenate([lines for _, lines in blocks])

    def _block_end(self, start: int, letters: int) -> int:
        return self._file.text.find("\n", start + letters, self._end) + 1 or self._end

    def _end_of_whole_lines(self) -> int:
        """Where the text ends, less a last line that was cut short as the logger stopped."""
        text, delimiter = self._file.text, self._file.delimiter
        if not delimiter or text.endswith("\n"):
            return len(text)
        *before, last = text[max(self._start, len(text) - 2000) :].split("\n")[-_UNIFORM_ROWS - 1 :]
        if len(before) < 2 or not last[:1].isdigit():
            return len(text)

        def shape(line: str) -> tuple[int, int]:
            cells = line.split(None if delimiter == SPACES else delimiter)
            decimals = re.search(r"[.,](\d*)$", cells[-1].strip()) if cells else None
            return len(cells), len(decimals[1]) if decimals else -1

        counts, decimals = zip(*map(shape, before), strict=True)
        own_count, own_decimals = shape(last)
        is_uniform = len(before) == _UNIFORM_ROWS and len(set(decimals)) == 1
        if own_count < min(counts) or (is_uniform and own_decimals < decimals[0]):
            self.cut_line = text.count("\n") + 1
            return len(text) - len(last)
        return len(text)

    def _lines(self, text: str, first_number: int) -> list[Line]:
        file = self._file
        if not file.delimiter:
            return file.sheet_lines
        return list(split_lines(text, file.delimiter, file.path, first_number))

    def _table(self, lines: Sequence[Line]) -> Spreadsheet:
        table = self._file.table_of(lines, self._options)
        self._options = replace(self._options, decimal=table.decimal)
        self.skipped += table.skipped[len(self._file.header.extra) :]
        self.warnings += [text for text in table.warnings if text not in self.warnings]
        return table

    def _read_lines(
        self, lines: list[str], first_number: int
    ) -> list[tuple[Floats, NDArray[np.int32]]]:
        numbers = self._plain_numbers(lines)
        if numbers is not None:
            return [(numbers, np.arange(first_number, first_number + len(lines), dtype=np.int32))]
        if len(lines) <= _FEWEST_LINES:
            return [self._numbers(self._table(self._lines("\n".join(lines), first_number)))]
        half = len(lines) // 2
        return [
            *self._read_lines(lines[:half], first_number),
            *self._read_lines(lines[half:], first_number + half),
        ]

    def _plain_numbers(self, lines: list[str]) -> Floats | None:
        """The numbers, if every line is a whole row of them and none can be a summary."""
        delimiter = self._file.delimiter
        text = "\n".join(lines)
        words = set(_WORD.findall(text)) if text.translate(_ONLY_NUMBERS) else set()
        has_clock = any(self._periods.values())
        if any(
            SUMMARY_WORD.match(w) or (len(w) == 1 and not (w == "/" and has_clock)) for w in words
        ):
            return None
        width = len(self._file.header.headings)
        if delimiter == SPACES:
            is_too_wide = len(text.split()) > width * len(lines)
        else:
            is_too_wide = any(
                line.count(delimiter) >= width and line.rstrip(delimiter).count(delimiter) >= width
                for line in lines
            )
        if is_too_wide or not text.strip():
            return None
        converters: dict[int | str, Callable[[str], float]] = {
            place: _clock_seconds for place, period in self._periods.items() if period
        }
        if self._options.decimal != "." and delimiter != ",":
            # A point would be a doubt or a thousands separator, so it is made unreadable.
            marks = {".": "_", ",": "." if self._options.decimal == "," else "_"}
            lines = text.translate(str.maketrans(marks)).split("\n")
        elif self._options.decimal == ",":
            return None
        try:
            numbers: Floats = np.loadtxt(
                lines,
                delimiter=None if delimiter == SPACES else delimiter,
                comments=None,
                quotechar='"',
                usecols=[column.place for column in self.columns],
                converters=converters or None,
                ndmin=2,
            )
        except ValueError:
            return None
        return numbers if len(numbers) == len(lines) else None

    def _numbers(self, table: Spreadsheet) -> tuple[Floats, NDArray[np.int32]]:
        numbers = np.empty((len(table.lines), len(self.columns)))
        for place, chosen in enumerate(self.columns):
            column = replace(chosen, cells=table.columns[chosen.place].cells)
            read = partial(_sample, table, column, is_clock=self.is_clock(column))
            numbers[:, place] = [read(row) for row in range(len(table.lines))]
        return numbers, np.array(table.lines, dtype=np.int32)


def _clock_seconds(text: str) -> float:
    return clock.seconds_of(text.replace("_", "."))


def _clock_period(column: Column) -> float | None:
    first = next((cell for cell in column.cells if not is_blank(cell)), "")
    if isinstance(first, Shown) and first.unit == "s" and not column.unit:
        return clock.DAY
    return clock.period_of(first) if isinstance(first, str) else None


def _sample(table: Spreadsheet, column: Column, row: int, *, is_clock: bool) -> float:
    cell = column.cells[row]
    is_error = isinstance(cell, Broken) and cell.is_error_value
    if is_error or is_blank(cell) or (isinstance(cell, str) and _LOST.fullmatch(cell)):
        return np.nan
    if not is_clock:
        number = table.number(column, row)
        return np.nan if number is None else number
    try:
        return cell.number if isinstance(cell, Shown) else clock.seconds_of(str(cell))
    except ValueError:
        raise table.refusal(
            column, row, "it is no clock time; write one like 10:15:00.125"
        ) from None
