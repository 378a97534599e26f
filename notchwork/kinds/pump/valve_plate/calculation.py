"""The film between a pump's valve plate and its cylinder block, and its losses."""

import math

import numpy as np

from models.pump.heating import Heat, balance
from models.pump.pads import EQUATIONS
from models.pump.settling import Rest, held_at
from models.pump.valve_plate import ValvePlate
from notchwork.core.listings import Column
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.checks import Face, check_film, settle_disagreement
from notchwork.kinds.pump.entries import enter_closed, warn_of_rubbing
from notchwork.kinds.pump.floating import place_of
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.heat import WARMING, review_heat, shares_of, warming_of
from notchwork.kinds.pump.unchecked import skip_unmodelled
from notchwork.kinds.pump.valve_plate.advice import advice_for
from notchwork.kinds.pump.valve_plate.entries import (
    BALANCE,
    FILM,
    LOSSES,
    balance_of,
    warn_if_barely_held,
)
from notchwork.kinds.pump.valve_plate.film import solve_film
from notchwork.kinds.pump.valve_plate.keys import (
    ValvePlateCase,
    build_valve_plate,
    given_position,
    idle_keys,
)

_FEWEST_PISTONS = 5  # for which mean loads may stand for the true ones; a judgement
MAIN_RESULTS = "film", "least_film", "leakage", "friction_power", "temperature_rise"
_FACE = Face(
    "valve_plate_film",
    "Least film on the valve plate",
    "cylinder block",
    ("roughness", "support_offset"),
    MAIN_RESULTS,
)


def calculate(case: ValvePlateCase, sheet: Sheet) -> None:
    """Enter the film, its balance and its losses."""
    plate, rest, rise = run_block(case, build_valve_plate(case))
    warn_of_temperature(case, sheet, about="least_film")
    sheet.warn_each(Code.IDLE_INPUT, idle_keys(case))
    load = plate.load()
    sheet.add("state", "State of the film, closed form", rest.state)
    warn_if_barely_held(sheet, rest, load[0], by_fem=False)
    is_determined = rest.exists and rest.state != "undetermined"
    enter_closed(sheet, FILM, place_of(rest) if is_determined else {})
    if rest.state in ("given", "undetermined"):
        forces = plate.forces(rest.position)
        enter_closed(sheet, BALANCE, balance_of(case, plate, rest, forces, load))
    lost = losses(case, plate, rest)
    enter_closed(sheet, LOSSES | WARMING, lost and lost | warming_of(case, rise))
    _enter_pads(case, sheet, plate, rest)
    number = plate.machine.bearing_number(case.pitch_radius, case.design_film)
    sheet.add("bearing_number", "Bearing number: wedge over delivery pressure (S0)", number)
    if lost:
        sliding = case.speed * np.hypot(*rest.rim.T) * rest.films
        warn_if_turbulent(
            case,
            sheet,
            lost["leakage"] / (math.tau * case.pitch_radius),
            sliding.max(),
            about="least_film",
        )
    if case.pistons < _FEWEST_PISTONS:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"with only {case.pistons} pistons, the block's loads swing widely about the means "
            "that are used",
            about="least_film",
        )
    sheet.note("Loads are means over a turn. The film is h0 + α r cos(θ − Φ), with tilt α.")
    advice = advice_for(case, plate, rest)
    skip_unmodelled(sheet, ["pressure_ripple"])
    if sheet.with_fem:
        check_film(case, sheet, _FACE, advice)  # which stands if FEM breaks off
        solve_film(case, sheet, plate, rest, 0.0 if rest.state == "touches" else rise)
    elif rest.state == "undetermined":
        sheet.warn(
            Code.MODEL_LIMIT,
            "the film is undetermined, so the losses are those of a parallel design_film, and may "
            "be far off; use FEM, add a pad, or give given_film",
            about="leakage",
        )
    settle_disagreement(sheet, _FACE)
    review_heat(case, sheet, about="least_film")
    warn_of_rubbing(sheet, _FACE.noun)
    check_film(case, sheet, _FACE, advice)


def run_block(case: ValvePlateCase, plate: ValvePlate) -> tuple[ValvePlate, Rest, float]:
    """The plate with its film's viscosity, the rest by the closed forms, and the rise [K]."""

    def solve(viscosity: float) -> tuple[tuple[ValvePlate, Rest], Heat]:
        warm = plate.with_viscosity(viscosity)
        rest = rest_of(case, warm)
        lost = losses(case, warm, rest)
        return (warm, rest), warm.heat(lost.get("leakage", 0.0), lost.get("friction_power", 0.0))

    (warm, rest), rise = balance(case.liquid(), solve)
    return warm, rest, rise


def rest_of(case: ValvePlateCase, plate: ValvePlate) -> Rest:
    """The block's place by the closed forms."""
    if (position := given_position(case, plate)) is not None:
        return held_at("given", position, plate.rim)
    return plate.rest(case.design_film, case.roughness)


def losses(case: ValvePlateCase, plate: ValvePlate, rest: Rest) -> dict[str, float]:
    """The closed forms' values of the `LOSSES`; none if the block has no place."""
    if not rest.exists:
        return {}
    friction = plate.friction_power(
        rest, plate.viscous_torque(rest.position), case.contact_friction
    )
    leakage = plate.leakage(rest.position)
    lost = {"leakage": leakage, "friction_power": friction}
    return lost | shares_of(plate.machine, leakage, friction)


def _enter_pads(case: ValvePlateCase, sheet: Sheet, plate: ValvePlate, rest: Rest) -> None:
    bores = [pad.restrictor.diameter for pad in plate.pads]
    sheet.add("restrictor_bores", "Bores of the pads' restrictors", bores, "m")
    ratios = None
    if rest.exists:
        ratios = [pressure / case.pressure for pressure in plate.pocket_pressures(rest.position)]
    sheet.add("pressure_ratios", "Pads' pocket pressures over the delivery pressure", ratios)
    if not plate.pads:
        return
    columns = [
        Column("Pad", [str(pad.number) for pad in plate.pads]),
        Column(f"Bore of the {case.restrictor}", bores, "m"),
        Column("Pocket over delivery pressure", ratios or [None] * len(bores)),
    ]
    covers = "restrictor_bores", "pressure_ratios"
    sheet.exhibits.add_table("Pads, by the closed forms", columns, covers=covers, main=True)
    if rest.exists:
        for pad, flow in zip(plate.pads, plate.pad_flows(rest.position), strict=True):
            doubts = (f"pad {pad.number}: {doubt}" for doubt in pad.restrictor.doubts(flow))
            sheet.warn_each(Code.MODEL_LIMIT, doubts, about="least_film")
    breaches = EQUATIONS["published"].out_of_range(plate.pads[0].shape.proportions)
    texts = (f"the pads' closed forms are extrapolated: {breach}" for breach in breaches)
    sheet.warn_each(Code.OUT_OF_RANGE, texts, about="pressure_ratios")
