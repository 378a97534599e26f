"""A pump's piston, tilted in its cylinder by the swash plate's side force."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.piston.calculation import calculate
from notchwork.kinds.pump.piston.keys import EXAMPLE, PistonCase

KIND = Kind(
    __name__,
    summary="Contact forces, leakage and friction of a pump's pistons over a revolution",
    schema=PistonCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "end_force",
        "mouth_force",
        "leakage",
        "friction_power",
        "pv",
        "temperature_rise",
    ),
    trust=Trust(
        verified="FEM meets the exact eccentric annulus, and the closed form at small tilt.",
        predicted="The paper's greater contact force is met within about 2 %, with a sealing "
        "length that is our reading of its table. Its losses are defined unlike ours.",
        advice="Use the forces and losses as estimates. The piston always touches in this "
        "model, so it passes only against a limit of wear that you give.",
    ),
)
