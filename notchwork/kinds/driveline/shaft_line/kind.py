"""Torsional vibration of a shaft line, forced or excited by a sliding clutch."""

from notchwork.core.kind import Kind
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.keys import LineCase
from notchwork.kinds.driveline.shaft_line.ship import SHIP


def _calculate(case: LineCase, sheet: Sheet) -> None:
    from notchwork.kinds.driveline.shaft_line.analysis import analyse

    analyse(case, sheet)


_SUMMARY = "Torsional modes, forced response and clutch-excited vibration of a shaft line"
KIND = Kind(
    __name__,
    _SUMMARY,
    LineCase,
    _calculate,
    SHIP,
    main_results=(
        "stable",
        "self_excited",
        "utilisation",
        "cycle_utilisation",
        "natural_frequencies",
        "stray_frequencies",
    ),
)
