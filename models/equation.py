"""An empirical equation with its source, its coefficients and the range in which it holds."""

import importlib
import pkgutil
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

Scalar = float | NDArray[np.float64]
"""A number, or an array of them."""

Values = Mapping[str, Any]
"""Inputs by name, in SI units."""

_TABLE_ROUNDING = 1e-6  # relative; bounds that were read from a table have only so many digits


class Range(NamedTuple):
    """Bounds on an input or on a ratio of inputs, which `of` computes from all inputs by name."""

    label: str
    of: Callable[[Values], float]
    low: float
    high: float

    @property
    def text(self) -> str:
        """The bounds, for a message."""
        low, high = f"{self.low:.4g}", f"{self.high:.4g}"
        return low if low == high else f"{low} to {high}"


class Breach(NamedTuple):
    """A `value` that lies outside the `bounds` of an equation."""

    bounds: Range
    value: float


def bounds(label: str, name: str, low: float, high: float) -> Range:
    """The range from `low` to `high` of the input `name`, which a message calls `label`."""
    return Range(label, lambda values: values[name], low, high)


def ratio(top: str, bottom: str, low: float, high: float) -> Range:
    """The bounds `low` and `high` on the input named `top` divided by that named `bottom`."""
    return Range(f"{top}/{bottom}", lambda values: values[top] / values[bottom], low, high)


@dataclass(frozen=True, eq=False)
class Equation:
    """An empirical equation, which can be calibrated.

    Attributes:
        name: As `notchwork equations` lists it.
        source: Who published it, or what it was fitted to.
        formula: In TeX.
        function: Takes the `inputs` and the `coefficients` by name, and gives a value in `unit`.
        inputs: The SI unit of each input.
        unit: The SI unit of its value.
        validity: The ranges in which it was tested.
        coefficients: The numbers that a calibration may change.
        published: If false, the coefficients are only the starting values of a fit.
        scale: The length to which all other lengths count only in proportion, if there is one.
        load: The input to which the value is proportional, if there is one.
        conditions: The other keys of a case that bear on the value. None stands for all of them.
        symbols: What each of the formula's letters stands for.
    """

    name: str
    source: str
    formula: str
    function: Callable[..., Scalar]
    inputs: Mapping[str, str]
    unit: str
    validity: Sequence[Range] = ()
    coefficients: Mapping[str, float] = field(default_factory=dict)
    published: bool = True
    scale: str | None = None
    load: str | None = None
    conditions: Sequence[str] | None = None
    symbols: Mapping[str, str] = field(default_factory=dict)

    def __call__(self, values: Values, /, **coefficients: float) -> Scalar:
        """The value in `unit`, for the inputs among `values`, with any `coefficients` replaced."""
        inputs = {name: values[name] for name in self.inputs}
        return self.function(**inputs, **{**self.coefficients, **coefficients})

    def breaches(self, values: Values) -> list[Breach]:
        """The bounds that `values`, inputs by name in SI units, break.

        A bound on an input that is not among the values is skipped.
        """
        found = []
        for bounds in self.validity:
            try:
                value = bounds.of(values)
            except KeyError:
                continue
            slack = _TABLE_ROUNDING * abs(value)
            if not bounds.low - slack <= value <= bounds.high + slack:
                found.append(Breach(bounds, value))
        return found

    def out_of_range(self, values: Values) -> list[str]:
        """A sentence for each of the `breaches` of `values`, inputs by name in SI units."""
        return [
            f"{bounds.label} is {value:.4g}, but {self.source} holds for {bounds.text}"
            for bounds, value in self.breaches(values)
        ]


def defaults(function: Callable[..., Scalar]) -> dict[str, float]:
    """The keyword-only defaults of `function`, which is where published coefficients stand."""
    return dict(function.__kwdefaults__ or {})


@cache
def equations() -> Mapping[str, Equation]:
    """Every equation in the package, by name."""
    package = importlib.import_module("models")
    found = {}
    for module in pkgutil.walk_packages(package.__path__, "models."):
        for equation in getattr(importlib.import_module(module.name), "EQUATIONS", {}).values():
            found[equation.name] = equation
    return dict(sorted(found.items()))


def equation_named(name: str) -> Equation | None:
    """The equation with this `name`, or None.

    The modules that are loaded are searched first, since loading all of them is slow.
    """
    loaded = [module for key, module in list(sys.modules.items()) if key.startswith("models.")]
    for module in loaded:
        for equation in vars(module).get("EQUATIONS", {}).values():
            if equation.name == name:
                return cast(Equation, equation)
    return equations().get(name)
