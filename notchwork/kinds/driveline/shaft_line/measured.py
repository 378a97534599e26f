"""The paper's diagnosis: components of measured torque that follow no order of the engine."""

from functools import partial
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import spectrum
from models.shaftline.records import smoothed_speeds, steady_stretches
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.clutch_plots import Circle
from notchwork.kinds.driveline.shaft_line.curves import SPEED, Wanted, read_columns
from notchwork.kinds.driveline.shaft_line.keys import MeasuredKeys, RecordKeys
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm

_COLUMNS = {"time": Wanted("s", -1e10, 1e10), "torque": Wanted("N*m", -1e12, 1e12), "speed": SPEED}
_LEAST_CYCLES = 8  # of the engine; neighbouring orders then lie 8 spectral lines apart
_LEAST_SAMPLES = 64
_DRIFT = 0.005  # how far a steady speed may stray from its mean
_WORTH_FLAGGING = 0.05  # of the largest component of all records


class Stretch(NamedTuple):
    """Evenly spaced torques at a steady speed, which strays by the share `drift`."""

    speed: float
    drift: float
    step: float
    torques: Floats


def _stretches(
    record: RecordKeys, strokes: int, decimal: str | None, sheet: Sheet
) -> list[Stretch]:
    path = record.file
    columns, lines = read_columns(path, _COLUMNS, decimal)
    if ("speed" in columns) == (record.speed is not None):
        raise InputError(f"{path} needs either a column speed, or a speed in its record; give one")
    times, torques = columns["time"], columns["torque"]
    speeds, steps = columns.get("speed", np.full(len(times), record.speed)), np.diff(times)
    if (usual := float(np.median(steps))) <= 0:
        raise InputError(f"{path}: time does not rise from row to row; sort it, or add digits")
    breaks, found = 1 + np.flatnonzero((steps < 0) | (steps > 1.6 * usual)), []
    for rows in np.split(np.arange(len(times)), breaks):
        for part in (
            rows[part]
            for part in steady_stretches(smoothed_speeds(speeds[rows], usual, strokes), _DRIFT)
        ):
            speed, duration = float(speeds[part].mean()), times[part[-1]] - times[part[0]]
            if len(part) < _LEAST_SAMPLES or speed * duration < _LEAST_CYCLES * strokes * np.pi:
                continue
            even, step = np.linspace(times[part[0]], times[part[-1]], len(part), retstep=True)
            if (offsets := np.abs(times[part] - even)).max() > 0.4 * step:
                raise InputError(
                    f"{path}, line {lines[part[offsets.argmax()]]}: time is not evenly spaced; "
                    "resample the record, or write time with more digits"
                )
            drift = float(np.ptp(smoothed_speeds(speeds[part], usual, strokes))) / (2 * speed)
            found.append(Stretch(speed, drift, float(step), torques[part]))
    if not found:
        raise InputError(
            f"{path} has no unbroken stretch of {_LEAST_CYCLES} engine cycles and {_LEAST_SAMPLES} "
            f"rows at a speed steady within {100 * _DRIFT:g} %; record for longer at each speed"
        )
    if (unused := 1 - sum(len(s.torques) for s in found) / len(times)) > 0.25:
        sheet.warn(
            Code.SUSPECT_DATA,
            f"{100 * unused:.0f} % of {path.name} was left out: its speed is not steady there, "
            "or its time has gaps",
            about="measured_torques",
        )
    return found


def _known(machine: Machine, keys: MeasuredKeys, strokes: int) -> tuple[list[float], list[float]]:
    """The orders and the fixed frequencies whose multiples have a known source."""
    orders, fixed = [2 / strokes, *keys.other_orders], list(keys.other_frequencies)
    if propeller := machine.case.propeller:
        orders.append(propeller.blades * machine.line.ratios[propeller.inertia])
    if clutch := machine.case.clutch:
        fixed.append(clutch.held_speed / (2 * np.pi))
    return orders, fixed


def enter_diagnosis(machine: Machine, keys: MeasuredKeys, sheet: Sheet) -> None:
    """Enter the components that nothing known explains, and the circle diagram."""
    case = machine.case
    strokes = keys.strokes or (case.engine.strokes if case.engine else 2)
    (orders, fixed), circles = _known(machine, keys, strokes), []
    stretches = [s for r in keys.records for s in _stretches(r, strokes, case.decimal, sheet)]
    stretches.sort(key=lambda stretch: stretch.speed)
    for speed, drift, step, torques in stretches:
        known = [order * speed / (2 * np.pi) for order in orders] + fixed
        duration, tolerance = step * len(torques), keys.speed_tolerance + drift
        circles += [
            Circle(speed, hertz, size, not spectrum.follows(hertz, known, duration, tolerance))
            for hertz, size in spectrum.components(torques, step)
        ]
    floor = _WORTH_FLAGGING * max((circle.amplitude for circle in circles), default=0.0)
    circles = [circle for circle in circles if circle.amplitude >= floor or not circle.stray]
    strays = [circle for circle in circles if circle.stray]
    sheet.add("measured_speeds", "Of each steady stretch", [s.speed for s in stretches], "rad/s")
    halves = [np.ptp(stretch.torques) / 2 for stretch in stretches]
    sheet.add("measured_torques", "Half the range of its torque", halves, "N*m")
    label = "Components that follow no order: speeds"
    sheet.add("stray_speeds", label, [circle.speed for circle in strays], "rad/s")
    sheet.add("stray_frequencies", "Their frequencies", [c.frequency for c in strays], "Hz")
    sheet.add("stray_torques", "Their amplitudes", [c.amplitude for c in strays], "N*m")
    sheet.note(
        "A self-excited component is not flagged at a speed where it happens to lie on an order."
    )
    if strays:
        top = max(strays, key=lambda circle: circle.amplitude)
        sheet.warn(
            Code.DESIGN,
            f"{len(strays)} measured components follow no order, the largest at "
            f"{top.frequency:.3g} Hz and {rpm(top.speed)}; one whose frequency ignores the speed "
            "points to self-excited vibration",
            about="stray_torques",
        )
    title = "Measured torque"
    sheet.exhibits.add_chart(
        "measured-circles", partial(clutch_plots.circles, title, circles, 2 / strokes)
    )
