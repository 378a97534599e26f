"""Cuts a measured record into stretches of steady speed."""

from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import records
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.tables.series import Channel, read_series
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line.curves import (
    TIME,
    TORQUE,
    chosen,
    enter_remarks,
    options_of,
)
from notchwork.kinds.driveline.shaft_line.load_keys import RecordKeys

_SPEED = Channel("speed", "rad/s", 0, 1e5, is_optional=True)
_LEAST_CYCLES = 8  # of the engine; neighbouring orders then lie 8 spectral lines apart
_LEAST_SAMPLES = 64
_DRIFT = 0.005  # how far a steady speed may stray from its mean
_GAP = 1.6  # usual time steps; a longer step breaks the record
_JITTER = 0.4  # of a time step, by which a sample may be early or late
_MOST_UNUSED = 0.25  # of a record's rows


class Stretch(NamedTuple):
    """Evenly spaced torques at a steady speed.

    Attributes:
        speed: The mean speed [rad/s].
        drift: The share by which the speed strays from that.
        step: The time between samples [s].
        torques: The samples [N·m].
    """

    speed: float
    drift: float
    step: float
    torques: Floats


class Record(NamedTuple):
    """A record's steady `stretches`, and the largest torque amplitude [N·m] anywhere in it."""

    stretches: list[Stretch]
    largest_swing: float


def _channels(record: RecordKeys) -> dict[str, Channel]:
    speed = _SPEED if record.speed else _SPEED._replace(aliases="engine_speed|drehzahl")
    return {
        "time": chosen(TIME, record.time_column),
        "torque": chosen(TORQUE._replace(role="vibration"), record.torque_column),
        "speed": chosen(speed, record.speed_column),
    }


def read_record(record: RecordKeys, strokes: int, decimal: str | None, sheet: Sheet) -> Record:
    """Read one record, and warn if it looks damaged or is mostly unsteady.

    Args:
        record: Its keys.
        strokes: Of the engine, 2 or 4.
        decimal: The decimal mark that the case gives for all its files, if any.
        sheet: Takes the warnings.
    """
    path = record.file
    series = read_series(path, _channels(record), options_of(record, decimal), "bridge")
    enter_remarks(series, "measured_torques", sheet)
    columns, lines = series.values, series.lines
    if ("speed" in columns) == (record.speed is not None):
        raise InputError(
            f"{path} needs either a column speed, or a speed in its record; give one. "
            "If the column has another name, give that as speed_column"
        )
    times, torques = columns["time"], columns["torque"]
    speeds = columns.get("speed", np.full(len(times), record.speed))
    steps = np.diff(times)
    usual_step = float(np.median(steps))
    if usual_step <= 0:
        raise InputError(f"{path}: time does not rise from row to row; sort it, or add digits")
    cycle_angle = strokes * np.pi
    breaks = 1 + np.flatnonzero((steps < 0) | (steps > _GAP * usual_step))
    found = []
    largest_swing = 0.0
    for unbroken in np.split(np.arange(len(times)), breaks):
        smooth = records.smoothed_speeds(speeds[unbroken], usual_step, strokes)
        window = records.samples_in_two_cycles(speeds[unbroken], usual_step, strokes)
        largest_swing = max(largest_swing, records.largest_swing(torques[unbroken], window))
        for rows in (unbroken[part] for part in records.steady_stretches(smooth, _DRIFT)):
            speed = float(speeds[rows].mean())
            first, last = times[rows[0]], times[rows[-1]]
            if len(rows) < _LEAST_SAMPLES or speed * (last - first) < _LEAST_CYCLES * cycle_angle:
                continue
            even, step = np.linspace(first, last, len(rows), retstep=True)
            offsets = np.abs(times[rows] - even)
            if offsets.max() > _JITTER * step:
                raise InputError(
                    f"{path}, line {lines[rows[offsets.argmax()]]}: time is not evenly spaced; "
                    "resample the record, or write time with more digits"
                )
            if (spike := records.spike(torques[rows])) is not None:
                sheet.warn(
                    Code.SUSPECT_DATA,
                    f"{path.name}, line {lines[rows[spike]]}: the torque of "
                    f"{format_quantity(torques[rows[spike]], 'N*m')} lies far outside the rest, "
                    "and can hide a vibration; if it is a dropout, delete the row",
                    about="measured_torques",
                )
            spread = float(np.ptp(records.smoothed_speeds(speeds[rows], usual_step, strokes)))
            found.append(Stretch(speed, spread / (2 * speed), float(step), torques[rows]))
    if not found:
        raise InputError(
            f"{path} has no unbroken stretch of {_LEAST_CYCLES} engine cycles and {_LEAST_SAMPLES} "
            f"rows at a speed steady within {100 * _DRIFT:g} %; record for longer at each speed"
            + "".join(f". {warning}" for warning in series.warnings)
        )
    unused = 1 - sum(len(stretch.torques) for stretch in found) / len(times)
    if unused > _MOST_UNUSED:
        sheet.warn(
            Code.SUSPECT_DATA,
            f"{100 * unused:.0f} % of {path.name} was left out: its speed is not steady there, "
            "or its time has gaps",
            about="measured_torques",
        )
    return Record(found, largest_swing)
