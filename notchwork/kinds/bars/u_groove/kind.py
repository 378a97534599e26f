"""A round bar with a U-groove."""

from functools import partial

from notchwork.core.kind import Kind
from notchwork.kinds.bars.calculation import calculate
from notchwork.kinds.bars.keys import EXAMPLE, BarCase

KIND = Kind(
    __name__,
    summary="Kt of a round bar with a U-groove",
    schema=BarCase,
    calculate=partial(calculate, "groove"),
    example=EXAMPLE,
)
