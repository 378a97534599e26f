"""The checks of a user's part against its allowable stress, and what they leave out."""

from collections.abc import Sequence
from typing import NamedTuple

from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_number, format_quantity
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.loading import place_of, watched_regions

REST = "rest_of_part"
"""The name of the check on all that is not watched."""


class Demand(NamedTuple):
    """The stress that a check sets against the allowable one.

    Attributes:
        stress: The stress [Pa] with its error added, or None if it is not known.
        doubts: Why it may be higher still.
        to_pass: The stress [Pa] that must come down to the allowable one, if that is higher.
        other_remedy: What to do instead of changing the loads or the material.
    """

    stress: float | None
    doubts: Sequence[str] = ()
    to_pass: float | None = None
    other_remedy: str = ""


def worse(first: Demand, second: Demand) -> Demand:
    """The higher of the demands `first` and `second`, with the doubts of both."""
    higher = max(first, second, key=lambda demand: demand.stress or 0.0)
    to_pass = max(demand.to_pass or demand.stress or 0.0 for demand in (first, second))
    doubts = list(dict.fromkeys([*first.doubts, *second.doubts]))
    return higher._replace(doubts=doubts, to_pass=to_pass or None)


def enter(name: str, demand: Demand, case: SolidCase, sheet: Sheet) -> None:
    """Enter a check.

    Args:
        name: `REST`, or the name of a watched peak's result.
        demand: The stress there.
        case: Gives the allowable stress.
        sheet: Takes the check.
    """
    assert case.allowable_stress
    place = "outside the watched faces" if name == REST else place_of(name, case)
    advice = ""
    if highest := demand.to_pass or demand.stress:
        needed = highest * case.required_safety_factor
        percent = format_number(100 * case.allowable_stress / needed, digits=2, rounding="down")
        advice = (
            f"Lower all loads to {percent} % of their size, or take a material whose "
            f"allowable_stress is {format_quantity(needed, 'Pa', digits=3, rounding='up')}. "
            f"{demand.other_remedy}"
        ).strip()
    sheet.checks.add(
        name,
        f"Stress {place}",
        demand=demand.stress,
        capacity=case.allowable_stress,
        unit="Pa",
        basis="fem",
        failure=f"The stress {place} exceeds the allowable stress",
        advice=advice,
        doubts=demand.doubts,
    )


def enter_without_stresses(case: SolidCase, sheet: Sheet) -> None:
    """Enter each check of a `case` on the `sheet` as doubtful, until FEM replaces it."""
    if not case.allowable_stress:
        return
    reason = "FEM gave no stress" if sheet.with_fem else "no stress is known without FEM"
    names = [*watched_regions(case), REST] if case.watch else watched_regions(case)
    for name in names:
        enter(name, Demand(None, [reason]), case, sheet)


def list_unchecked(case: SolidCase, sheet: Sheet) -> None:
    """Record on the `sheet` the failure modes that a `case` does not check."""
    skip = sheet.checks.skip
    if not case.allowable_stress:
        skip("strength", "Give allowable_stress to check it.", keys=["allowable_stress"])
    elif case.measure == "von_mises":
        skip(
            "brittle_fracture",
            'Von Mises stress suits ductile metals only. Set measure = "principal" to check it.',
            keys=["measure"],
        )
    skip("fatigue", "Under a cyclic load, take allowable_stress from the fatigue strength.")
    skip("buckling", "The analysis is linear. Check slender and thin-walled parts separately.")
    skip("deflection", "Compare max_displacement with what the machine allows.")
    skip(
        "contact_stress",
        "Supports are rigid, and loads are spread evenly. Check the local stress under bolts, "
        "pins, keys and welds separately.",
    )
