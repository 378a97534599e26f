"""The yoke of a mill spindle under torque."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.spindle.spindle_yoke.calculation import calculate
from notchwork.kinds.spindle.spindle_yoke.keys import EXAMPLE, YokeCase

KIND = Kind(
    __name__,
    summary="Stress in the slipper groove of a mill spindle's yoke",
    schema=YokeCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "groove_stress",
        "runout_stress",
        "edge_stress",
        "lip_stress",
        "permissible_torque",
    ),
    trust=Trust(
        verified="FEM agrees with CalculiX within 2 % on the same mesh.",
        predicted="FEM is 24 to 28 % below the stress measured in a blunt groove, which is the"
        " unsafe side, and 52 % above that measured in the new yoke.",
        advice="Compare designs with it; the shape and the slipper's pressure are assumed, "
        "so give your own dimensions and keep a margin.",
    ),
)
