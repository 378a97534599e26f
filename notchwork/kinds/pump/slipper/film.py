"""The slipper's film by FEM."""

from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import CircularPad
from models.pump.restrictors import Restrictor
from models.pump.settling import Rest, arc
from models.pump.slipper import Slipper
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, show_pressure, warn_of_refill
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.slipper.keys import SlipperCase

ENTRIES = {
    "film": Entry("Film at the centre", "m"),
    "tilt": Entry("Tilt of the slipper", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
    "leakage": Entry("Leakage of all slippers", "m^3/s"),
    "friction_power": Entry("Friction loss of all slippers", "W"),
}


def _film_problem(
    case: SlipperCase, slipper: Slipper, restrictor: Restrictor | None, position: Floats
) -> "fem.Film":
    """The slipper travels along x and turns, while its tilt keeps its direction."""
    fed = (
        [fem.Pocket("pocket", case.pressure, restrictor.conductance, restrictor.exponent)]
        if restrictor
        else []
    )
    return fem.Film(
        plane(position),
        case.viscosity,
        {"edge": 0.0} | ({} if restrictor else {"pocket": case.pressure}),
        fed,
        sliding=(-slipper.sliding_speed, 0.0),
        opposite=turning(case.speed),
        cavitation_pressure=case.cavitation_pressure,
    )


def solve_film(
    case: SlipperCase, sheet: Sheet, slipper: Slipper, restrictor: Restrictor | None, film: float
) -> None:
    """Enter the slipper's rest and losses by FEM, sought from a parallel `film` [m]."""
    radius = case.slipper_radius
    load = np.array([slipper.load, 0, slipper.ball_moment + case.tilting_moment])
    part = CircularPad(radius, slipper.pad.pocket_radius)
    problem = partial(_film_problem, case, slipper, restrictor)
    face = Floating(part, problem, load, arc(radius), case.roughness, np.array([film, 0, 0]))

    def read(rest: Rest, found: "fem.FilmSolution") -> dict[str, float]:
        flow = found.flows["pocket"]
        viscous = found.dissipation - found.pocket_pressures.get("pocket", case.pressure) * flow
        return place_of(rest) | {
            "leakage": case.pistons / 2 * flow,
            "friction_power": slipper.friction_power(
                case.pistons * viscous, rest.contact.sum(), case.contact_friction
            ),
        }

    floors = {"tilt": 0.1 * film / radius, "contact_force": 0.01 * slipper.load}
    if not (finest := face.enter(sheet, ENTRIES, read, floors)):
        return
    _, found = finest
    warn_of_refill(sheet, found.refill, found.flows["pocket"], about="fem_least_film")
    if found.flows["pocket"] < 0:
        sheet.warn(
            Code.MODEL_LIMIT,
            "the leakage by FEM is negative, since sliding drags more fluid into the pocket than "
            "its pressure drives out, and that flows back to the cylinder",
            about="fem_leakage",
        )
    show_pressure(sheet, "slipper", "Slipper in mid-delivery, travelling to the right", found)
