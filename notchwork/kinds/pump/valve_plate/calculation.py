"""The film between a pump's valve plate and its cylinder block, and its losses."""

import math

import numpy as np

from models.pump.pads import EQUATIONS
from models.pump.settling import Rest, held_at
from models.pump.valve_plate import ValvePlate
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import enter_closed
from notchwork.kinds.pump.floating import place_of
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.valve_plate.entries import (
    BALANCE,
    FILM,
    LOSSES,
    TROUBLES,
    balance_of,
    warn_of_rest,
)
from notchwork.kinds.pump.valve_plate.film import solve_film
from notchwork.kinds.pump.valve_plate.keys import (
    ValvePlateCase,
    build_valve_plate,
    given_position,
    idle_keys,
)


def calculate(case: ValvePlateCase, sheet: Sheet) -> None:
    """Enter the film, its balance and its losses."""
    plate = build_valve_plate(case)
    warn_of_temperature(case, sheet)
    sheet.warn_each(Code.IDLE_INPUT, idle_keys(case))
    rest, load = rest_of(case, plate), plate.load()
    sheet.add("state", "State, by the closed forms", rest.state)
    warn_of_rest(sheet, rest, load[0], by_fem=False)
    enter_closed(sheet, FILM, {} if rest.state in TROUBLES else place_of(rest))
    if rest.state in ("given", "undetermined"):
        forces = plate.forces(rest.position)
        enter_closed(sheet, BALANCE, balance_of(case, plate, rest, forces, load))
    lost = losses(case, plate, rest)
    enter_closed(sheet, LOSSES, lost)
    _enter_pads(case, sheet, plate, rest)
    number = plate.machine.bearing_number(case.pitch_radius, case.design_film)
    sheet.add("bearing_number", "S0, wedge pressures over the delivery pressure", number)
    if lost:
        sliding = case.speed * np.hypot(*rest.rim.T) * rest.films
        warn_if_turbulent(
            case,
            sheet,
            lost["leakage"] / (math.tau * case.pitch_radius),
            sliding.max(),
            about="least_film",
        )
    sheet.note("Loads are means over a turn. The film is h0 + α r cos(θ − Φ).")
    if sheet.with_fem:
        solve_film(case, sheet, plate, rest)


def rest_of(case: ValvePlateCase, plate: ValvePlate) -> Rest:
    """The block's place by the closed forms."""
    if (position := given_position(case, plate)) is not None:
        return held_at("given", position, plate.rim)
    return plate.rest(case.design_film, case.roughness)


def losses(case: ValvePlateCase, plate: ValvePlate, rest: Rest) -> dict[str, float]:
    """The closed forms' leakage and friction power; none if the block has no place."""
    if not rest.exists:
        return {}
    friction = plate.friction_power(
        rest, plate.viscous_torque(rest.position), case.contact_friction
    )
    return {"leakage": plate.leakage(rest.position), "friction_power": friction}


def _enter_pads(case: ValvePlateCase, sheet: Sheet, plate: ValvePlate, rest: Rest) -> None:
    bores = [pad.restrictor.diameter for pad in plate.pads]
    sheet.add("restrictor_bores", "Restrictors' diameters, of the pads there are", bores, "m")
    pressures = plate.pocket_pressures(rest.position) if rest.exists else None
    ratios = None if pressures is None else np.divide(pressures, case.pressure)
    sheet.add("pressure_ratios", "Their pocket pressures over the delivery pressure", ratios)
    flows = plate.pad_flows(rest.position) if rest.exists else []
    for pad, flow in zip(plate.pads, flows, strict=False):
        sheet.warn_each(
            Code.MODEL_LIMIT,
            [f"pad {pad.number}: {doubt}" for doubt in pad.restrictor.doubts(flow)],
            about="least_film",
        )
    if plate.pads:
        breaches = EQUATIONS["published"].out_of_range(plate.pads[0].shape.proportions)
        sheet.warn_each(
            Code.OUT_OF_RANGE, [f"pads: {breach}" for breach in breaches], about="least_film"
        )
