"""Reads a measured series or a curve into SI units, and checks its samples before they are used."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables import screening
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.reading import open_table
from notchwork.inputs.tables.samples import SampleReader
from notchwork.inputs.tables.screening import Mask
from notchwork.inputs.tables.table import Column, Spreadsheet, first_few, skipped_remark
from notchwork.inputs.tables.workbooks import too_many_rows
from notchwork.inputs.units import format_quantity

_MOST_DAMAGED = 0.2  # share of the samples
Repair = Literal["refuse", "leave out", "bridge"]
"""What is done about a bad sample. To bridge is to interpolate over a few, and leave out more."""


class Channel(NamedTuple):
    """A column that is wanted.

    Attributes:
        column: Its name or its number from 1, perhaps with a unit, as in "3 [kN*m]".
        unit: Its SI unit. None takes the numbers as they are, as of a count.
        low: The least value that it may have, in that unit.
        high: The greatest.
        is_optional: Whether the table may lack it.
        aliases: A pattern for other names that it goes by, in small letters with underscores.
        role: A "counter" must not start again. An "axis" may, and is no signal that could have
            outliers. A "vibration" is also checked for clipping.
    """

    column: str
    unit: str | None
    low: float
    high: float
    is_optional: bool = False
    aliases: str = ""
    role: Literal["signal", "vibration", "counter", "axis"] = "signal"


@dataclass(frozen=True)
class Series:
    """The samples of a table.

    Attributes:
        values: Each channel's samples in SI units, by the key under which it was asked for.
        lines: Each sample's line in the file.
        warnings: What was guessed, and which samples were left out or bridged.
        notes: Which rows were no samples.
    """

    values: Mapping[str, Floats]
    lines: NDArray[np.int32]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def read_series(
    path: Path, channels: Mapping[str, Channel], options: Options, repair: Repair
) -> Series:
    """Read the `channels` from the table in `path`, with some `options`.

    Dropouts, overload codes and isolated outliers are dealt with as `repair` says, and named.
    """
    aliases = {channel.column: channel.aliases for channel in channels.values() if channel.aliases}
    file = open_table(path, [channel.column for channel in channels.values()], options, aliases)
    columns: dict[str, Column] = {}

    def choose(table: Spreadsheet) -> list[Column]:
        columns.update(_columns(table, channels))
        return list(columns.values())

    reader = SampleReader(file, choose)
    scales = {}
    for key, column in columns.items():
        unit = channels[key].unit
        if reader.is_clock(column):
            column = replace(column, unit="s")
        scales[key] = (1.0, 0.0) if unit is None else reader.first_rows.to_si(column, unit)
    arrays, lines = reader.read()
    if options.most_rows is not None and len(lines) > options.most_rows:
        raise too_many_rows(path, options)
    if len(lines) < 2:
        raise InputError(f"{path} has {len(lines)} rows under its header; give two or more")

    warnings = list(reader.warnings)
    if reader.cut_line:
        cut = f"{path.name}, line {reader.cut_line} is cut short"
        if repair == "refuse":
            raise InputError(f"{cut}; complete it and end it with a line break, or delete it")
        warnings.append(f"{cut}, and was left out")
    values = {}
    kept = np.ones(len(lines), dtype=bool)
    for (key, column), numbers in zip(columns.items(), arrays, strict=True):
        screen = _Screen(path, column.name, channels[key], lines, repair)
        kept &= ~screen.repair(numbers)
        factor, offset = scales[key]
        numbers *= factor
        numbers += offset
        screen.check(numbers)
        values[key] = numbers
        warnings += screen.warnings
    if not kept.all():
        values = {key: numbers[kept] for key, numbers in values.items()}
        lines = lines[kept]
    return Series(values, lines, tuple(warnings), tuple(skipped_remark(path, reader.skipped)))


def _columns(table: Spreadsheet, channels: Mapping[str, Channel]) -> dict[str, Column]:
    columns = {
        key: table.column(channel.column)
        for key, channel in channels.items()
        if not channel.is_optional or table.find(channel.column)
    }
    if len({column.place for column in columns.values()}) < len(columns):
        raise InputError(f"{table.path}: {' and '.join(columns)} need a column each; name them")
    return columns


class _Screen:
    """Checks one column, and words what it finds."""

    def __init__(
        self, path: Path, name: str, channel: Channel, lines: NDArray[np.int32], repair: Repair
    ) -> None:
        self._path = path
        self._name = name
        self._channel = channel
        self._lines = lines
        self._repair = repair
        self.warnings: list[str] = []

    def repair(self, numbers: Floats) -> Mask:
        """Bridge the bad `numbers` in place, or make them NaN. Returns those to leave out."""
        codes = screening.overload_codes(numbers, is_typed=self._repair == "refuse")
        causes = {
            "has no reading": ~np.isfinite(numbers),
            "holds a logger's code for a dropout or an overload": codes,
        }
        bad = np.logical_or.reduce(list(causes.values()))
        if self._channel.role in ("signal", "vibration") and self._repair != "refuse":
            jumps = np.zeros_like(bad)
            jumps[~bad] = screening.outliers(numbers[~bad] if bad.any() else numbers)
            causes["jumps far away from its neighbours"] = jumps
            bad |= jumps
        is_hopeless = self._repair == "refuse" or bad.mean() > _MOST_DAMAGED
        for cause, found in causes.items():
            if found.any():
                self._report(cause, found, numbers, is_hopeless=is_hopeless)
        numbers[bad] = np.nan
        if self._repair == "bridge" and bad.any():
            _bridge(numbers, bad)
        return np.isnan(numbers)

    def _report(self, cause: str, found: Mask, numbers: Floats, *, is_hopeless: bool) -> None:
        lines = self._lines[found]
        first = numbers[found][0]
        reading = f" ({first:g})" if np.isfinite(first) else ""
        where = f"line{'s' if len(lines) > 1 else ''} {first_few(lines.tolist())}"
        finding = f"{where}: {self._name} {cause}{reading}"
        if is_hopeless:
            raise InputError(f"{self._path}, {finding}; mend or delete those rows")
        outcome = "left out"
        if self._repair == "bridge":
            outcome += f"; gaps of up to {screening.LONGEST_GLITCH} samples were bridged"
        self.warnings.append(f"{self._path.name}, {finding}. Those readings were {outcome}")

    def check(self, values: Floats) -> None:
        """Refuse SI `values` that are out of bounds or count wrongly; warn if they are clipped."""
        channel = self._channel
        unit = channel.unit or ""
        if (outside := (values < channel.low) | (values > channel.high)).any():
            row = int(outside.argmax())
            low, high = (format_quantity(limit, unit) for limit in (channel.low, channel.high))
            raise InputError(
                f"{self._path}, line {self._lines[row]}: {self._name} is "
                f"{format_quantity(values[row], unit)}; it must lie between {low} and {high}"
            )
        known = ~np.isnan(values)
        if channel.role == "counter":
            steps = np.diff(values[known])
            if (steps < 0).any() and (steps > 0).any():
                row = np.flatnonzero(known)[1 + int((steps < 0).argmax())]
                raise InputError(
                    f"{self._path}, line {self._lines[row]}: {self._name} starts again, at "
                    f"{values[row]:g}; count on from the rows above, or keep one run in the file"
                )
        if channel.role == "vibration" and (flat := screening.clipped(values[known])).any():
            self.warnings.append(
                f"{self._path.name}, line {self._lines[known][flat.argmax()]}: {self._name} lies "
                f"flat at {format_quantity(values[known][flat][0], unit)} again and again, as if "
                "the instrument were overloaded; its true peaks may be higher"
            )


def _bridge(numbers: Floats, bad: Mask) -> None:
    """Interpolate, in place, over each short run of `bad` samples between two good ones."""
    edges = np.flatnonzero(np.diff(bad, prepend=False, append=False))
    for start, end in edges.reshape(-1, 2):
        if start > 0 and end < len(numbers) and end - start <= screening.LONGEST_GLITCH:
            numbers[start - 1 : end + 1] = np.linspace(
                numbers[start - 1], numbers[end], end - start + 2
            )
