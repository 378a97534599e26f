"""The slipper's film by FEM."""

from functools import partial

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import CircularPad
from models.pump.restrictors import Restrictor
from models.pump.settling import Rest, State, arc
from models.pump.slipper import Slipper
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import Entry, show_pressure, warn_of_refill
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.slipper.keys import SlipperCase

ENTRIES = {
    "film": Entry("Central film", "m"),
    "tilt": Entry("Tilt", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
    "leakage": Entry("Total leakage", "m^3/s"),
    "friction_power": Entry("Friction loss", "W"),
}
_TROUBLES: dict[State, str] = {
    "lifts off": "the slipper lifts off; lower tilting_moment, or widen the land",
    "unstable": "the slipper finds no stable place; lower tilting_moment, or widen the land",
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
    if not (finest := face.enter(sheet, ENTRIES, read, floors, _TROUBLES)):
        return
    rest, found = finest
    if rest.state == "touches":
        force = format_quantity(rest.contact.sum(), "N", digits=3)
        sheet.warn(
            Code.DESIGN,
            f"by FEM, the slipper touches with {force}; "
            "it will wear, and fem_friction_power rests on contact_friction",
            about="fem_friction_power",
        )
    warn_of_refill(sheet, found.refill, found.flows["pocket"])
    show_pressure(sheet, "slipper", "Slipper in mid-delivery, travelling to the right", found)
