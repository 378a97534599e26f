"""A piston's slipper on the swash plate."""

from notchwork.core.kind import Kind
from notchwork.kinds.pump.slipper.calculation import calculate
from notchwork.kinds.pump.slipper.keys import EXAMPLE, SlipperCase

KIND = Kind(
    __name__,
    summary="Balance, film, tilt and losses of a pump's slippers",
    schema=SlipperCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("film", "least_film", "leakage", "friction_power"),
)
