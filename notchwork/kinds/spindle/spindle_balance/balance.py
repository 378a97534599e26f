"""The size at which one part of the spindle is as strong as the other."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fem.arrays import Floats
from models import Equation
from models.equation import Scalar
from notchwork.core.sheet import Sheet
from notchwork.kinds.spindle.checks import highest_by_equations
from notchwork.kinds.spindle.peaks import Member

# The dimension that trades each part's strength against the other's, and its bounds over D.
_SIZES = {"yoke": ("bore_diameter", 0.2, 0.75), "coupling": ("fork_thickness", 0.1, 0.6)}
_SEARCH_POINTS = 2000  # interpolating between them is off by about 1e-7


@dataclass(frozen=True)
class Curve:
    """A part's highest stress against one of its dimensions.

    Attributes:
        member: The part.
        key: The dimension.
        stress: Gives the demand of the strength check [Pa] for values of that dimension [m].
        allowable: The part's allowable stress [Pa].
        fit: An equation with the range of that dimension in which the curve was fitted.
    """

    member: Member
    key: str
    stress: Callable[[Scalar], Scalar]
    allowable: float
    fit: Equation

    @property
    def size(self) -> float:
        """The dimension [m] as the case gives it."""
        return float(getattr(self.member.case, self.key))

    def out_of_range(self, size: float) -> list[str]:
        """A sentence if the curve is extrapolated at this `size` [m]."""
        return self.fit.out_of_range(vars(self.member.case) | {self.key: size})

    def size_for(self, safety_factor: float) -> float | None:
        """The nearest size [m] that gives this `safety_factor`, or None if there is none."""
        _, low, high = _SIZES[self.member.name]
        sizes = np.geomspace(low, high, _SEARCH_POINTS) * self.member.case.outer_diameter
        excess: Floats = np.log(np.asarray(self.stress(sizes)) * safety_factor / self.allowable)
        before = np.flatnonzero(excess[:-1] * excess[1:] <= 0)
        if not before.size:
            return None
        share = excess[before] / (excess[before] - excess[before + 1])
        crossings = sizes[before] + share * (sizes[before + 1] - sizes[before])
        return float(crossings[np.abs(crossings - self.size).argmin()])


def curve_of(sheet: Sheet, member: Member) -> Curve:
    """The equations' curve for a `member`, scaled to pass through its check on the `sheet`."""
    key = _SIZES[member.name][0]
    check = sheet.checks.made[f"{member.name}_strength"]
    assert check.demand is not None
    assert check.capacity is not None
    highest = highest_by_equations(sheet, member)
    scale = check.demand / highest({})
    fit = sheet.exhibits.equations[member.fits[0].name]
    keys = vars(member.case)
    doubled = keys | {key: 2 * keys[key]}
    ranges = [bounds for bounds in fit.validity if bounds.of(doubled) != bounds.of(keys)]
    return Curve(
        member,
        key,
        lambda size: scale * highest({key: size}),
        check.capacity,
        replace(fit, validity=ranges),
    )
