"""The rows of a table that a fit can use, and its columns as arrays of numbers."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from models.arrays import Floats
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.cells import Broken
from notchwork.inputs.tables.table import Column, Spreadsheet

_GOOD = {
    "",
    "ok",
    "converged",
    "done",
    "pass",
    "passed",
    "valid",
    "good",
    "true",
    "yes",
    "1",
    "1.0",
}


class Data:
    """The rows of a `table` whose status is good, and whose chosen `columns` are all filled.

    Attributes:
        rows: Their places among the table's rows, from 0.
        left_out: The lines of all the other rows, by reason.
    """

    def __init__(self, table: Spreadsheet, columns: Sequence[Column]) -> None:
        self.table = table
        self.rows: list[int] = []
        self.left_out: dict[str, list[int]] = defaultdict(list)
        for skipped in table.skipped:
            self.left_out[f"the row is {skipped.reason}"].append(skipped.line)
        chosen = {column.place for column in columns}
        marks = (table.find(name) for name in ("status", "converged"))
        statuses = [column for column in marks if column and column.place not in chosen]
        for row, line in enumerate(table.lines):
            if reason := self._flaw(row, statuses, columns):
                self.left_out[reason].append(line)
            else:
                self.rows.append(row)

    def _flaw(self, row: int, statuses: Sequence[Column], columns: Sequence[Column]) -> str | None:
        for column in statuses:
            if (status := str(column.cells[row]).casefold()) not in _GOOD:
                return f"{column.name} is {status}"
        for column in columns:
            cell = column.cells[row]
            if isinstance(cell, Broken) and cell.is_error_value:
                return f"{column.name} is {cell}"
            if self.table.number(column, row) is None:
                return f"{column.name} is blank"
        return None

    def numbers(self, column: Column) -> Floats:
        """A `column` in its own unit; blanks are NaN."""
        return np.array([self.table.number(column, row) for row in self.rows], dtype=float)

    def positive(self, column: Column) -> Floats:
        """Like `numbers`, for a `column` whose logarithm is needed."""
        numbers = self.numbers(column)
        for row, number in zip(self.rows, numbers, strict=True):
            if not number > 0:
                raise InputError(
                    f"{self.table.path}, line {self.table.lines[row]}: {column.name} is "
                    f"{number:g}, but the fit is on logarithms; give its magnitude, or drop the row"
                )
        return numbers

    def in_si(self, column: Column, unit: str) -> Floats:
        """A `column` in an SI `unit`."""
        factor, offset = self.table.to_si(column, unit)
        return self.numbers(column) * factor + offset
