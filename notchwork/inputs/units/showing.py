"""Numbers and units for people to read."""

import decimal
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from notchwork.inputs.errors import InputError, suggestion
from notchwork.inputs.units.converting import conversion
from notchwork.inputs.units.systems import SHOWN, SYSTEMS


@lru_cache(maxsize=1024)
def display_unit(unit: str, system: str = "mm") -> str:
    """The unit in which a system shows an SI unit."""
    if system not in SYSTEMS:
        raise InputError(f"units is {system!r}; {suggestion(system, SYSTEMS)}")
    return dict(zip(("mm", "kgf", "US"), SHOWN.get(unit, ()), strict=False)).get(system, unit)


def express(value: Any, unit: str, system: str = "mm") -> Any:
    """Convert `value`, a number or an array, from the SI `unit` to that of a `system`."""
    factor, offset = conversion(display_unit(unit, system), unit)
    return (value - offset) / factor


def symbol(unit: str, system: str = "mm") -> str:
    """The printed symbol of the unit in which a system shows an SI `unit`.

    >>> symbol("Pa", "kgf"), symbol("N*m")
    ('kgf/mm²', 'N·m')
    """
    return Scale(display_unit(unit, system), unit).symbol


class Scale(NamedTuple):
    """The `unit` in which people read values whose SI unit is `si_unit`."""

    unit: str
    si_unit: str

    @property
    def symbol(self) -> str:
        """The unit as it is printed."""
        text = re.sub(r"\bum\b", "µm", {"kelvin": "K", "rankine": "°F"}.get(self.unit, self.unit))
        for plain, printed in ("*", "·"), ("^2", "²"), ("^3", "³"), ("^4", "⁴"), ("deg", "°"):
            text = text.replace(plain, printed)
        return text

    def express(self, value: Any) -> Any:
        """Convert `value`, a number or an array, from the SI unit to this one."""
        factor, offset = conversion(self.unit, self.si_unit)
        return (value - offset) / factor

    def label(self, name: str) -> str:
        """The `name` of an axis or a column, with the unit."""
        return f"{name} [{self.symbol}]" if self.unit else name


# Units for reading alone, in the systems mm, kgf and US. Tables for programs keep those of SHOWN.
_FOR_READING = {
    "m^4": ("mm^4", "mm^4", "in^4"),
    "kelvin": ("kelvin", "kelvin", "rankine"),  # a difference of temperature, which has no offset
    "1/m": ("1/mm", "1/mm", "1/in"),
    "m/N": ("um/kN", "um/tf", "thou/kip"),
    "kg": ("kg", "kg", "lb"),
    "kg/m^3": ("kg/m^3", "kg/m^3", "lb/in^3"),
    "N*m*s/rad": ("N*m*s/rad", "kgf*m*s/rad", "lbf*in*s/rad"),
    "N*s/rad": ("N*s/rad", "kgf*s/rad", "lbf*s/rad"),
}
# Below or from so many of a unit, another one is easier to read.
_SMALLER = {
    "mm": (0.1, "um"),
    "in": (0.01, "thou"),
    "kW": (1, "W"),
    "PS": (1, "W"),
    "hp": (1, "W"),
    "deg": (0.1, "mrad"),
    "L/min": (0.1, "mL/min"),
    "gpm": (0.01, "in^3/min"),
    "ksi": (1, "psi"),
    "kgf/mm^2": (1, "kgf/cm^2"),
}
_LARGER = {
    "N": (1e4, "kN"),
    "N*m": (1e4, "kN*m"),
    "MPa": (1e4, "GPa"),
    "N/mm": (1e4, "kN/mm"),
    "N*m/rad": (1e4, "kN*m/rad"),
    "kgf": (1e4, "tf"),
    "kgf*m": (1e4, "tf*m"),
}


def scale_for(size: float, unit: str, system: str = "mm") -> Scale:
    """The unit of a system in which values of about this `size`, in an SI `unit`, read best.

    >>> scale_for(4e-7, "m").symbol, scale_for(26.0, "W").symbol, scale_for(35e3, "N").symbol
    ('µm', 'W', 'kN')
    """
    usual = display_unit(unit, system)
    if system == "SI":
        return Scale(usual, unit)
    if unit in _FOR_READING:
        usual = _FOR_READING[unit][("mm", "kgf", "US").index(system)]
    number = abs(Scale(usual, unit).express(size))
    if usual in _SMALLER and 0 < number < _SMALLER[usual][0]:
        return Scale(_SMALLER[usual][1], unit)
    if usual in _LARGER and number >= _LARGER[usual][0]:
        return Scale(_LARGER[usual][1], unit)
    return Scale(usual, unit)


Rounding = Literal["down", "up"] | None


def format_number(number: float, digits: int = 4, rounding: Rounding = None) -> str:
    """A `number` with so many significant `digits`; a limit's `rounding` is "down" or "up".

    >>> format_number(39226.6), format_number(14.3498, rounding="down"), format_number(404.2, 2)
    ('39227', '14.34', '404')
    """
    if abs(number) < 1e8:  # digits before the point are kept, since zeros would be no shorter
        digits = max(digits, len(f"{abs(number):.0f}"))
    if rounding and math.isfinite(number):
        direction = decimal.ROUND_FLOOR if rounding == "down" else decimal.ROUND_CEILING
        # The first rounding keeps a conversion's round-off from costing a whole digit.
        number = float(decimal.Context(digits, direction).create_decimal(f"{number:.12g}"))
    text = f"{number:z.{digits}g}"
    return f"{number:.0f}" if "e+" in text and abs(number) < 1e8 else text


def format_quantity(
    value: float, unit: str, system: str = "mm", digits: int = 4, rounding: Rounding = None
) -> str:
    """A value for people to read, in a unit that suits its size.

    Args:
        value: The number, in the SI unit `unit`.
        unit: Such as "Pa" or "N*m".
        system: "mm", "SI", "kgf" or "US".
        digits: How many are significant.
        rounding: "down" or "up" for a limit, which must not be rounded to the unsafe side.

    >>> format_quantity(4.0123e8, "Pa"), format_quantity(39226.6, "N*m")
    ('401.2 MPa', '39.23 kN·m')
    """
    scale = scale_for(value, unit, system)
    return f"{format_number(scale.express(value), digits, rounding)} {scale.symbol}".strip()


def format_position(location: Iterable[float], system: str = "mm") -> str:
    """The coordinates [m] of a `location` for people to read, in a `system` of units.

    >>> format_position((0.0615, 0.0, -0.0537))
    '(61.5, 0, -53.7) mm'
    """
    texts = [format_number(express(round(x, 9), "m", system), 3) for x in location]
    return f"({', '.join(texts)}) {symbol('m', system)}"


def plus_minus(error: float) -> str:
    """A relative error, for people to read.

    >>> plus_minus(0.00684)
    '± 0.68 %'
    """
    return f"± {100 * error:.2g} %"
