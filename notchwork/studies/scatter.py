"""Keys with a tolerance: each case of the study is one part, drawn at random."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import NormalDist
from typing import Any, Literal

import numpy as np
from pydantic import Field

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key, value_at, with_changes
from notchwork.core.schema import Table, key
from notchwork.core.validation import check
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, UnreadableValueError, quoted
from notchwork.inputs.numerals import normalise, split_number
from notchwork.kinds.running import check_case
from notchwork.studies.keys import Keys, as_typed, dotted, key_named, number_given, quantity_in

_DEVIATIONS_TO_LIMIT = 3  # of a normal distribution whose limits are given
_FORMS = (
    'give one of { plus_minus = "0.1 mm" }, { standard_deviation = "5 %" } and '
    '{ from = "39.9 mm", to = "40 mm" }'
)


class _Given(Table):
    plus_minus: Any = key("how far the limits lie on either side of the nominal value", None)
    standard_deviation: Any = key("that of a normal distribution", None)
    start: Any = Field(None, alias="from", description="the lower limit")
    to: Any = key("the upper limit", None)
    distribution: Literal["uniform", "normal"] | None = None


class _Tolerance:
    """How one `key` scatters, from what the study has `given` for it."""

    def __init__(self, key: Key, given: Any) -> None:
        self.key = key
        quantity = quantity_in(key, "scatter")
        if not isinstance(given, dict):
            raise InputError(f"scatter.{key.name} is {quoted(given)}; {_FORMS}")
        try:
            entry = check(_Given, given)
            self._is_normal = entry.distribution == "normal"
            self.middle: float | None = None
            self._is_relative = False
            named = set(given) - {"distribution"}
            if named == {"from", "to"}:
                low, high = sorted([quantity.read(entry.start), quantity.read(entry.to)])
                self.middle, self._width = (low + high) / 2, (high - low) / 2
            elif named == {"plus_minus"}:
                self._width = self._read_width(entry.plus_minus)
            elif named != {"standard_deviation"}:
                raise InputError(_FORMS)
            elif entry.distribution == "uniform":
                self._width = math.sqrt(3) * self._read_width(entry.standard_deviation)
            else:
                self._is_normal = True
                self._width = _DEVIATIONS_TO_LIMIT * self._read_width(entry.standard_deviation)
            if not self._width > 0:
                raise InputError("its width must be above zero")
        except InputError as error:
            raise InputError(f"scatter.{key.name} is {quoted(given)}: {error}") from None

    def _read_width(self, given: Any) -> float:
        """A difference in SI units, or a share of the nominal value if it is in per cent."""
        try:
            number, unit = split_number(normalise(str(given)).lstrip("± "))
            self._is_relative = unit in ("%", "percent")
            if self._is_relative and self.key.unit == "K":
                raise InputError("give a temperature's scatter in K")
            if self._is_relative:
                return number / 100
            if self.key.unit and not unit:
                raise UnreadableValueError("it has no unit")
            return number * units.conversion(unit, self.key.unit)[0]
        except UnreadableValueError as error:
            sample = f"0.1 {units.display_unit(self.key.unit)}".strip()
            raise InputError(f'{error}; give a width such as "{sample}" or "5 %"') from None

    def at(self, nominal: float, share: float) -> float:
        """The value in SI units that this `share` of all parts lies below."""
        if self._is_relative and not nominal:
            raise InputError(f"scatter.{self.key.name} is a share of zero; give it with a unit")
        width = self._width * abs(nominal) if self._is_relative else self._width
        if self._is_normal:
            return NormalDist(nominal, width / _DEVIATIONS_TO_LIMIT).inv_cdf(share)
        return nominal + width * (2 * share - 1)


class Scatter:
    """The tolerances of a study of some `kind`, from its `table` of them by key."""

    def __init__(self, kind: Kind, table: Mapping[str, Any]) -> None:
        self._tolerances = [
            _Tolerance(key_named(kind, name, "scatter"), given)
            for name, given in dotted(kind, table)
        ]

    @property
    def names(self) -> list[str]:
        """The keys that scatter."""
        return [tolerance.key.name for tolerance in self._tolerances]

    @property
    def limited(self) -> list[str]:
        """Those whose limits are given, so that their nominal value plays no part."""
        return [t.key.name for t in self._tolerances if t.middle is not None]

    def parts(
        self, base: Keys, design: Keys, folder: Path, count: int, seed: int
    ) -> Iterator[Keys]:
        """The changes to the base case for each part that is made to one design.

        The parts are independent, as the confidence interval of a share needs. Every design gets
        the same draws, and a larger count starts with the parts of a smaller one.

        Args:
            base: The keys of the base case.
            design: The design's changes to them.
            folder: Where the case's files lie.
            count: How many parts to draw.
            seed: That of the random numbers.
        """
        keys = with_changes(base, design)
        nominals = [_nominal(tolerance, keys, folder) for tolerance in self._tolerances]
        shares = np.random.default_rng(seed).random((count, len(nominals))).clip(min=1e-16)
        for drawn in shares.tolist():
            yield design | {
                tolerance.key.name: as_typed(tolerance.at(nominal, share), tolerance.key.unit)
                for tolerance, nominal, share in zip(self._tolerances, nominals, drawn, strict=True)
            }


def _nominal(tolerance: _Tolerance, keys: Keys, folder: Path) -> float:
    """The middle of a tolerance: that of its limits, the case's value, or the assumed one."""
    name = tolerance.key.name
    nominal = number_given(tolerance.key, keys) if tolerance.middle is None else tolerance.middle
    if nominal is None:
        nominal = value_at(check_case(keys, folder)[1].model_dump(mode="json", by_alias=True), name)
    if nominal is None:
        raise InputError(f"scatter.{name} has no nominal value; give {name} in the case")
    return nominal
