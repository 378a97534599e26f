import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shapes import KGF_PER_MM2, ROOT

import notchwork
from notchwork.kinds.registry import kind_named

EXAMPLE = ROOT / "examples/spindle-balance.toml"
# The paper's first experiment at a peak of 4 tf·m, where its equations give 42.46 and 28.57.
DUTY = {
    "torque": "2 tf*m",
    "torque_amplification": 2,
    "yoke_allowable_stress": "50 kgf/mm^2",
    "coupling_allowable_stress": "50 kgf/mm^2",
}
DIGITS = 3e-4  # of those two numbers
YOKE_STRESS = 42.46 / (1 - 0.015)  # kgf/mm², with the paper's scatter


def balance(fem=False, **keys):
    return notchwork.run(EXAMPLE, fem=fem, overrides=keys)


def test_the_papers_equation_counts_where_it_is_the_higher():
    result = balance(**DUTY)
    assert result.checks["yoke_strength"].basis == "published"
    assert result.number("yoke_safety_factor") == pytest.approx(50 / YOKE_STRESS, rel=DIGITS)
    assert result.number("yoke_stress") / KGF_PER_MM2 == pytest.approx(42.46, rel=DIGITS)
    assert result.number("coupling_stress") / KGF_PER_MM2 == pytest.approx(28.57, rel=DIGITS)
    assert result["weaker_part"].value == "yoke"


@pytest.mark.parametrize(
    ("keys", "part"), [({"design": "new"}, "yoke"), ({"hole_distance": "70 mm"}, "coupling")]
)
def test_the_papers_equation_lends_no_margin_that_fem_denies(keys, part):
    result = balance(**keys)
    check = result.checks[f"{part}_strength"]
    assert check.basis == "calibrated"
    assert check.demand > result.number(f"calibrated_{part}_stress")
    assert check.demand > result.number(f"{part}_stress")
    assert result.number(f"{part}_safety_factor") == check.safety_factor


@pytest.mark.parametrize("design", ["original", "new"])
@pytest.mark.parametrize("size", ["bore_diameter", "fork_thickness"])
def test_a_balanced_size_makes_unlike_materials_equally_safe(size, design):
    keys = {"coupling_allowable_stress": "400 MPa", "design": design}
    result = balance(**keys, **{size: f"{balance(**keys).number(f'balanced_{size}')} m"})
    expected = result.number("coupling_safety_factor")
    assert result.number("yoke_safety_factor") == pytest.approx(expected, rel=1e-5)  # the search's


@pytest.mark.parametrize(
    ("ratio", "inverse"), [(-1, 1 / 280), (0, 0.5 / 280 + 0.5 / 850), (1, 1 / 850)]
)
def test_fatigue_follows_goodmans_line(ratio, inverse):
    result = balance(**DUTY, load_ratio=ratio, notch_sensitivity=1)
    expected = 1 / (YOKE_STRESS * KGF_PER_MM2 / 1e6 * inverse)
    assert result.number("fatigue_safety_factor") == pytest.approx(expected, rel=DIGITS)
    assert result.checks["yoke_fatigue"].status == ("fail" if expected < 1 else "pass")
    assert balance(**DUTY, load_ratio=ratio).number("fatigue_safety_factor") > expected  # q < 1


def test_a_sharper_groove_has_a_lower_fatigue_factor():
    found = [
        balance(groove_radius=f"{radius} mm").number("fatigue_safety_factor")
        for radius in (0.55, 1, 1.5)
    ]
    assert found[0] < found[1] < found[2]


@pytest.mark.parametrize(("ratio", "most"), [(0, 17100), (-1, 11400)])
def test_the_permissible_torque_obeys_fatigue(ratio, most):
    """The limits are Goodman's line on Eq. 3, with Peterson's q and without scatter."""
    assert balance(load_ratio=ratio).number("permissible_torque") <= most


def test_a_coupling_of_weaker_steel_cracks():
    steel = {"coupling_tensile_strength": "500 MPa", "coupling_endurance_limit": "120 MPa"}
    result = balance(**steel)
    assert result.verdict.status == "fail"
    assert result.verdict.governing == "coupling_fatigue"


def test_the_endurance_limit_is_estimated_from_the_roughness():
    keys = {"kind": "spindle-balance", **kind_named("spindle-balance").example}
    del keys["endurance_limit"]
    estimated = notchwork.run(keys | {"roughness": "10 um"}, fem=False)
    # DIN 743 by hand: 425 MPa/(1/K2 + 1/KF − 1), with K2 = 0.8 and KF = 1 − 0.22 (lg 42.5 − 1).
    typed = balance(endurance_limit="301.33 MPa")
    assert factors(estimated) == pytest.approx(factors(typed), rel=1e-4)  # the digits typed


def test_without_its_steel_fatigue_is_listed_as_not_checked():
    keys = {"kind": "spindle-balance", **kind_named("spindle-balance").example}
    del keys["tensile_strength"], keys["endurance_limit"]
    result = notchwork.run(keys, fem=False)
    assert list(result.checks) == ["yoke_strength", "coupling_strength"]
    assert "endurance_limit" in result.not_checked["fatigue"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"endurance_limit": "900 MPa"}, "not below tensile_strength"),
        ({"yoke_allowable_stress": "900 MPa"}, "yoke_allowable_stress 900 MPa exceeds tensile"),
        ({"coupling_allowable_stress": "900 MPa"}, "or give coupling_tensile_strength"),
        ({"coupling_tensile_strength": "900 MPa"}, "coupling_endurance_limit; give both"),
        ({"load_distance": "170 mm"}, "load_distance 170 mm exceeds"),
        ({"slipper_width": "200 mm"}, "slipper_width 200 mm exceeds"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(notchwork.InputError, match=message):
        balance(**keys)


def random_case(seed):
    """A valid spindle of any size and steel, in the range of the fits to FEM."""
    random = np.random.default_rng(seed)
    outer = random.choice([0.06, 0.25, 1.0])
    strength = random.uniform(400, 1200)
    shares = {
        "bore_diameter": (0.44, 0.58),
        "groove_radius": (0.003, 0.03),
        "fork_thickness": (0.28, 0.33),
        "root_radius": (0.07, 0.12),
        "fork_length": (0.56, 0.64),
        "load_distance": (0.32, 0.48),
        "hole_distance": (0.17, 0.27),
    }
    return {name: f"{random.uniform(*span) * outer} m" for name, span in shares.items()} | {
        "design": str(random.choice(["original", "new"])),
        "outer_diameter": f"{outer} m",
        "torque": f"{random.uniform(0.4e6, 1.6e6) * outer**3} N*m",
        "tensile_strength": f"{strength} MPa",
        "endurance_limit": f"{random.uniform(0.2, 0.45) * strength} MPa",
        "yoke_allowable_stress": f"{random.uniform(0.4, 0.8) * strength} MPa",
        "coupling_allowable_stress": f"{random.uniform(0.4, 0.8) * strength} MPa",
        "load_ratio": random.uniform(-1, 0.5),
        "required_safety_factor": random.uniform(1, 2),
    }


def scaled(keys, name, factor):
    number, unit = keys[name].split()
    return keys | {name: f"{float(number) * factor} {unit}"}


SEEDS = range(25)


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_or_a_sharper_notch_never_raises_a_factor(seed):
    keys = random_case(seed)
    before = factors(balance(**keys))
    for name, factor in ("torque", 1.1), ("groove_radius", 0.7), ("root_radius", 0.85):
        after = factors(balance(**scaled(keys, name, factor)))
        assert [check for check in before if after[check] > before[check]] == [], name


@pytest.mark.parametrize("seed", SEEDS)
def test_the_permissible_torque_is_the_highest_that_passes(seed):
    keys = random_case(seed)
    keys["torque"] = f"{balance(**keys).number('permissible_torque')} N*m"
    assert balance(**keys).verdict.status == "pass"
    assert balance(**scaled(keys, "torque", 1.001)).verdict.status == "fail"


@pytest.mark.parametrize("seed", SEEDS)
def test_the_advice_works(seed):
    keys = scaled(random_case(seed), "torque", 10)
    for name, check in balance(**keys).checks.items():
        torque = re.search(r"torque to (.+) or less", check.advice)[1]
        assert balance(**keys | {"torque": torque}).verdict.status == "pass"
        changes = re.findall(r"(\w+) (smaller|larger)", check.advice)
        assert changes
        for key, direction in changes:
            changed = scaled(keys, key, 0.97 if direction == "smaller" else 1.03)
            assert factors(balance(**changed))[name] > check.safety_factor


def test_with_fem(tmp_path, capsys):
    keys = {"groove_radius": "7 mm", "tolerance": 0.05}
    result = balance(fem=True, **keys)
    assert result.verdict.status == "pass"
    assert result["fem_weaker_part"].value == "yoke"
    highest = max(result.number(f"{peak}_stress") for peak in ("groove", "runout", "edge"))
    assert result.number("fem_yoke_safety_factor") == pytest.approx(500e6 / highest)
    assert result.checks["yoke_strength"].basis == "fem"
    assert result.checks["yoke_strength"].demand > highest
    assert result.number("fem_permissible_torque") == result.number("permissible_torque")

    without = balance(**keys)
    error = max(value.error or 0 for value in result.results.values())
    for name, factor in factors(without).items():
        assert factor <= factors(result)[name] * (
            1 + 2 * error
        )  # FEM's, on both sides of the truth

    assert_fits_one_screen(result, capsys)
    assert without.save(tmp_path) == []
    assert (tmp_path / "balance.png").exists()
