"""Writes tables that spreadsheets open as they are."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from notchwork.inputs import units


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a `header` and `rows` to the CSV file `path`. Text never becomes a formula."""

    def cell(value: object) -> str:
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, int | float):
            return f"{value:.10g}"
        text = "" if value is None else str(value)
        return f"'{text}" if re.match(r"\s*[-=+@]|[\t\r]", text) else text

    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(map(cell, row) for row in [header, *rows])


def heading(name: str, unit: str, system: str) -> str:
    """A column's `name`, with the unit in which a `system` shows the SI `unit`.

    >>> heading("torque", "N*m", "kgf")
    'torque [kgf*m]'
    """
    return f"{name} [{units.display_unit(unit, system)}]" if unit else name
