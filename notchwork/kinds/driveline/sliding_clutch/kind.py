"""A multi-plate clutch that slides."""

from notchwork.core.kind import Kind
from notchwork.kinds.driveline.sliding_clutch.calculation import calculate
from notchwork.kinds.driveline.sliding_clutch.keys import EXAMPLE, ClutchCase

KIND = Kind(
    __name__,
    summary="Pressing force, torque, friction and PV of a multi-plate sliding clutch",
    schema=ClutchCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("duty", "pv", "torque", "friction_coefficient"),
)
