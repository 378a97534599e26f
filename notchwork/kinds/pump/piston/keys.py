"""The keys of a piston, and the model that they describe."""

from typing import Annotated, Literal

from geometry.parts.checks import require_at_least, require_at_most
from models.pump.heating import Heat, balance
from models.pump.piston import Cycle, Piston
from notchwork.core.schema import Quantity, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.pump.keys import MACHINE_EXAMPLE, Friction, MachineCase, Size, Thickness

# The paper's piston is 5.41 radii long, and its mouth lies 0.2 radii before its middle.
_SEALING_SHARE = 0.5 + 0.2 / 5.41
_VISCOSITY_TOLERANCE = 1e-6  # a free piston's tilt is itself found to only five digits


class PistonCase(MachineCase):
    """The keys of a piston."""

    piston_length: Size = key(
        "Length of a piston, from its ball's centre to its end (l3)", sample="46 mm"
    )
    clearance: Thickness = key("Radial clearance between piston and cylinder (C)", sample="17 um")
    sealing_length: Size = assumed(
        "Length of a piston that is in its cylinder when it is furthest out",
        "0.537 piston_length, read from z_m in the paper's Table 2.2-2",
        lambda case: _SEALING_SHARE * case["piston_length"],
    )
    piston_friction: Friction = assumed(
        "Coefficient of friction between piston and cylinder (λ)", "the paper's", lambda _: 0.01
    )
    piston_contact: Literal["two-point", "free"] = key(
        'Where a piston touches: "two-point", at mouth and end, or "free" to leave the mouth',
        "two-point",
    )
    permissible_pv: Annotated[float, Quantity("Pa*m/s", "15 MPa*m/s", 1e3, 1e11)] | None = key(
        "Contact pressure times sliding speed that piston and cylinder bear for their life", None
    )


def build_piston(case: PistonCase) -> Piston:
    """The model, once the piston is known to fit and to slide."""
    machine, sealing = case.machine(), case.sealing_length
    free = case.piston_length - machine.stroke
    require_at_most("sealing_length", sealing, "piston_length less the stroke,", free)
    require_at_least("sealing_length", sealing, "0.2 piston_diameter", 0.2 * case.piston_diameter)
    require_at_most("sealing_length", sealing, "20 piston_diameter", 20 * case.piston_diameter)
    require_at_least("clearance", case.clearance, "twice roughness", 2 * case.roughness)
    require_at_most("clearance", case.clearance, "piston_diameter/50", case.piston_diameter / 50)
    piston = Piston(
        machine,
        case.piston_length,
        sealing,
        case.clearance,
        case.piston_friction,
        case.piston_contact == "free",
    )
    if case.piston_friction >= piston.locking_friction:
        raise InputError(
            f"piston_friction is {case.piston_friction:g}, but the piston jams from "
            f"{piston.locking_friction:.3g}; lower it, or raise sealing_length"
        )
    return piston


def run_piston(case: PistonCase, piston: Piston) -> tuple[Piston, Cycle, float]:
    """The piston with its film's viscosity, its turn by the closed forms, and the rise [K]."""

    def solve(viscosity: float) -> tuple[tuple[Piston, Cycle], Heat]:
        warm = piston.with_viscosity(viscosity)
        cycle = warm.cycle()
        return (warm, cycle), warm.heat(cycle)

    (warm, cycle), rise = balance(case.liquid(), solve, tolerance=_VISCOSITY_TOLERANCE)
    return warm, cycle, rise


EXAMPLE = MACHINE_EXAMPLE | {"piston_length": "46 mm", "clearance": "17 um"}
