"""A swash-plate pump or motor: the losses of its three interfaces, and its efficiency."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.piston_pump.calculation import MAIN_RESULTS, calculate
from notchwork.kinds.pump.piston_pump.keys import EXAMPLE, PumpCase

KIND = Kind(
    __name__,
    summary="Losses and efficiency of a swash-plate piston pump or motor",
    schema=PumpCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=MAIN_RESULTS,
    trust=Trust(
        verified="Its three interfaces are verified as their own kinds, and flow and power "
        "balance.",
        predicted="The measured efficiency is met at 2.9 MPa, but at 9.8 MPa we predict 85 % "
        "where 73 % was measured.",
        advice="Take the efficiency as an upper bound. No motor was measured. The pistons "
        "rub, so a machine passes only against a limit of wear that you give.",
    ),
)
