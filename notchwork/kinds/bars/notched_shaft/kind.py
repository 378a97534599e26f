"""A solid or hollow shaft with one notch, under force, moment and torque."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.bars.notched_shaft.calculation import calculate
from notchwork.kinds.bars.notched_shaft.keys import EXAMPLE, ShaftCase

KIND = Kind(
    __name__,
    summary="Kt, fatigue and yielding of a shaft with a shoulder, a groove, a keyway or a hole",
    schema=ShaftCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=["kt_tension", "kt_bending", "kt_torsion"],
    trust=Trust(
        verified="Kt by FEM meets NGSolve and Saint-Venant's torsion within 1 %. With their own "
        "notch factors, the checks meet DIN 743's three examples and Shigley's within 1 %.",
        predicted="Nothing is compared with fatigue tests.",
        advice="Size steel shafts with it. Both methods come from secondary sources, so a pass is "
        "no proof of conformity with DIN 743.",
    ),
)
