"""A hydrostatic pad, circular or a sector, on a parallel film."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.pump.hydrostatic_pad.calculation import calculate
from notchwork.kinds.pump.hydrostatic_pad.keys import EXAMPLE, PadCase

KIND = Kind(
    __name__,
    summary="Load, flow, stiffness and restrictor of a circular or sector hydrostatic pad",
    schema=PadCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "load",
        "flow",
        "stiffness",
        "pressure_ratio",
        "restrictor_bore",
        "friction_torque",
        "pumping_power",
    ),
    trust=Trust(
        verified="FEM meets the exact circular pad and a textbook's pad of 60 kN.",
        predicted="No measurement was compared. A sector's closed forms are up to 11 % from FEM "
        "within their range.",
        advice="Rely on load and flow for a cool, rigid, parallel pad; for a sector, take the "
        "FEM values.",
    ),
)
