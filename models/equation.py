"""An empirical equation with its source, its coefficients and the range in which it holds."""

import importlib
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Scalar = float | NDArray[np.float64]
"""A number, or an array of them."""

Values = Mapping[str, Any]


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


def ratio(top: str, bottom: str, low: float, high: float) -> Range:
    """Bounds on one input divided by another."""
    return Range(f"{top}/{bottom}", lambda values: values[top] / values[bottom], low, high)


@dataclass(frozen=True, eq=False)
class Equation:
    """`function` takes the `inputs` and the `coefficients` by name, and gives a value in `unit`."""

    name: str
    source: str
    formula: str  # in TeX
    function: Callable[..., Scalar]
    inputs: Mapping[str, str]  # with their SI units
    unit: str
    validity: Sequence[Range] = ()
    coefficients: Mapping[str, float] = field(default_factory=dict)
    published: bool = True  # if not, the coefficients are only where a fit starts
    scale: str | None = None  # the length to which the others count only in proportion
    load: str | None = None  # the input to which the value is proportional
    conditions: Sequence[str] | None = None  # the other keys of a case that bear on it; or all
    symbols: Mapping[str, str] = field(default_factory=dict)  # what the formula's letters stand for

    def __call__(self, values: Values, /, **coefficients: float) -> Scalar:
        """The value for the inputs among `values`, with any coefficients replaced."""
        inputs = {name: values[name] for name in self.inputs}
        return self.function(**inputs, **{**self.coefficients, **coefficients})

    def out_of_range(self, values: Values) -> list[str]:
        """A sentence for each bound that `values` break. Bounds on absent values are skipped."""
        found = []
        for bounds in self.validity:
            try:
                value = bounds.of(values)
            except KeyError:
                continue
            slack = 1e-6 * abs(value)  # for bounds that were read from a table
            if not bounds.low - slack <= value <= bounds.high + slack:
                found.append(
                    f"{bounds.label} is {value:.4g}, but {self.source} holds for {bounds.text}"
                )
        return found


def defaults(function: Callable[..., Scalar]) -> dict[str, float]:
    """A function's keyword-only defaults, which is where published coefficients stand."""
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
