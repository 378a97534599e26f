"""A whole bolted joint: its preload, every check of it, and its window of torque."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.fasteners.bolted_joint.calculation import calculate
from notchwork.kinds.fasteners.bolted_joint.keys import EXAMPLE, JointCase

KIND = Kind(
    __name__,
    summary="Yield, opening, slip, fatigue, pressure, stripping and safe torque of a bolted joint",
    schema=JointCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "safe_torque",
        "min_torque",
        "tightening_torque",
        "max_preload",
        "clamp_force",
        "plate_compliance",
    ),
    trust=Trust(
        verified="Examples B2 and B5 of VDI 2230, as public sources quote them, are met within "
        "1 %, and the FEM compliances agree with CalculiX within 2 %.",
        predicted="Nothing was set beside a measured joint.",
        advice="Rely on it for one bolt in compact metal parts, as far as you know its load, its "
        "frictions and its scatter. The standard itself was not read, so claim no conformity.",
    ),
)
