"""The usable rows of a table, and its columns as arrays of numbers."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fem.arrays import Floats
from notchwork.inputs import units
from notchwork.inputs.errors import InputError
from notchwork.inputs.spreadsheets import Column, Spreadsheet

_GOOD = {"", "ok", "converged", "done", "pass", "passed", "valid", "good"}
_GOOD |= {"true", "yes", "1", "1.0"}


class Data:
    """The rows whose status is good and whose chosen columns are all filled."""

    def __init__(self, table: Spreadsheet, columns: Sequence[Column]) -> None:
        self.table, self.rows = table, []
        self.left_out: Counter[str] = Counter()
        marks = [
            c for name in ("status", "converged") if (c := table.find(name)) and c not in columns
        ]
        for row in range(len(table.lines)):
            if bad := [c for c in marks if str(c.cells[row]).casefold() not in _GOOD]:
                self.left_out[f"{bad[0].name} is {str(bad[0].cells[row]).casefold()}"] += 1
            elif blank := [column for column in columns if table.number(column, row) is None]:
                self.left_out[f"{blank[0].name} is blank"] += 1
            else:
                self.rows.append(row)

    def numbers(self, column: Column) -> Floats:
        """A column in its own unit; blanks are NaN."""
        return np.array([self.table.number(column, row) for row in self.rows], dtype=float)

    def positive(self, column: Column) -> Floats:
        """The same, for a column whose logarithm is needed."""
        numbers = self.numbers(column)
        for row, number in zip(self.rows, numbers, strict=True):
            if not number > 0:
                raise InputError(
                    f"{self.table.path}, line {self.table.lines[row]}: {column.name} is "
                    f"{number:g}, but the fit is on logarithms; give its magnitude, or drop the row"
                )
        return numbers

    def in_si(self, column: Column, unit: str) -> Floats:
        """A column in an SI unit."""
        try:
            if unit and not column.unit:
                raise InputError("it has no unit")
            factor, offset = units.conversion(column.unit or "", unit)
        except InputError as error:
            example = f"{column.name} [{units.display_unit(unit) or '-'}]"
            raise InputError(f"column {column.name}: {error}; head it like {example}") from None
        return self.numbers(column) * factor + offset
