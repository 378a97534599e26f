import re

import pytest
from answers import assert_fits_one_screen
from shapes import ROOT

import notchwork

NEW = {"design": "new", "bore_diameter": "110 mm", "groove_radius": "3.4 mm"}


def yoke(fem=False, **keys):
    return notchwork.run(ROOT / "examples/spindle-yoke.toml", fem=fem, overrides=keys)


def jaw_warnings(result):
    return [warning for warning in result.warnings if "does not reach past" in warning]


def test_without_an_allowable_stress_nothing_is_checked():
    result = yoke()
    assert result.verdict.status == "none"
    assert "allowable_stress" in result.not_checked["strength"]
    assert not result.warnings


@pytest.mark.parametrize("design", ["original", "new"])
@pytest.mark.parametrize("bore", ["80 mm", "135 mm", "160 mm"])
def test_the_assumed_jaw_reaches_past_the_groove(design, bore):
    assert jaw_warnings(yoke(design=design, bore_diameter=bore)) == []


def test_a_short_jaw_is_warned_of_and_the_advice_mends_it():
    # The groove's floor, of radius 82.5 mm, meets the opening, 45 mm off the axis, at 69.15 mm.
    assert jaw_warnings(yoke(jaw_length="69.2 mm")) == []
    short = yoke(jaw_length="69.1 mm", allowable_stress="900 MPa")
    assert short.verdict.status == "doubtful"
    length = re.search(r"Make jaw_length (.+)", jaw_warnings(short)[0])[1]
    assert yoke(jaw_length=length, allowable_stress="900 MPa").verdict.status == "pass"


@pytest.mark.parametrize(
    "keys",
    [
        {"jaw_opening": "72 mm"},  # in the fits' range, but only with a smaller bore
        {"groove_depth": "24 mm"},
        {"groove_radius": "0.3 mm"},
        {"slipper_pressure": "edge-loaded"},
    ],
)
def test_without_fem_a_shape_that_was_not_fitted_does_not_pass(keys):
    result = yoke(allowable_stress="900 MPa", **keys)
    assert result.verdict.status == "doubtful"
    assert any("permissible torque" in warning for warning in result.warnings)


def test_the_bore_of_a_blunt_original_yoke_is_checked_without_fem():
    check = yoke(groove_radius="7 mm", allowable_stress="320 MPa").checks["strength"]
    assert check.status == "fail"
    assert "bore" in check.label


@pytest.mark.parametrize("fem", [False, True])
def test_the_new_yokes_lip_is_its_highest_stress(fem, capsys):
    """The groove and the bore have about 210 MPa, and the lip about 265 MPa."""
    result = yoke(fem, **NEW, allowable_stress="240 MPa", tolerance=0.05)
    assert result.verdict.status == "fail"
    lip = result["lip_stress" if fem else "calibrated_lip_stress"]
    assert lip.value == pytest.approx(265e6, rel=0.02)  # a regression pin, to the fits' tolerance
    assert lip.governing == fem
    assert result.checks["strength"].demand > lip.value
    assert any("may be unsafe" in warning for warning in result.warnings)
    assert_fits_one_screen(result, capsys)


@pytest.mark.parametrize(("design", "tested"), [("original", "for 0.54"), ("new", "0.44 to 0.49")])
def test_the_papers_equations_know_their_tested_bores(design, tested):
    assert tested in yoke(design=design, bore_diameter="128 mm")["empirical_stress"].extrapolated[0]
