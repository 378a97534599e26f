"""A table that has been read: its columns, and what was skipped or is in doubt."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from notchwork.inputs import units
from notchwork.inputs.errors import InputError, UnreadableValueError, quoted, suggestion
from notchwork.inputs.numerals import AmbiguousCommaError, split_number
from notchwork.inputs.tables.cells import Broken, Cell, Shown, is_blank, split_heading
from notchwork.inputs.tables.headers import Aliases, Heading, places_of
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.rows import Skipped

_MOST_NAMED = 10  # lines in one message


@dataclass(frozen=True)
class Column:
    """A `name`, the `unit` in its header if any, its `cells`, and its `place` from 0."""

    name: str
    unit: str | None
    cells: tuple[Cell, ...]
    place: int


@dataclass(frozen=True)
class Spreadsheet:
    """A table.

    Attributes:
        path: Its file.
        columns: All its columns, in order.
        lines: The line in the file of each row of data.
        decimal: The decimal mark, if it is known.
        options: Those that it was read with.
        aliases: Other names that columns may go by.
        skipped: The rows under the header that are no data.
        warnings: What had to be guessed, or may surprise its owner.
    """

    path: Path
    columns: tuple[Column, ...]
    lines: tuple[int, ...]
    decimal: str | None
    options: Options
    aliases: Aliases
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[str, ...] = ()

    def find(self, name: str) -> Column | None:
        """The column with this `name`, or this number from 1, if there is one.

        The name may add the unit of a column whose header has none, as in "Torque [kN*m]".
        """
        headings = [Heading(column.name, column.unit) for column in self.columns]
        places = places_of(name, headings, self.aliases)
        if len(places) > 1:
            numbers = " or ".join(str(place + 1) for place in places)
            raise InputError(
                f"{self.path} has {len(places)} columns named {name!r}; rename one, or ask for "
                f"it by its number, {numbers}"
            )
        if not places:
            return None
        column = self.columns[places[0]]
        asked_name, asked_unit = split_heading(name)
        if asked_unit and column.unit and not _same_unit(asked_unit, column.unit):
            raise InputError(
                f"{self.path} gives {column.name} in {column.unit}, but it is asked for as "
                f"{name!r}; leave the unit out"
            )
        if asked_unit and not column.unit:
            column = replace(column, unit=asked_unit)
        return column if column.name else replace(column, name=f"column {asked_name}")

    def column(self, name: str) -> Column:
        """Like `find`, but the column of that `name` must be there."""
        if found := self.find(name):
            return found
        names = [column.name for column in self.columns if column.name]
        remedy = suggestion(name, names) if names else "it has no header, so give a number"
        raise InputError(f"{self.path} has no column {quoted(name)}; {remedy}")

    def number(self, column: Column, row: int) -> float | None:
        """The number in a `column` and a `row` from 0, in the column's unit; None if blank."""
        cell = column.cells[row]
        if isinstance(cell, float) and math.isfinite(cell):
            return cell
        if is_blank(cell):
            return None
        try:
            return self._read(cell, column)
        except AmbiguousCommaError as error:
            raise self.refusal(
                column,
                row,
                f"{error}, or add {self.options.typed('decimal', ',')} if it is a decimal comma",
            ) from None
        except UnreadableValueError as error:
            raise self.refusal(column, row, f"{error}; mend the cell, or empty it") from None
        except InputError as error:
            raise self.refusal(column, row, str(error)) from None

    def _read(self, cell: Cell, column: Column) -> float:
        if isinstance(cell, Broken):
            raise InputError(cell.remedy)
        if isinstance(cell, Shown):
            number, unit = cell.number, cell.unit
        else:
            number, unit = split_number(str(cell), self.decimal)
        if not unit or unit == column.unit:
            return number
        if column.unit is None and unit != "%":
            raise InputError(f"put the unit in the header, as in {column.name} [mm]")
        return units.convert(number, unit, column.unit or "")

    def refusal(self, column: Column, row: int, reason: str) -> InputError:
        """The error that names the cell in a `column` and a `row` from 0, with a `reason`."""
        cell = quoted(str(column.cells[row]))
        return InputError(f"{self.path}, line {self.lines[row]}: {column.name} is {cell}: {reason}")

    def to_si(self, column: Column, unit: str) -> tuple[float, float]:
        """The factor and the offset that turn a `column`'s numbers into the SI `unit`."""
        try:
            if unit and not column.unit:
                raise InputError("it has no unit")
            return units.conversion(column.unit or "", unit)
        except InputError as error:
            example = f"{column.name} [{units.display_unit(unit) or '-'}]"
            raise InputError(
                f"{self.path}, column {column.name}: {error}; head it like {example}"
            ) from None

    @property
    def remarks(self) -> list[str]:
        """The warnings, and a sentence that counts and names the skipped rows."""
        return [*self.warnings, *skipped_remark(self.path, self.skipped)]


def skipped_remark(path: Path, skipped: Sequence[Skipped]) -> list[str]:
    """A sentence on the rows of the file `path` that were `skipped`, if any were."""
    if not skipped:
        return []
    count = "1 row was" if len(skipped) == 1 else f"{len(skipped)} rows were"
    return [f"{path.name}: {count} skipped: {first_few(skipped)}"]


def first_few(entries: Sequence[object]) -> str:
    """The first `entries` for a message, and how many more there are.

    >>> first_few(range(1, 13))
    '1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 2 more'
    """
    more = f" and {len(entries) - _MOST_NAMED} more" if len(entries) > _MOST_NAMED else ""
    return ", ".join(map(str, entries[:_MOST_NAMED])) + more


def _same_unit(first: str, second: str) -> bool:
    try:
        return first == second or math.isclose(units.convert(1.0, first, second), 1.0)
    except InputError:
        return False
