"""The keys of a slipper, and the model that they describe."""

from typing import Annotated

from geometry.parts.checks import require_at_least, require_at_most
from models.pump.heating import Heat, balance
from models.pump.pads import Circle
from models.pump.restrictors import Restrictor, Style
from models.pump.slipper import Running, Slipper
from notchwork.core.schema import Quantity, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.keys import (
    MACHINE_EXAMPLE,
    Bore,
    Friction,
    LoadedCase,
    Size,
    Thickness,
)


class SlipperCase(LoadedCase):
    """The keys of a slipper."""

    pocket_ratio: Annotated[float, Quantity("", "0.78", 0.05, 0.99)] = key(
        "Radius of the slipper's pocket over slipper_radius (a)"
    )
    slipper_radius: Size = assumed(
        "Outer radius of the slipper's face (R2)",
        "0.615 piston_diameter, midway between what floats and what fits in the paper's pump",
        lambda case: 0.615 * case["piston_diameter"],
    )
    slipper_restrictor: Style = assumed(
        'Type of the restrictor that feeds a slipper: "capillary" or "orifice"',
        "an orifice",
        lambda _: "orifice",
    )
    slipper_restrictor_diameter: Bore | None = key(
        "Bore of a slipper's restrictor; by default sized for slipper_design_film",
        None,
        sample="0.15 mm",
    )
    slipper_design_film: Thickness | None = key(
        "Film for which a slipper's restrictor is sized; by default the film of least loss",
        None,
        sample="3 um",
    )
    ball_radius: Size = assumed(
        "Radius of the slipper's ball joint",
        "0.35 piston_diameter",
        lambda case: 0.35 * case["piston_diameter"],
    )
    ball_friction: Friction = assumed(
        "Coefficient of friction in the ball joint (λs)", "the paper's", lambda _: 0.02
    )
    tilting_moment: Annotated[float, Quantity("N*m", "0.02 N*m", 0, 1e5)] = key(
        "Moment that tilts a slipper besides its joint's friction, as from centrifugal force", 0.0
    )


def build_slipper(case: SlipperCase) -> tuple[Slipper, Restrictor | None]:
    """The slipper's model and its restrictor, which is None if no bore would float it."""
    radius, diameter = case.slipper_radius, case.slipper_restrictor_diameter
    machine = case.machine(case.piston_drag)
    require_at_most(
        "slipper_radius", radius, "half the pistons' spacing", machine.piston_spacing / 2
    )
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
    restrictor = case.restrictor_of(case.slipper_restrictor, diameter)
    if diameter:
        return slipper, restrictor
    if slipper.balance_ratio <= 1:
        return slipper, None

    def sized(viscosity: float) -> tuple[Restrictor, Heat]:
        warm = slipper.with_viscosity(viscosity)
        film = case.slipper_design_film or max(warm.best_film, 2 * case.roughness)
        friction = warm.friction_power(warm.viscous_power(film), 0.0, 0.0)
        return warm.restrictor_for(film, restrictor), warm.heat(film, warm.leakage(film), friction)

    return slipper, balance(case.liquid(), sized)[0]


def run_slipper(
    case: SlipperCase, slipper: Slipper, restrictor: Restrictor | None
) -> tuple[Slipper, Running, float]:
    """The slipper with its film's viscosity, how it runs by the closed forms, and the rise [K]."""

    def solve(viscosity: float) -> tuple[tuple[Slipper, Running], Heat]:
        warm = slipper.with_viscosity(viscosity)
        found = warm.running(restrictor, case.roughness, case.contact_friction, case.tilting_moment)
        return (warm, found), warm.heat(found.film, found.leakage, found.friction_power)

    (warm, running), rise = balance(case.liquid(), solve)
    return warm, running, rise


EXAMPLE = MACHINE_EXAMPLE | {"pocket_ratio": 0.7838}
