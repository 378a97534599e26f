"""The usual calculation: forced response over the speed range, against the limits."""

from functools import partial, reduce

import numpy as np

from models.shaftline import iacs
from models.shaftline.response import Forcing, Response, ranges_above
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.kinds.driveline.shaft_line import plots
from notchwork.kinds.driveline.shaft_line.limits import Limits, section_modulus
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import spans

MOST_WORK = 1e11  # speeds × orders × stations³, which is about a minute


def _sweep(forcing: Forcing, low: float, high: float, steps: int, limits: Limits) -> Response:
    poles = forcing.poles((low + high) / 2)
    critical = np.divide.outer(np.abs(poles), forcing.orders)
    met = (critical >= low) & (critical <= high)
    for pole in poles[met.any(axis=1) & (-poles.real < 1e-7 * np.abs(poles))]:
        raise InputError(
            f"the mode at {abs(pole) / (2 * np.pi):.4g} Hz has no damping, and resonates within "
            "the speed range; give damping_ratio or a shaft's damping"
        )
    speeds, orders, size = steps + int(met.sum()), len(forcing.orders), len(forcing.line.mass)
    if speeds * orders * size**3 > MOST_WORK:
        raise InputError(
            f"{speeds} speeds (with resonances) × {orders} orders × ({size} stations)³ exceeds "
            f"{MOST_WORK:g}; lower speed_steps, engine.max_order or the shafts' elements"
        )
    return forcing.sweep(np.linspace(low, high, steps), limits.continuous)


def _response(machine: Machine, limits: Limits) -> Response:
    """A sliding clutch passes no vibration; below its locking speed it is stuck."""
    low, high = machine.speed_range
    locking = machine.drive.locking_speed if machine.drive else 0.0
    parts = [(machine.line, max(low, locking), high)]
    if low < locking * (1 - 1e-9):
        parts.append((machine.locked, low, locking * (1 - 1e-9)))
    density = machine.case.speed_steps / (high - low)
    found = (
        _sweep(machine.forcing(line), start, end, max(2, round(density * (end - start))), limits)
        for line, start, end in parts
    )
    return reduce(Response.merged, found)


def enter_response(machine: Machine, limits: Limits, sheet: Sheet) -> Response | None:
    """Enter each shaft's worst vibratory torque and stress, and the speeds to avoid."""
    case = machine.case
    if not case.shafts or not machine.forcing(machine.line).sources:
        sheet.note("For a forced response, give an engine or a propeller's excitation.")
        return None
    response = _response(machine, limits)
    speeds, torques = response.speeds, response.torques
    used = torques / limits.continuous(speeds)
    limited = np.isfinite(limits.continuous(speeds[:1])[0])
    for place, keys in enumerate(case.shafts):
        name, top = keys.label, torques[:, place].max()
        sheet.add(f"torque.{name}", "Highest forced vibratory torque", top, "N*m")
        if modulus := section_modulus(keys):
            sheet.add(f"stress.{name}", "Its nominal shear stress", top / modulus, "Pa")
            if keys.shoulder_diameter:
                peak = limits.kts[place] * top / modulus
                sheet.add(f"peak_stress.{name}", "That times Kt", peak, "Pa")
        if limited[place]:
            worst = used[:, place].argmax()
            sheet.add(f"utilisation.{name}", "Highest share of its limit", used[worst, place])
            sheet.add(f"worst_speed.{name}", "Where that is", speeds[worst], "rad/s")
    if limited.any():
        _enter_verdict(machine, limits, response, sheet)
    else:
        sheet.note("No shaft has a limit, so that no speed is barred or cleared.")
    _remark_on_excitation(machine, sheet)
    sheet.exhibits.add_chart("response", partial(plots.response, machine, limits, response))
    return response


def _enter_verdict(machine: Machine, limits: Limits, response: Response, sheet: Sheet) -> None:
    speeds, shafts = response.speeds, machine.case.shafts
    used = response.torques / limits.continuous(speeds)
    passing = response.torques / limits.transient(speeds)
    barred = ranges_above(speeds, used.max(axis=1), 1)
    sheet.add("utilisation", "The highest of all shafts, in forced vibration", used.max())
    sheet.add("barred_from", "Speed ranges to avoid: starts", [r[0] for r in barred], "rad/s")
    sheet.add("barred_to", "Their ends", [r[1] for r in barred], "rad/s")
    for place, keys in enumerate(shafts):
        if not (over := ranges_above(speeds, used[:, place], 1)):
            continue
        text = f"{keys.label} reaches {used[:, place].max():.3g} times its limit, {spans(over)}"
        if keys.tensile_strength and over[-1][1] > iacs.HIGHEST_BARRED_RATIO * machine.rated_speed:
            text += "; IACS UR M68 allows no barred range above 0.8 of rated_speed"
        if (worst := passing[:, place].max()) > 1:
            text += f"; it is {worst:.3g} times the limit even for passing through"
        sheet.warn(Code.DESIGN, text, about=f"utilisation.{keys.label}")


def _remark_on_excitation(machine: Machine, sheet: Sheet) -> None:
    if machine.engine:
        known, (low, high) = machine.engine.gas_speeds, machine.speed_range
        if len(known) == 1:
            sheet.note("The gas pressure is taken to be the same at every speed.")
        elif low < known[0] * (1 - 1e-9) or high > known[-1] * (1 + 1e-9):
            sheet.warn(
                Code.OUT_OF_RANGE,
                f"the gas pressure is given {spans([(known[0], known[-1])])}, and held beyond",
                about="utilisation",
            )
    sheet.note("A vibratory torque is half the range of all orders together, in a healthy engine.")
