"""Joints that release 0.2.0 passed. Each file says in its first lines what is right."""

from pathlib import Path

import pytest
from answers import factors

import notchwork

FOLDER = Path(__file__).with_name("joints")


def run(name, **keys):
    return notchwork.run(FOLDER / f"{name}.toml", fem=False, overrides=keys)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("bolt-breaks", "service_yield"),
        ("bolt-fatigue", "fatigue"),
        ("impossible-preload", "assembly_yield"),
        ("loosens", "loosening_by_slip"),
        ("open-joint", "separation"),
        ("plates-slip", "plate_slip"),
    ],
)
def test_it_fails_for_its_reason(name, reason):
    result = run(name)
    assert result.verdict.status == "fail"
    assert result.checks[reason].status == "fail"


def test_embedding_opens_the_joint_further():
    assert (
        factors(run("open-joint"))["separation"]
        < 0.85 * factors(run("open-joint", embedding="0 um"))["separation"]
    )


def test_an_aluminium_plate_is_crushed_once_its_limit_is_given():
    assert "limit_pressure" in run("head-pressure").not_checked["head_pressure"]
    result = run("head-pressure", limit_pressure="360 MPa")
    assert result.verdict.governing == "head_pressure"
    assert result.checks["head_pressure"].demand == pytest.approx(602e6, abs=0.5e6)  # three digits
    at_limit = run(
        "head-pressure", limit_pressure="360 MPa", torque=f"{result.number('safe_torque')} Nm"
    )
    assert factors(at_limit)["head_pressure"] == pytest.approx(1)


def test_a_thread_strips_at_the_limits_of_its_tolerance():
    result = run("thread-tolerance")
    assert result.number("stripping_load") == pytest.approx(214.8 * 186, rel=0.0005)  # four digits
    assert result.number("stripping_safety_factor") == pytest.approx(1.21, abs=0.005)  # three
    longer = run("thread-tolerance", engagement=f"{result.number('required_engagement')} m")
    assert factors(longer)["design_stripping"] == pytest.approx(
        1, rel=0.002
    )  # the load factor moves


def test_the_old_kinds_agree_with_the_whole_joint():
    shared = {"thread": "M10", "bolt_class": "8.8", "hole_diameter": "11 mm"}
    shared |= {"bearing_diameter": "15 mm", "outer_diameter": "40 mm", "plate_friction": 0.15}
    shared |= {"thread_friction": 0.12, "head_friction": 0.12, "embedding": "9 um"}
    shared |= {"external_load": "5 kN", "transverse_load": "1 kN", "cyclic": True}
    shared |= {"preload": "25 kN", "tightening_factor": 1.6, "shank_length": "12 mm"}
    plate = {"thickness": "10 mm", "material": "steel", "limit_pressure": "500 MPa"}
    whole = {"kind": "bolted-joint", "plates": [plate, plate], "engagement": "8.5 mm"}
    old = {"kind": "bolt-loosening", "free_thread_length": "8 mm", "limit_pressure": "500 MPa"}
    expected, found = (factors(notchwork.run(shared | own, fem=False)) for own in (whole, old))
    assert found | {"nut_pressure": found["head_pressure"]} == pytest.approx(expected)
