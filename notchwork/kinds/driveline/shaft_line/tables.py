"""The table of shafts, gathered from their results."""

from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.machine import Machine

_MOST_MAIN_ROWS = 8
_COLUMNS = {
    "torque": "Forced torque",
    "stress": "Stress",
    "peak_stress": "At shoulder",
    "utilisation": "Utilisation",
    "worst_speed": "Worst speed",
    "cycle_torque": "Self-excited",
}


def add_shaft_table(machine: Machine, sheet: Sheet) -> None:
    """Add a row for each of a `machine`'s shafts, with the results that the `sheet` has of it."""
    labels = [shaft.label for shaft in machine.case.shafts]
    columns = [Column("Shaft", labels)]
    covered = []
    for prefix, heading in _COLUMNS.items():
        names = [f"{prefix}.{label}" for label in labels]
        if present := [name for name in names if name in sheet.values]:
            values = [sheet.values[name].value if name in present else None for name in names]
            cells = [value if isinstance(value, float) else None for value in values]
            columns.append(Column(heading, cells, sheet.values[present[0]].unit))
            covered += present
    if covered:
        is_main = len(labels) <= _MOST_MAIN_ROWS and not machine.case.clutch
        title = "Highest vibration in each shaft"
        sheet.exhibits.add_table(title, columns, covers=covered, main=is_main)
