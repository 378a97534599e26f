"""A piston's slipper on the swash plate."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.slipper.calculation import MAIN_RESULTS, calculate
from notchwork.kinds.pump.slipper.keys import EXAMPLE, SlipperCase

KIND = Kind(
    __name__,
    summary="Balance, film, tilt and losses of a pump's slippers",
    schema=SlipperCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=MAIN_RESULTS,
    trust=Trust(
        verified="FEM and the closed forms agree within 0.5 % for a slow slipper with little tilt.",
        predicted="The friction loss is 23 % below the paper's calculation, with an assumed "
        "radius. No film was measured.",
        advice="Rely on the balance of forces. The least film is an estimate for a rigid "
        "slipper in mid-delivery.",
    ),
)
