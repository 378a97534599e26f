"""The film between a pump's valve plate and its cylinder block."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.valve_plate.calculation import MAIN_RESULTS, calculate
from notchwork.kinds.pump.valve_plate.keys import EXAMPLE, ValvePlateCase

KIND = Kind(
    __name__,
    summary="Film, leakage and friction between a pump's valve plate and its cylinder block",
    schema=ValvePlateCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=MAIN_RESULTS,
    trust=Trust(
        verified="The film solver meets exact solutions, and in one example the closed forms' "
        "film is within 4 % of FEM.",
        predicted="At the paper's film, force and moment balance within about 2 %, but FEM finds "
        "a film 33 % thinner. No film was measured.",
        advice="Use it to compare designs with three or four pads. Distortion, which is left "
        "out, can be as large as the film.",
    ),
)
