"""Units as engineers write them, converted to SI at the edges of the program.

The table of units is our own. pint's reads "Nm" as a yarn count and "PS" as petasiemens, and takes
longer to load than a closed-form case takes to run.
"""

import decimal
import math
import re
from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from notchwork.inputs.errors import InputError, UnreadableValueError, likely_meant, suggestion
from notchwork.inputs.numerals import normalise, split_number

_BASES = "m", "kg", "s", "K", "rad", "B"
# Capitals are forgiven, so each mega- unit needs its milli- twin, or "mN" would be read as MN.
_DERIVED = """
    km: 1e3 m; cm: 1e-2 m; mm: 1e-3 m; um micron microns: 1e-6 m; nm: 1e-9 m
    metre metres meter meters: m; millimetre millimetres millimeter millimeters: mm
    centimetre centimetres centimeter centimeters: cm
    micrometre micrometres micrometer micrometers: um
    strain: 1; ue ustrain microstrain ppm: 1e-6; permille: 1e-3
    inch in inches: 25.4 mm; ft foot feet: 12 inch; thou mil mils: 1e-3 inch
    L l litre liter litres liters: 1e-3 m^3; mL ml cc: cm^3; gal: 231 inch^3
    g: 1e-3 kg; t tonne: 1e3 kg; lb lbs lbm: 0.45359237 kg; oz: 0.0625 lb
    sec second seconds: s; ms: 1e-3 s; us: 1e-6 s; min: 60 s; h hr: 3600 s
    Hz: 1/s; kHz: 1e3 Hz; cpm: 1/min
    mrad: 1e-3 rad; deg degree degrees: 0.017453292519943295 rad; rev r U: 360 deg
    rpm: rev/min; rps: rev/s; gpm: gal/min; percent: 0.01
    N: kg*m/s^2; mN: 1e-3 N; daN: 10 N; kN: 1e3 N; MN: 1e6 N; kgf kp: 9.80665 N; tf Mp: 1e3 kgf
    lbf: 0.45359237 kgf; kip kips klbf: 1e3 lbf; ozf: 0.0625 lbf
    Nm: N*m; kNm: kN*m; MNm: MN*m; Nmm: N*mm; kNmm: kN*mm; Ncm: N*cm; kgfm kpm: kgf*m; tfm: tf*m
    daNm: daN*m; daNcm: daN*cm; Ns: N*s; kNs: kN*s; Nmms: N*mm*s
    mNm: mN*m; kgfcm: kgf*cm; kgfmm: kgf*mm; Nms: N*m*s; kNms: kN*m*s
    Pa: N/m^2; mPa: 1e-3 Pa; kPa: 1e3 Pa; MPa: 1e6 Pa; GPa: 1e9 Pa; bar: 1e5 Pa; atm: 101325 Pa
    mbar hPa: 100 Pa; psi: lbf/inch^2; ksi kpsi: 1e3 psi; Msi Mpsi: 1e6 psi
    psig: psi; barg: bar; kPag: kPa; MPag: MPa
    Pas: Pa*s; mPas cP: mPa*s; cSt: mm^2/s; St: cm^2/s; reyn: psi*s; ureyn: 1e-6 reyn
    kelvin: K; rankine: 0.5555555555555556 K
    MB: 1e6 B; GB: 1e9 B; MiB: 1048576 B; GiB: 1024 MiB
    J: N*m; kJ: 1e3 J; W: J/s; mW: 1e-3 W; kW: 1e3 W; MW: 1e6 W; PS: 75 kgf*m/s; hp: 550 lbf*ft/s
"""
_DEFINITIONS = {
    name: definition.strip()
    for names, definition in (e.split(":") for e in re.split("[;\n]", _DERIVED.strip()))
    for name in names.split()
}
_SHORTEST_SPELLED_NAME = 6
_TURNS_PER_TIME = re.compile(r"\b(k?hz|cpm|min)\b", re.IGNORECASE)
_POUND_OR_OUNCE = re.compile(r"\b(lb|oz)s?\b", re.IGNORECASE)
_THERMOMETERS = {"degc": (1, 273.15), "c": (1, 273.15), "degf": (5 / 9, 273.15 - 32 * 5 / 9)}
_REWRITES = [
    (r"μ", "u"),
    (r"ε", "e"),
    (r"‰", "permille"),
    (r"\(1/(min|s)\)", r"\1^-1"),
    (r"(?i)\b(ft|in)(lbf?s?|oz)\b", r"\1*\2"),
    (r"(?i)\b(lbf?|oz)(ft|in)\b", r"\1*\2"),
    (r"°", "deg"),
    (r"(?i)(?<=/) ?degc\b", "K"),  # per degree is per difference of temperature
    (r"(?i)(?<=/) ?degf\b", "rankine"),
    (r"%", "percent"),
    (r"\"|″|′′", "inch"),
    (r"\b(k?g)([cm]?m)(?=\^?2)", r"\1*\2"),
    (r"\*\*", "^"),
    (r"\^\((-?\d)\)", r"^\1"),
    (r"(?<=[A-Za-z])(-?\d)", r"^\1"),
    (r"[·⋅∙・×]|(?<=[A-Za-z\d])[.-](?=[A-Za-z])", "*"),
    (r" ?([*/^]) ?", r"\1"),
    (r"(?<=\() | (?=\))", ""),
    (r" ", "*"),
    (r"^(?=/)", "1"),
]
# No number but a leading 1 or a one-digit exponent, so that no unit takes long to work out.
_FACTOR = r"\(?[A-Za-z]+(\^-?[1-6])?(\)(\^-?[1-6])?)?"
_SHAPE = re.compile(rf"(1/)?{_FACTOR}([*/]{_FACTOR}){{0,7}}")
_TERM = re.compile(r"(/?)(\([^()]*\)|[A-Za-z]+|[\d.]+(?:e-?\d)?)(?:\^(-?\d))?")


class _Size(NamedTuple):
    """A unit in base units: a factor, and the power of each."""

    factor: float
    powers: dict[str, int]


def _product(expression: str) -> _Size:
    """Names, numbers and bracketed products, with their powers, taken from left to right.

    >>> _product("kN/(m*s)^2")
    _Size(factor=1000.0, powers={'kg': 1, 'm': -1, 's': -4})
    """
    factor, powers = 1.0, Counter[str]()
    for operator, term, exponent in _TERM.findall(expression):
        size, power = _term(term), int(exponent or 1) * (-1 if operator == "/" else 1)
        factor *= size.factor**power
        powers.update({base: own * power for base, own in size.powers.items()})
    return _Size(factor, {base: power for base, power in powers.items() if power})


def _term(term: str) -> _Size:
    if term.startswith("("):
        return _product(term[1:-1])
    return _Size(float(term), {}) if term[0].isdigit() else _named(_known(term))


@cache
def _named(name: str) -> _Size:
    return _Size(1.0, {name: 1}) if name in _BASES else _product(_DEFINITIONS[name])


def _known(word: str) -> str:
    """The name in the table, whose capitals may differ if that leaves no doubt."""
    names = [*_BASES, *_DEFINITIONS]
    if word in names:
        return word
    alike = [name for name in names if name.lower() == word.lower()]
    if len(alike) == 1:
        return alike[0]
    if alike:
        raise InputError(f"{word!r} may be {' or '.join(alike)}; mind the capitals")
    # One letter more or less makes another size of a symbol, so only spelled-out names are offered.
    spelled = [name for name in names if len(name) >= _SHORTEST_SPELLED_NAME]
    by_size = {_DEFINITIONS[name]: name for name in spelled[::-1] if likely_meant(word, [name])}
    close = next(iter(by_size.values())) if len(by_size) == 1 else None
    remedy = f"did you mean {close!r}?" if close else "use one such as mm, N, N*m, MPa, kgf or rpm"
    raise InputError(f"the unit {word!r} is not known; {remedy}")


def _spelled(unit: str) -> str:
    unit = normalise(unit)
    for pattern, replacement in _REWRITES:
        unit = re.sub(pattern, replacement, unit)
    return unit


def _in_si(unit: str) -> _Size:
    """A spelled unit's size."""
    if unit in ("", "1", "-"):
        return _Size(1.0, {})
    if not _SHAPE.fullmatch(unit) or not re.fullmatch(r"[^()]*(\([^()]*\)[^()]*)*", unit):
        raise InputError(
            "its unit cannot be read; write one like N*m or N/mm^2, with powers up to 6"
        )
    try:
        size = _product(unit)
    except (OverflowError, ZeroDivisionError):
        size = _Size(math.inf, {})
    if not 1e-60 < size.factor < 1e60:
        raise InputError("its unit is absurdly large or small; write one like N*m or N/mm^2")
    return size


@lru_cache(maxsize=1024)
def conversion(unit: str, target: str) -> tuple[float, float]:
    """The factor and the offset that turn a value in `unit` into the SI unit `target`.

    For a rotational speed, and for anything per speed, "1/min" and "Hz" count revolutions.

    >>> round(conversion("kgf/mm²", "Pa")[0]), round(1500 * conversion("1/min", "rad/s")[0], 2)
    (9806650, 157.08)
    """
    unit = _spelled(unit)
    if target == "K" and unit.lower() in _THERMOMETERS:
        return _THERMOMETERS[unit.lower()]
    if (unit, target) == ("mPa", "Pa"):
        raise InputError("mPa is a thousandth of a pascal; write MPa, or Pa")
    (size, given), (_, wanted) = _in_si(unit), _in_si(_spelled(target))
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
    spelled = _spelled(unit)
    if spelled.lower() in _THERMOMETERS:
        return "K"
    powers = _in_si(spelled).powers
    plain = "*".join(f"{name}^{power:g}" for name, power in sorted(powers.items()))
    return next((known for known in ("", *_SHOWN) if _in_si(known).powers == powers), plain)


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


SYSTEMS = ("mm", "SI", "kgf", "US")
# For each SI unit, what people read in the systems mm, kgf and US.
_SHOWN = {
    "m": ("mm", "mm", "in"),
    "m^2": ("mm^2", "mm^2", "in^2"),
    "N": ("N", "kgf", "lbf"),
    "N*m": ("N*m", "kgf*m", "lbf*ft"),
    "Pa": ("MPa", "kgf/mm^2", "ksi"),
    "N/m": ("N/mm", "kgf/mm", "lbf/in"),
    "m^3": ("cm^3", "cm^3", "in^3"),
    "m/s": ("m/s", "m/s", "ft/s"),
    "m^3/s": ("L/min", "L/min", "gpm"),
    "m^3/rad": ("cm^3/rev", "cm^3/rev", "in^3/rev"),
    "Pa*s": ("mPa*s", "cP", "cP"),
    "Pa*m/s": ("MPa*m/s", "kgf/cm^2*m/s", "psi*ft/min"),
    "N*m/rad": ("N*m/rad", "kgf*m/rad", "lbf*in/rad"),
    "1/(N*m)": ("1/(kN*mm)", "1/(kgf*mm)", "1/(lbf*in)"),
    "kg*m^2": ("kg*m^2", "kg*m^2", "lbf*in*s^2"),
    "W": ("kW", "PS", "hp"),
    "rad": ("deg", "deg", "deg"),
    "rad/s": ("rpm", "rpm", "rpm"),
    "Hz": ("Hz", "Hz", "Hz"),
    "K": ("degC", "degC", "degF"),
    "B": ("GB", "GB", "GB"),
}


@lru_cache(maxsize=1024)
def display_unit(unit: str, system: str = "mm") -> str:
    """The unit in which a system shows an SI unit."""
    if system not in SYSTEMS:
        raise InputError(f"units is {system!r}; {suggestion(system, SYSTEMS)}")
    return dict(zip(("mm", "kgf", "US"), _SHOWN.get(unit, ()), strict=False)).get(system, unit)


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


# Units for reading alone, in the systems mm, kgf and US. Tables for programs keep those of _SHOWN.
_FOR_READING = {
    "m^4": ("mm^4", "mm^4", "in^4"),
    "kelvin": ("kelvin", "kelvin", "rankine"),  # a difference of temperature, which has no offset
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
