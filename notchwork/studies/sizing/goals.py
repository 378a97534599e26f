"""What a search asks of a design, and how one design stands against that."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from notchwork.core.nested_keys import value_at
from notchwork.core.results import Result, Value
from notchwork.inputs.errors import InputError
from notchwork.studies.sizing.variables import Point
from notchwork.studies.targets import (
    WIDEST_MARGIN,
    Margin,
    Target,
    evidence_on,
    margin_of,
    require_results,
    value_named,
)

Status = Literal["pass", "doubtful", "fail", "impossible"]
OBJECTIVE = "the objective"
"""The name of the margin that holds the doubts on the result to be made least or greatest."""
UNCHECKED = "the verdict"
"""The name of the margin that keeps a design without any check from passing."""
_SILENCE = {UNCHECKED: Margin("The verdict", math.nan, ("nothing is checked",))}


@dataclass(frozen=True)
class Trial:
    """One design.

    Attributes:
        point: Its values.
        margins: By the name of each check, and the text of each target.
        cost: What is to be made least. NaN if there is nothing, or it is not known.
        refusal: Why it is impossible, if it is.
    """

    point: Point
    margins: Mapping[str, Margin] = field(default_factory=dict)
    cost: float = math.nan
    refusal: str = ""

    @cached_property
    def status(self) -> Status:
        """The worst of its margins."""
        if self.refusal:
            return "impossible"
        statuses = {margin.status for margin in self.margins.values()}
        return "fail" if "fail" in statuses else "doubtful" if "doubtful" in statuses else "pass"

    @cached_property
    def least(self) -> float:
        """The least of its margins that are known."""
        sizes = (margin.size for margin in self.margins.values() if not math.isnan(margin.size))
        return -2 * WIDEST_MARGIN if self.refusal else min(sizes, default=WIDEST_MARGIN)

    @property
    def blocking(self) -> list[str]:
        """The names of the margins that give it its status, the least first."""
        names = [name for name, margin in self.margins.items() if margin.status == self.status]
        return sorted(names, key=lambda name: self.margins[name].size)


@dataclass(frozen=True)
class Objective:
    """The result of this `name`, or the key if it `is_key`, times a `sign` is to be made least."""

    name: str
    sign: float
    is_key: bool


@dataclass(frozen=True)
class Goals:
    """What a design must meet: its checks if it is judged `with_checks`, and the `targets`."""

    with_checks: bool
    targets: tuple[Target, ...]
    objective: Objective | None

    @property
    def result_names(self) -> list[str]:
        """The results that it names."""
        names = [name for target in self.targets for name in target.names]
        if self.objective and not self.objective.is_key:
            names.append(self.objective.name)
        return names

    def judge(self, point: Point, result: Result) -> Trial:
        """The trial at a `point` with this `result`, whose errors and doubts count against it.

        An equation that is calibrated to FEM stands in for an FEM value that is missing.
        """
        values = {}
        for name in self.result_names:
            value = value_named(name, result.results)
            if value is None and (other := stand_in(name, result.results)):
                value = result[other]
                if not _is_calibrated(other, value):
                    value = replace(value, value=None)
            if value:
                values[name] = value
        return self._trial(point, result, values)

    def estimate(self, point: Point, result: Result) -> Trial:
        """Like `judge` with `point` and `result`, but as a guess that FEM is going to correct."""
        values = {}
        for name in self.result_names:
            source = stand_in(name, result.results) or name
            if value := value_named(source, result.results):
                values[name] = replace(value, error=None)
        return self._trial(point, result, values)

    def _trial(self, point: Point, result: Result, values: Mapping[str, Value]) -> Trial:
        checks = result.checks if self.with_checks else {}
        margins = {name: margin_of(check) for name, check in checks.items()}
        margins |= {str(target): target.margin(values, result._notices) for target in self.targets}
        goal = self.objective
        if goal is None:
            return Trial(point, margins or _SILENCE)
        if goal.is_key:
            number = value_at(result.inputs, goal.name)
            if not isinstance(number, int | float):
                raise InputError(f"{goal.name} has no number in this case; name another objective")
            return Trial(point, margins, goal.sign * number)
        value = values.get(goal.name, Value(None, "", goal.name))
        if not isinstance(value.value, float):
            unknown = Margin(value.label, math.nan, ("it has no value",))
            return Trial(point, margins | {OBJECTIVE: unknown})
        doubts = evidence_on(goal.name, value, result._notices).doubts
        margins[OBJECTIVE] = Margin(value.label, WIDEST_MARGIN, doubts)
        return Trial(point, margins, goal.sign * value.value)

    def require_results(self, results: Mapping[str, Value], *, with_fem: bool) -> None:
        """Refuse a name that is not among the `results` of runs `with_fem` or without."""
        for name in self.result_names:
            other = stand_in(name, results)
            if other and not with_fem and not _is_calibrated(other, results[other]):
                raise InputError(
                    f"{name} needs FEM, as no equation for it is calibrated to FEM; search with "
                    f"FEM, or name the closed form {other}"
                )
            try:
                require_results([] if other else [name], results)
            except InputError as error:
                raise InputError(f"{'' if with_fem else 'without FEM, '}{error}") from None


def _is_calibrated(name: str, value: Value) -> bool:
    return name.startswith("calibrated_") or value.error is not None


def stand_in(name: str, results: Mapping[str, Value]) -> str | None:
    """The best equation among `results` for the FEM result `name`, if that itself is missing."""
    if name in results:
        return None
    others = [other for other, value in results.items() if value.approximates == name]
    return max(others, key=lambda other: _is_calibrated(other, results[other]), default=None)
