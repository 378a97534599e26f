"""A calibrated equation, and its file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from pydantic import FiniteFloat, TypeAdapter, ValidationError

from models.equation import Equation, Range, Scalar, Values, equation_named, ratio
from notchwork.inputs import units
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import decode, read_bytes

POWER_LAW = "power-law"


@dataclass(frozen=True)
class Coefficient:
    """A value with its 95 % interval. One that was not `free` keeps its published value."""

    value: FiniteFloat
    low: float
    high: float
    published: float | None = None
    free: bool = True


@dataclass(frozen=True)
class Errors:
    """The largest and the RMS relative error of the predictions."""

    largest: float
    rms: float


@dataclass(frozen=True)
class Bounds:
    """The range that the data covers of an input, or of its ratio to another.

    Attributes:
        of: The input's name.
        per: The name of the input that it is divided by, if any.
        low: The least value, in SI units.
        high: The greatest value.
        unit: The SI unit of both.
    """

    of: str
    per: str | None
    low: float
    high: float
    unit: str = ""

    def as_range(self) -> Range:
        """The same, for an equation's validity."""
        if self.per:
            return ratio(self.of, self.per, self.low, self.high)
        label = f"{self.of} in {units.symbol(self.unit)}" if self.unit else self.of
        low, high = (units.express(bound, self.unit) for bound in (self.low, self.high))
        return Range(label, lambda values: units.express(values[self.of], self.unit), low, high)


@dataclass(frozen=True)
class Point:
    """One row of the table, with the target in the table's unit.

    Attributes:
        line: Its line in the file.
        observed: The table's value.
        fitted: The equation's value.
        held_out: The value by a fit that did not see this row.
    """

    line: int
    observed: float
    fitted: float
    held_out: float


@dataclass(frozen=True)
class Calibration:
    """An equation that has been fitted to a table.

    Attributes:
        format: The number of the file format.
        equation: The equation's name, or "power-law".
        target: The column that it predicts.
        inputs: The column of each of the equation's inputs.
        units: Each column's unit. A power law's factor holds for these units; a named equation
            takes SI units.
        coefficients: The fitted coefficients, by name.
        fit: The errors on the rows of the fit.
        cross_validated: The errors on rows that were held out in turn.
        published: The errors with the published coefficients, if there are any.
        worst_underprediction: The largest share by which a prediction is too low, in the fit or
            cross-validated.
        conservative_factor: The factor that lifts every prediction to its row's value or above.
        ranges: The range that the rows cover.
        choices: The words that the table has in each column of words.
        rows_used: How many rows were fitted.
        rows_left_out: How many were not, by reason.
        warnings: Why the fit may not be trusted.
        points: The rows of the fit.
        unseen: A built-in calibration's errors on a second table, which the fit never saw.
        lines_left_out: The lines in the file of the rows that were left out, by reason.
    """

    format: Literal[1]
    equation: str
    target: str
    inputs: Mapping[str, str]
    units: Mapping[str, str | None]
    coefficients: Mapping[str, Coefficient]
    fit: Errors
    cross_validated: Errors
    published: Errors | None
    worst_underprediction: float
    conservative_factor: float
    ranges: tuple[Bounds, ...]
    choices: Mapping[str, tuple[str, ...]]
    rows_used: int
    rows_left_out: Mapping[str, int]
    warnings: tuple[str, ...]
    points: tuple[Point, ...] = field(default=(), repr=False)
    unseen: Errors | None = None
    lines_left_out: Mapping[str, tuple[int, ...]] = field(default_factory=dict)

    @property
    def largest_error(self) -> float:
        """The largest relative error on record: in the fit, cross-validated or on unseen rows."""
        records = self.fit, self.cross_validated, self.unseen
        return max(errors.largest for errors in records if errors)

    def to_dict(self) -> dict[str, Any]:
        """The object that `--json` prints."""

        def plain(value: Any) -> Any:
            return dict(value) if isinstance(value, Mapping) else vars(value)

        return dict(json.loads(json.dumps(self, default=plain)))

    def save(self, directory: str | PathLike[str]) -> list[str]:
        """Write calibration.json, the plots and the report into the folder `directory`.

        A case can then name that file in its key `calibration`.

        Returns:
            A message for each thing that could not be shown, such as letters that no font has.
        """
        from notchwork.fitting.saving import save_calibration

        return save_calibration(self, Path(directory))

    def _repr_html_(self) -> str:
        from notchwork.fitting.report import summary

        return summary(self).fragment()

    def as_equation(self, source: str = "the calibration") -> Equation:
        """The equation with the fitted coefficients, in SI units and valid where the data lay.

        Args:
            source: What its warnings call it.
        """
        ranges = [bounds.as_range() for bounds in self.ranges]
        base = self._power_law() if self.equation == POWER_LAW else equation_named(self.equation)
        if base is None:
            raise KeyError(self.equation)
        # A published bound on something that the table did not record still stands.
        known = {bounds.of for bounds in self.ranges} | set(base.inputs)
        ranges += [bounds for bounds in base.validity if not _computable(bounds, known)]
        values = {name: self.coefficients[name].value for name in base.coefficients}
        return replace(base, source=source, coefficients=values, validity=ranges)

    def _power_law(self) -> Equation:
        conversions = {column: si_or_label(unit) for column, unit in self.units.items()}
        si = {column: conversion[0] for column, conversion in conversions.items()}
        scales = {column: conversion[1:] for column, conversion in conversions.items()}

        def function(**given: Any) -> Scalar:
            value = self.coefficients["C"].value
            for name, column in self.inputs.items():
                factor, offset = scales[column]
                value = value * ((given[name] - offset) / factor) ** self.coefficients[column].value
            return value * scales[self.target][0] + scales[self.target][1]

        inputs = {name: si[column] for name, column in self.inputs.items()}
        return Equation(
            POWER_LAW, "", r"y = C \prod_i x_i^{a_i}", function, inputs, si[self.target]
        )


def si_or_label(unit: str | None) -> tuple[str, float, float]:
    """The SI unit of a power law's column in some `unit`, and the factor and offset to it.

    A power law needs no meaning of a unit such as mV/V or cycles, so that is only a label.
    """
    try:
        si_unit = units.si_unit(unit or "")
        return si_unit, *units.conversion(unit or "", si_unit)
    except InputError:
        return "", 1.0, 0.0


def _computable(bounds: Range, names: set[str]) -> bool:
    values: Values = dict.fromkeys(names, 1.0)
    try:
        bounds.of(values)
    except KeyError:
        return False
    return True


def read_calibration(path: Path) -> Calibration:
    """Read and check the calibration file at `path`."""
    return _parse(read_bytes(path, 50), path)


@lru_cache(maxsize=64)
def _parse(content: bytes, path: Path) -> Calibration:
    try:
        found = TypeAdapter(Calibration).validate_json(decode(content, path))
    except ValidationError as failure:
        error = failure.errors()[0]
        if error["loc"] == ("format",) and error["type"] != "missing":
            raise InputError(f"{path} has format {error['input']!r}; upgrade Notchwork") from None
        where = ".".join(map(str, error["loc"]))
        raise InputError(
            f"{path} is not a calibration ({where}: {error['msg']}); "
            "name the calibration.json that `notchwork calibrate --out` writes"
        ) from None
    if found.equation == POWER_LAW:
        columns = set(found.inputs.values())
        sound = set(found.coefficients) == {"C", *columns} and {found.target, *columns} <= set(
            found.units
        )
    else:
        known = equation_named(found.equation)
        sound = known is not None and set(known.coefficients) == set(found.coefficients)
    if not sound:
        raise InputError(f"{path} does not match the equation {found.equation!r}; calibrate again")
    return found
