"""Contact forces, leakage and friction of a pump's pistons over a turn."""

import math
from functools import partial

import numpy as np

from models.pump.piston import Cycle, Piston
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import enter_closed
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.piston import plots
from notchwork.kinds.pump.piston.film import ENTRIES, results_of, solve_film
from notchwork.kinds.pump.piston.keys import PistonCase, build_piston
from notchwork.kinds.pump.unchecked import skip_unmodelled

_LARGEST_BEARING_NUMBER = 0.1  # up to which the closed form can do without cavitation
_LEAST_TWO_POINT_SHARE = 0.95  # of the delivery stroke


def calculate(case: PistonCase, sheet: Sheet) -> None:
    """Enter the contact forces and the losses over a turn."""
    piston = build_piston(case)
    warn_of_temperature(case, sheet, about="leakage")
    closed = piston.cycle()
    cycles = {"closed form": closed}
    enter_closed(sheet, ENTRIES, results_of(closed))
    sheet.add(
        "two_point_share", "Share of the delivery stroke with both contacts", closed.two_point_share
    )
    sheet.exhibits.add_chart("contact_forces", partial(plots.contact_forces, cycles), main=True)
    _warn_of_model_limits(case, sheet, piston)
    sheet.note(
        "The closed form is of first order in the tilt, and is used at full tilt, as in the paper."
    )
    _check_film(case, sheet)
    if sheet.with_fem:
        cycles["FEM"] = solve_film(case, sheet, piston)
    _warn_of_lost_contact(sheet, piston, cycles.get("FEM", closed))


def _check_film(case: PistonCase, sheet: Sheet) -> None:
    """Both methods start from a piston that touches, so neither gives it a least film."""
    sheet.checks.add(
        "piston_film",
        "Least film around a piston",
        demand=case.roughness,
        capacity=None,
        unit="m",
        basis="published",
        failure="The pistons rub in their cylinders",
        advice="",
        doubts=["the model has each piston rub on its cylinder, so wear sets the limit"],
    )
    skip_unmodelled(sheet, ["piston_wear", "seizure"])


def _warn_of_model_limits(case: PistonCase, sheet: Sheet, piston: Piston) -> None:
    machine = piston.machine
    shortest = piston.gap(machine.full_pressure_angle)
    flow_per_width = shortest.leakage / (math.tau * shortest.radius)
    top_speed = abs(float(machine.velocity(math.pi / 2)))
    warn_if_turbulent(case, sheet, flow_per_width, top_speed * case.clearance, about="leakage")
    number = machine.bearing_number(machine.piston_radius, case.clearance)
    if not sheet.with_fem and number > _LARGEST_BEARING_NUMBER:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the bearing number 6μω(R/C)²/p is {number:.2g}, but the closed form leaves out "
            f"cavitation and the wedge's friction, which count above "
            f"about {_LARGEST_BEARING_NUMBER}; use FEM",
            about="friction_power",
        )


def _warn_of_lost_contact(sheet: Sheet, piston: Piston, cycle: Cycle) -> None:
    """Warn if a contact that is kept closed must pull during delivery."""
    machine, share = piston.machine, cycle.two_point_share
    if piston.free:
        loaded = np.isclose(machine.cylinder_pressure(cycle.angles), machine.pressure)
        if cycle.end_force[loaded].min() < 0:
            sheet.warn(
                Code.MODEL_LIMIT,
                "the film lifts the piston's end off the wall under full pressure. Only the mouth "
                "is free, so the end is kept in contact, and the forces and losses are rough",
                about="friction_power",
            )
    elif share < _LEAST_TWO_POINT_SHARE:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film lifts the piston off a contact in about {10 * round(10 - 10 * share)} % of "
            "delivery, so friction is overstated and leakage understated; "
            'set piston_contact = "free"',
            about="friction_power",
        )
