"""Torsional vibration of a shaft line, forced or excited by a sliding clutch."""

from notchwork.core.kind import Kind
from notchwork.core.references import Trust
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.keys import EXAMPLE, LineCase


def _calculate(case: LineCase, sheet: Sheet) -> None:
    # Imported here for start-up time: listing the kinds needs none of the analyses.
    from notchwork.kinds.driveline.shaft_line.calculation import calculate

    calculate(case, sheet)


KIND = Kind(
    __name__,
    summary="Torsional modes, forced response and clutch-excited vibration of a shaft line",
    schema=LineCase,
    calculate=_calculate,
    example=EXAMPLE,
    main_results=("utilisation", "cycle_utilisation", "locking_speed"),
    trust=Trust(
        verified="Natural frequencies meet two textbooks to their printed digits; modes and forced "
        "response meet openTorsion, and stick-slip meets the Modelica library and closed forms.",
        predicted="Nothing: Hidaka et al. print no inertia, stiffness or friction slope, so the "
        "ship's inputs were fitted to their observations.",
        advice="Trust the frequencies. A torque at resonance is only as good as your damping, and "
        "stability as your friction curve. Confirm the IACS limits with your class.",
    ),
)
