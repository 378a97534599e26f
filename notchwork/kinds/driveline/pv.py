"""The check of a clutch's PV, whether it stands alone or in a line."""

from collections.abc import Iterable

from notchwork.core.sheet import Sheet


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
