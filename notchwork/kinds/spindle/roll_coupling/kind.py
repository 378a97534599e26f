"""The roll coupling of a mill spindle under torque."""

from notchwork.core.kind import Kind
from notchwork.kinds.spindle.roll_coupling.calculation import calculate
from notchwork.kinds.spindle.roll_coupling.keys import EXAMPLE, CouplingCase

KIND = Kind(
    __name__,
    summary="Stress at the fork root and the pin hole of a roll coupling",
    schema=CouplingCase,
    calculate=calculate,
    example=EXAMPLE,
)
