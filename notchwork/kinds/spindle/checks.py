"""The checks of a part of the spindle. Each takes the worst of its peaks and of the paper's."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from models.equation import Scalar, Values
from notchwork.core.checks import Basis
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.spindle.peaks import Member, Peak, enter_fem

# A dimension this near to its assumed value moves no peak by more than a fit's own error.
_SAME_DIMENSION = 0.02


class Demand(NamedTuple):
    """The most that the `stress` [Pa] at a `peak` may be, on some `basis`."""

    peak: Peak
    stress: float
    basis: Basis
    doubts: tuple[str, ...] = ()


class FailureMode(NamedTuple):
    """A way in which a part can fail. Its demands are proportional to the torque.

    Attributes:
        name: The name of the check.
        label: Its label, to which the governing place is added.
        failure: What happens below a safety factor of 1.
        demands: One for each peak, and one for the paper's equation.
        capacity: The stress that the part can bear [Pa].
    """

    name: str
    label: str
    failure: str
    demands: Sequence[Demand]
    capacity: float

    @property
    def worst(self) -> Demand:
        """The highest of the demands that have a value."""
        return max(self.demands, key=lambda demand: np.nan_to_num(demand.stress))


def _paper_factor(sheet: Sheet, member: Member) -> float:
    """What carries the paper's equation to the part's notch radius."""
    if sheet.evidence(member.paper.name).basis == "published":
        return member.paper.radius_factor
    return max(member.paper.radius_factor, 1.0)  # a user's data may be of a blunter notch already


def _departures(member: Member) -> Iterator[str]:
    """A doubt for each dimension that the case sets otherwise than the fits to FEM assume."""
    keys = vars(member.case)
    fields = type(member.case).model_fields
    for name in member.fitted_keys:
        assumed = fields[name].get_default(call_default_factory=True, validated_data=keys)
        if not math.isclose(keys[name], assumed, rel_tol=_SAME_DIMENSION):
            yield f"the fits to FEM assume {name} = {format_quantity(assumed, 'm')}; run with FEM"


def demands_on(sheet: Sheet, member: Member, *, by_fem: bool) -> list[Demand]:
    """The stresses of a `member` from the `sheet`: `by_fem`, or else by the fits to FEM.

    The paper's equation comes last. It rests on strain gauges, and our model on assumed
    dimensions, so it counts where it is the higher. As it can only lower a safety factor, its
    range casts no doubt.
    """
    if by_fem:
        peaks = {peak.name: peak for peak in member.peaks}
    else:
        peaks = {fit.name: fit.peak for fit in member.fits if fit.checked}
    demands = []
    for name, peak in peaks.items():
        evidence = sheet.evidence(name)
        doubts = evidence.doubts if by_fem else evidence.doubts or tuple(_departures(member))
        demands.append(Demand(peak, evidence.high, evidence.basis, doubts))
    paper = sheet.evidence(member.paper.name, scatter=member.paper.scatter)
    stress = paper.high * _paper_factor(sheet, member)
    return [*demands, Demand(member.peaks[0], stress, paper.basis)]


def highest_by_equations(sheet: Sheet, member: Member) -> Callable[[Values], Scalar]:
    """The highest demand [Pa] on a `member` without FEM, as a function of changes to its keys.

    The `sheet` gives the equations with the coefficients in use, and their errors.
    """
    keys = vars(member.case)
    names = [*(fit.name for fit in member.fits if fit.checked), member.paper.name]
    equations = [sheet.exhibits.equations[name] for name in names]
    demands = demands_on(sheet, member, by_fem=False)

    def highest(changes: Values) -> Scalar:
        with np.errstate(all="ignore"):  # far outside its range, a fit may overflow
            stresses = [
                demand.stress * equation({**keys, **changes}) / equation(keys)
                for demand, equation in zip(demands, equations, strict=True)
            ]
        return np.asarray(np.array(stresses).max(axis=0))

    return highest


def strength(name: str, member: Member, demands: list[Demand], allowable: float) -> FailureMode:
    """The check `name`, of the `demands` on a `member` against its `allowable` stress [Pa]."""
    failure = f"The {member.name} is stressed beyond its allowable stress"
    return FailureMode(name, f"Strength of the {member.name}", failure, demands, allowable)


def enter_checks(sheet: Sheet, modes: Sequence[FailureMode], torque: float) -> None:
    """Enter on the `sheet` a check for each of the `modes`, and the torque that passes them all.

    `torque` [N·m] is the case's key of that name.
    """
    stresses = [mode.worst.stress for mode in modes]
    least = min(mode.capacity / stress for mode, stress in zip(modes, stresses, strict=True))
    permissible = torque * least / sheet.checks.required
    limit = format_quantity(permissible, "N*m", rounding="down")
    for mode in modes:
        worst = mode.worst
        doubts = [doubt for demand in mode.demands for doubt in demand.doubts]
        sheet.checks.add(
            mode.name,
            f"{mode.label} ({worst.peak.place})",
            demand=worst.stress,
            capacity=mode.capacity,
            unit="Pa",
            basis=worst.basis,
            failure=mode.failure,
            advice=f"Lower torque to {limit} or less, or {worst.peak.remedy}",
            doubts=doubts,
        )
    label = "Highest torque that passes every check"
    sheet.add("permissible_torque", label, permissible, "N*m", rounding="down")


def warn_if_limit_is_doubtful(sheet: Sheet) -> None:
    """Warn on the `sheet` if the checks behind the permissible torque are in doubt."""
    if any(check.doubts for check in sheet.checks.made.values()):
        sheet.warn(
            Code.MODEL_LIMIT,
            "The permissible torque rests on a check that is in doubt, and may be too high",
            about="permissible_torque",
        )


def skip_what_is_not_modelled(sheet: Sheet) -> None:
    """List on the `sheet` the failure modes that no kind of the spindle checks."""
    sheet.checks.skip(
        "yielding",
        "The checks take the largest principal stress. For yielding, read von Mises' stress from "
        "the saved VTU file; it can be the higher one.",
    )
    sheet.checks.skip(
        "slipper_wear",
        "Check the slippers' pressure and sliding speed against their maker's limits.",
    )
    sheet.checks.skip(
        "bending_at_an_angle",
        "The spindle is taken to run straight. Allow for its angle and weight in the torque.",
    )


def analyse_alone(sheet: Sheet, member: Member, allowable: float | None) -> None:
    """Enter on the `sheet` the stresses of one `member`, and check any `allowable` stress [Pa]."""

    def check(by_fem: bool) -> None:
        if allowable is not None:
            demands = demands_on(sheet, member, by_fem=by_fem)
            mode = strength("strength", member, demands, allowable)
            enter_checks(sheet, [mode], member.case.torque)

    sheet.checks.skip("strength", "Give allowable_stress to check it.", keys=["allowable_stress"])
    sheet.checks.skip("fatigue", "The kind spindle-balance checks it.")
    skip_what_is_not_modelled(sheet)
    check(by_fem=False)
    if sheet.with_fem:
        enter_fem(sheet, member)
        check(by_fem=True)
    warn_if_limit_is_doubtful(sheet)
