"""Users' tables of numbers: pressure curves, friction curves and torque records."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from notchwork.inputs import units
from notchwork.inputs.errors import InputError
from notchwork.inputs.spreadsheets import read_table

_MOST_FRICTION_ROWS = 200


class Wanted(NamedTuple):
    """A column's SI unit, and the limits of its numbers."""

    unit: str
    low: float
    high: float
    optional: bool = False


SPEED = Wanted("rad/s", 0, 1e5, optional=True)


def read_columns(
    path: Path, wanted: Mapping[str, Wanted], decimal: str | None
) -> tuple[dict[str, Floats], tuple[int, ...]]:
    """These columns in SI units, and each row's line in the file."""
    try:
        table = read_table(path, wanted, decimal)
    except InputError as error:
        remedy = "--decimal . or --decimal ,", 'decimal = "." or decimal = "," in the case'
        raise InputError(str(error).replace(*remedy)) from None
    found = {}
    for name, (unit, low, high, optional) in wanted.items():
        if optional and not table.find(name):
            continue
        column, example = table.column(name), f"{name} [{units.display_unit(unit) or '-'}]"
        try:
            if unit and not column.unit:
                raise InputError("it has no unit")
            factor, _ = units.conversion(column.unit or "", unit)
        except InputError as error:
            raise InputError(f"{path}, column {name}: {error}; head it like {example}") from None
        numbers = [table.number(column, row) for row in range(len(table.lines))]
        for line, number in zip(table.lines, numbers, strict=True):
            if number is None:
                raise InputError(f"{path}, line {line}: {name} is blank; fill it or drop the row")
            if not low <= number * factor <= high:
                limits = " and ".join(units.format_quantity(limit, unit) for limit in (low, high))
                raise InputError(
                    f"{path}, line {line}: {name} is {number:g}; it must lie between {limits}"
                )
        found[name] = factor * np.array(numbers, float)
    if len(table.lines) < 2:
        raise InputError(f"{path} has {len(table.lines)} rows under its header; give a curve")
    return found, table.lines


def pressure_curves(
    path: Path, strokes: int, decimal: str | None
) -> dict[float, tuple[Floats, Floats]]:
    """Crank angles and pressures over one cycle, for each speed in the table, or for 0."""
    wanted = {"angle": Wanted("rad", -13, 13), "pressure": Wanted("Pa", -1e6, 1e8), "speed": SPEED}
    columns, _ = read_columns(path, wanted, decimal)
    speeds, cycle, curves = columns.get("speed", 0 * columns["angle"]), strokes * np.pi, {}
    for speed in np.unique(speeds).tolist():
        rows = np.flatnonzero(speeds == speed)
        rows = rows[np.argsort(columns["angle"][rows], kind="stable")]
        angles, pressures = columns["angle"][rows], columns["pressure"][rows]
        where = f"{path} at {units.format_quantity(speed, 'rad/s')}" if speed else str(path)
        gaps = np.diff(angles, append=angles[0] + cycle)
        if gaps[-1] < -1e-6 or gaps.max() > np.radians(30.001):
            raise InputError(
                f"{where} runs from {np.degrees(angles[0]):g}° to {np.degrees(angles[-1]):g}°; "
                f"give one whole cycle of {180 * strokes}°, in steps of at most 30°"
            )
        if (gaps[:-1] == 0).any():
            twice = np.degrees(angles[np.argmin(gaps[:-1])])
            raise InputError(f"{where} has the angle {twice:g}° twice; keep one of the rows")
        peak = (angles[pressures.argmax()] + cycle / 2) % cycle - cycle / 2
        if np.ptp(pressures) and abs(peak) > np.pi / 3:
            raise InputError(
                f"{where} peaks at {np.degrees(angles[pressures.argmax()]):g}°; count the angle "
                "from the firing top dead centre"
            )
        curves[speed] = angles, pressures
    return curves


def friction_table(path: Path, decimal: str | None) -> tuple[Floats, Floats]:
    """Ascending slips from 0, and their coefficients."""
    wanted = {"slip": Wanted("rad/s", 0, 1e5), "friction": Wanted("", 1e-4, 2)}
    columns, lines = read_columns(path, wanted, decimal)
    if len(lines) > _MOST_FRICTION_ROWS:
        raise InputError(
            f"{path} has {len(lines)} rows, and the limit is {_MOST_FRICTION_ROWS}; "
            "smooth the curve and thin it out"
        )
    order = np.argsort(columns["slip"], kind="stable")
    slips = columns["slip"][order]
    if slips[0]:
        raise InputError(
            f"{path} starts at a slip of {units.format_quantity(slips[0], 'rad/s')}; "
            "add a row for a slip of 0, with the static friction"
        )
    if (repeats := np.flatnonzero(np.diff(slips) == 0)).size:
        line = lines[order[repeats[0] + 1]]
        raise InputError(f"{path}, line {line} repeats a slip; give one mean value for each")
    return slips, columns["friction"][order]
