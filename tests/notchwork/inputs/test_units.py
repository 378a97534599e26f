"""Expected values follow from the units' definitions: g = 9.80665 m/s², 1 in = 25.4 mm."""

import math
import re

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from notchwork import InputError
from notchwork.inputs.units import format_quantity, parse
from notchwork.inputs.units.sizes import DEFINITIONS, _named


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        *[
            (t, "m", 0.25)
            for t in [
                "250mm",
                "Ø250 mm",
                "φ 250 mm",
                "２５０ ｍｍ",
                "250\u00a0MM",
                "25 cm",
                "250 ㎜",
            ]
        ],
        *[(t, "m", 0.0025) for t in ["2,5 mm", "2.5e-3 m", "2.5×10⁻³ m", "2½ mm", "0,0025 m"]],
        *[(t, "m", 1.5) for t in ["1 500 mm", "1,500.0 mm", "1.500,0 mm", "1.500 m", "1'500 mm"]],
        *[(t, "m", 30e-6) for t in ["30 µm", "30 μm", "30 um", "0,030 mm"]],
        *[(t, "m", 0.2413) for t in ["9.5 in", '9.5"', "9 1/2 in", "9-1/2 inch"]],
        *[(t, "N*m", 10) for t in ["10 Nm", "10 N·m", "10 N m", "10 N-m", "10 N.m", "1e4 Nmm"]],
        ("40 kNm", "N*m", 40e3),
        ("4 tf·m", "N*m", 39226.6),
        ("1 ft-lbf", "N*m", 0.3048 * 0.45359237 * 9.80665),
        *[(t, "Pa", 206e9) for t in ["206 kN/mm²", "206 kN/mm2", "206000 N mm^-2", "206 gpa"]],
        *[
            (t, "rad/s", 50 * math.pi)
            for t in ["1500 1/min", "1500 min⁻¹", "1500 rpm", "25 Hz", "1500 r/min", "1500/min"]
        ],
        ("60 rpm", "Hz", 1),
        ("4550 PS", "W", 4550 * 735.49875),
        ("0.91e-4 / (kN*mm)", "1/(N*m)", 0.91e-4),
        ("0.91e-4 rad/(kN*mm)", "1/(N*m)", 0.91e-4),
        ("1 N*m/deg", "N*m/rad", 180 / math.pi),
        ("12 kN*m", "N*m/rad", 12e3),
        ("14 cc/rev", "m^3/rad", 14e-6 / math.tau),
        ("0.8 mPa·s", "Pa*s", 8e-4),
        ("2 kgm²", "kg*m^2", 2),
        ("30 °C", "K", 303.15),
        ("86 degF", "K", 303.15),
        ("15°", "rad", math.pi / 12),
        ("0,2 %", "", 0.002),
        ("−3 kN", "N", -3000),
        *[(t, "N*m", 0.01) for t in ["10 mNm", "10 mN·m"]],
        ("10 MN·m", "N*m", 1e7),
        ("10 mW", "W", 0.01),
        ("1500 U/min", "rad/s", 50 * math.pi),
        ("3 kN/(m*s)^2*s^2*m", "N/m", 3000),
    ],
)
def test_spellings(text, unit, expected):
    assert parse(text, unit) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1,500 mm", "m", "ambiguous: write 1500 or 1.500"),
        ("250", "m", "no unit"),
        ("250 N", "m", "does not fit"),
        ("40 kg/mm^2", "Pa", "write kgf"),
        ("200 mPa", "Pa", "write MPa"),
        ("150 1/s", "rad/s", "rps or rad/s"),
        ("5 N*m/rad", "N*m", "does not fit"),
        ("5 deg", "", "does not fit"),
        ("nan mm", "m", "not start with a number"),
        ("1e999 mm", "m", "not a finite"),
        ("1/0 in", "m", "not a finite"),
        ("1.2.3 mm", "m", "points and commas"),
        ("2 3 mm", "m", "cannot be read"),
        ("1 mm**9**9**9", "m", "cannot be read"),
        ("1 (GiB^6*GiB^6*GiB^6)^6", "m", "absurdly large"),
        ("10 mn", "N", "may be mN or MN"),
        ("1 (mm", "m", "cannot be read"),
        ("1 milimeter", "m", "did you mean 'millimet(re|er)'"),
        ("1 " + "m" * 10000, "m", "too long"),
    ],
)
def test_refusals(text, unit, message):
    with pytest.raises(InputError, match=message):
        parse(text, unit)


def test_every_unit_equals_pints():
    # Where pint spells a unit otherwise, or means another by the name.
    spelled = {"mil": "thou", "r": "turn", "U": "turn", "rev": "turn", "cpm": "1/min"}
    spelled |= {"kp": "kgf", "Mp": "tf", "PS": "metric_horsepower", "Msi": "Mpsi"}
    spelled |= {"Pas": "Pa*s", "mPas": "mPa*s", "gpm": "gal/min", "kpm": "kgf*m", "lbm": "lb"}
    spelled |= {"mils": "thou", "lbs": "lb", "kpsi": "ksi", "psig": "psi", "barg": "bar"}
    spelled |= {"kPag": "kPa", "MPag": "MPa", "strain": "m/m", "Ns": "N*s", "kNs": "kN*s"}
    spelled |= {"ue": "um/m", "ustrain": "um/m", "microstrain": "um/m", "kips": "kip"}
    registry = pint.UnitRegistry()
    for name in DEFINITIONS:
        joined = re.fullmatch("([kmM]?N|daN|kgf|tf)([cm]?m)(s?)", name)
        text = "*".join(filter(None, joined.groups())) if joined else spelled.get(name, name)
        theirs = registry.Quantity(1.0, text).to_base_units()
        powers = {f"{registry.Unit(unit):~}": power for unit, power in theirs.unit_items()}
        factor = theirs.magnitude
        if "bit" in powers:
            factor, powers = factor / 8, {"B": 1}
        assert _named(name) == (pytest.approx(factor, rel=1e-14), powers), name  # rounding alone


@pytest.mark.parametrize(
    ("value", "unit", "system", "text"),
    [
        (3.86e-7, "m", "mm", "0.386 µm"),
        (2.5e-4, "m", "mm", "0.25 mm"),
        (2.54e-6, "m", "US", "0.1 thou"),
        (2.554, "W", "mm", "2.554 W"),
        (4952.0, "W", "mm", "4.952 kW"),
        (0.0254**4, "m^4", "US", "1 in⁴"),
        (3e-9, "m^4", "mm", "3000 mm⁴"),
        (3.86e-7, "m", "SI", "3.86e-07 m"),
        (0.0, "m", "mm", "0 mm"),
    ],
)
def test_units_suit_the_size(value, unit, system, text):
    assert format_quantity(value, unit, system) == text


@settings(derandomize=True, deadline=None)
@given(st.floats(1e-6, 1e9), st.sampled_from(["mm", "SI", "kgf", "US"]), st.integers(2, 4))
def test_a_printed_limit_is_on_the_safe_side(torque, system, digits):
    round_off = 1e-11  # of the twelve digits that are kept before rounding
    most = parse(format_quantity(torque, "N*m", system, digits, "down"), "N*m")
    least = parse(format_quantity(torque, "N*m", system, digits, "up"), "N*m")
    assert most <= torque * (1 + round_off)
    assert least >= torque * (1 - round_off)
    assert least - most <= 1.01 * 10 ** (1 - digits) * torque
