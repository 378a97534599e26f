"""Measured torque: its size against the limit, and components that follow no order."""

from functools import partial

import numpy as np

from models.shaftline import spectrum
from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line import clutch_plots
from notchwork.kinds.driveline.shaft_line.clutch_plots import Circle
from notchwork.kinds.driveline.shaft_line.limits import Limits, names_behind_stress_limits
from notchwork.kinds.driveline.shaft_line.load_keys import MeasuredKeys
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import doubts_about, rpm
from notchwork.kinds.driveline.shaft_line.stretches import Stretch, read_record

_WORTH_FLAGGING = 0.05  # of the largest component of all records
_MOST_MAIN_ROWS = 8


def enter_diagnosis(limits: Limits, keys: MeasuredKeys, sheet: Sheet) -> None:
    """Enter the results of the records that `keys` name, and check them against `limits`."""
    machine = limits.machine
    case = machine.case
    strokes = keys.strokes or (case.engine.strokes if case.engine else 2)
    records = [read_record(record, strokes, case.decimal, sheet) for record in keys.records]
    stretches = [stretch for record in records for stretch in record.stretches]
    stretches.sort(key=lambda stretch: stretch.speed)
    speeds = [stretch.speed for stretch in stretches]
    torques = [float(np.ptp(stretch.torques)) / 2 for stretch in stretches]
    _enter_table(
        "Measured vibratory torque",
        sheet,
        measured_speeds=Column("Speed", speeds, "rad/s"),
        measured_torques=Column("Amplitude", torques, "N*m"),
    )
    _check_torque(limits, keys, speeds, torques, max(r.largest_swing for r in records), sheet)

    circles = _components(machine, keys, strokes, stretches)
    floor = _WORTH_FLAGGING * max((circle.amplitude for circle in circles), default=0.0)
    circles = [circle for circle in circles if circle.amplitude >= floor or not circle.stray]
    strays = [circle for circle in circles if circle.stray]
    _enter_table(
        "Measured components that follow no order",
        sheet,
        stray_speeds=Column("Speed", [circle.speed for circle in strays], "rad/s"),
        stray_frequencies=Column("Frequency", [circle.frequency for circle in strays], "Hz"),
        stray_torques=Column("Amplitude", [circle.amplitude for circle in strays], "N*m"),
    )
    _check_strays(strays, floor, sheet)
    sheet.note(
        "Records speak only for their own speeds. A self-excited component that happens to lie on "
        "an order is not flagged.",
        main=not case.inertias,
    )
    chart = partial(clutch_plots.circles, "Measured torque", circles, 2 / strokes)
    sheet.exhibits.add_chart("measured-circles", chart, main=bool(strays) or not case.inertias)


def _enter_table(title: str, sheet: Sheet, **columns: Column) -> None:
    """Enter each column as the result of that name, and all as a table."""
    for name, column in columns.items():
        sheet.add(name, f"{title}: {column.heading.lower()}", column.cells, column.unit)
    if rows := len(column.cells):
        is_main = rows <= _MOST_MAIN_ROWS
        sheet.exhibits.add_table(title, list(columns.values()), covers=columns, main=is_main)


def _components(
    machine: Machine, keys: MeasuredKeys, strokes: int, stretches: list[Stretch]
) -> list[Circle]:
    """Every component of the `stretches`, marked as stray if nothing known explains it."""
    orders = [2 / strokes, *keys.other_orders]
    fixed = list(keys.other_frequencies)
    if propeller := machine.case.propeller:
        orders.append(propeller.blades * machine.line.ratios[propeller.inertia])
    if clutch := machine.case.clutch:
        fixed.append(clutch.held_speed / (2 * np.pi))
    circles = []
    for speed, drift, step, torques in stretches:
        known = [order * speed / (2 * np.pi) for order in orders] + fixed
        duration = step * len(torques)
        tolerance = keys.speed_tolerance + drift
        circles += [
            Circle(speed, hertz, size, not spectrum.follows(hertz, known, duration, tolerance))
            for hertz, size in spectrum.components(torques, step)
        ]
    return circles


def _check_strays(strays: list[Circle], floor: float, sheet: Sheet) -> None:
    """Any component that follows no order fails, if it reaches the `floor` [N·m]."""
    largest = max(strays, key=lambda circle: circle.amplitude, default=Circle(0, 0, 0, False))
    sheet.checks.add(
        "measured_self_excitation",
        "Measured torque that follows no order",
        demand=largest.amplitude,
        capacity=floor,
        unit="N*m",
        basis="test",
        failure=f"The records point to self-excited vibration, at {largest.frequency:.3g} Hz "
        f"and {rpm(largest.speed)}",
        advice="Remove its cause, such as clutch friction that falls with slip. If it has a known "
        "source, list that in measured.other_orders or measured.other_frequencies",
        doubts=doubts_about(sheet, "measured_torques"),
    )


def _check_torque(
    limits: Limits,
    keys: MeasuredKeys,
    speeds: list[float],
    torques: list[float],
    largest_swing: float,
    sheet: Sheet,
) -> None:
    """Check the steady `torques`; the `largest_swing` [N·m] includes the unsteady parts."""
    machine = limits.machine
    labels = [shaft.label for shaft in machine.shafts]
    at = np.array(speeds)
    table = np.minimum(limits.by_torque(at), limits.by_stress(at))
    if keys.shaft:
        table = table[:, [labels.index(keys.shaft)]]
    elif keys.permissible_torque:
        table = table[:, []]
    # Where the shaft is not named, the lowest limit of all stands in for its own.
    capacities = table.min(axis=1, initial=keys.permissible_torque or np.inf)
    if not np.isfinite(capacities).any():
        text = "Give measured.permissible_torque, or a measured.shaft that has a limit."
        sheet.checks.skip("measured_torque", text, keys=["measured.permissible_torque"])
        return
    worst = int((np.array(torques) / capacities).argmax())
    demand, capacity = torques[worst], float(capacities[worst])
    required = machine.case.required_safety_factor
    doubts = doubts_about(sheet, "measured_torques")
    if table.shape[1]:
        doubts += doubts_about(sheet, *names_behind_stress_limits(machine))
    fails = required * demand > capacity
    is_unknown = fails and table.shape[1] > 1 and required * demand <= table[worst].max()
    if is_unknown:
        doubts.insert(0, "it is above some shaft's limit; say in measured.shaft which was measured")
    if not fails and required * largest_swing > capacities.max():
        swing = format_quantity(largest_swing, "N*m")
        doubts.append(f"the amplitude reaches {swing} where the speed is not steady")
    needed = format_quantity(required * demand, "N*m", rounding="up")
    sheet.checks.add(
        "measured_torque",
        "Measured vibratory torque",
        demand=demand,
        capacity=None if is_unknown else capacity,
        unit="N*m",
        basis="test",
        failure=f"The measured torque is {demand / capacity:.3g} times its limit at "
        + rpm(speeds[worst]),
        advice=f"Do not run near {rpm(speeds[worst])}, or choose a part whose permissible_torque "
        f"is {needed}",
        doubts=doubts,
    )
