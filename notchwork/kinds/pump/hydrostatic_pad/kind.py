"""A hydrostatic pad, circular or a sector, on a parallel film."""

from notchwork.core.kind import Kind
from notchwork.kinds.pump.hydrostatic_pad.calculation import calculate
from notchwork.kinds.pump.hydrostatic_pad.keys import EXAMPLE, PadCase

KIND = Kind(
    __name__,
    summary="Load, flow, stiffness and restrictor of a circular or sector hydrostatic pad",
    schema=PadCase,
    calculate=calculate,
    example=EXAMPLE,
)
