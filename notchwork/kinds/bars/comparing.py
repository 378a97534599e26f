"""Sets the equations for Kt beside the best value that the sheet holds."""

from collections.abc import Mapping

from models.notches.proportions import LOADINGS
from notchwork.core.results import Value
from notchwork.core.sheet import Sheet

_NOTABLE_SHORTFALL = 0.05  # of a handbook's Kt below the better value


def _by_fem(sheet: Sheet, name: str) -> Value | None:
    value = sheet.values.get(name)
    return value if value and value.status == "converged" else None


def warn_of_extrapolation(sheet: Sheet, *prefixes: str) -> None:
    """Warn on the `sheet` of each PREFIX_kt_LOAD that is extrapolated, with no FEM beside it.

    `prefixes` are such as "pilkey".
    """
    for load in LOADINGS:
        for prefix in () if _by_fem(sheet, f"kt_{load}") else prefixes:
            sheet.warn_if_extrapolated(f"{prefix}_kt_{load}")


def note_low_handbook(sheet: Sheet, owners: Mapping[str, str], part: str) -> None:
    """Say on the `sheet` which handbook's Kt is notably too low.

    Args:
        sheet: Holds each calibrated_kt_LOAD, and perhaps the values by FEM.
        owners: Whose Kt each prefix of a result stands for, such as "Pilkey's" for "pilkey".
        part: What to call the part.
    """
    findings = []
    for prefix, owner in owners.items():
        shortfalls = [0.0]
        for load in LOADINGS:
            handbook = sheet.values.get(f"{prefix}_kt_{load}")
            if handbook is None or handbook.approximates is None:
                continue
            name = handbook.approximates
            best = _by_fem(sheet, name) or sheet.values[f"calibrated_{name}"]
            if best.extrapolated:
                continue
            if isinstance(handbook.value, float) and isinstance(best.value, float):
                shortfalls.append(1 - max(handbook.value, 1.0) / best.value)
        if max(shortfalls) > _NOTABLE_SHORTFALL:
            findings.append(f"{owner} Kt is up to {100 * max(shortfalls):.0f} %")
    if findings:
        sheet.note(
            f"{', and '.join(findings)} too low for this {part}, which is unsafe. Use the value by "
            "FEM, or the one fitted to it.",
            main=True,
        )
