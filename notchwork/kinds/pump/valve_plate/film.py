"""The valve plate's film by FEM."""

import math
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import ValvePlateFace
from models.pump.heating import Heat
from models.pump.settling import Rest
from models.pump.valve_plate import ValvePlate, position_of
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import show_pressure
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.heat import FLOORS, FemBalance, fem_warming, shares_of
from notchwork.kinds.pump.valve_plate.entries import (
    BALANCE,
    FILM,
    LOSSES,
    balance_of,
    warn_if_barely_held,
)
from notchwork.kinds.pump.valve_plate.keys import (
    ValvePlateCase,
)


def _film_problem(
    case: ValvePlateCase, plate: ValvePlate, position: Floats, viscosity: float
) -> "fem.Film":
    """The block turns over the plate, and the ring of ports has the cylinders' pressure."""

    def in_ports(points: Floats) -> Floats:
        return np.asarray(plate.machine.cylinder_pressure(np.arctan2(points[:, 1], points[:, 0])))

    pockets = [
        fem.Pocket(f"pocket_{number}", case.pressure, bore.conductance, bore.exponent)
        for number, _, bore in plate.pads
    ]
    return fem.Film(
        plane(position),
        viscosity,
        {"edge": 0.0, "ports": in_ports},
        pockets,
        sliding=turning(plate.machine.direction * case.speed),
        cavitation_pressure=case.cavitation_pressure,
    )


def solve_film(
    case: ValvePlateCase, sheet: Sheet, plate: ValvePlate, closed: Rest, rise: float
) -> None:
    """Enter the rest and the losses by FEM; the closed forms gave `closed` and a `rise` [K]."""
    shapes = {pad.number: pad.shape for pad in plate.pads}
    face = ValvePlateFace(
        plate.seal_radii, tuple(map(shapes.get, (1, 2, 3, 4))), case.transition_angle
    )
    given, load = closed.state == "given", plate.load(case.transition_angle)
    start = closed.position if given else position_of(case.design_film, 0, 0)
    problem = partial(_film_problem, case, plate)
    block = Floating(face, problem, load, plate.rim, case.roughness, start, plate.springs, given)
    directions: list[float] = []  # unwrapped, so that passing 0° between meshes is no jump

    def read(rest: Rest, found: "fem.FilmSolution") -> tuple[dict[str, float], Heat]:
        directions.append(rest.direction)
        leakage = -found.flows["edge"]
        torque = plate.machine.direction * found.friction_torque
        friction = plate.friction_power(rest, torque, case.contact_friction)
        values = {
            **place_of(rest),
            **balance_of(case, plate, rest, found.forces, load),
            **shares_of(plate.machine, leakage, friction),
            "tilt_direction": np.unwrap(directions)[-1],
            "leakage": leakage,
            "friction_power": friction,
        }
        return values, plate.heat(leakage, friction)

    floors = FLOORS | {
        "tilt": 0.1 * case.design_film / case.seal_outer_radius,
        "tilt_direction": math.pi,
        "contact_force": 0.01 * load[0],
        "balancing_offset": 0.1 * case.pitch_radius,
    }
    entries = (BALANCE if given else FILM) | LOSSES | fem_warming(case)
    if not (finest := block.enter(sheet, entries, read, FemBalance(case, rise), floors)):
        return
    rest, found = finest
    warn_if_barely_held(sheet, rest, load[0], by_fem=True)
    sense = "clockwise" if plate.machine.motor else "anticlockwise"
    show_pressure(sheet, "valve_plate", f"Valve plate; the block turns {sense}", found)
