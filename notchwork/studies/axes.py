"""The values that one key takes under a study's `[vary]`."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, StrictInt

from notchwork.core.nested_keys import Key
from notchwork.core.schema import Table, key
from notchwork.core.validation import check
from notchwork.inputs.errors import InputError, quoted
from notchwork.studies.keys import as_typed


class _Span(Table):
    start: Any = Field(alias="from", description="the first value")
    to: Any = key("the last value")
    steps: Annotated[StrictInt, Field(ge=2)] | None = key("how many values a grid takes", None)
    spacing: Literal["linear", "log"] = "linear"


class Axis:
    """The list of values, or the range, that a study has `given` for a `key`."""

    def __init__(self, key: Key, given: Any) -> None:
        self.name = key.name
        self._listed = given if isinstance(given, list) else None
        if self._listed:
            return
        quantity = key.quantity
        if not isinstance(given, dict) or not quantity:
            ranges = ", or a range { from = …, to = …, steps = 5 }" if quantity else ""
            raise InputError(f"vary.{key.name} is {quoted(given)}; give a list of values{ranges}")
        try:
            self._span = check(_Span, given)
            quantity = quantity.as_given(self._span.start)
            self._unit = quantity.unit
            self._ends = quantity.read(self._span.start), quantity.read(self._span.to)
            if self._span.spacing == "log" and min(self._ends) <= 0:
                raise InputError("a logarithmic range needs positive ends")
        except InputError as error:
            raise InputError(f"vary.{key.name} is {quoted(given)}: {error}") from None

    @property
    def count(self) -> int:
        """How many values a grid takes."""
        if self._listed:
            return len(self._listed)
        if self._span.steps is None:
            raise InputError(f"vary.{self.name} has no steps; add the number of values, steps = 5")
        return self._span.steps

    def values(self) -> list[Any]:
        """The values of a grid, as a case gives them."""
        return self._listed or [self.at(share) for share in np.linspace(0, 1, self.count)]

    def at(self, share: float) -> Any:
        """The value at this `share` of the way, from 0 to 1."""
        if self._listed:
            return self._listed[int(share * len(self._listed))]
        low, high = self._ends
        log = self._span.spacing == "log"
        return as_typed(
            low * (high / low) ** share if log else low + share * (high - low), self._unit
        )
