"""The valve plate's film by FEM."""

import math
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import ValvePlateFace
from models.pump.settling import Rest
from models.pump.valve_plate import ValvePlate, position_of
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import show_pressure, warn_of_refill
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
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


def solve_film(case: ValvePlateCase, sheet: Sheet, plate: ValvePlate, closed: Rest) -> None:
    """Enter the block's rest and losses by FEM; `closed` is its rest by the closed forms."""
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
            **balance_of(case, plate, rest, found.forces, load),
            "tilt_direction": np.unwrap(directions)[-1],
            "leakage": -found.flows["edge"],
            "friction_power": plate.friction_power(
                rest, found.friction_torque, case.contact_friction
            ),
        }

    floors = {
        "tilt": 0.1 * case.design_film / case.seal_outer_radius,
        "tilt_direction": math.pi,
        "contact_force": 0.01 * load[0],
        "balancing_offset": 0.1 * case.pitch_radius,
    }
    entries = (BALANCE if given else FILM) | LOSSES
    if not (finest := block.enter(sheet, entries, read, floors)):
        return
    rest, found = finest
    warn_if_barely_held(sheet, rest, load[0], by_fem=True)
    warn_of_refill(sheet, found.refill, found.flows["edge"], about="fem_least_film")
    show_pressure(sheet, "valve_plate", "Valve plate; the block turns anticlockwise", found)
