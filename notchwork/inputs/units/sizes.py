"""The table of units, and the size of any product of them.

The table is our own. pint's reads "Nm" as a yarn count and "PS" as petasiemens, and takes longer to
load than a closed-form case takes to run.
"""

import math
import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from notchwork.inputs.errors import InputError, likely_meant
from notchwork.inputs.numerals import normalise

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
DEFINITIONS = {
    name: definition.strip()
    for names, definition in (e.split(":") for e in re.split("[;\n]", _DERIVED.strip()))
    for name in names.split()
}
_SHORTEST_SPELLED_NAME = 6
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


class Size(NamedTuple):
    """A unit in base units: a `factor`, and the `powers` of each."""

    factor: float
    powers: dict[str, int]


def _product(expression: str) -> Size:
    """Names, numbers and bracketed products, with their powers, taken from left to right.

    >>> _product("kN/(m*s)^2")
    Size(factor=1000.0, powers={'kg': 1, 'm': -1, 's': -4})
    """
    factor, powers = 1.0, Counter[str]()
    for operator, term, exponent in _TERM.findall(expression):
        size, power = _term(term), int(exponent or 1) * (-1 if operator == "/" else 1)
        factor *= size.factor**power
        powers.update({base: own * power for base, own in size.powers.items()})
    return Size(factor, {base: power for base, power in powers.items() if power})


def _term(term: str) -> Size:
    if term.startswith("("):
        return _product(term[1:-1])
    return Size(float(term), {}) if term[0].isdigit() else _named(_known(term))


@cache
def _named(name: str) -> Size:
    return Size(1.0, {name: 1}) if name in _BASES else _product(DEFINITIONS[name])


def _known(word: str) -> str:
    """The name in the table, whose capitals may differ if that leaves no doubt."""
    names = [*_BASES, *DEFINITIONS]
    if word in names:
        return word
    alike = [name for name in names if name.lower() == word.lower()]
    if len(alike) == 1:
        return alike[0]
    if alike:
        raise InputError(f"{word!r} may be {' or '.join(alike)}; mind the capitals")
    # One letter more or less makes another size of a symbol, so only spelled-out names are offered.
    long_names = [name for name in names if len(name) >= _SHORTEST_SPELLED_NAME]
    by_size = {DEFINITIONS[name]: name for name in long_names[::-1] if likely_meant(word, [name])}
    close = next(iter(by_size.values())) if len(by_size) == 1 else None
    remedy = f"did you mean {close!r}?" if close else "use one such as mm, N, N*m, MPa, kgf or rpm"
    raise InputError(f"the unit {word!r} is not known; {remedy}")


def spelled(unit: str) -> str:
    """A `unit` as it was typed, in the plain spelling that `size_of` reads."""
    unit = normalise(unit)
    for pattern, replacement in _REWRITES:
        unit = re.sub(pattern, replacement, unit)
    return unit


def size_of(unit: str) -> Size:
    """The size in SI of a `unit` that is `spelled` plainly."""
    if unit in ("", "1", "-"):
        return Size(1.0, {})
    if not _SHAPE.fullmatch(unit) or not re.fullmatch(r"[^()]*(\([^()]*\)[^()]*)*", unit):
        raise InputError(
            "its unit cannot be read; write one like N*m or N/mm^2, with powers up to 6"
        )
    try:
        size = _product(unit)
    except (OverflowError, ZeroDivisionError):
        size = Size(math.inf, {})
    if not 1e-60 < size.factor < 1e60:
        raise InputError("its unit is absurdly large or small; write one like N*m or N/mm^2")
    return size
