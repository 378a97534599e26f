"""The film between a pump's valve plate and its cylinder block."""

from notchwork.core.kind import Kind
from notchwork.kinds.pump.valve_plate.calculation import calculate
from notchwork.kinds.pump.valve_plate.keys import EXAMPLE, ValvePlateCase

KIND = Kind(
    __name__,
    summary="Film, leakage and friction between a pump's valve plate and its cylinder block",
    schema=ValvePlateCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("film", "least_film", "leakage", "friction_power"),
)
