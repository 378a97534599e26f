"""The kind `sliding-clutch`: its check, its advice, its formulas and its refusals."""

import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from printed_formulas import (
    assert_each_result_has_a_formula,
    assert_formulas_give_the_results,
    run_example,
)
from shaft_lines import changed, example

import notchwork
from notchwork.inputs.errors import InputError

RIG = example("sliding-clutch")


def test_the_rig_passes_by_the_papers_margin(capsys):
    result = notchwork.run(RIG)
    assert result.verdict.status == "pass"
    assert factors(result)["pv"] == pytest.approx(10 / 5.63, rel=1e-3)  # printed to three digits
    assert "self_excited_vibration" in result.not_checked
    assert_fits_one_screen(result, capsys)


@pytest.mark.parametrize(("service", "status"), [("continuous", "fail"), ("intermittent", "pass")])
def test_the_service_chooses_the_limit(service, status):
    assert (
        notchwork.run(RIG | {"slip_speed": "400 rpm", "service": service}).verdict.status == status
    )


def test_a_torque_that_the_force_cannot_give_is_no_pass():
    assert notchwork.run(RIG | {"measured_torque": "44 kN*m"}).verdict.status == "doubtful"


def test_a_lining_that_is_crushed_at_a_low_slip_is_no_pass():
    """93 kN on a ring of π (111² − 80²) = 18,601 mm² is 5 MPa. PV is only 0.25 MPa·m/s."""
    plates = {name: RIG[name] for name in ("kind", "inner_radius", "outer_radius", "faces")}
    keys = plates | {"pressing_force": "93 kN", "slip_speed": "5 rpm", "friction_coefficient": 0.1}
    keys["distribution"] = "uniform-pressure"
    assert notchwork.run(keys).verdict.status == "doubtful"
    assert notchwork.run(keys | {"permissible_pressure": "2 MPa"}).verdict.status == "fail"
    result = notchwork.run(keys | {"permissible_pressure": "10 MPa"})
    assert result.verdict.status == "pass"
    assert factors(result)["lining_pressure"] == pytest.approx(2, rel=1e-3)  # 93 kN is rounded
    assert "lining_pressure" not in result.not_checked


@pytest.mark.parametrize("seed", range(10))
def test_each_piece_of_advice_works(seed):
    random = np.random.default_rng(seed)
    pressure = random.uniform(500, 900)
    keys = RIG | {
        "oil_pressure": f"{pressure} kPa",
        "slip_speed": f"{random.uniform(500, 2000)} rpm",
        "required_safety_factor": random.uniform(1, 2),
    }
    result = notchwork.run(keys)
    check = result.checks["pv"]
    assert check.status == "fail"
    advised = re.search(r"slip_speed to ([^,]+)", check.advice)[1]
    for slip in advised, f"{result.number('permissible_slip_speed')} rad/s":
        assert notchwork.run(keys | {"slip_speed": slip}).verdict.status == "pass"
    for change in {"oil_pressure": f"{0.9 * pressure} kPa"}, {"outer_radius": "120 mm"}:
        assert factors(notchwork.run(keys | change))["pv"] > check.safety_factor


@pytest.mark.parametrize("distribution", ["uniform-wear", "uniform-pressure"])
def test_the_printed_formulas_give_the_results(distribution):
    result, case = run_example("sliding-clutch", {"distribution": distribution})
    assert_each_result_has_a_formula(result)
    assert_formulas_give_the_results(result, {"q_a": case.continuous_pv})


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("oil_pressure", "100 kPa", "does not overcome the springs; give more than 0.1224 MPa"),
        ("pressing_force", "1 kN", "give either pressing_force or oil_pressure"),
        ("spring_rate", None, "oil_pressure needs spring_rate"),
        ("inner_radius", "200 mm", "inner_radius is not below outer_radius"),
        ("faces", 2.5, "give a whole number"),
    ],
)
def test_bad_input_is_named(key, value, message):
    with pytest.raises(InputError, match=re.escape(message)):
        notchwork.run(changed(RIG, key, value))
