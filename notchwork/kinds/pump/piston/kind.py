"""A pump's piston, tilted in its cylinder by the swash plate's side force."""

from notchwork.core.kind import Kind
from notchwork.kinds.pump.piston.calculation import calculate
from notchwork.kinds.pump.piston.keys import EXAMPLE, PistonCase

KIND = Kind(
    __name__,
    summary="Contact forces, leakage and friction of a pump's pistons over a revolution",
    schema=PistonCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("end_force", "mouth_force", "leakage", "friction_power"),
)
