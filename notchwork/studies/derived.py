"""Keys that follow from other keys, by rules such as `0.1 * small_diameter + 2 mm`.

A rule is a sum of products of keys and quantities, each perhaps with a power. It is read by the
pattern below, and no code is evaluated.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key, with_changes
from notchwork.core.schema import keys_of
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.numerals import normalise, split_number
from notchwork.studies.keys import Keys, as_typed, dotted, key_named, number_given, quantity_in

_LONGEST_RULE = 300
_FORM = 'write a sum of products with no brackets, as in "0.1 * small_diameter + 2 mm"'
_WORD = r"[^\W\d]\w*"
_KEY = re.compile(rf"({_WORD}(?:\[\d+\]|\.{_WORD})*)(?: ?(?:\^|\*\*) ?(-?\d+(?:\.\d+)?))?")
_NUMBER = re.compile(r"(?:\d[\d.,]*|\.\d+)(?:[eE][-+]?\d+)?")
_UNIT_PART = re.compile(rf"([ */·]?)({_WORD}|%|°[CF]?)(?:\^-?\d)?")
_OPERATOR = re.compile(r" ?([-+*/×·]) ?")


class _Factor(NamedTuple):
    """A key or a number in the SI `unit`, and the power to which it is raised."""

    base: Key | float
    unit: str
    power: float


@dataclass(frozen=True)
class _Rule:
    """The `key` is the sum of the `terms`, each of which is the product of its factors."""

    key: Key
    text: str
    terms: list[list[_Factor]]

    @property
    def sources(self) -> list[Key]:
        return [f.base for term in self.terms for f in term if isinstance(f.base, Key)]

    def value(self, keys: Mapping[str, Any]) -> float:
        """Its value in SI units, for the `keys` of a case. NaN if it has none."""
        numbers = {}
        for source in self.sources:
            if (number := number_given(source, keys)) is None:
                raise InputError(
                    f"derive.{self.key.name} is {quoted(self.text)}, but the case does not give "
                    f"{source.name}; give it a value"
                )
            numbers[source.name] = number

        def product(term: list[_Factor]) -> float:
            bases = (numbers[f.base.name] if isinstance(f.base, Key) else f.base for f in term)
            return math.prod(math.pow(b, f.power) for b, f in zip(bases, term, strict=True))

        try:
            return sum(map(product, self.terms))
        except (ValueError, OverflowError):  # such as a division by zero
            return math.nan


class Derivation:
    """The rules of a study of some `kind`, from the `table` of texts by key."""

    def __init__(self, kind: Kind, table: Mapping[str, Any]) -> None:
        rules = [_read_rule(kind, name, text) for name, text in dotted(kind, table)]
        by_name = {rule.key.name: rule for rule in rules}
        needs = {name: [key.name for key in rule.sources] for name, rule in by_name.items()}
        try:
            order = list(TopologicalSorter(needs).static_order())
        except CycleError as error:
            circle = " from ".join(error.args[1])
            raise InputError(f"derive goes in a circle, {circle}; give one a value") from None
        self._rules = [by_name[name] for name in order if name in by_name]

    @property
    def names(self) -> list[str]:
        """The keys that are derived."""
        return [rule.key.name for rule in self._rules]

    def completed(self, base: Mapping[str, Any], changes: Mapping[str, Any]) -> Keys:
        """The `changes` to the keys of a `base` case, and the derived keys that follow."""
        found = dict(changes)
        for rule in self._rules:
            value = rule.value(with_changes(base, found))
            found[rule.key.name] = as_typed(value, rule.key.unit) if math.isfinite(value) else "nan"
        return found


def _read_rule(kind: Kind, name: str, text: Any) -> _Rule:
    key = key_named(kind, name, "derive")
    unit = quantity_in(key, "derive").unit
    try:
        if not isinstance(text, str) or len(text) > _LONGEST_RULE:
            raise InputError(_FORM)
        terms = _terms(kind, normalise(text))
        if not all(_has_unit(term, unit) for term in terms):
            wanted = f"in {units.symbol(unit)}" if unit else "a number without a unit"
            raise InputError(f"its units do not fit; each term of the sum must be {wanted}")
    except InputError as error:
        raise InputError(f"derive.{name} is {quoted(text)}: {error}") from None
    return _Rule(key, text, terms)


def _terms(kind: Kind, text: str) -> list[list[_Factor]]:
    terms: list[list[_Factor]] = []
    rest = text if text.startswith(("+", "-")) else f"+{text}"
    while rest:
        if not (operator := _OPERATOR.match(rest)):
            raise InputError(_FORM)
        factor, rest = _factor(kind, rest[operator.end() :])
        if operator[1] in "+-":
            terms.append([_Factor(-1.0 if operator[1] == "-" else 1.0, "", 1)])
        terms[-1].append(factor._replace(power=-factor.power) if operator[1] == "/" else factor)
    return terms


def _factor(kind: Kind, text: str) -> tuple[_Factor, str]:
    """The key or the quantity with which a `text` starts, and the rest."""
    if named := _KEY.match(text):
        key = key_named(kind, named[1], "in it")
        return _Factor(key, key.unit, float(named[2] or 1)), text[named.end() :]
    if not (digits := _NUMBER.match(text)):
        raise InputError(_FORM)
    end = digits.end()
    while part := _UNIT_PART.match(text, end):
        joins_number = end == digits.end() and part[1].strip()
        if joins_number or part[2] in keys_of(kind.schema):
            break
        end = part.end()
    unit = text[digits.end() : end].strip()
    si_unit = units.si_unit(unit)
    size, offset = units.conversion(unit, si_unit)
    if offset:
        raise InputError("write a temperature, or a difference of temperatures, in K")
    return _Factor(split_number(digits[0])[0] * size, si_unit, 1), text[end:]


def _has_unit(term: list[_Factor], unit: str) -> bool:
    """Whether the product `term` has the dimension of the SI `unit`."""
    left: dict[str, float] = {}
    for factor in [*term, _Factor(1.0, unit, -1)]:
        for base, power in units._in_si(factor.unit).powers.items():
            left[base] = left.get(base, 0) + power * factor.power
    return all(abs(power) < 1e-9 for power in left.values())
