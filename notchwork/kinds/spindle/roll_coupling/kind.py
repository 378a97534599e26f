"""The roll coupling of a mill spindle under torque."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.kinds.spindle.roll_coupling.calculation import calculate
from notchwork.kinds.spindle.roll_coupling.keys import EXAMPLE, CouplingCase

KIND = Kind(
    __name__,
    summary="Stress at the fork root and the pin hole of a roll coupling",
    schema=CouplingCase,
    calculate=calculate,
    example=EXAMPLE,
    main_results=("root_stress", "hole_stress", "permissible_torque"),
    trust=Trust(
        verified="The solver's displacements agree with CalculiX within 0.1 % on the "
        "coupling's mesh.",
        predicted="FEM is 3 to 82 % above the equation that Inoue et al. fitted to their tests. "
        "They do not define hole_distance, and our reading of it is a guess.",
        advice="Rely on it for a fork of the sketched shape; the check takes the higher of "
        "FEM and that equation.",
    ),
)
