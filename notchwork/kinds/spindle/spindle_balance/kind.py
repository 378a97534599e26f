"""The strength balance of a whole mill spindle: which part breaks first, and what to change."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.spindle.spindle_balance.calculation import calculate
from notchwork.kinds.spindle.spindle_balance.keys import EXAMPLE, BalanceCase

KIND = Kind(
    __name__,
    summary="Which part of a mill spindle breaks first, and at what torque",
    schema=BalanceCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("permissible_torque", "peak_torque", "weaker_part", "balanced_*"),
    trust=Trust(
        verified="The safety factors agree with hand calculations from the paper's stresses "
        "and Goodman's line.",
        predicted="It finds the original yoke weaker than its coupling, as mills did; no "
        "fatigue test was at hand.",
        advice="Trust it as far as its two parts; the fatigue check is only as good as your "
        "endurance limit.",
    ),
)
