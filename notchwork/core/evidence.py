"""A result as a check may use it: the span that its error allows, its basis and its doubts."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from notchwork.core.calibration import Calibration
from notchwork.core.checks import Basis
from notchwork.core.notices import Code, Notice
from notchwork.core.results import Value

_DOUBTING = Code.OUT_OF_RANGE, Code.MODEL_LIMIT, Code.SUSPECT_DATA
# A fit that is off by more than this says nothing; the cap only keeps its upper end finite.
_HOPELESS_ERROR = 0.99


@dataclass(frozen=True)
class Evidence:
    """What is known of a number, in SI units. A check takes the end that is worse for it.

    Attributes:
        low: The least that it may be.
        high: The most that it may be.
        basis: Where it comes from.
        doubts: Why it may lie outside even that span.
    """

    low: float
    high: float
    basis: Basis
    doubts: tuple[str, ...] = ()

    def through(self, function: Callable[[float], float]) -> "Evidence":
        """The evidence on a monotonic `function` of this number."""
        low, high = sorted([function(self.low), function(self.high)])
        return replace(self, low=low, high=high)


def evidence_of(
    value: Value, calibration: Calibration | None, warnings: Iterable[Notice], scatter: float
) -> Evidence:
    """The evidence in a result that is one number. Both ends are NaN if it has no value.

    Args:
        value: The result.
        calibration: The one that gave it, if any.
        warnings: Those about this result.
        scatter: The relative scatter of a published equation.
    """
    number = value.value if isinstance(value.value, float) else math.nan
    doubts = [f"it is extrapolated: {breach}" for breach in value.extrapolated]
    doubts += [
        warning.text
        for warning in warnings
        if warning.code in _DOUBTING
        and not (warning.code is Code.OUT_OF_RANGE and value.extrapolated)
    ]
    basis: Basis
    if value.status:
        basis = "fem"
        error = value.error or 0.0
        ends = number * (1 - error), number * (1 + error)
        if value.status == "singular":
            doubts.append("the stress is singular, and has no finite value")
        elif value.status == "unsettled":
            doubts.append("its FEM value has not converged")
    else:
        basis = "calibrated" if calibration else "published"
        # An equation's error is counted on the true value: equation = true × (1 + error).
        error = min(calibration.largest_error if calibration else scatter, _HOPELESS_ERROR)
        ends = number / (1 + error), number / (1 - error)
    return Evidence(min(ends), max(ends), basis, tuple(doubts))
