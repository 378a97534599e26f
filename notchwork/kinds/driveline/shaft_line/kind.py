"""Torsional vibration of a shaft line, forced or excited by a sliding clutch."""

from notchwork.core.kind import Kind
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.ship import SHIP


def _calculate(case: LineCase, sheet: Sheet) -> None:
    # Imported here for start-up time: listing the kinds needs none of the analyses.
    from notchwork.kinds.driveline.shaft_line.calculation import calculate

    calculate(case, sheet)


KIND = Kind(
    __name__,
    summary="Torsional modes, forced response and clutch-excited vibration of a shaft line",
    schema=LineCase,
    calculate=_calculate,
    example=SHIP,
    main_results=(
        "stable",
        "self_excited",
        "utilisation",
        "cycle_utilisation",
        "natural_frequencies",
        "stray_frequencies",
    ),
)
