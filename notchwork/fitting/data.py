"""The rows of a table that a fit can use, and the range that they cover."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from fem.arrays import Floats
from models import Equation
from notchwork import units
from notchwork.cases import MeshedCase, quantity_of
from notchwork.errors import InputError
from notchwork.fitting.calibration import Bounds
from notchwork.kinds import kinds
from notchwork.spreadsheets import Column, Spreadsheet

_GOOD = {"", "ok", "converged", "done", "pass", "passed", "valid", "good"}
_GOOD |= {"true", "yes", "1", "1.0"}
_INCIDENTAL = {*MeshedCase.model_fields, "youngs_modulus"}  # keys whose range is not recorded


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

    def conditions(
        self, target: Column, names: Sequence[str] | None
    ) -> tuple[dict[str, tuple[Floats, str]], dict[str, tuple[str, ...]]]:
        """A sweep's inputs, or these of them: numbers with their SI unit, and words."""
        named = self.table.find("kind")
        found = {str(named.cells[row]) for row in self.rows} if named else set()
        numbers: dict[str, tuple[Floats, str]] = {}
        words = {"kind": tuple(sorted(found))} if found and found <= set(kinds()) else {}
        for kind in words.get("kind", ()):
            for name, field in kinds()[kind].schema.model_fields.items():
                column, quantity = self.table.find(name), quantity_of(field)
                wanted = name not in _INCIDENTAL and (names is None or name in names)
                if not wanted or not column or column is target:
                    continue
                if not quantity:
                    words[name] = tuple(sorted({str(column.cells[row]) for row in self.rows}))
                elif np.isfinite(values := self.in_si(column, quantity.unit)).all():
                    numbers[name] = values, quantity.unit
        return numbers, words


def covered(
    values: Mapping[str, tuple[Floats, str]], equation: Equation | None
) -> tuple[Bounds, ...]:
    """Each input's range; as far as the equation is free of size and load, so is its range."""
    scale, load = (equation.scale, equation.load) if equation else (None, None)
    found = []
    for name, (numbers, unit) in values.items():
        if name in (scale, load):
            continue
        per = scale if unit == "m" else None
        shares = numbers / values[per][0] if per else numbers
        found.append(
            Bounds(name, per, float(shares.min()), float(shares.max()), "" if per else unit)
        )
    return tuple(found)
