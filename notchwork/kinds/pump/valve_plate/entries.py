"""The valve plate's results and warnings, which the closed forms and FEM share."""

from fem.arrays import Floats
from models.pump.settling import Rest
from models.pump.valve_plate import ValvePlate
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry
from notchwork.kinds.pump.heat import SHARES
from notchwork.kinds.pump.valve_plate.keys import ValvePlateCase

FILM = {
    "film": Entry("Film at the centre", "m"),
    "tilt": Entry("Tilt of the cylinder block", "rad"),
    "tilt_direction": Entry("Angle at which the film is thickest", "rad"),
    "least_film": Entry("Least film", "m"),
    "contact_force": Entry("Force in solid contact", "N"),
}
BALANCE = {
    "force_balance": Entry("Film's lift over the clamping force"),
    "moment_balance": Entry("Film's moment over the pistons' moment"),
    "balancing_offset": Entry("support_offset that balances the block", "m"),
}
LOSSES = {
    "leakage": Entry("Leakage", "m^3/s"),
    "friction_power": Entry("Friction loss", "W"),
    **SHARES,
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


def warn_if_barely_held(sheet: Sheet, rest: Rest, clamping: float, *, by_fem: bool) -> None:
    """Warn if a floating block's film changes much with its `clamping` force [N]."""
    method, prefix = ("FEM", "fem_") if by_fem else ("the closed forms", "")
    if rest.state == "floats" and (give := rest.give(_TRIAL_FORCE * clamping)) > _MOST_GIVE:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"by {method}, the film is barely held: {100 * _TRIAL_FORCE:g} % more clamping force "
            f"changes it by {100 * give:.0f} %",
            about=f"{prefix}least_film",
        )
