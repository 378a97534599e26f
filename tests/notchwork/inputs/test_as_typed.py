"""Units and words as engineers type them. Expected values follow from the units' definitions."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapes import ROOT

import notchwork
from notchwork import InputError
from notchwork.inputs.errors import likely_meant
from notchwork.inputs.units import parse
from notchwork.inputs.units.sizes import DEFINITIONS

INCH = 0.0254
POUND_FORCE = 0.45359237 * 9.80665
PSI = POUND_FORCE / INCH**2


@pytest.mark.parametrize(
    ("unit", "target", "size"),
    [
        *[(u, "N*m", 12 * INCH * POUND_FORCE) for u in ("ft-lb", "lb-ft", "ft·lbs", "ftlb")],
        *[(u, "N*m", INCH * POUND_FORCE) for u in ("in-lb", "in.lbf", "IN-LBS")],
        ("in-lb/rad", "N*m/rad", INCH * POUND_FORCE),
        ("lb/in", "N/m", POUND_FORCE / INCH),
        ("lb-in-s^2", "kg*m^2", INCH * POUND_FORCE),
        ("lb-in^2", "kg*m^2", 0.45359237 * INCH**2),
        ("lb/in^3", "kg/m^3", 0.45359237 / INCH**3),
        ("°F", "kelvin", 5 / 9),
        ("/°C", "1/K", 1),
        ("um/m/degF", "1/K", 1.8e-6),
        ("oz-in", "N*m", INCH * POUND_FORCE / 16),
        ("kpsi", "Pa", 1e3 * PSI),
        ("Mpsi", "Pa", 1e6 * PSI),
        ("psig", "Pa", PSI),
        ("barg", "Pa", 1e5),
        ("daNm", "N*m", 10),
        ("kgcm²", "kg*m^2", 1e-4),
        ("Ns/m2", "Pa*s", 1),
        ("reyn", "Pa*s", PSI),
        ("mils", "m", INCH / 1000),
        ("kips", "N", 1000 * POUND_FORCE),
        *[(u, "", 1e-6) for u in ("µε", "microstrain", "µm/m")],
        *[(u, "N*s/rad", 60 / math.tau) for u in ("N/rpm", "N/min^-1", "N/cpm", "N/(1/min)")],
        *[(u, "N*m*s/rad", 1 / math.tau) for u in ("N*m/Hz", "N*m/rps")],
        *[(u, "N*m*s/rad", 1) for u in ("N*m*s", "Nms/rad", "N*m/(rad/s)")],
        ("1/Hz", "s/rad", 1 / math.tau),
    ],
)
def test_units(unit, target, size):
    assert parse(f"100 {unit}", target) == pytest.approx(100 * size, rel=1e-12)  # round-off


def test_per_one_over_seconds_is_ambiguous():
    with pytest.raises(InputError, match="turns or radians"):
        parse("100 N/s^-1", "N*s/rad")


@pytest.mark.parametrize("unit", ["kbar", "GN", "psia", "dm", "MNmm", "kilometer", "mbarg"])
def test_no_other_unit_is_suggested(unit):
    with pytest.raises(InputError, match="use one such as"):
        parse(f"1 {unit}", "m")


@pytest.mark.parametrize(
    ("typed", "known", "meant"),
    [
        ("A325", ["A2-50", "A2-70"], None),
        ("8.9", ["8.8", "9.8", "10.9"], None),
        ("9.10", ["10.9"], None),
        ("A270", ["A2-70"], None),
        ("inner_diameter", ["large_diameter", "outer_diameter"], None),
        ("min_speed", ["max_speed"], None),
        ("slip", ["grip"], None),
        ("lead_friction", ["head_friction"], None),
        ("radius", ["groove_radius"], None),
        ("e4", ["e1"], None),
        ("groove_radus", ["groove_radius", "groove_width"], "groove_radius"),
        ("GrooveRadius", ["groove_radius"], "groove_radius"),
        ("radius_groove", ["groove_radius"], "groove_radius"),
        ("toruqe", ["torque"], "torque"),
    ],
)
def test_a_suggestion_never_leads_to_another_size_grade_or_meaning(typed, known, meant):
    assert likely_meant(typed, known) == meant


@pytest.mark.parametrize(
    ("example", "key", "typed", "listed"),
    [
        ("spindle-yoke", "design", "Original", "original"),
        ("spindle-yoke", "slipper_pressure", "Edge Loaded", "edge-loaded"),
        ("thread-tooth", "material", "ALUMINUM", "aluminium"),
    ],
)
def test_words_in_any_case_and_spelling(example, key, typed, listed):
    changes = {key: typed, "kind": example.title()}
    result = notchwork.run(ROOT / f"examples/{example}.toml", fem=False, overrides=changes)
    assert result.inputs[key] == listed


def test_a_choice_of_numbers_as_text():
    changes = {"engine.strokes": "4", "speed_steps": 2, "engine.misfiring_cylinders": []}
    result = notchwork.run(ROOT / "examples/shaft-line.toml", fem=False, overrides=changes)
    assert result.inputs["engine"]["strokes"] == 4


def test_the_system_of_units_in_any_case(cli):
    case = ROOT / "examples/spindle-yoke.toml"
    assert "ksi" in cli("run", case, "--no-fem", "--units", "us").out
    assert cli("run", case, "--no-fem", "--units", "cgs").status == 2


PIECES = [*DEFINITIONS, *"0123456789.,/*^()- °%e", "1/", "^-1", "²", "kg", "m", "s", "rad"]


@settings(derandomize=True, deadline=None, max_examples=1500)
@given(
    st.sampled_from(["", "1 ", "2,5"]),
    st.lists(
        st.sampled_from(PIECES) | st.sampled_from("*/^(2) ") | st.text(max_size=1), max_size=7
    ),
    st.sampled_from(["", "m", "N*m", "Pa", "K", "rad/s", "N*m*s/rad", "1/(N*m)", "kg*m^2"]),
)
def test_any_text_gives_a_number_or_an_input_error(start, pieces, target):
    try:
        value = parse(start + "".join(pieces), target)
    except InputError:
        return
    assert math.isfinite(value)
