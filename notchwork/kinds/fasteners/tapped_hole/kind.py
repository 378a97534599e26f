"""A bolt in a tapped hole: whether the joint opens, strips or yields, and its safe torques."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.fasteners.tapped_hole.calculation import calculate
from notchwork.kinds.fasteners.tapped_hole.keys import EXAMPLE, TappedHoleCase

KIND = Kind(
    __name__,
    summary="The checks and the safe torque of a bolt in tapped CFRP or metal",
    schema=TappedHoleCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "safe_torque",
        "min_torque",
        "min_preload",
        "max_preload",
        "calibrated_load_factor",
        "load_factor",
    ),
    trust=Trust(
        verified="The paper's printed constants are reproduced to 0.5 %, and the teeth's shares "
        "agree with CalculiX to 0.02 of the load.",
        predicted="One measured M8 in CFRP opened and stripped within 15 % of our loads, but the "
        "friction and the strength come from the same series of tests.",
        advice="Rely on it for a concentric load, with frictions that you know. In a laminate, "
        "give the embedding and creep yourself, and keep to the tested sizes.",
    ),
)
