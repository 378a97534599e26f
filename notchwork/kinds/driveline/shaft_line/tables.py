"""The tables of shafts, gathered from their results."""

from collections.abc import Mapping, Sequence

from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.driveline.shaft_line.machine import Machine

_MOST_MAIN_ROWS = 8
_ROWS_FOR_A_FAILURE = 2  # that its advice takes from the screen
_LEAST_MAIN_ROWS = 2
# Each table's columns, by the first word of their results' names.
_FORCED = {
    "torque": "Torque",
    "peak_speed": "At speed",
    "peak_order": "Order",
    "stress": "Stress",
    "peak_stress": "At shoulder",
    "power_loss": "Heat",
}
_USED = {
    "fatigue_limit": "Fatigue limit",
    "utilisation": "Utilisation",
    "worst_speed": "At speed",
    "cycle_torque": "Self-excited",
}
_MISFIRING = {
    "misfire_torque": "Torque",
    "misfire_cylinder": "Cylinder",
    "misfire_speed": "At speed",
    "misfire_order": "Order",
    "misfire_power_loss": "Heat",
}
_TRANSIENT = {
    "transient_torque": "Peak torque",
    "transient_time": "At time",
    "transient_stress": "Stress",
    "transient_event": "Event",
}
_TABLES = {
    "Highest forced vibration in each shaft": _FORCED,
    "Utilisation by forced vibration, and self-excited torque": _USED,
    "Highest vibration with one cylinder misfiring": _MISFIRING,
    "Highest torque in a transient": _TRANSIENT,
    "Elements chosen for the shafts": {"elements": "Elements"},
}
_SUMMARY = {
    "torque": "Forced",
    "peak_speed": "At",
    "peak_order": "Order",
    "utilisation": "Utilisation",
    "misfire_torque": "Misfire",
    "misfire_cylinder": "Cylinder",
    "transient_torque": "Transient",
}


def add_shaft_tables(machine: Machine, sheet: Sheet) -> None:
    """Add the tables of a `machine`'s shafts, with the results that the `sheet` has of them."""
    labels = [shaft.label for shaft in machine.shafts]
    if machine.is_forced and not machine.case.clutch:
        _add_summary(labels, sheet)
    for title, headings in _TABLES.items():
        columns, covered = _columns(labels, headings, sheet)
        is_answer = headings is _TRANSIENT and not (machine.is_forced or machine.case.clutch)
        if is_answer and len(labels) > _MOST_MAIN_ROWS:
            _add_summary(labels, sheet)
        if covered:
            is_main = is_answer and len(labels) <= _MOST_MAIN_ROWS
            sheet.exhibits.add_table(title, columns, covers=covered, main=is_main)


def _add_summary(labels: list[str], sheet: Sheet) -> None:
    """The shafts nearest their limits, and then the most loaded, as far as the screen has room."""

    def severity(label: str) -> list[float]:
        names = (f"{prefix}.{label}" for prefix in ("utilisation", "torque", "transient_torque"))
        values = (sheet.values[name].value if name in sheet.values else 0.0 for name in names)
        return [value if isinstance(value, float) else 0.0 for value in values]

    failures = sum(check.status != "pass" for check in sheet.checks.made.values())
    room = _MOST_MAIN_ROWS - len(sheet.checks.made) - _ROWS_FOR_A_FAILURE * failures
    worst = sorted(labels, key=severity, reverse=True)[: max(room, _LEAST_MAIN_ROWS)]
    columns, _ = _columns([label for label in labels if label in worst], _SUMMARY, sheet)
    title = "Highest torques"
    if len(worst) < len(labels):
        title += f", in {len(worst)} of the {len(labels)} shafts"
    sheet.exhibits.add_table(title, columns, main=True)


def _columns(
    labels: Sequence[str], headings: Mapping[str, str], sheet: Sheet
) -> tuple[list[Column], list[str]]:
    """The columns that have any result, and the names of those results."""
    values = sheet.values
    labels = [label for label in labels if any(f"{word}.{label}" in values for word in headings)]
    columns = [Column("Shaft", labels)]
    covered = []
    for word, heading in headings.items():
        names = [f"{word}.{label}" for label in labels]
        if present := [name for name in names if name in values]:
            found = [values[name].value if name in present else None for name in names]
            cells = [value if isinstance(value, float | str) else None for value in found]
            columns.append(Column(heading, cells, values[present[0]].unit))
            covered += present
    return columns, covered
