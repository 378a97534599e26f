"""A piston's slipper on the swash plate."""

import math
from functools import partial
from typing import TYPE_CHECKING, Annotated

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.checks import require_at_least, require_at_most
from geometry.parts.films import CircularPad
from models.pump.pads import Circle
from models.pump.restrictors import Restrictor, Style
from models.pump.settling import Rest, State, arc
from models.pump.slipper import Slipper
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import Quantity, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.pump import keys
from notchwork.kinds.pump.entries import Entry, check_refill, enter_closed, show_pressure
from notchwork.kinds.pump.floating import Floating, place_of, plane, turning
from notchwork.kinds.pump.keys import Bore, FedCase, Friction, MachineCase, Size, Thickness
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ENTRIES = {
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
_SMALLEST_BORE = 1e-4  # m


class SlipperCase(FedCase, MachineCase):
    """The keys of a slipper."""

    pocket_ratio: Annotated[float, Quantity("", "0.78", 0.05, 0.99)] = key(
        "a, the pocket's radius over slipper_radius"
    )
    slipper_radius: Size = assumed(
        "R2, of its face",
        "0.615 piston_diameter, midway between what floats and what fits in the paper's pump",
        lambda case: 0.615 * case["piston_diameter"],
    )
    slipper_restrictor: Style = assumed(
        '"capillary" or "orifice"', "an orifice", lambda _: "orifice"
    )
    slipper_restrictor_diameter: Bore | None = key("by default sized for slipper_design_film", None)
    slipper_design_film: Thickness | None = key(
        "the film wanted; by default that of least loss", None
    )
    ball_radius: Size = assumed(
        "of its joint", "0.35 piston_diameter", lambda case: 0.35 * case["piston_diameter"]
    )
    ball_friction: Friction = assumed("λs, in the joint", "the paper's", lambda _: 0.02)
    tilting_moment: Annotated[float, Quantity("N*m", "0.02 N*m", 0, 1e5)] = key(
        "beside the joint's friction, such as that of the slipper's centrifugal force", 0.0
    )


def build(case: SlipperCase) -> tuple[Slipper, Restrictor | None]:
    """The model and its restrictor. None can be sized for a slipper that does not float."""
    radius, diameter = case.slipper_radius, case.slipper_restrictor_diameter
    room = case.pitch_radius * math.sin(math.pi / case.pistons)
    machine = case.machine()
    require_at_most("slipper_radius", radius, "half the pistons' spacing", room)
    if diameter and case.slipper_design_film:
        raise InputError(
            f"slipper_design_film is {format_quantity(case.slipper_design_film, 'm')}, but "
            "slipper_restrictor_diameter sets the film; remove one of them"
        )
    if case.slipper_design_film:
        require_at_least(
            "slipper_design_film", case.slipper_design_film, "twice roughness", 2 * case.roughness
        )
    pad = Circle(radius, case.pocket_ratio * radius)
    slipper = Slipper(machine, pad, case.ball_radius, case.ball_friction)
    bore = case.bore(case.slipper_restrictor, diameter)
    if diameter:
        return slipper, bore
    if slipper.balance_ratio <= 1:
        return slipper, None
    film = case.slipper_design_film or max(slipper.best_film, 2 * case.roughness)
    return slipper, bore.sized(slipper.flow(film), case.pressure - slipper.pocket_pressure)


def _friction(case: SlipperCase, slipper: Slipper, viscous: float, contact: float) -> float:
    rubbing = case.pistons / 2 * case.contact_friction * contact * slipper.sliding_speed
    return viscous + rubbing + slipper.ball_power


def _lying_flat(case: SlipperCase, slipper: Slipper, bore: Restrictor | None) -> dict[str, float]:
    """The slipper leaks through the roughness, which carries what the pocket cannot."""
    film, supply = case.roughness, slipper.machine.pressure
    outflow = float(slipper.pad.outflow(film, case.viscosity))
    pocket = float(bore.pocket_pressure(supply, outflow)) if bore else supply
    contact = max(slipper.load - pocket * slipper.pad.effective_area, 0.0)
    return {
        "film": film,
        "least_film": film,
        "contact_force": contact,
        "leakage": case.pistons / 2 * pocket * outflow,
        "friction_power": _friction(case, slipper, slipper.viscous_power(film), contact),
    }


def closed_form(case: SlipperCase, slipper: Slipper, bore: Restrictor | None) -> dict[str, float]:
    """The results of a uniform film, which is no thinner than the roughness, and its tilt.

    A slipper that tilts onto its edge has no tilt and no contact force here.
    """
    film = slipper.film(bore) if bore else 0.0
    if film <= case.roughness:
        return _lying_flat(case, slipper, bore)
    values = {
        "film": film,
        "leakage": slipper.leakage(film),
        "friction_power": _friction(case, slipper, slipper.viscous_power(film), 0.0),
    }
    tilt = slipper.tilt(film, slipper.ball_moment + case.tilting_moment)
    if (least := film - tilt * slipper.pad.outer_radius) <= case.roughness:
        return values | {"least_film": case.roughness}
    return values | {"tilt": tilt, "least_film": least, "contact_force": 0.0}


def _film_problem(
    case: SlipperCase, slipper: Slipper, bore: Restrictor | None, position: Floats
) -> "fem.Film":
    """The slipper travels along x and turns, while its tilt keeps its direction."""
    fed = [fem.Pocket("pocket", case.pressure, bore.conductance, bore.exponent)] if bore else []
    return fem.Film(
        plane(position),
        case.viscosity,
        {"edge": 0.0} | ({} if bore else {"pocket": case.pressure}),
        fed,
        sliding=(-slipper.sliding_speed, 0.0),
        opposite=turning(case.speed),
        cavitation_pressure=case.cavitation_pressure,
    )


def _analyse(
    case: SlipperCase, sheet: Sheet, slipper: Slipper, bore: Restrictor | None, film: float
) -> None:
    radius = case.slipper_radius
    load = np.array([slipper.load, 0, slipper.ball_moment + case.tilting_moment])
    part = CircularPad(radius, slipper.pad.pocket_radius)
    problem = partial(_film_problem, case, slipper, bore)
    face = Floating(part, problem, load, arc(radius), case.roughness, np.array([film, 0, 0]))

    def read(rest: Rest, found: "fem.FilmSolution") -> dict[str, float]:
        flow = found.flows["pocket"]
        viscous = found.dissipation - found.pocket_pressures.get("pocket", case.pressure) * flow
        return place_of(rest) | {
            "leakage": case.pistons / 2 * flow,
            "friction_power": _friction(case, slipper, case.pistons * viscous, rest.contact.sum()),
        }

    sizes = {"tilt": 0.1 * film / radius, "contact_force": 0.01 * slipper.load}
    if not (finest := face.enter(sheet, _ENTRIES, read, sizes, _TROUBLES)):
        return
    rest, found = finest
    if rest.state == "touches":
        sheet.warn(
            Code.MODEL_LIMIT,
            f"by FEM, the slipper touches with {format_quantity(rest.contact.sum(), 'N', digits=3)}; "
            "it will wear, and fem_friction_power rests on contact_friction",
        )
    check_refill(sheet, found.refill, found.flows["pocket"])
    show_pressure(sheet, "slipper", "Slipper in mid-delivery, travelling to the right", found)


def _chart(slipper: Slipper, film: float, figure: "Figure", system: str) -> None:
    axes, best = figure.add_subplot(), slipper.best_film
    films = np.linspace(0.3 * min(best, film), max(2.5 * best, 1.1 * film), 150)
    total, viscous = np.transpose([(slipper.film_loss(h), slipper.viscous_power(h)) for h in films])
    for label, power in ("leakage", total - viscous), ("viscous friction", viscous), ("sum", total):
        axes.plot(express(films, "m", system), express(power, "W", system), label=label)
    axes.axvline(express(film, "m", system), color="k", linestyle=":", label="this case")
    axes.set(xlabel=axis_label("uniform film", "m", system), title="Loss in all slippers' films")
    axes.set_ylabel(axis_label("power", "W", system))
    axes.legend()


def _warn(sheet: Sheet, slipper: Slipper, values: dict[str, float]) -> None:
    if slipper.balance_ratio <= 1:
        text = (
            f"balance_ratio is {slipper.balance_ratio:.3g}, so pressure alone cannot float the "
            "slipper, and friction_power rests on contact_friction; raise slipper_radius"
        )
    elif values.get("contact_force"):
        text = "the film is within the roughness; raise slipper_restrictor_diameter"
    elif "tilt" not in values:
        text = (
            "the slipper tilts onto its edge, which the losses leave out; use FEM, or lower "
            "pocket_ratio or ball_friction"
        )
    elif values["least_film"] < values["film"] / 2:
        text = (
            "the tilt takes up over half the film, which the uniform film's losses ignore; use FEM"
        )
    else:
        return
    sheet.warn(Code.MODEL_LIMIT, f"by the closed forms, {text}")


def calculate(case: SlipperCase, sheet: Sheet) -> None:
    """Enter the slipper's balance, film and losses."""
    slipper, bore = build(case)
    keys.check_fluid(case, sheet)
    values = closed_form(case, slipper, bore)
    film, state = values["film"], "floats" if "tilt" in values else "touches"
    sheet.add("state", "State, by the closed forms", state)
    sheet.add("balance_ratio", "Lift at full pocket pressure, over the load", slipper.balance_ratio)
    enter_closed(sheet, _ENTRIES, values)
    sheet.add("restrictor_bore", "Restrictor's diameter", bore.diameter if bore else None, "m")
    sheet.add("best_film", "Film of least loss, at this pocket_ratio", slipper.best_film, "m")
    best = slipper.best_pocket_ratio(film)
    sheet.add("best_pocket_ratio", "The pocket_ratio of least loss, at this film", best)
    _warn(sheet, slipper, values)
    flow = values["leakage"] / (case.pistons / 2)
    if bore:
        sheet.warn_each(Code.MODEL_LIMIT, bore.doubts(flow))
        if bore.diameter < _SMALLEST_BORE:
            sheet.warn(
                Code.MODEL_LIMIT,
                f"restrictor_bore is {format_quantity(bore.diameter, 'm', digits=2)}, and one below 0.1 mm "
                "is hard to make and clogs; raise slipper_design_film",
            )
    rim = math.tau * slipper.pad.pocket_radius
    keys.check_laminar(case, sheet, flow / rim, slipper.sliding_speed * film)
    sheet.exhibits.add_chart("slipper_loss", partial(_chart, slipper, film))
    sheet.note("The film is that of mid-delivery. Half of the slippers are under load.")
    if sheet.with_fem:
        _analyse(case, sheet, slipper, bore, film)


EXAMPLE = {"pocket_ratio": 0.7838}
_SUMMARY = "Balance, film, tilt and losses of a pump's slippers"
KIND = Kind(
    __name__,
    _SUMMARY,
    SlipperCase,
    calculate,
    keys.EXAMPLE | EXAMPLE,
    main_results=("film", "least_film", "leakage", "friction_power"),
)
