"""The slipper's film by FEM."""

from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import CircularPad
from models.pump.heating import Heat
from models.pump.restrictors import Restrictor
from models.pump.settling import Rest, arc
from models.pump.slipper import Slipper
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, show_pressure
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.heat import FLOORS, SHARES, FemBalance, fem_warming, shares_of
from notchwork.kinds.pump.slipper.keys import SlipperCase

ENTRIES = {
    "film": Entry("Film at the centre", "m"),
    "tilt": Entry("Tilt of the slipper", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
    "leakage": Entry("Leakage of all slippers", "m^3/s"),
    "friction_power": Entry("Friction loss of all slippers", "W"),
    **SHARES,
}


def _film_problem(
    case: SlipperCase,
    slipper: Slipper,
    restrictor: Restrictor | None,
    position: Floats,
    viscosity: float,
) -> "fem.Film":
    """The slipper travels along x and turns, while its tilt keeps its direction.

    A motor's slipper is the mirror image of a pump's, and so has the same film.
    """
    fed = (
        [fem.Pocket("pocket", case.pressure, restrictor.conductance, restrictor.exponent)]
        if restrictor
        else []
    )
    return fem.Film(
        plane(position),
        viscosity,
        {"edge": 0.0} | ({} if restrictor else {"pocket": case.pressure}),
        fed,
        sliding=(-slipper.sliding_speed, 0.0),
        opposite=turning(case.speed),
        cavitation_pressure=case.cavitation_pressure,
    )


def solve_film(
    case: SlipperCase,
    sheet: Sheet,
    slipper: Slipper,
    restrictor: Restrictor | None,
    film: float,
    rise: float,
) -> None:
    """Enter the rest and the losses by FEM, sought from a parallel `film` [m] and a `rise` [K]."""
    radius = case.slipper_radius
    load = np.array([slipper.load, 0, slipper.ball_moment + case.tilting_moment])
    part = CircularPad(radius, slipper.pad.pocket_radius)
    problem = partial(_film_problem, case, slipper, restrictor)
    face = Floating(part, problem, load, arc(radius), case.roughness, np.array([film, 0, 0]))

    def read(rest: Rest, found: "fem.FilmSolution") -> tuple[dict[str, float], Heat]:
        flow = found.flows["pocket"]
        viscous = found.dissipation - found.pocket_pressures.get("pocket", case.pressure) * flow
        leakage = case.pistons / 2 * flow
        friction = slipper.friction_power(
            case.pistons * viscous, rest.contact.sum(), case.contact_friction
        )
        losses = {"leakage": leakage, "friction_power": friction}
        values = place_of(rest) | losses | shares_of(slipper.machine, leakage, friction)
        return values, slipper.heat(rest.position[0], leakage, friction)

    floors = FLOORS | {"tilt": 0.1 * film / radius, "contact_force": 0.01 * slipper.load}
    entries = ENTRIES | fem_warming(case)
    if not (finest := face.enter(sheet, entries, read, FemBalance(case, rise), floors)):
        return
    _, found = finest
    if found.flows["pocket"] < 0:
        sheet.warn(
            Code.MODEL_LIMIT,
            "the leakage is negative because the slipper pumps: sliding drags more fluid under its "
            "leading edge than the pressure drives out, and the rest flows into the cylinder",
            about="fem_leakage",
        )
    show_pressure(sheet, "slipper", "Slipper in mid-stroke, travelling to the right", found)
