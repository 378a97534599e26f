"""Checks, which set a demand against a capacity, and the verdict that follows from them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from types import MappingProxyType
from typing import Any, Literal

from notchwork.inputs.units import format_number

Basis = Literal["test", "fem", "calibrated", "standard", "published"]
"""What a check rests on: the user's tests, FEM, an equation fitted to FEM, a standard, a paper."""

CheckStatus = Literal["pass", "doubtful", "fail"]

# A derived limit has a factor of exactly the required one, but for round-off and a search's error.
_ROUND_OFF = 1e-9
_ALL_CHECKS = {1: "its one check", 2: "both checks"}


@dataclass(frozen=True)
class Check:
    """One failure mode, in SI units. Known errors and scatter are counted against it.

    Attributes:
        label: What is set against what.
        demand: What the part must bear. None if it is not known, as at a singular peak.
        capacity: What the part can bear. None if it is not known.
        unit: The SI unit of both.
        safety_factor: Capacity over demand. None if either is unknown, or the demand is zero.
        required: The least safety factor that passes.
        basis: The evidence that it rests on.
        status: "fail" below the required factor; else "doubtful" if there are doubts; else "pass".
        failure: What happens to the part at a factor below 1.
        advice: Which input to change, and in which direction. Empty unless the check fails.
        doubts: Why the factor may be wrong.
    """

    label: str
    demand: float | None
    capacity: float | None
    unit: str
    safety_factor: float | None
    required: float
    basis: Basis
    status: CheckStatus
    failure: str = ""
    advice: str = ""
    doubts: tuple[str, ...] = ()

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Check":
        """The check that `to_dict` turned into `stored`."""
        return cls(**{**stored, "doubts": tuple(stored["doubts"])})

    def to_dict(self) -> dict[str, Any]:
        """The form in JSON."""
        return vars(self) | {"doubts": list(self.doubts)}


@dataclass(frozen=True)
class Verdict:
    """Whether the part holds.

    Attributes:
        status: "fail", "doubtful", "pass", or "none" if the case asks for values only.
        governing: The name of the check that decides it.
        summary: The verdict in one sentence.
    """

    status: Literal["pass", "doubtful", "fail", "none"] = "none"
    governing: str | None = None
    summary: str = "This case asks for values only, so nothing is checked."

    def to_dict(self) -> dict[str, Any]:
        """The form in JSON."""
        return asdict(self)


@dataclass(frozen=True)
class Unchecked:
    """A failure mode that was not checked: `text` says why, and `keys` would check it."""

    text: str
    keys: tuple[str, ...] = ()


class Checklist:
    """Collects the checks of one case, which must reach the safety factor `required`."""

    def __init__(self, required: float) -> None:
        self.required = required
        self._checks: dict[str, Check] = {}
        self._unchecked: dict[str, Unchecked] = {}

    @property
    def made(self) -> Mapping[str, Check]:
        """A read-only view of the checks so far, by name."""
        return MappingProxyType(self._checks)

    @property
    def skipped(self) -> Mapping[str, Unchecked]:
        """A read-only view of the failure modes that were not checked, by name."""
        return MappingProxyType(self._unchecked)

    def add(
        self,
        name: str,
        label: str,
        *,
        demand: float | None,
        capacity: float | None,
        unit: str,
        basis: Basis,
        failure: str,
        advice: str,
        doubts: Iterable[str] = (),
    ) -> Check:
        """Enter and return a check, in place of any earlier one of that name.

        Args:
            name: The failure mode's name in JSON and tables, such as "separation".
            label: What is set against what, such as "Opening of the joint".
            demand: What the part must bear, at its worst; None if it is not known.
            capacity: What the part can bear, at its worst; None if it is not known.
            unit: The SI unit of both.
            basis: The evidence that it rests on.
            failure: What happens below a factor of 1, such as "The joint opens".
            advice: The remedy if it fails, such as "Raise torque, or lower external_load".
            doubts: Why the factor may be wrong, each as a clause such as "it has not converged".
        """
        if demand is not None and demand < 0:
            raise ValueError(f"the demand of {name} is {demand}; pass its magnitude")
        is_boundless = demand == math.inf
        demand = _finite(demand)
        capacity = _finite(capacity)
        reasons = tuple(dict.fromkeys(doubts))
        factor = None
        has_no_capacity = capacity is not None and (capacity < 0 or capacity == 0 != demand)
        if is_boundless or has_no_capacity:
            factor = 0.0
        elif demand is None or capacity is None:
            reasons = reasons or (f"its {'demand' if demand is None else 'capacity'} is not known",)
        elif demand > 0:
            factor = _finite(capacity / demand)
        status: CheckStatus = "doubtful" if reasons else "pass"
        if factor is not None and factor < self.required * (1 - _ROUND_OFF):
            status = "fail"
        remedy = advice if status == "fail" else ""
        check = Check(
            label,
            demand,
            capacity,
            unit,
            factor,
            self.required,
            basis,
            status,
            failure,
            remedy,
            reasons,
        )
        self.put(name, check)
        return check

    def put(self, name: str, check: Check) -> None:
        """Enter a ready-made `check` under `name`, such as one from the sheet of a component."""
        self._checks[name] = check
        self._unchecked.pop(name, None)

    def skip(self, name: str, text: str, *, keys: Iterable[str] = ()) -> None:
        """Record a failure mode that is not checked.

        Args:
            name: The failure mode, in words joined by underscores, such as "bolt_fatigue".
            text: A sentence that says how to check it, or that Notchwork cannot.
            keys: The keys with which it would be checked, if there are any.
        """
        if name not in self._checks:
            self._unchecked[name] = Unchecked(text, tuple(keys))

    def doubt_all(self, reason: str) -> None:
        """Add a `reason` for doubt to every check so far."""
        for name, check in self._checks.items():
            status: CheckStatus = "fail" if check.status == "fail" else "doubtful"
            doubts = tuple(dict.fromkeys([*check.doubts, reason]))
            self._checks[name] = replace(check, status=status, doubts=doubts)

    def verdict(self) -> Verdict:
        """The worst status among the checks; of those that have it, the lowest factor governs."""
        if not self._checks:
            return Verdict()
        name = min(self._checks, key=lambda name: _severity(self._checks[name]))
        check = self._checks[name]
        if check.status != "pass":
            return Verdict(check.status, name, finding_of(check))
        count = len(self._checks)
        summary = "The part passes " + _ALL_CHECKS.get(count, f"all {count} checks")
        if check.safety_factor is not None:
            factor = format_factor(check.safety_factor)
            least = "the" if count == 1 else "the least"
            summary += f": {least} safety factor is {factor}, for {_inline(check.label)}"
        return Verdict("pass", name, f"{summary}.")


def format_factor(factor: float) -> str:
    """A safety factor for people to read, rounded down so that it never looks better than it is.

    >>> format_factor(0.9996), format_factor(1.0), format_factor(12.38)
    ('0.99', '1.00', '12.3')
    """
    factor *= 1 + _ROUND_OFF
    if factor < 10:
        return f"{math.floor(100 * factor) / 100:.2f}"
    return format_number(factor, digits=3, rounding="down")


def finding_of(check: Check) -> str:
    """One sentence on a check that fails or is doubtful."""
    if check.status == "doubtful" or check.safety_factor is None:
        return f"The check of {_inline(check.label)} cannot be trusted: {check.doubts[0]}."
    outcome = check.failure
    if check.safety_factor >= 1:
        outcome = f"The margin is too small for {_inline(check.label)}"
    factor = format_factor(check.safety_factor)
    return f"{outcome}: the safety factor is {factor}, and {check.required:g} is required."


def _severity(check: Check) -> tuple[int, float]:
    """A key that sorts the worst check first."""
    rank = ("fail", "doubtful", "pass").index(check.status)
    if check.safety_factor is not None:
        return rank, check.safety_factor
    return rank, math.inf if check.demand == 0 else 0.0


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None


def _inline(label: str) -> str:
    """A label inside a sentence. An abbreviation keeps its capitals."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label
