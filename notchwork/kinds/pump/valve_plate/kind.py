"""The film between a pump's valve plate and its cylinder block."""

import math
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import ValvePlateFace
from models.pump.pads import EQUATIONS
from models.pump.settling import Rest, State, held_at
from models.pump.valve_plate import ValvePlate, position_of
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump import keys
from notchwork.kinds.pump.entries import Entry, check_refill, enter_closed, show_pressure
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.valve_plate import keys as valve_keys
from notchwork.kinds.pump.valve_plate.keys import ValvePlateCase, build, given_position

_FILM = {
    "film": Entry("Central film, h0", "m"),
    "tilt": Entry("Tilt of the block, α", "rad"),
    "tilt_direction": Entry("Thickest at, Φ", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
}
_BALANCE = {
    "force_balance": Entry("Lift over load"),
    "moment_balance": Entry("Moment about x over load"),
    "balancing_offset": Entry("Balancing support_offset", "m"),
}
_LOSSES = {
    "leakage": Entry("Leakage", "m^3/s"),
    "friction_power": Entry("Friction loss", "W"),
}
_TROUBLES: dict[State, str] = {
    "undetermined": "the film is undetermined, since fewer than three pads cannot hold the block's "
    "lift and two slopes. The balance and the losses are those of a parallel design_film, and may "
    "be far off; use FEM, add a pad, or give given_film",
    "lifts off": "the block lifts off, since the film's force exceeds the clamping force at any "
    "thickness; narrow the seal lands or raise spring_force",
    "unstable": "the block finds no stable place; change the pads or their restrictors",
}


def rest_of(case: ValvePlateCase, plate: ValvePlate) -> Rest:
    """The block's place by the closed forms."""
    if (position := given_position(case, plate)) is not None:
        return held_at("given", position, plate.rim)
    return plate.rest(case.design_film, case.roughness)


def _friction(case: ValvePlateCase, plate: ValvePlate, rest: Rest, viscous_torque: float) -> float:
    rubbing = case.contact_friction * float(rest.contact @ np.hypot(*rest.rim.T))
    return plate.machine.speed * (viscous_torque + rubbing)


def losses(case: ValvePlateCase, plate: ValvePlate, rest: Rest) -> dict[str, float]:
    """The closed forms' leakage and friction power; none if the block has no place."""
    if not rest.exists:
        return {}
    friction = _friction(case, plate, rest, plate.viscous_torque(rest.position))
    return {"leakage": plate.leakage(rest.position), "friction_power": friction}


def _balance(
    case: ValvePlateCase, plate: ValvePlate, rest: Rest, forces: Floats, load: Floats
) -> dict[str, float]:
    net = forces - plate.springs @ rest.position
    side = plate.piston_force * math.tan(case.swash_angle)
    return {
        "force_balance": net[0] / load[0],
        "moment_balance": net[2] / load[2],
        "balancing_offset": case.support_offset + (load[1] - net[1]) / side,
    }


def _warn(sheet: Sheet, method: str, rest: Rest, clamping: float) -> None:
    if rest.state in _TROUBLES:
        sheet.warn(Code.MODEL_LIMIT, f"{method}, {_TROUBLES[rest.state]}")
    elif rest.state == "touches":
        force = format_quantity(rest.contact.sum(), "N", digits=3)
        sheet.warn(
            Code.MODEL_LIMIT,
            f"{method}, the block touches the plate with {force}; "
            "it will wear, and friction_power rests on contact_friction. Enlarge the pads there",
        )
    elif rest.state == "floats" and (give := rest.give(0.001 * clamping)) > 0.05:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"{method}, the film is barely held: 0.1 % more clamping force changes it by "
            f"{100 * give:.0f} %, so it hangs on every dimension and assumption. Add a pad",
        )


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
        )
    if plate.pads:
        breaches = EQUATIONS["published"].out_of_range(plate.pads[0].shape.proportions)
        sheet.warn_each(Code.MODEL_LIMIT, [f"pads: {breach}" for breach in breaches])


def _film_problem(case: ValvePlateCase, plate: ValvePlate, position: Floats) -> "fem.Film":
    """The block turns over the plate, and the ring of ports has the cylinders' pressure."""

    def in_ports(points: Floats) -> Floats:
        return np.asarray(plate.machine.cylinder_pressure(np.arctan2(points[:, 1], points[:, 0])))

    pockets = [
        fem.Pocket(f"pocket_{number}", case.pressure, bore.conductance, bore.exponent)
        for number, _, bore in plate.pads
    ]
    return fem.Film(
        plane(position),
        case.viscosity,
        {"edge": 0.0, "ports": in_ports},
        pockets,
        sliding=turning(case.speed),
        cavitation_pressure=case.cavitation_pressure,
    )


def _analyse(case: ValvePlateCase, sheet: Sheet, plate: ValvePlate, closed: Rest) -> None:
    shapes = {pad.number: pad.shape for pad in plate.pads}
    face = ValvePlateFace(
        plate.seal_radii, tuple(map(shapes.get, (1, 2, 3, 4))), case.transition_angle
    )
    given, load = closed.state == "given", plate.load(case.transition_angle)
    start = closed.position if given else position_of(case.design_film, 0, 0)
    problem = partial(_film_problem, case, plate)
    block = Floating(face, problem, load, plate.rim, case.roughness, start, plate.springs, given)
    directions: list[float] = []  # unwrapped, so that passing 0° between meshes is no jump

    def read(rest: Rest, found: "fem.FilmSolution") -> dict[str, float]:
        directions.append(rest.direction)
        return {
            **place_of(rest),
            **_balance(case, plate, rest, found.forces, load),
            "tilt_direction": np.unwrap(directions)[-1],
            "leakage": -found.flows["edge"],
            "friction_power": _friction(case, plate, rest, found.friction_torque),
        }

    sizes = {
        "tilt": 0.1 * case.design_film / case.seal_outer_radius,
        "tilt_direction": math.pi,
        "contact_force": 0.01 * load[0],
        "balancing_offset": 0.1 * case.pitch_radius,
    }
    entries = (_BALANCE if given else _FILM) | _LOSSES
    if not (finest := block.enter(sheet, entries, read, sizes, _TROUBLES)):
        return
    rest, found = finest
    _warn(sheet, "by FEM", rest, load[0])
    check_refill(sheet, found.refill, found.flows["edge"])
    show_pressure(sheet, "valve_plate", "Valve plate; the block turns anticlockwise", found)


def calculate(case: ValvePlateCase, sheet: Sheet) -> None:
    """Enter the film, its balance and its losses."""
    plate = build(case)
    keys.check_fluid(case, sheet)
    sheet.warn_each(Code.MODEL_LIMIT, valve_keys.idle_keys(case))
    rest, load = rest_of(case, plate), plate.load()
    sheet.add("state", "State, by the closed forms", rest.state)
    _warn(sheet, "by the closed forms", rest, load[0])
    enter_closed(sheet, _FILM, {} if rest.state in _TROUBLES else place_of(rest))
    if rest.state in ("given", "undetermined"):
        forces = plate.forces(rest.position)
        enter_closed(sheet, _BALANCE, _balance(case, plate, rest, forces, load))
    enter_closed(sheet, _LOSSES, lost := losses(case, plate, rest))
    _enter_pads(case, sheet, plate, rest)
    number = plate.machine.bearing_number(case.pitch_radius, case.design_film)
    sheet.add("bearing_number", "S0, wedge pressures over the delivery pressure", number)
    if lost:
        sliding = case.speed * np.hypot(*rest.rim.T) * rest.films
        keys.check_laminar(
            case, sheet, lost["leakage"] / (math.tau * case.pitch_radius), sliding.max()
        )
    sheet.note("Loads are means over a turn. The film is h0 + α r cos(θ − Φ).")
    if sheet.with_fem:
        _analyse(case, sheet, plate, rest)


_SUMMARY = "Film, leakage and friction between a pump's valve plate and its cylinder block"
KIND = Kind(
    __name__,
    _SUMMARY,
    ValvePlateCase,
    calculate,
    keys.EXAMPLE | valve_keys.EXAMPLE,
    main_results=("film", "least_film", "leakage", "friction_power"),
)
