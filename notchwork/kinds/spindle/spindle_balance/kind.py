"""The strength balance of a whole mill spindle: which part breaks first, and what to change."""

from notchwork.core.kind import Kind
from notchwork.kinds.spindle.spindle_balance.calculation import calculate
from notchwork.kinds.spindle.spindle_balance.keys import EXAMPLE, BalanceCase

KIND = Kind(
    __name__,
    summary="Which part of a mill spindle breaks first, and at what torque",
    schema=BalanceCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("permissible_torque",),
)
