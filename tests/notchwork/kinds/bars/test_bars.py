"""What the bars say beside their Kt. The values are tested in tests/validation."""

import numpy as np
import pytest
from answers import assert_fits_one_screen
from shapes import ROOT

import notchwork

KINDS = "shoulder-fillet", "u-groove"
LOADS = "tension", "bending", "torsion"


def run(kind, large, radius, fem=False, **keys):
    sizes = {"large_diameter": f"{large} mm", "small_diameter": "40 mm", "radius": f"{radius} mm"}
    return notchwork.run({"kind": kind, **sizes, **keys}, fem=fem)


@pytest.mark.parametrize("kind", KINDS)
def test_the_example_gives_values_and_no_verdict(kind, capsys):
    result = notchwork.run(ROOT / "examples" / f"{kind}.toml")
    assert result.verdict.status == "none"
    assert result.not_checked.keys() == {"strength", "fatigue"}
    assert result.warnings == ()
    assert_fits_one_screen(result, capsys)


def test_the_range_of_an_equation_is_no_warning_beside_converged_fem():
    result = run("shoulder-fillet", 60, 1, fem=True)  # h/r is 10; the fit for torsion ends at 4
    assert result["pilkey_kt_torsion"].extrapolated
    assert result.warnings == ()


@pytest.mark.parametrize(
    "keys",
    [{}, {"fem": True, "max_unknowns": 100}, {"fem": True, "max_unknowns": 2000}],
    ids=["no FEM", "failed", "not converged"],
)
def test_it_is_a_warning_where_the_answer_rests_on_the_equations(keys):
    result = run("shoulder-fillet", 60, 1, **keys)
    assert any("(pilkey_kt_torsion) is extrapolated" in warning for warning in result.warnings)


def test_a_low_handbook_value_is_pointed_out():
    # NGSolve gives 2.911 in tension, and Pilkey's fit 2.438.
    notes = run("shoulder-fillet", 48, 1).notes
    assert any("Pilkey's Kt is up to 16 % too low" in note for note in notes)


@pytest.mark.parametrize("kind", KINDS)
def test_a_sharper_notch_never_has_a_lower_calibrated_kt(kind):
    random = np.random.default_rng(15)
    for _ in range(25):
        large = 40 * random.uniform(1.05, 3)
        radii = 40 * np.sort(np.exp(random.uniform(np.log(0.005), np.log(0.3), 2)))
        sharp, blunt = (run(kind, large, radius) for radius in radii)
        for name in (f"calibrated_kt_{load}" for load in LOADS):
            assert sharp.number(name) >= blunt.number(name)


@pytest.mark.parametrize("kind", KINDS)
def test_the_calibrated_kt_meets_fem_within_the_two_stated_errors(kind):
    random = np.random.default_rng(15)
    for _ in range(3):
        radius = 40 * np.exp(random.uniform(np.log(0.005), np.log(0.3)))
        result = run(kind, 40 * random.uniform(1.05, 3), radius, fem=True)
        for load in LOADS:
            fitted, solved = result[f"calibrated_kt_{load}"], result[f"kt_{load}"]
            assert fitted.value == pytest.approx(solved.value, rel=fitted.error + solved.error)
