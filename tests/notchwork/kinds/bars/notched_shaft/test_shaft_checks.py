"""The checks of a notched shaft, without FEM. Its outside references are in tests/validation."""

import re

import numpy as np
import pytest
from answers import factors
from printed_formulas import assert_formulas_give_the_results, run_example
from shapes import ROOT

import notchwork

STEEL = {"tensile_strength": "1000 MPa", "yield_strength": "800 MPa"}
SHOULDER = {"large_diameter": "50 mm", "small_diameter": "40 mm", "radius": "2 mm"}
NOTCHES = "shoulder", "groove", "ring-groove", "relief-groove", "keyway", "cross-hole"


def shaft(notch, **keys):
    return notchwork.run({"kind": "notched-shaft", "notch": notch, **keys}, fem=False)


def example(**keys):
    return notchwork.run(ROOT / "examples/notched-shaft.toml", fem=False, overrides=keys)


def test_without_loads_it_gives_kt_alone():
    result = shaft("shoulder", **SHOULDER)
    assert result.verdict.status == "none"
    assert "tensile_strength" in result.not_checked["fatigue"]
    assert result.warnings == ()
    assert result.assumed.keys() == {"youngs_modulus", "poissons_ratio"}


@pytest.mark.parametrize(
    ("notch", "keys", "sizes"),
    [
        ("keyway", {"diameter": "40 mm"}, {"width": 12, "depth": 5, "radius": 0.25}),
        ("keyway", {"diameter": "44.1 mm", "radius": "0.4 mm"}, {"width": 14, "depth": 5.5}),
        ("ring-groove", {"large_diameter": "25 mm"}, {"small_diameter": 23.9, "width": 1.3}),
        (
            "relief-groove",
            {"large_diameter": "50 mm", "small_diameter": "40 mm"},
            {"radius": 0.8, "depth": 0.3, "width": 2.5},
        ),
    ],
)
def test_standard_sizes_are_marked_as_assumed(notch, keys, sizes):
    result = shaft(notch, **keys)
    assert {name: 1e3 * result.inputs[name] for name in sizes} == pytest.approx(sizes)
    assert sizes.keys() <= result.assumed.keys()
    assert not keys.keys() & result.assumed.keys()


@pytest.mark.parametrize(
    ("notch", "key", "sizes", "others"),
    [
        ("keyway", "diameter", (6.01, 130), {}),
        ("ring-groove", "large_diameter", (10, 300), {}),
        ("relief-groove", "small_diameter", (6, 300), {"large_diameter": 1.2}),
    ],
)
def test_the_fits_cover_the_standard_sizes(notch, key, sizes, others):
    for size in np.geomspace(*sizes, 25):
        keys = {name: f"{share * size} mm" for name, share in (others | {key: 1}).items()}
        assert shaft(notch, **keys)["calibrated_kt_bending"].extrapolated == (), size


@pytest.mark.parametrize(
    ("notch", "keys", "message"),
    [
        ("shoulder", SHOULDER | {"large_diameter": "38 mm"}, "large_diameter 38 mm is below"),
        ("groove", SHOULDER | {"bore_diameter": "40 mm"}, "bore_diameter 40 mm exceeds"),
        ("groove", {"large_diameter": "50 mm", "small_diameter": "40 mm"}, "radius is missing"),
        ("shoulder", SHOULDER | {"hole_diameter": "5 mm"}, "hole_diameter does not apply"),
        ("ring-groove", {"large_diameter": "40 mm", "radius": "1 mm"}, "radius 1 mm exceeds"),
        ("ring-groove", {"large_diameter": "400 mm"}, "give small_diameter, radius, width"),
        ("relief-groove", SHOULDER, "width 2.5 mm is below .* width is assumed"),
        ("keyway", {"diameter": "200 mm"}, "DIN 6885-1 has no sizes"),
        ("keyway", {"diameter": "40 mm", "depth": "0.8 mm"}, "depth 0.8 mm is below"),
        ("keyway", {"diameter": "40 mm", "length": "10 mm"}, "length 10 mm is below"),
        ("keyway", {"diameter": "20 mm", "bore_diameter": "14 mm"}, "bore_diameter 14 mm exceeds"),
        ("keyway", {"large_diameter": "40 mm"}, "large_diameter does not apply"),
        ("cross-hole", {"diameter": "40 mm", "hole_diameter": "30 mm"}, "hole_diameter 30 mm ex"),
        ("shoulder", SHOULDER | {"tensile_strength": "1000 MPa"}, "yield_strength; give both"),
        ("shoulder", SHOULDER | STEEL | {"yield_strength": "1100 MPa"}, "exceeds tensile_strength"),
        ("shoulder", SHOULDER | {"torque": {"amplitude": "-5 N*m"}}, "torque.amplitude"),
    ],
)
def test_refusals(notch, keys, message):
    with pytest.raises(notchwork.InputError, match=message):
        shaft(notch, **keys)


def test_a_rotating_shaft_feels_a_steady_moment_as_a_reversed_one():
    reversed_moment = {"amplitude": "600 N*m"}
    assert factors(example()) == factors(example(rotating=False, bending_moment=reversed_moment))


def test_a_steady_moment_does_not_pass_if_turning_would_break_the_shaft():
    keys = SHOULDER | STEEL | {"bending_moment": "2000 N*m"}
    assert shaft("shoulder", **keys).verdict.status == "doubtful"
    assert shaft("shoulder", **keys, rotating=True).verdict.status == "fail"
    assert shaft("shoulder", **keys, rotating=False).verdict.status == "pass"


def test_din_743_asks_for_its_own_least_factor_unless_the_case_says_otherwise():
    assert example().checks["fatigue"].required == 1.2
    assert example(required_safety_factor=1).checks["fatigue"].required == 1
    assert example(method="shigley").checks["fatigue"].required == 1


def test_a_key_of_the_other_method_is_pointed_out():
    assert "This case makes no use of roughness" in example(method="shigley").warnings


@pytest.mark.parametrize("method", ["din-743", "shigley"])
def test_a_keyed_joint_is_never_milder_than_the_standards_tests(method):
    keys = STEEL | {"diameter": "50 mm", "bending_moment": {"amplitude": "500 N*m"}}
    keys |= {"method": method, "radius": "1 mm", "kt": {"bending": 2.14}}
    result = shaft("keyway", **keys)
    assert result.number("notch_factor_bending") > 2.8  # 3 (σB/1000 MPa)^0.38
    assert result.checks["fatigue"].basis == "standard"
    assert any("tested factor for a keyed joint" in note for note in result.notes)


def test_a_thin_wall_beneath_a_keyway_counts_against_yielding():
    # Bredt's tube, of mean radius 21 mm and 2 mm of wall, yields at 2 π 21² · 2 · 462 = 2560 N·m.
    keys = STEEL | {"diameter": "50 mm", "bore_diameter": "35 mm", "steel": "measured"}
    assert shaft("keyway", **keys, torque="3500 N*m").number("yield_safety_factor") < 1


def test_a_low_kt_of_ones_own_does_not_pass_a_shaft_that_ours_fails():
    keys = {"bending_moment": "1200 N*m"}
    assert example(**keys).verdict.status == "fail"
    assert example(**keys, kt={"bending": 1.1}).verdict.status == "doubtful"
    tested = example(**keys, fatigue_notch_factor={"bending": 1.1, "torsion": 1.1})
    assert tested.verdict.status == "pass"
    assert tested.checks["fatigue"].basis == "test"


@pytest.mark.parametrize(
    "keys",
    [
        {"large_diameter": "160 mm"},
        {"youngs_modulus": "70 GPa"},
        {"tensile_strength": "2000 MPa"},
        {"treated_diameter": "600 mm"},
    ],
)
def test_outside_the_range_of_a_fit_or_a_method_it_does_not_pass(keys):
    assert example(**keys, bending_moment="100 N*m").verdict.status == "doubtful"


def test_the_fits_reach_a_bore_of_0_7_d_but_no_thinner_floor():
    for diameter, is_covered in (50, True), (100, True), (60, False):
        result = shaft("keyway", diameter=f"{diameter} mm", bore_diameter=f"{0.7 * diameter} mm")
        assert (not result["calibrated_kt_torsion"].extrapolated) == is_covered


def test_a_mean_stress_beyond_yield_leaves_no_amplitude():
    assert example(torque={"mean": "9 kN*m"}).number("fatigue_safety_factor") == 0


def random_case(seed):
    """A valid shaft of any size, steel and method, in the range of the fits. Sizes are in mm."""
    random = np.random.default_rng(seed)
    notch = NOTCHES[seed % len(NOTCHES)]
    d = random.uniform(20, 120)
    step = {"small_diameter": d, "large_diameter": d * random.uniform(1.2, 1.8)}
    sizes = {
        "ring-groove": {"large_diameter": 1.05 * d, "small_diameter": d, "width": 0.06 * d},
        "relief-groove": step | {"depth": 0.004 * d, "width": 0.045 * d},
        "keyway": {"diameter": d, "width": 0.28 * d, "depth": 0.12 * d, "length": 1.5 * d},
        "cross-hole": {"diameter": d, "hole_diameter": d * random.uniform(0.1, 0.28)},
    }.get(notch, step)
    radii = {"ring-groove": (0.003, 0.01), "relief-groove": (0.012, 0.02), "keyway": (0.005, 0.02)}
    if notch != "cross-hole":
        sizes["radius"] = d * random.uniform(*radii.get(notch, (0.007, 0.1)))
    sizes["bore_diameter"] = d * random.choice([0, random.uniform(0.3, 0.6)])
    strength = random.uniform(400, 1200)

    def cycle(per_stress, unit):
        mean, amplitude = random.uniform(0.005, 0.04, 2) * strength * per_stress
        return {"mean": f"{mean} {unit}", "amplitude": f"{amplitude} {unit}"}

    return {name: f"{size} mm" for name, size in sizes.items()} | {
        "notch": notch,
        "axial_force": cycle(0.2 * d**2, "N"),
        "bending_moment": cycle(0.1 * d**3, "N*mm"),
        "torque": cycle(0.2 * d**3, "N*mm"),
        "rotating": bool(random.integers(2)),
        "tensile_strength": f"{strength} MPa",
        "yield_strength": f"{random.uniform(0.55, 0.9) * strength} MPa",
        **random.choice([{}, {"overload": "proportional"}, {"method": "shigley"}]),
    }


def scaled(value, factor):
    if isinstance(value, dict):
        return {name: scaled(entry, factor) for name, entry in value.items()}
    number, unit = value.split()
    return f"{float(number) * factor} {unit}"


SEEDS = range(24)


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_or_a_sharper_notch_never_raises_a_factor(seed):
    keys = random_case(seed)
    before = factors(shaft(**keys))
    for name in "axial_force", "bending_moment", "torque":
        after = factors(shaft(**keys | {name: scaled(keys[name], 1.2)}))
        assert [check for check in before if after[check] > before[check]] == [], name
    if "radius" in keys:
        after = factors(shaft(**keys | {"radius": scaled(keys["radius"], 0.8)}))
        assert [check for check in before if after[check] > before[check]] == []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_advice_works(seed):
    keys = random_case(seed) | {"required_safety_factor": 100}
    for name, check in shaft(**keys).checks.items():
        changes = re.findall(r"(\w+) (smaller|larger)", check.advice)
        assert changes
        for key, direction in changes:
            changed = scaled(keys[key], 0.9 if direction == "smaller" else 1.02)
            assert factors(shaft(**keys | {key: changed}))[name] > check.safety_factor, key


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"overload": "proportional"},
        *(
            {"method": "shigley", "criterion": criterion}
            for criterion in ("goodman", "gerber", "asme-elliptic", "soderberg")
        ),
    ],
)
def test_the_printed_formulas_give_the_results(changes):
    result, _ = run_example("notched-shaft", changes)
    in_words = {"σ_F": 1.2 * result.number("part_yield_strength")}
    assert_formulas_give_the_results(result, in_words, untested=["endurance_limit"])
