"""The results of forced vibration, with all cylinders firing."""

from functools import partial

import numpy as np

from models.shaftline.response import Response
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.driveline.shaft_line import plots
from notchwork.kinds.driveline.shaft_line.limits import Limits, has_limit, section_modulus
from notchwork.kinds.driveline.shaft_line.machine import Machine
from notchwork.kinds.driveline.shaft_line.messages import rpm, spans

_ROUND_OFF = 1e-9
_NOTABLE_RISE = 1.25  # times the highest torque without the friction's slope
_NEGLIGIBLE = 1e-6  # of the highest torque of all shafts
_MOST_WARNINGS = 5


def enter_response(
    limits: Limits, response: Response, misfiring: Response | None, sheet: Sheet
) -> None:
    """Enter the forced vibration of each shaft.

    Args:
        limits: What the shafts may carry.
        response: What they do carry.
        misfiring: What they carry with the worst cylinder misfiring, for the plot.
        sheet: Takes the results.
    """
    machine = limits.machine
    used = response.torques / limits.continuous(response.speeds)
    for place, shaft in enumerate(machine.shafts):
        name = shaft.label
        highest = response.torques[:, place].max()
        sheet.add(f"torque.{name}", f"Highest forced torque in {name}", highest, "N*m")
        enter_peak("peak", "forced", machine, response, place, sheet)
        if shaft.damping or shaft.relative_damping:
            heat = response.losses[:, place].max()
            sheet.add(f"power_loss.{name}", f"Highest heat from damping in {name}", heat, "W")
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
            if machine.has_speeds:
                label = f"Worst speed for forced vibration in {name}"
                sheet.add(f"worst_speed.{name}", label, response.speeds[worst], "rad/s")
    if any(map(has_limit, machine.shafts)):
        sheet.add(
            "utilisation", "Utilisation by forced vibration alone (1 is the limit)", used.max()
        )
    _remark_on_engine(machine, sheet)
    sheet.note("A vibratory torque is half the range of all orders together.")
    if machine.has_speeds:
        chart = partial(plots.response, limits, response, misfiring)
        sheet.exhibits.add_chart("response", chart, main=True)


def enter_peak(
    prefix: str, state: str, machine: Machine, response: Response, place: int, sheet: Sheet
) -> None:
    """Enter the speed at which a shaft's torque is highest, and its largest order there.

    Args:
        prefix: The first word of the results' names.
        state: The word that their labels have for this vibration.
        machine: The line.
        response: Its vibration.
        place: That of the shaft.
        sheet: Takes the results.
    """
    if not machine.has_speeds:
        return
    name = machine.shafts[place].label
    row = response.torques[:, place].argmax()
    order = machine.forcing(machine.line).orders[response.harmonics[row, place].argmax()]
    label = f"Speed of the highest {state} torque in {name}"
    sheet.add(f"{prefix}_speed.{name}", label, response.speeds[row], "rad/s")
    label = f"Largest order in the highest {state} torque in {name}"
    sheet.add(f"{prefix}_order.{name}", label, order or None)


def enter_sliding_response(limits: Limits, usual: Response, whole: Response, sheet: Sheet) -> None:
    """Enter the forced vibration with the friction's slope as a damper, which may be negative.

    Args:
        limits: What the shafts may carry.
        usual: The response without that damper.
        whole: The response with it, at all stable speeds of sliding.
        sheet: Takes the results.
    """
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
            f"the friction's slope raises the forced torque in "
            f"{limits.machine.shafts[place].label} to "
            f"{format_quantity(highest[place], 'N*m')} at {rpm(speed)}",
            about="sliding_utilisation",
        )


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
    frequencies = np.concatenate([line.modes.frequencies for line in machine.lines])
    critical = np.outer(1 / dropped, frequencies)
    resonant = dropped[((critical >= low) & (critical <= high)).any(axis=1)]
    if resonant.size:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"engine.max_order leaves out order {resonant[0]:g}, which resonates within the speed "
            f"range; raise it to {max(resonant[-1], 1):g}",
            about="utilisation",
        )
