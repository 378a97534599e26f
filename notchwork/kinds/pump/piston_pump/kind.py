"""A swash-plate piston pump: the losses of its three interfaces, and its efficiency."""

from notchwork.core.kind import Kind
from notchwork.kinds.pump.piston_pump.calculation import calculate
from notchwork.kinds.pump.piston_pump.keys import EXAMPLE, PumpCase

KIND = Kind(
    __name__,
    summary="Losses and efficiency of a swash-plate piston pump",
    schema=PumpCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("efficiency", "flow", "torque"),
)
