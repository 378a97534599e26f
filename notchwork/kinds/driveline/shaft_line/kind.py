"""Torsional vibration of a shaft line: forced, transient, or excited by a sliding clutch."""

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
    summary="Torsional modes, forced response, transients and self-excitation of a shaft line",
    schema=LineCase,
    calculate=_calculate,
    example=EXAMPLE,
    main_results=("frequency_margin",),
    trust=Trust(
        verified="Natural frequencies meet two textbooks and the IEEE benchmark generator. Forced "
        "response and transients meet openTorsion; misfiring and short circuits meet separate "
        "solutions; dampers and stick-slip meet closed forms and the Modelica library.",
        predicted="Nothing: Hidaka et al. print no inertia, stiffness or friction slope, so the "
        "inputs of their two ships and their rig were fitted to their observations.",
        advice="Trust the frequencies. A torque at resonance is only as good as your damping, and "
        "stability as your friction curve. Confirm the IACS limits with your class.",
    ),
)
