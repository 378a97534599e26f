"""A multi-plate clutch that slides."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.driveline.sliding_clutch.calculation import calculate
from notchwork.kinds.driveline.sliding_clutch.keys import EXAMPLE, ClutchCase

KIND = Kind(
    __name__,
    summary="Pressing force, torque, friction and PV of a multi-plate sliding clutch",
    schema=ClutchCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "pressing_force",
        "torque",
        "friction_coefficient",
        "slip_power",
        "duty",
        "permissible_slip_speed",
    ),
    trust=Trust(
        verified="The pressing force meets the five values of Hidaka et al. within 0.01 kN, and "
        "the torque meets the integral over the faces.",
        predicted="Nothing: the paper prints no radii, so ours were fitted to its PV.",
        advice="The formulas are exact for their assumptions. The PV limits are a rule of thumb; "
        "use those of the lining's maker.",
    ),
)
