"""A user's own part, from a STEP file or a mesh."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.solid.calculation import calculate
from notchwork.kinds.solid.keys import EXAMPLE, SolidCase

KIND = Kind(
    __name__,
    summary="Stress in your own part, from a STEP file or a mesh",
    schema=SolidCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=["applied_force"],
    trust=Trust(
        verified="The solver meets NAFEMS LE1 within 1 % and LE10 within 2 %, and a grooved bar "
        "read from STEP meets NGSolve within its stated error.",
        predicted="Nothing is compared with measurements.",
        advice="Trust a converged peak as far as the supports and loads resemble the real ones; "
        "a force on a hole can give half the stress that a pin does.",
    ),
)
