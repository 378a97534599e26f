"""The valve plate's results and warnings, which the closed forms and FEM share."""

from fem.arrays import Floats
from models.pump.settling import Rest, State
from models.pump.valve_plate import ValvePlate
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import Entry
from notchwork.kinds.pump.valve_plate.keys import ValvePlateCase

FILM = {
    "film": Entry("Central film, h0", "m"),
    "tilt": Entry("Tilt of the block, α", "rad"),
    "tilt_direction": Entry("Thickest at, Φ", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
}
BALANCE = {
    "force_balance": Entry("Lift over load"),
    "moment_balance": Entry("Moment about x over load"),
    "balancing_offset": Entry("Balancing support_offset", "m"),
}
LOSSES = {
    "leakage": Entry("Leakage", "m^3/s"),
    "friction_power": Entry("Friction loss", "W"),
}
TROUBLES: dict[State, str] = {
    "undetermined": "the film is undetermined, since fewer than three pads cannot hold the block's "
    "lift and two slopes. The balance and the losses are those of a parallel design_film, and may "
    "be far off; use FEM, add a pad, or give given_film",
    "lifts off": "the block lifts off, since the film's force exceeds the clamping force at any "
    "thickness; narrow the seal lands or raise spring_force",
    "unstable": "the block finds no stable place; change the pads or their restrictors",
}
# A film is barely held if this share more clamping force changes it by over the second share.
_TRIAL_FORCE, _MOST_GIVE = 0.001, 0.05


def balance_of(
    case: ValvePlateCase, plate: ValvePlate, rest: Rest, forces: Floats, load: Floats
) -> dict[str, float]:
    """The values of the `BALANCE`, for the film's `forces` and the `load`, in N and N·m."""
    balance = plate.balance(rest.position, forces, load)
    return {
        "force_balance": balance.force,
        "moment_balance": balance.moment,
        "balancing_offset": case.support_offset + balance.lever_change,
    }


def warn_of_rest(sheet: Sheet, rest: Rest, clamping: float, *, by_fem: bool) -> None:
    """Warn unless the block floats firmly under its `clamping` force [N]."""
    method, prefix = ("by FEM", "fem_") if by_fem else ("by the closed forms", "")
    if rest.state in TROUBLES:
        code = Code.MODEL_LIMIT if rest.state == "undetermined" else Code.DESIGN
        sheet.warn(code, f"{method}, {TROUBLES[rest.state]}", about=f"{prefix}least_film")
    elif rest.state == "touches":
        force = format_quantity(rest.contact.sum(), "N", digits=3)
        sheet.warn(
            Code.DESIGN,
            f"{method}, the block touches the plate with {force}; "
            "it will wear, and friction_power rests on contact_friction. Enlarge the pads there",
            about=f"{prefix}friction_power",
        )
    elif rest.state == "floats" and (give := rest.give(_TRIAL_FORCE * clamping)) > _MOST_GIVE:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"{method}, the film is barely held: 0.1 % more clamping force changes it by "
            f"{100 * give:.0f} %, so it hangs on every dimension and assumption. Add a pad",
            about=f"{prefix}least_film",
        )
