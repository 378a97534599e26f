"""The types of the keys of shaft lines and clutches."""

import math
import re
from typing import Annotated

from pydantic import BeforeValidator

from notchwork.core.schema import NoQuantityError, Quantity
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import normalise

MOST_FACES = 200
_GRAVITY = 9.80665  # m/s², by which the kilogram-force is defined


def whole(low: int, high: int) -> BeforeValidator:
    """Marks a key as a count from `low` to `high`."""

    def read(given: object) -> int:
        if isinstance(given, bool) or not isinstance(given, int | float) or given % 1:
            raise InputError("give a whole number, without quotes")
        if not low <= given <= high:
            raise InputError(f"it must lie between {low} and {high}")
        return int(given)

    return BeforeValidator(read)


def at_most(count: int) -> BeforeValidator:
    """Marks a key as a list of at most `count` entries."""

    def read(given: object) -> object:
        if not isinstance(given, list | tuple):
            raise InputError("give a list, in square brackets")
        if len(given) > count:
            raise InputError(f"it has {len(given)} entries, and the limit is {count}")
        return given

    return BeforeValidator(read)


def _name(given: object) -> str:
    """A shaft's name enters its results' names, and so the file names of a study's plots."""
    if not isinstance(given, str) or not re.fullmatch(r"\w[\w .#()+-]{0,39}", given):
        raise InputError("give a name in quotes, of up to 40 letters, digits, spaces and .#()+-")
    return given


def _name_or_number(given: object) -> str | int:
    """A column or a sheet."""
    if isinstance(given, str) and given.strip():
        return given
    if isinstance(given, int) and not isinstance(given, bool) and given > 0:
        return given
    raise InputError("give its name in quotes, or its number, counted from 1")


class _Proportion(Quantity):
    """A ratio, which may also be typed as "3:1" or "2.5/1"."""

    def read(self, given: object) -> float:
        terms = re.split("[:/∶]", normalise(given)) if isinstance(given, str) else []
        if len(terms) != 2 or re.fullmatch(r"\d+[ -]\d+", terms[0].strip()):  # as in "2 1/2"
            return super().read(given)
        term = Quantity("", self.example, 1e-9, 1e9)
        return super().read(term.read(terms[0]) / term.read(terms[1]))


class _FlywheelEffect(Quantity):
    """GD², whose G is a mass in some catalogues and a weight in others."""

    def read(self, given: object) -> float:
        try:
            return super().read(given)
        except NoQuantityError as as_mass:
            as_weight = Quantity("N*m^2", self.example, self.low, self.high)
            try:
                return as_weight.read(given) / _GRAVITY
            except NoQuantityError:
                raise as_mass from None


class _MomentOfInertia(Quantity):
    """Refuses a weight times an area with the remedy, since that is four times too large."""

    def read(self, given: object) -> float:
        try:
            return super().read(given)
        except NoQuantityError as error:
            try:
                Quantity("N*m^2", self.example, 0, math.inf).read(given)
            except InputError:
                raise error from None
        raise InputError(
            "that is a weight times an area. If it is GD², give it as gd2 in place of inertia; "
            "if it is WR², write its unit with a mass, such as lb*ft^2"
        )


class _ApparentPower(Quantity):
    """Takes volt-amperes as watts."""

    def read(self, given: object) -> float:
        if isinstance(given, str):
            given = re.sub(r"V[ ·*]?A$", "W", normalise(given), flags=re.IGNORECASE)
        return super().read(given)


Name = Annotated[str, BeforeValidator(_name)]
ColumnName = Annotated[str, BeforeValidator(lambda given: str(_name_or_number(given)))]
SheetName = Annotated[str | int, BeforeValidator(_name_or_number)]
MomentOfInertia = Annotated[float, _MomentOfInertia("kg*m^2", "0.15 kg*m^2", 0, 1e12)]
FlywheelEffect = Annotated[float, _FlywheelEffect("kg*m^2", "0.6 kgf*m^2", 0, 1e12)]
Speed = Annotated[float, Quantity("rad/s", "210 rpm", 1e-3, 1e5)]
Power = Annotated[float, Quantity("W", "160 kW", 1e-3, 1e10)]
ApparentPower = Annotated[float, _ApparentPower("W", "500 kVA", 1, 1e10)]
Order = Annotated[float, Quantity("", "7", 0.01, 1000)]
Frequency = Annotated[float, Quantity("Hz", "20 Hz", 1e-3, 1e6)]
MeanTorque = Annotated[float, Quantity("N*m", "3 kN*m", 0, 1e12)]
Seconds = Annotated[float, Quantity("s", "1 s", 1e-4, 1e4)]
Damping = Annotated[float, Quantity("N*m*s/rad", "50 N*m*s/rad", 0, 1e12)]
Coefficient = Annotated[float, Quantity("", "0.1", 1e-4, 2)]
Ratio = Annotated[float, _Proportion("", "0.625", 1e-4, 1e4)]
Faces = Annotated[int, whole(1, MOST_FACES)]
PV = Annotated[float, Quantity("Pa*m/s", "10 kgf/cm^2*m/s", 1e3, 1e9)]
