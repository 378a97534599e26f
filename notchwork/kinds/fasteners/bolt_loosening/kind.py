"""How much transverse slip or load a bolt and nut take before they work loose."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.fasteners.bolt_loosening.calculation import calculate
from notchwork.kinds.fasteners.bolt_loosening.keys import EXAMPLE, LooseningCase

KIND = Kind(
    module=__name__,
    summary="The transverse slip and load at which a bolt works loose",
    schema=LooseningCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=(
        "required_preload",
        "permissible_preload",
        "safe_critical_slip",
        "contact_critical_slip",
        "calibrated_contact_critical_slip",
        "calibrated_critical_slip",
        "critical_slip",
    ),
    trust=Trust(
        verified="The paper's equation of the critical slip equals two beam elements, and FEM "
        "meets it within 3 % for a slender bolt.",
        predicted="For the paper's M16, FEM gives 0.33 of the critical slip of the paper's fit to "
        "its tests with closed faces, and 0.68 with faces that lift and slide.",
        advice="The computed critical slip is on the safe side of that one series of tests; test "
        "your joint to claim more. Slip loads are as good as your friction coefficients.",
    ),
)
