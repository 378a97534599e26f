"""Users' tables of numbers: pressure curves and friction curves."""

from pathlib import Path

import numpy as np

from models.arrays import Floats
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs import units
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.options import Options
from notchwork.inputs.tables.series import Channel, Series, read_series
from notchwork.kinds.driveline.shaft_line.load_keys import FileKeys

_MOST_FRICTION_ROWS = 200
_PRESSURE = {
    "angle": Channel("angle", "rad", -13, 13, aliases="crank_angle", role="axis"),
    "pressure": Channel("pressure", "Pa", -1e6, 1e8, aliases="cylinder_pressure"),
    "speed": Channel("speed", "rad/s", 0, 1e5, is_optional=True),
}
_FRICTION = {
    "slip": Channel("slip", "rad/s", 0, 1e5, aliases="slip_speed", role="axis"),
    "friction": Channel("friction", "", 1e-4, 2, aliases="friction_coefficient|mu|μ"),
}
# Other names of a column of time. LabVIEW writes X_Value, and catman "Time 1 - ...".
_TIME_NAMES = r"x_value|(time|zeit)_\d+(_.*)?|t|zeit|timestamp|(elapsed|relative)_time"
TIME = Channel("time", "s", -1e10, 1e10, aliases=_TIME_NAMES, role="axis")
TORQUE = Channel("torque", "N*m", -1e12, 1e12, aliases="drehmoment")


def chosen(channel: Channel, column: str | None) -> Channel:
    """A `channel` from the `column` that the user names, which must then be there."""
    return channel._replace(column=column, aliases="", is_optional=False) if column else channel


def options_of(keys: FileKeys, decimal: str | None, most_rows: int | None = None) -> Options:
    """How to read the file that `keys` name.

    Args:
        keys: The table of keys that names the file.
        decimal: The decimal mark that the case gives for all its files, if any.
        most_rows: A longer file is refused.
    """
    return Options(keys.decimal or decimal, keys.sheet, most_rows=most_rows)


def enter_remarks(series: Series, about: str, sheet: Sheet) -> None:
    """Pass on to a `sheet` what was guessed or skipped in a `series`.

    Its warnings cast doubt on the result `about`, and on the checks that rest on that.
    """
    sheet.warn_each(Code.SUSPECT_DATA, series.warnings, about=about)
    for note in series.notes:
        sheet.note(f"{note}.", main=True)


def read_pressures(path: Path, keys: FileKeys, decimal: str | None) -> Series:
    """The table of cylinder pressure in `path`; the other arguments are those of `options_of`."""
    return read_series(path, _PRESSURE, options_of(keys, decimal), "refuse")


def read_friction(path: Path, keys: FileKeys, decimal: str | None) -> Series:
    """The table of friction in `path`; the other arguments are those of `options_of`."""
    return read_series(path, _FRICTION, options_of(keys, decimal, _MOST_FRICTION_ROWS), "refuse")


def pressure_curves(path: Path, series: Series, strokes: int) -> dict[float, tuple[Floats, Floats]]:
    """Crank angles [rad] and pressures [Pa] over one cycle, for each speed [rad/s] or for 0.

    Args:
        path: The file, for messages.
        series: What was read from it.
        strokes: Of the engine, 2 or 4.
    """
    columns = series.values
    speeds = columns.get("speed", 0 * columns["angle"])
    cycle = strokes * np.pi
    curves = {}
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


def friction_curve(path: Path, series: Series) -> tuple[Floats, Floats]:
    """Ascending slips [rad/s] from 0 and their coefficients, from the `series` in a `path`."""
    columns, lines = series.values, series.lines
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
