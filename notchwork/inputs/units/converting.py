"""Converts between units, and reads a number with its unit."""

import math
import re
from functools import lru_cache

from notchwork.inputs.errors import InputError, UnreadableValueError
from notchwork.inputs.numerals import normalise, split_number
from notchwork.inputs.units.sizes import size_of, spelled
from notchwork.inputs.units.systems import SHOWN

_TURNS_PER_TIME = re.compile(r"\b(k?hz|cpm|min)\b", re.IGNORECASE)
_POUND_OR_OUNCE = re.compile(r"\b(lb|oz)s?\b", re.IGNORECASE)
_THERMOMETERS = {"degc": (1, 273.15), "c": (1, 273.15), "degf": (5 / 9, 273.15 - 32 * 5 / 9)}


@lru_cache(maxsize=1024)
def conversion(unit: str, target: str) -> tuple[float, float]:
    """The factor and the offset that turn a value in `unit` into the SI unit `target`.

    For a rotational speed, and for anything per speed, "1/min" and "Hz" count revolutions.

    >>> round(conversion("kgf/mm²", "Pa")[0]), round(1500 * conversion("1/min", "rad/s")[0], 2)
    (9806650, 157.08)
    """
    unit = spelled(unit)
    if target == "K" and unit.lower() in _THERMOMETERS:
        return _THERMOMETERS[unit.lower()]
    if (unit, target) == ("mPa", "Pa"):
        raise InputError("mPa is a thousandth of a pascal; write MPa, or Pa")
    (size, given), (_, wanted) = size_of(unit), size_of(spelled(target))
    angles = wanted.pop("rad", 0) - given.pop("rad", 0)
    if given == wanted and angles and wanted == {"s": -1} and abs(angles) == 1:
        if unit in ("1/s", "s^-1"):
            raise InputError("1/s may count turns or radians; write rps or rad/s")
        return size * math.tau**angles, 0.0
    if given == wanted and angles == -1 and target.endswith("s/rad"):  # something per speed
        if _TURNS_PER_TIME.search(unit):
            return size / math.tau, 0.0
        if "/s^-1" in unit:
            raise InputError("per 1/s may count turns or radians; write per rps or per (rad/s)")
    # "Per radian" may be left out of a stiffness, and "radians per" put into a compliance.
    if given == wanted and (not angles or (wanted and angles == -1 and "/rad" in target)):
        return size, 0.0
    if given == wanted and angles == -1 and target.startswith("1/"):
        return size, 0.0
    wants_force = wanted.get("s", 0) == given.get("s", 0) - 2
    if wants_force and _POUND_OR_OUNCE.search(unit):  # as in ft-lb, where the pound is a force
        return conversion(_POUND_OR_OUNCE.sub(r"\1f", unit), target)
    hint = (
        " (for a force, write kgf or tf)" if wants_force and re.search(r"\b(kg|t)\b", unit) else ""
    )
    raise UnreadableValueError(f"its unit does not fit{hint}")


def convert(number: float, unit: str, target: str) -> float:
    """A `number` in some `unit`, in any other unit `target` of the same dimension.

    >>> convert(1500.0, "N", "kN"), convert(20.0, "%", "")
    (1.5, 0.2)
    """
    common = si_unit(target)
    factor, offset = conversion(unit, common)
    target_factor, target_offset = conversion(target, common)
    return float(f"{(number * factor + offset - target_offset) / target_factor:.15g}")


def si_unit(unit: str) -> str:
    """The SI unit of the same dimension, in the spelling that results use.

    >>> si_unit("tf·m"), si_unit("%")
    ('N*m', '')
    """
    plain_unit = spelled(unit)
    if plain_unit.lower() in _THERMOMETERS:
        return "K"
    powers = size_of(plain_unit).powers
    plain = "*".join(f"{name}^{power:g}" for name, power in sorted(powers.items()))
    return next((known for known in ("", *SHOWN) if size_of(known).powers == powers), plain)


@lru_cache(maxsize=2**17)  # a study gives the same texts again and again
def parse(text: str, target: str) -> float:
    """The value of `text`, a number with its unit, in the SI unit `target`.

    >>> parse("Ø250mm", "m"), parse("40 kNm", "N*m")
    (0.25, 40000.0)
    """
    number, unit = split_number(re.sub("^[ØøΦφϕ⌀∅] ?", "", normalise(text)))
    if target and not unit:
        raise UnreadableValueError("it has no unit")
    factor, offset = conversion(unit, target)
    return float(f"{number * factor + offset:.15g}")  # so that 250 mm and 0.25 m are the same input
