"""Contact forces, leakage and friction of a pump's pistons over a turn."""

import math
from functools import partial

import numpy as np

from models.pump.piston import Cycle, Piston
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import best_number, enter_closed
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.heat import WARMING, review_heat, warming_of
from notchwork.kinds.pump.piston import plots
from notchwork.kinds.pump.piston.film import (
    ENTRIES,
    LARGEST_BEARING_NUMBER,
    bearing_number,
    results_of,
    solve_film,
)
from notchwork.kinds.pump.piston.keys import PistonCase, build_piston, run_piston
from notchwork.kinds.pump.unchecked import skip_unmodelled

_LEAST_TWO_POINT_SHARE = 0.95  # of the delivery stroke


def calculate(case: PistonCase, sheet: Sheet) -> None:
    """Enter the contact forces and the losses over a turn."""
    piston, closed, rise = run_piston(case, build_piston(case))
    warn_of_temperature(case, sheet, about="leakage")
    cycles = {"closed form": closed}
    values = results_of(piston.machine, closed) | warming_of(case, rise)
    enter_closed(sheet, ENTRIES | WARMING, values)
    label = "Mean friction on a piston under pressure"
    sheet.add("friction_force", label, closed.friction_force, "N")
    sheet.add(
        "two_point_share",
        "Share of the stroke under pressure with both contacts",
        closed.two_point_share,
    )
    sheet.exhibits.add_chart("contact_forces", partial(plots.contact_forces, cycles), main=True)
    _warn_of_model_limits(case, sheet, piston)
    sheet.note(
        "The closed form is of first order in the tilt, and is used at full tilt, as in the paper."
    )
    skip_unmodelled(sheet, ["seizure"])
    if sheet.with_fem:
        _check(case, sheet, piston)  # which stands if FEM breaks off
        cycles["FEM"] = solve_film(case, sheet, piston, closed, rise)
    _warn_of_lost_contact(sheet, piston, cycles.get("FEM", closed))
    review_heat(case, sheet, about="leakage")
    _check(case, sheet, piston)


def _check(case: PistonCase, sheet: Sheet, piston: Piston) -> None:
    """Both methods have a piston that rubs, so it has no least film, and only wear can pass it."""
    if case.permissible_pv:
        _check_wear(case, sheet, piston)
        skip_unmodelled(sheet, ["piston_film"])
        return
    skip_unmodelled(sheet, ["piston_wear"])
    force = max(best_number(sheet, name) or 0.0 for name in ("end_force", "mouth_force"))
    doubt = "the model starts from a piston that touches, and cannot show that a film carries it"
    if force:
        doubt = f"no film carries a piston, which rubs with {format_quantity(force, 'N', digits=3)}"
    sheet.checks.add(
        "piston_film",
        "Least film around a piston",
        demand=case.roughness,
        capacity=None,
        unit="m",
        basis="published",
        failure="The pistons rub in their cylinders",
        advice="",
        doubts=[f"{doubt}; give permissible_pv to check its wear instead"],
    )


def _check_wear(case: PistonCase, sheet: Sheet, piston: Piston) -> None:
    pv = sheet.evidence("fem_pv" if "fem_pv" in sheet.values else "pv")
    doubts = [*pv.doubts, *sheet.evidence("friction_power").doubts]
    doubts += sheet.evidence("leakage").doubts
    if not sheet.with_fem:
        doubts.append("the closed form of the contact forces is of first order in the tilt")
    elif bearing_number(piston) > LARGEST_BEARING_NUMBER:
        doubts.append(
            "in so viscous a film, forces across the plane of tilt count, but are left out"
        )
    sheet.checks.add(
        "piston_wear",
        "Wear of a piston (PV)",
        demand=pv.high,
        capacity=case.permissible_pv,
        unit="Pa*m/s",
        basis=pv.basis,
        failure="The pistons wear too fast",
        advice="Lower speed or pressure, or choose materials with a higher permissible_pv",
        doubts=doubts,
    )


def _warn_of_model_limits(case: PistonCase, sheet: Sheet, piston: Piston) -> None:
    machine = piston.machine
    shortest = piston.gap(machine.full_pressure_angle)
    flow_per_width = shortest.leakage / (math.tau * shortest.radius)
    top_speed = abs(float(machine.velocity(math.pi / 2)))
    warn_if_turbulent(case, sheet, flow_per_width, top_speed * case.clearance, about="leakage")
    number = bearing_number(piston)
    if not sheet.with_fem and number > LARGEST_BEARING_NUMBER:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the bearing number 6μω(R/C)²/p is {number:.2g}, but the closed form leaves out "
            f"cavitation and the wedge's friction, which count above "
            f"about {LARGEST_BEARING_NUMBER}; use FEM",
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
            "its loaded stroke, so friction is overstated and leakage understated; "
            'set piston_contact = "free"',
            about="friction_power",
        )
