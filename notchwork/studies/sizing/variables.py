"""The keys that a search may change: over a range, or among choices."""

import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, UnreadableValueError, quoted
from notchwork.inputs.numerals import normalise, split_number
from notchwork.studies.keys import key_named

MOST_KEYS = 4
_MOST_CHOICES = 200
_FEWEST_STEPS = 200  # of rounding within a range
_FINEST_STEP = 1e-6  # of a range that holds zero
_FORMS = 'give a range, as in "radius=1 mm..8 mm", or choices, as in "thread=M6,M8,M10"'

Point = tuple[float, ...]
"""A value of each variable: a number in its range's own unit, or the place of a choice from 0."""

Vary = str | Sequence[str] | Mapping[str, Any]
"""Texts such as "radius=1 mm..8 mm"; or by key, such a range or a list of choices."""


@dataclass(frozen=True)
class Range:
    """A `key` from `low` to `high` in the user's `unit`; answers have so many `digits` or more."""

    key: Key
    low: float
    high: float
    unit: str
    digits: int

    @property
    def is_logarithmic(self) -> bool:
        """Whether equal steps of the search are equal ratios."""
        return 0 < 2 * self.low < self.high or self.low < 2 * self.high < 0

    def at(self, share: float) -> float:
        """The value at this `share` of the way, from 0 to 1."""
        share = min(max(float(share), 0.0), 1.0)
        if self.is_logarithmic:
            return float(f"{self.low * (self.high / self.low) ** share:.10g}")
        return float(f"{self.low + share * (self.high - self.low):.10g}")

    def share_of(self, value: float) -> float:
        """How far along the way a `value` lies, from 0 to 1."""
        if self.is_logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def rounded(self, value: float, steps: int = 0) -> float:
        """The round number in the range that is nearest to a `value`, or so many `steps` on."""
        if not steps and value in (self.low, self.high):
            return value
        span = self.high - self.low
        size = abs(value) if self.low > 0 else max(abs(value), span * _FINEST_STEP)
        step = 10.0 ** min(
            math.floor(math.log10(size)) - self.digits + 1,
            math.floor(math.log10(span / _FEWEST_STEPS)),
        )
        return min(max(float(f"{(round(value / step) + steps) * step:.10g}"), self.low), self.high)

    def typed(self, value: float) -> Any:
        """A `value` as a case gives it."""
        return f"{value:.10g} {self.unit}" if self.unit else value


@dataclass(frozen=True)
class Choices:
    """A `key` that takes one of some `values`, which are as a case gives them."""

    key: Key
    values: tuple[Any, ...]

    @property
    def places(self) -> list[float]:
        """The place of each choice."""
        return [float(place) for place in range(len(self.values))]

    def at(self, share: float) -> float:
        """The place of the choice at this `share` of the way, from 0 to 1."""
        return float(min(int(share * len(self.values)), len(self.values) - 1))

    def share_of(self, value: float) -> float:
        """How far along the way the choice at the place `value` lies."""
        return (value + 0.5) / len(self.values)

    def typed(self, value: float) -> Any:
        """The choice at the place `value`."""
        return self.values[int(value)]


Variable = Range | Choices


def read_variables(kind: Kind, vary: Vary, digits: int) -> list[Variable]:
    """The keys of a `kind` that `vary` names. Answers will have so many significant `digits`."""
    entries: list[tuple[str, Any]] = []
    if isinstance(vary, Mapping):
        entries += vary.items()
    else:
        for text in [vary] if isinstance(vary, str) else vary:
            name, equals, given = normalise(str(text)).partition("=")
            if not equals:
                raise InputError(f"vary is {quoted(text)}; {_FORMS}")
            entries.append((name.strip(), given))
    if not 1 <= len(entries) <= MOST_KEYS:
        raise InputError(f"vary has {len(entries)} keys; give from 1 to {MOST_KEYS}")
    variables: dict[str, Variable] = {}
    for name, given in entries:
        key = key_named(kind, name, "vary")
        if key.name in variables:
            raise InputError(f"vary has {key.name} twice; keep one")
        try:
            variables[key.name] = _read(key, given, digits)
        except InputError as error:
            raise InputError(f"vary for {name} is {quoted(given)}: {error}") from None
    return list(variables.values())


def _read(key: Key, given: Any, digits: int) -> Variable:
    if isinstance(given, list | tuple):
        return _choices(key, list(given))
    text = normalise(str(given)).strip("\"'")
    ends = re.split(r" ?\.{2,3} ?| to ", text)
    if len(ends) == 2 and key.quantity:
        return _range(key, ends, digits)
    if len(ends) == 2 and int in key.forms:
        if not all(re.fullmatch("-?[0-9]{1,9}", end) for end in ends):
            raise InputError("it takes whole numbers; give a range such as 5..9")
        low, high = sorted(map(int, ends))
        return _choices(key, list(range(low, min(high, low + _MOST_CHOICES) + 1)))
    separator = next((mark for mark in (";", ", ") if mark in text), ",")
    if len(ends) == 2 and separator not in text:
        raise InputError('it takes no number; list its choices, as in "thread=M6,M8,M10"')
    return _choices(key, [_choice(key, part.strip(" \"'")) for part in text.split(separator)])


def _range(key: Key, ends: list[str], digits: int) -> Range:
    try:
        numbers, typed = zip(*(split_number(end.lstrip("ØøΦφ⌀ ")) for end in ends), strict=True)
        unit = typed[0] or typed[1]  # as in 1..8 mm
        if key.unit and not unit:
            raise UnreadableValueError("it has no unit")
        factor, offset = units.conversion(unit, key.unit)
        last = units.parse(f"{numbers[1]!r} {typed[1] or unit}", key.unit)
    except UnreadableValueError as error:
        assert key.quantity
        ends_are = f"with a unit such as {key.quantity.usual_unit}" if key.unit else "as numbers"
        raise InputError(f"{error}; give the two ends {ends_are}") from None
    low, high = sorted(float(f"{end:.10g}") for end in (numbers[0], (last - offset) / factor))
    if high - low <= _FINEST_STEP * abs(high):
        raise InputError("its ends are the same; give a wider range")
    return Range(key, low, high, unit, digits)


def _choice(key: Key, text: str) -> Any:
    """A choice as a case file would give it."""
    if bool in key.forms or int in key.forms or (key.quantity and not key.unit):
        with suppress(ValueError):
            return tomllib.loads(f"value = {text.lower()}")["value"]
    return text


def _choices(key: Key, values: list[Any]) -> Choices:
    if len(values) < 2 or "" in values:
        raise InputError(_FORMS)
    if len(values) > _MOST_CHOICES:
        raise InputError(f"it has more than {_MOST_CHOICES} choices; give fewer")
    for value in values:
        try:
            if key.quantity:
                key.quantity.read(value)
        except InputError as error:
            raise InputError(f"the choice {quoted(value)}: {error}") from None
        if values.count(value) > 1:
            raise InputError(
                f"it has {quoted(value)} twice; with decimal commas, separate choices by semicolons"
            )
    return Choices(key, tuple(values))
