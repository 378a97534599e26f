"""A round bar with a U-groove."""

from functools import partial

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.bars.calculation import calculate
from notchwork.kinds.bars.keys import EXAMPLE, BarCase

KIND = Kind(
    __name__,
    summary="Stress concentration factor Kt of a round bar with a U-groove",
    schema=BarCase,
    calculate=partial(calculate, "groove"),
    example=EXAMPLE,
    main_results=["kt_*"],
    trust=Trust(
        verified="Kt by FEM meets NGSolve within its stated error, at most 1 %, on two bars.",
        predicted="Nothing is compared with measurements.",
        advice="Use Kt by FEM, or the equation fitted to it. "
        "On those bars Pilkey's fit is 2 to 9 % below FEM.",
    ),
)
