"""Limits that users set on results, such as `kt_tension <= 2.2`, and the margins of checks.

A margin is the natural logarithm of capacity over demand, or of limit over value. It is zero at
the limit, positive on the safe side, and nearly linear in the logarithm of a dimension.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from notchwork.core.checks import Check, CheckStatus
from notchwork.core.evidence import Evidence, evidence_of
from notchwork.core.notices import Notice
from notchwork.core.results import Value
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, UnreadableValueError, quoted, suggestion
from notchwork.inputs.numerals import normalise, split_number
from notchwork.studies.labels import inline

WIDEST_MARGIN = 7.0
"""The margin of a check without a demand, and the negative of one without a capacity."""

_NAME = r"[^\W\d][^<>=≤≥]*?"  # a shaft's name within it may have spaces
_TARGET = re.compile(rf"({_NAME}) ?(<=|>=|=<|=>|<|>|≤|≥) ?([^<>=≤≥]+)")


class Margin(NamedTuple):
    """How a case stands against one check or target.

    Attributes:
        label: What is checked, in words.
        size: The margin, with known errors counted against it. NaN if it is not known.
        doubts: Why it may be wrong.
    """

    label: str
    size: float
    doubts: tuple[str, ...] = ()

    @property
    def status(self) -> CheckStatus:
        """Whether it fails, is doubtful or passes."""
        if self.size < 0:
            return "fail"
        return "doubtful" if self.doubts or math.isnan(self.size) else "pass"


def _log(ratio: float) -> float:
    """The logarithm of a `ratio` within the widest margin, and zero if it is only round-off."""
    margin = math.log(ratio) if ratio > 0 else -math.inf
    return 0.0 if abs(margin) < 1e-9 else max(-WIDEST_MARGIN, min(margin, WIDEST_MARGIN))


def margin_of(check: Check) -> Margin:
    """The margin of a `check` over its required safety factor."""
    if check.safety_factor is not None:
        return Margin(check.label, _log(check.safety_factor / check.required), check.doubts)
    is_known = check.demand is not None and check.capacity is not None
    return Margin(check.label, WIDEST_MARGIN if is_known else math.nan, check.doubts)


def entry_named(name: str, results: Mapping[str, Value]) -> tuple[str, int | None] | None:
    """The one of the `results` that a `name` stands for, and the place in it if it is a list.

    As in a study's table, `frequencies_2` is the second entry of the list `frequencies`.
    """
    if name in results:
        return name, None
    stem, _, number = name.rpartition("_")
    if number.isdecimal() and stem in results and isinstance(results[stem].value, tuple):
        return stem, int(number) - 1
    return None


def value_named(name: str, results: Mapping[str, Value]) -> Value | None:
    """The one of the `results` with this `name`, which must not be a word or a whole list."""
    if not (found := entry_named(name, results)):
        return None
    value, place = results[found[0]], found[1]
    if isinstance(value.value, tuple):
        if place is None:
            raise InputError(f"{name} is a list; name one of its entries, as in {name}_1")
        number = value.value[place] if 0 <= place < len(value.value) else None
        return replace(value, value=number, label=f"{value.label}, no. {place + 1}")
    if isinstance(value.value, str | bool):
        raise InputError(f"{name} is {quoted(value.value)}, and not a number; name another result")
    return value


def require_results(names: Iterable[str], results: Mapping[str, Value]) -> None:
    """Refuse any of the `names` that is not among the `results`."""
    for name in names:
        if not entry_named(name, results):
            numbers = [n for n, v in results.items() if not isinstance(v.value, str | bool)]
            raise InputError(f"the case has no result {quoted(name)}; {suggestion(name, numbers)}")


def evidence_on(name: str, value: Value, notices: Iterable[Notice]) -> Evidence:
    """What is known of the result `name`, from its `value` and the `notices` of its case."""
    about_it = [notice for notice in notices if notice.about == name]
    return evidence_of(value, None, about_it, value.error or 0.0)


@dataclass(frozen=True)
class Target:
    """The result `name` must be at most, or at least, a `limit`: a quantity or another result."""

    name: str
    is_upper: bool
    limit: str

    @classmethod
    def read(cls, text: object, place: str) -> "Target":
        """The target in a `text`. A refusal starts with the `place` where it stands."""
        found = _TARGET.fullmatch(normalise(text)) if isinstance(text, str) else None
        try:
            if not found:
                raise InputError('give RESULT<=VALUE or RESULT>=VALUE, as in "kt_tension<=2.2"')
            target = cls(found[1], found[2] in ("<=", "=<", "<", "≤"), found[3].strip("\"'"))
            if len(target.names) == 1:
                units.si_unit(split_number(target.limit)[1])
        except UnreadableValueError as error:
            raise InputError(f"{place} is {quoted(text)}: {error}; give a number") from None
        except InputError as error:
            raise InputError(f"{place} is {quoted(text)}: {error}") from None
        return target

    def __str__(self) -> str:
        return f"{self.name} {'≤' if self.is_upper else '≥'} {self.limit}"

    @property
    def names(self) -> list[str]:
        """The results that it names."""
        return [self.name, self.limit] if re.fullmatch(_NAME, self.limit) else [self.name]

    def _bound(self, values: Mapping[str, Value], notices: Iterable[Notice]) -> Evidence:
        unit = values[self.name].unit
        if self.limit in values:
            if values[self.limit].unit != unit:
                raise InputError(f"{self} compares results of different units; name another")
            return evidence_on(self.limit, values[self.limit], notices)
        try:
            number = units.parse(self.limit, unit)
        except InputError as error:
            remedy = f"in a unit such as {units.display_unit(unit)}" if unit else "without a unit"
            raise InputError(f"the limit in {self}: {error}; give it {remedy}") from None
        return Evidence(number, number, "test")

    def margin(self, values: Mapping[str, Value], notices: Iterable[Notice] = ()) -> Margin:
        """Its margin, given the `values` of the results that it names and their case's `notices`.

        A limit of zero has no ratio, so the margin is then the value itself in its usual unit.
        """
        if any(name not in values for name in self.names):
            return Margin(str(self), math.nan, ("its result was not computed",))
        value = values[self.name]
        own, bound = evidence_on(self.name, value, notices), self._bound(values, notices)
        limit = inline(values[self.limit].label) if self.limit in values else self.limit
        label = f"{value.label} {'≤' if self.is_upper else '≥'} {limit}"
        small, large = (own.high, bound.low) if self.is_upper else (bound.high, own.low)
        doubts = (*own.doubts, *bound.doubts)
        if math.isnan(small - large):
            return Margin(label, math.nan, doubts or ("its result has no value",))
        if small > 0 and large > 0:
            size = _log(large / small)
        elif small < 0 and large < 0:
            size = _log(small / large)
        elif 0 in (bound.low, bound.high):
            usual_unit = units.conversion(units.display_unit(value.unit), value.unit)[0]
            size = math.asinh((large - small) / usual_unit)
        else:
            size = math.copysign(WIDEST_MARGIN, large - small)
        return Margin(label, size, doubts)

    def values_in(self, results: Mapping[str, Value]) -> dict[str, Value]:
        """Those of the `results` that it names."""
        return {name: value for name in self.names if (value := value_named(name, results))}
