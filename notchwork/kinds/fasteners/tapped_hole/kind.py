"""A bolt in a tapped hole: whether the joint separates or strips, and the highest safe torque."""

from notchwork.core.kind import Kind
from notchwork.kinds.fasteners.tapped_hole.calculation import calculate
from notchwork.kinds.fasteners.tapped_hole.keys import EXAMPLE, TappedHoleCase

KIND = Kind(
    __name__,
    summary="Separation, stripping and safe torque of a bolt in tapped CFRP or metal",
    schema=TappedHoleCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("safe_torque", "separation_load"),
)
