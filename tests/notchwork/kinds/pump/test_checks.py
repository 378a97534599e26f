"""The checks of the least film, and the verdicts that follow from them."""

import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from pumps import FOUR, PAD, run

import fem
from fem.errors import SolverError
from notchwork.core.schema import units_of
from notchwork.kinds.registry import kind_named
from notchwork.output.printing import print_result

COARSE = {"tolerance": 0.05}
KNOWN_SLIPPER = {"roughness": "0.3 um", "slipper_radius": "10.5 mm", "tilting_moment": "0 N*m"}
OIL_SLIPPER = {
    "pistons": 9,
    "piston_diameter": "20 mm",
    "pitch_radius": "40 mm",
    "swash_angle": "17 deg",
    "pressure": "350 bar",
    "speed": "1800 rpm",
    "temperature": None,
    "viscosity": "28 cP",
    "slipper_radius": "12 mm",
    "pocket_ratio": 0.67,
    "slipper_restrictor_diameter": "0.8 mm",
}


def only_check(result):
    (check,) = result.checks.values()
    return check


def test_a_pad_with_no_roughness_is_checked_against_ground_faces():
    result = run(PAD)
    assert result.verdict.status == "pass"
    assert only_check(result).safety_factor == pytest.approx(30 / 6.4)
    assert "ground" in result.assumed["roughness"]
    assert run(PAD, film_thickness="5 um").verdict.status == "fail"


def test_the_film_that_a_failed_pad_asks_for_passes():
    rough = {"roughness": "23.456 um", "required_safety_factor": 1.7}
    advice = only_check(run(PAD, **rough)).advice
    film = re.search(r"film_thickness to (.*?) or more", advice)[1]
    assert run(PAD, film_thickness=film, **rough).verdict.status == "pass"


def test_a_pad_that_heats_its_oil_does_not_pass():
    """257 W of friction and 80 W of pumping heat 0.24 L/min of oil by 51 K."""
    result = run(PAD, supply_pressure="20 MPa", speed="1000 rpm")
    assert result.verdict.status == "doubtful"
    assert "51 K" in result.verdict.summary
    assert "film_heating" in result.not_checked


def test_a_slipper_that_floats_by_fem_alone_gets_one_answer_and_its_reason(capsys):
    result = run("slipper", fem=True, **OIL_SLIPPER)
    assert result["state"].value == "touches"
    assert result["film_state"].value == "floats"
    assert only_check(result).capacity == pytest.approx(result.number("fem_least_film"), rel=0.01)
    assert result.verdict.status == "doubtful"
    assert "floats only through sliding" in result.verdict.summary
    assert result.number("fem_leakage") < 0
    print_result(result, "mm", everything=False)
    printed = " ".join(capsys.readouterr().out.split())
    assert "closed form " not in printed
    assert "16.3" not in printed  # the friction loss in kW of a slipper that rubs
    assert "the leakage is negative because the slipper pumps" in printed
    assert_fits_one_screen(result, capsys)
    assert run("slipper", **OIL_SLIPPER).verdict.status == "fail"


def test_a_pump_shows_no_closed_form_that_fem_overrules(capsys):
    cheap = {"given_film": "5 um", "heating": False, "max_unknowns": 5000, "tolerance": 0.2}
    result = run("piston-pump", fem=True, ball_friction=0.025, **cheap)
    assert result["slipper_state"].value == "touches"
    assert result["slipper_film_state"].value == "floats"
    assert "overruled" in result["efficiency"].label


def test_a_margin_that_only_fem_finds_is_doubtful():
    keys = KNOWN_SLIPPER | COARSE | {"required_safety_factor": 1.5}
    assert run("slipper", **keys).verdict.status == "fail"
    result = run("slipper", fem=True, **keys)
    assert result.verdict.status == "doubtful"
    assert "without sliding and taper" in result.verdict.summary


def test_a_slipper_passes_only_with_fem(capsys):
    result = run("slipper", fem=True, **KNOWN_SLIPPER)
    assert result.verdict.status == "pass"
    assert_fits_one_screen(result, capsys)
    assert run("slipper", **KNOWN_SLIPPER).verdict.status == "doubtful"


@pytest.mark.parametrize("key", KNOWN_SLIPPER)
def test_a_slipper_does_not_pass_without_a_decisive_key(key):
    result = run("slipper", fem=True, **KNOWN_SLIPPER | {key: None}, **COARSE)
    assert result.verdict.status == "doubtful"
    assert key in result.verdict.summary


def test_mean_loads_are_a_doubt_with_three_pistons():
    check = only_check(run(FOUR, pistons=3, piston_diameter="24 mm"))
    assert any("only 3 pistons" in doubt for doubt in check.doubts)


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("slipper", {"slipper_radius": "9 mm"}),
        ("slipper", {"ball_friction": 0.2}),
        ("slipper", {"slipper_restrictor_diameter": "2 um"}),
        (FOUR, {"spring_force": "2 kN"}),
        (FOUR, {"seal_inner_radius": "12 mm", "seal_outer_radius": "30 mm"}),
        ("piston-pump", {"slipper_radius": "9 mm"}),
    ],
)
def test_a_face_that_does_not_float_fails(example, changes):
    result = run(example, **changes)
    assert result.verdict.status == "fail"
    assert result.checks[result.verdict.governing].safety_factor == 0


def test_two_pads_do_not_pass_even_where_fem_floats_them():
    known = {"roughness": "0.1 um", "support_offset": "15.7 mm", "restrictor": "orifice"}
    result = run("valve-plate", fem=True, **known, **COARSE)
    assert result["fem_state"].value == "floats"
    assert result.verdict.status == "doubtful"
    assert "undetermined" in result.verdict.summary


def test_a_prescribed_film_does_not_pass():
    result = run(FOUR, fem=True, given_film="5 um", max_unknowns=5000)
    assert "prescribed by given_film" in result.verdict.summary
    assert result.verdict.status == "doubtful"


@pytest.mark.parametrize("contact", ["two-point", "free"])
def test_a_piston_does_not_pass_without_a_limit_of_wear(contact):
    result = run("piston", piston_contact=contact, roughness="0.1 um")
    assert result.verdict.status == "doubtful"
    assert "piston_wear" in result.not_checked
    assert "rubs with 1899 N; give permissible_pv" in result.verdict.summary


def test_a_piston_that_wears_too_fast_fails_until_it_runs_slower():
    limit = {"permissible_pv": "5 MPa*m/s"}
    result = run("piston", **limit)
    # Some 1650 N, on a quarter of 17 mm × 30 mm, at a mean speed of 0.52 m/s.
    assert only_check(result).demand == pytest.approx(1650 / 127.5e-6 * 0.52, rel=0.05)
    assert result.verdict.status == "fail"
    assert "piston_film" in result.not_checked
    for change in {"speed": "1000 rpm"}, {"pressure": "9 MPa"}:
        assert run("piston", **limit, **change).verdict.status == "doubtful"  # as FEM has not run


def test_a_whole_machine_can_pass(capsys):
    # So short a guide keeps both contacts pushing, which is quicker to solve than a free piston.
    short = {
        "piston_contact": "two-point",
        "sealing_length": "12 mm",
        "permissible_pv": "30 MPa*m/s",
    }
    result = run("piston-motor", fem=True, tolerance=0.2, **short)
    assert result.verdict.status == "pass"
    assert list(result.checks) == ["valve_plate_film", "piston_wear", "slipper_film"]
    assert_fits_one_screen(result, capsys)


def test_a_pump_checks_each_interface_and_fits_one_screen(capsys):
    result = run("piston-pump", fem=True, tolerance=0.2)
    assert list(result.checks) == ["valve_plate_film", "piston_film", "slipper_film"]
    assert result.verdict.status == "doubtful"
    assert_fits_one_screen(result, capsys)


def test_a_pump_keeps_a_failed_check_if_fem_breaks_off_before_it(monkeypatch):
    def broken(*_):
        raise SolverError("it broke")

    monkeypatch.setattr(fem, "solve_film", broken)
    result = run("piston-pump", fem=True, slipper_radius="9 mm")
    assert not result.converged
    assert result.verdict.status == "fail"
    assert result.verdict.governing == "slipper_film"


# How far a designer might move each key at a time: a factor, or else a step in SI units.
FACTORS = {"pocket_ratio": 1.06, "tilting_moment": 2, "ball_friction": 2}
STEPS = {"spring_force": 400, **{f"pocket_angle_{n}": np.radians(8) for n in (1, 2, 3, 4)}}


def followed(result):
    """The first remedy of the advice, as changes of keys."""
    direction, keys = re.match(
        r"(Raise|Lower) (\w+(?: and \w+)*)", only_check(result).advice
    ).groups()
    units = units_of(kind_named(result.kind).schema)
    changes = {}
    for key in keys.split(" and "):
        now = result.number("film") if key == "slipper_design_film" else result.inputs[key]
        if key in STEPS:
            new = now + STEPS[key]
        else:
            factor = FACTORS.get(key, 1.5)
            new = now * factor if direction == "Raise" else now / factor
        changes[key] = f"{new} {units[key]}".strip()
    return changes


@pytest.mark.parametrize(
    ("example", "changes"),
    [
        ("slipper", OIL_SLIPPER),
        ("slipper", {"tilting_moment": "2 N*m"}),
        ("slipper", {"ball_friction": 0.2}),
        ("slipper", {"slipper_restrictor_diameter": "10 um"}),
        ("slipper", {"required_safety_factor": 3}),
        (FOUR, {"spring_force": "2 kN"}),
        (FOUR, {"support_offset": "30 mm"}),
        (FOUR, {"seal_inner_radius": "15 mm"}),
        (FOUR, {"seal_inner_radius": "12 mm", "seal_outer_radius": "30 mm"}),
        (FOUR, {"roughness": "1.4 um", "required_safety_factor": 3}),
        (FOUR, {"restrictor_diameter_3": "0.12 mm", "required_safety_factor": 12}),
        (FOUR, {"given_film": "0.5 um", "required_safety_factor": 2}),
    ],
)
def test_following_the_advice_ends_the_failure(example, changes):
    result = run(example, **changes)
    assert result.verdict.status == "fail"
    for _ in range(20):
        changes = changes | followed(result)
        result = run(example, **changes)
        if result.verdict.status != "fail":
            break
    assert result.verdict.status != "fail", changes


def random_slipper(random):
    return KNOWN_SLIPPER | {
        "pocket_ratio": random.uniform(0.6, 0.8),
        "ball_friction": random.uniform(0.002, 0.03),
        "speed": f"{random.uniform(300, 3000)} rpm",
        "slipper_restrictor_diameter": f"{random.uniform(0.08, 0.3)} mm",
    }


def random_valve_plate(random):
    return {
        "spring_force": f"{random.uniform(0, 800)} N",
        "support_offset": f"{random.uniform(8, 22)} mm",
        "speed": f"{random.uniform(300, 3000)} rpm",
        **{f"restrictor_diameter_{n}": f"{random.uniform(0.07, 0.13)} mm" for n in (1, 2, 3, 4)},
    }


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    ("example", "design", "key", "unit", "low", "high"),
    [
        ("slipper", random_slipper, "pressure", "MPa", 2, 35),
        ("slipper", random_slipper, "tilting_moment", "N*m", 0, 0.5),
        ("slipper", random_slipper, "roughness", "um", 0.1, 1.4),
        (FOUR, random_valve_plate, "roughness", "um", 0.1, 1.4),
        (FOUR, random_valve_plate, "pressure", "MPa", 14, 35),
    ],
)
def test_more_load_or_roughness_never_raises_a_factor(example, design, key, unit, low, high, seed):
    random = np.random.default_rng(seed)
    keys = design(random)
    if key == "pressure" and example == FOUR:
        keys["spring_force"] = "0 N"  # against a spring, more pressure is also more lift
    milder, harsher = (
        only_check(run(example, **keys | {key: f"{value} {unit}"})).safety_factor
        for value in np.sort(random.uniform(low, high, 2))
    )
    assert harsher <= milder


@pytest.mark.parametrize(
    ("key", "values"), [("pressure", ["8 MPa", "20 MPa"]), ("tilting_moment", ["0 N*m", "0.1 N*m"])]
)
@pytest.mark.parametrize("seed", range(2))
def test_more_load_does_not_raise_a_factor_by_fem(key, values, seed):
    keys = random_slipper(np.random.default_rng(seed)) | COARSE
    milder, harsher = (only_check(run("slipper", True, **keys | {key: v})) for v in values)
    assert harsher.safety_factor <= milder.safety_factor


@pytest.mark.parametrize(
    ("example", "design", "seed"),
    [*(("slipper", random_slipper, seed) for seed in range(4)), (FOUR, random_valve_plate, 0)],
)
def test_a_pass_needs_both_methods(example, design, seed):
    keys = design(np.random.default_rng(seed)) | COARSE
    closed, both = run(example, **keys), run(example, fem=True, **keys)
    assert closed.verdict.status != "pass"
    for name, factor in factors(both).items():
        assert both.verdict.status != "pass" or factors(closed)[name] >= 1
        assert factor <= both.number("fem_least_film") / both.inputs["roughness"]
