"""The vibration that the engine and the propeller force, over the speed range."""

from dataclasses import replace
from functools import partial, reduce

import numpy as np

from models.shaftline.drive import Drive
from models.shaftline.response import Forcing, Response
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line import plots
from notchwork.kinds.driveline.shaft_line.limits import Limits, has_limit, section_modulus
from notchwork.kinds.driveline.shaft_line.loading import Loading, Range, gaps
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm, spans

MOST_WORK = 1e11  # speeds × orders × stations³, which is about a minute
_LEAST_DAMPING_RATIO = 1e-7  # a mode with less counts as undamped
_ROUND_OFF = 1e-9
_NOTABLE_RISE = 1.25  # times the highest torque without the friction's slope
_NEGLIGIBLE = 1e-6  # of the highest torque of all shafts
_MOST_WARNINGS = 5


def _refuse_what_cannot_be_solved(forcing: Forcing, low: float, high: float, steps: int) -> None:
    poles = forcing.poles((low + high) / 2)
    critical = np.divide.outer(np.abs(poles), forcing.orders)
    is_met = (critical >= low) & (critical <= high)
    undamped = poles[is_met.any(axis=1) & (-poles.real < _LEAST_DAMPING_RATIO * np.abs(poles))]
    if undamped.size:
        raise InputError(
            f"the mode at {abs(undamped[0]) / (2 * np.pi):.4g} Hz has no damping, and resonates "
            "within the speed range; give damping_ratio or a shaft's damping"
        )
    speeds = steps + int(is_met.sum())
    orders, stations = len(forcing.orders), len(forcing.line.mass)
    if speeds * orders * stations**3 > MOST_WORK:
        raise InputError(
            f"{speeds} speeds (with resonances) × {orders} orders × ({stations} stations)³ exceeds "
            f"{MOST_WORK:g}; lower speed_steps, engine.max_order or the shafts' elements"
        )


def _steps(machine: Machine, start: float, end: float) -> int:
    """The share of speed_steps that falls to a part of the speed range."""
    low, high = machine.speed_range
    return max(2, round(machine.case.speed_steps * (end - start) / (high - low)))


def _sweep(forcing: Forcing, start: float, end: float, limits: Limits) -> Response:
    machine = limits.machine
    speeds = np.linspace(start, end, _steps(machine, start, end))
    if machine.engine:  # the gas pressure has a corner at each speed of its table
        corners = machine.engine.gas_speeds
        speeds = np.union1d(speeds, corners[(corners > start) & (corners < end)])
    return forcing.sweep(speeds, limits.allowed)


def _response(machine: Machine, limits: Limits) -> Response:
    """A sliding clutch passes no vibration; below its locking speed it is stuck."""
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    parts = [(machine.line, max(low, locking), high)]
    if low < (last_stuck := locking * (1 - _ROUND_OFF)):
        parts.append((machine.locked, low, last_stuck))
    responses = []
    for line, start, end in parts:
        forcing = machine.forcing(line)
        _refuse_what_cannot_be_solved(forcing, start, end, _steps(machine, start, end))
        responses.append(_sweep(forcing, start, end, limits))
    return reduce(Response.merged, responses)


def enter_response(machine: Machine, limits: Limits, sheet: Sheet) -> Response:
    """Enter and return the forced vibration of a `machine`'s shafts, beside their `limits`."""
    response = _response(machine, limits)
    used = response.torques / limits.continuous(response.speeds)
    for place, shaft in enumerate(machine.case.shafts):
        name = shaft.label
        highest = response.torques[:, place].max()
        sheet.add(f"torque.{name}", f"Highest forced torque in {name}", highest, "N*m")
        if modulus := section_modulus(shaft):
            stress = highest / modulus
            sheet.add(f"stress.{name}", f"Highest forced nominal stress in {name}", stress, "Pa")
            if shaft.shoulder_diameter:
                label = f"Highest forced stress at the shoulder of {name}"
                sheet.add(f"peak_stress.{name}", label, limits.kts[place].value * stress, "Pa")
        if has_limit(shaft):
            worst = used[:, place].argmax()
            label = f"Utilisation by forced vibration in {name}"
            sheet.add(f"utilisation.{name}", label, used[worst, place])
            label = f"Worst speed for forced vibration in {name}"
            sheet.add(f"worst_speed.{name}", label, response.speeds[worst], "rad/s")
    if any(map(has_limit, machine.case.shafts)):
        sheet.add(
            "utilisation", "Utilisation by forced vibration alone (1 is the limit)", used.max()
        )
    _remark_on_engine(machine, sheet)
    sheet.note("A vibratory torque is half the range of all orders together, in a healthy engine.")
    chart = partial(plots.response, machine, limits, response)
    sheet.exhibits.add_chart("response", chart, main=True)
    return response


def at_highest_speed(machine: Machine, limits: Limits) -> Loading:
    """The most that a `machine` may see at max_speed, since elements put resonances too high."""
    high = machine.speed_range[1]
    beyond = np.array([high, high * (1 + machine.frequency_error + _ROUND_OFF)])
    response = machine.forcing(machine.line).sweep(beyond, limits.allowed)
    return Loading(beyond[:1], response.torques.max(axis=0, keepdims=True))


def enter_sliding_response(
    drive: Drive, limits: Limits, usual: Response, unstable: list[Range], sheet: Sheet
) -> list[Loading]:
    """Enter the forced vibration with the friction's slope as a damper, which may be negative.

    Args:
        drive: The line with its clutch.
        limits: What its shafts may carry.
        usual: The response without that damper.
        unstable: The ranges in which there is no steady response.
        sheet: Takes the results.

    Returns:
        The torques in each stable range of sliding.
    """
    machine = limits.machine
    low, high = machine.speed_range
    stable = gaps(unstable, max(low, drive.locking_speed), high)
    if not stable:
        return []
    forcing = replace(machine.forcing(drive.line), clutch_damping=drive.clutch_damping)
    parts = [_sweep(forcing, start, end, limits) for start, end in stable]
    whole = reduce(Response.merged, parts)
    used = whole.torques / limits.continuous(whole.speeds)
    if used.any():
        label = "Utilisation by forced vibration, with friction's slope"
        sheet.add("sliding_utilisation", label, used.max())
    highest, before = whole.torques.max(axis=0), usual.torques.max(axis=0)
    is_raised = highest > _NOTABLE_RISE * before + _NEGLIGIBLE * before.max()
    for place in np.flatnonzero(is_raised)[:_MOST_WARNINGS]:
        speed = whole.speeds[whole.torques[:, place].argmax()]
        sheet.warn(
            Code.DESIGN,
            f"the friction's slope raises the forced torque in {drive.line.shafts[place].name} to "
            f"{format_quantity(highest[place], 'N*m')} at {rpm(speed)}",
            about="sliding_utilisation",
        )
    return [Loading(part.speeds, part.torques) for part in parts]


def _remark_on_engine(machine: Machine, sheet: Sheet) -> None:
    if not machine.engine:
        return
    low, high = machine.speed_range
    known = machine.engine.gas_speeds
    if len(known) == 1:
        sheet.note("The gas pressure is taken to be the same at every speed.")
    elif low < known[0] * (1 - _ROUND_OFF) or high > known[-1] * (1 + _ROUND_OFF):
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"the gas pressure is given {spans([(known[0], known[-1])])}, and held beyond; "
            "give it for the whole speed range",
            about="utilisation",
        )
    dropped = machine.dropped_orders
    lines = [machine.line, machine.locked] if machine.drive else [machine.line]
    frequencies = np.concatenate([line.modes.frequencies for line in lines])
    critical = np.outer(1 / dropped, frequencies)
    resonant = dropped[((critical >= low) & (critical <= high)).any(axis=1)]
    if resonant.size:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"engine.max_order leaves out order {resonant[0]:g}, which resonates within the speed "
            f"range; raise it to {max(resonant[-1], 1):g}",
            about="utilisation",
        )
