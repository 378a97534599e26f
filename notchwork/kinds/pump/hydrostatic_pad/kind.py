"""A hydrostatic pad, of one of four shapes, on a parallel film."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.hydrostatic_pad.calculation import calculate
from notchwork.kinds.pump.hydrostatic_pad.keys import EXAMPLE, PadCase

KIND = Kind(
    __name__,
    summary="Film, load, flow, stiffness, heat and restrictor of a hydrostatic pad",
    schema=PadCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("load", "flow", "film", "stiffness", "temperature_rise"),
    trust=Trust(
        verified="FEM meets the exact circular and annular pads, and a textbook's pad of 60 kN.",
        predicted="No measurement was compared. A sector's closed forms are up to 11 % from FEM "
        "within their range.",
        advice="Rely on load and flow for a cool, rigid, parallel pad; for a sector or a "
        "rectangle, take the FEM values.",
    ),
)
