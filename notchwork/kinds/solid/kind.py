"""A user's own part, from a STEP file or a mesh."""

from notchwork.core.kind import Kind
from notchwork.kinds.solid.calculation import calculate
from notchwork.kinds.solid.keys import EXAMPLE, SolidCase

KIND = Kind(
    __name__,
    summary="Stress in your own part, from a STEP file or a mesh",
    schema=SolidCase,
    calculate=calculate,
    example=EXAMPLE,
)
