"""The checks of a user's part against its allowable stress, and what they leave out."""

from collections.abc import Sequence
from typing import NamedTuple

from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_number, format_quantity
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.subjects import Subject, labelled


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


def enter(name: str, demand: Demand, subject: Subject, sheet: Sheet) -> None:
    """Enter a check.

    Args:
        name: One of the subject's `checks`.
        demand: The stress there.
        subject: Gives the allowable stress.
        sheet: Takes the check.
    """
    assert subject.allowable
    what, key = "stress", "allowable_stress"
    if subject.is_range:
        what, key = "stress range", "allowable_range"
    judged = labelled(subject.load_case, f"{what} {subject.checks[name]}")
    advice = ""
    if highest := demand.to_pass or demand.stress:
        needed = highest * subject.case.required_safety_factor
        percent = format_number(100 * subject.allowable / needed, digits=2, rounding="down")
        advice = (
            f"Lower all loads to {percent} % of their size, or take a material whose "
            f"{key} is {format_quantity(needed, 'Pa', digits=3, rounding='up')}. "
            f"{demand.other_remedy}"
        ).strip()
    sheet.checks.add(
        name,
        judged[0].upper() + judged[1:],
        demand=demand.stress,
        capacity=subject.allowable,
        unit="Pa",
        basis="fem",
        failure=f"The {judged} exceeds the {key.replace('_', ' ')}",
        advice=advice,
        doubts=demand.doubts,
    )


def enter_without_stresses(subject: Subject, sheet: Sheet) -> None:
    """Enter each check of a `subject` on the `sheet` as doubtful, until FEM replaces it."""
    reason = "FEM gave no stress" if sheet.with_fem else "no stress is known without FEM"
    for name in subject.checks:
        enter(name, Demand(None, [reason]), subject, sheet)


def list_unchecked(case: SolidCase, sheet: Sheet) -> None:
    """Record on the `sheet` the failure modes that a `case` does not check."""
    skip = sheet.checks.skip
    if not case.materials[0].allowable_stress:
        skip("strength", "Give allowable_stress to check it.", keys=["allowable_stress"])
    elif case.measure == "von_mises":
        skip(
            "brittle_fracture",
            'Von Mises stress suits ductile metals only. Set measure = "principal" to check it.',
            keys=["measure"],
        )
    if not case.ranges:
        skip("fatigue", "Under a cyclic load, give load cases, and ranges with allowable_range.")
    elif not all(pair.allowable_range for pair in case.ranges):
        skip("fatigue", "Give allowable_range in each of ranges to check it.", keys=["ranges"])
    else:
        skip("mean_stress", "Take allowable_range at the part's mean stress, surface and size.")
    if len(case.bodies) > 1:
        skip("bond", "The bodies are joined perfectly. Check the glue, weld or fit separately.")
    skip("buckling", "The analysis is linear. Check slender and thin-walled parts separately.")
    skip("deflection", "Compare max_displacement with what the machine allows.")
    skip(
        "contact_stress",
        "Supports also pull, and a bearing load is that of a pin with no clearance. Check the "
        "local stress under bolts, pins, keys and welds separately.",
    )
