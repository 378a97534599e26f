"""The yoke of a mill spindle under torque."""

from notchwork.core.kind import Kind
from notchwork.kinds.spindle.spindle_yoke.calculation import calculate
from notchwork.kinds.spindle.spindle_yoke.keys import EXAMPLE, YokeCase

KIND = Kind(
    __name__,
    summary="Stress in the slipper groove of a mill spindle's yoke",
    schema=YokeCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("groove_stress",),
)
