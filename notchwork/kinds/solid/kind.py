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
        verified="Runs from STEP files meet NAFEMS LE10 within 2 %, NGSolve on a lug under a pin "
        "within 1.5 %, and the exact stress of a tube, a rotating disc and a bimetal strip "
        "within 1 %.",
        predicted="Nothing is compared with measurements.",
        advice="Trust a converged peak as far as the supports and loads resemble the real ones; "
        "supports also pull, and a bearing load is that of a pin with no clearance.",
    ),
)
