"""The check of a clutch's PV, whether it stands alone or in a line."""

from collections.abc import Iterable

from models.shaftline.clutch import HIGH_PRESSURE
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity


def pressure_doubts(pressure: float, remedy: str) -> list[str]:
    """A doubt with a `remedy`, if this `pressure` [Pa] may crush a lining whose PV is low."""
    if pressure <= HIGH_PRESSURE:
        return []
    found, limit = (format_quantity(value, "Pa", digits=3) for value in (pressure, HIGH_PRESSURE))
    return [f"a face bears {found}, and over {limit} may crush a lining; {remedy}"]


def check_pv(
    pv: float, limit: float, service: str, advice: str, doubts: Iterable[str], sheet: Sheet
) -> None:
    """Enter the check, and the failure modes of a clutch that it leaves open.

    Args:
        pv: Mean pressure times sliding speed [Pa·m/s].
        limit: The lining's limit [Pa·m/s].
        service: The use for which that limit holds: "continuous" or "intermittent".
        advice: The remedy if the check fails.
        doubts: Why `pv` may be wrong.
        sheet: Takes the check.
    """
    sheet.checks.add(
        "pv",
        "PV of the clutch lining",
        demand=pv,
        capacity=limit,
        unit="Pa*m/s",
        basis="published",
        failure=f"The clutch lining is overloaded for {service} use",
        advice=advice,
        doubts=doubts,
    )
    sheet.checks.skip("clutch_temperature", "Check that the cooling carries slip_power away.")
    sheet.checks.skip("lining_wear", "Ask the lining's maker for its life at this PV.")
    sheet.checks.skip("lining_pressure", "Compare the pressure on a face with the maker's limit.")
