"""The types of the keys of shaft lines and clutches."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from notchwork.core.schema import Quantity
from notchwork.inputs.errors import InputError

MOST_FACES = 200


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


Name = Annotated[str, BeforeValidator(_name)]
Speed = Annotated[float, Quantity("rad/s", "210 rpm", 1e-3, 1e5)]
Power = Annotated[float, Quantity("W", "160 kW", 1e-3, 1e10)]
Seconds = Annotated[float, Quantity("s", "1 s", 1e-4, 1e4)]
Damping = Annotated[float, Quantity("N*m*s/rad", "50 N*m*s/rad", 0, 1e12)]
Coefficient = Annotated[float, Quantity("", "0.1", 1e-4, 2)]
Ratio = Annotated[float, Quantity("", "0.625", 1e-4, 1e4)]
Faces = Annotated[int, whole(1, MOST_FACES)]
PV = Annotated[float, Quantity("Pa*m/s", "10 kgf/cm^2*m/s", 1e3, 1e9)]
