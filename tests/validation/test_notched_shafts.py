"""Notched shafts against the examples of DIN 743 and Shigley, NGSolve and exact solutions.

`notchwork verify notched-shaft` adds the slower rows: four long keyways and a small cross hole.
"""

import pytest
from answers import assert_fits_one_screen, factors

from notchwork.kinds.bars.notched_shaft import references
from notchwork.kinds.bars.notched_shaft.references import shaft

STEEL = {"tensile_strength": "600 MPa", "yield_strength": "400 MPa"}
LOADS = {"bending_moment": "300 N*m", "rotating": True, "torque": {"amplitude": "300 N*m"}}


def assert_fem_lends_no_less_margin(notch, keys, by_fem):
    error = max(value.error for value in by_fem.results.values() if value.status)
    for name, factor in factors(shaft(notch, keys, fem=False)).items():
        assert factor <= factors(by_fem)[name] * (1 + 2 * error)  # on both sides of the truth


def test_the_worked_examples():
    rows = list(references.examples())
    assert len(rows) == 9
    assert [row.name for row in rows if row.verdict != "pass"] == []


@pytest.mark.parametrize(("criterion", "expected"), [("gerber", 1.863), ("soderberg", 1.558)])
def test_shigleys_example_by_the_other_criteria(criterion, expected):
    """The values are from an independent calculation, to four digits."""
    result = shaft("shoulder", references.SHIGLEY_EXAMPLE | {"criterion": criterion}, fem=False)
    assert result.number("fatigue_safety_factor") == pytest.approx(expected, rel=0.002)


def test_the_shoulder_of_din_743_by_fem(capsys):
    keys = references.DIN_EXAMPLES["shoulder"][0]
    result = shaft("shoulder", keys)
    assert result.checks["fatigue"].basis == "fem"
    for load in "tension", "bending", "torsion":  # Tipton's fits are good to about 1 %
        expected = result.number(f"tipton_kt_{load}")
        assert result.number(f"kt_{load}") == pytest.approx(expected, rel=0.015)
    assert_fem_lends_no_less_margin("shoulder", keys, result)
    assert_fits_one_screen(result, capsys)


def test_the_gradient_beneath_a_deep_sharp_groove():
    """Beneath a slender notch, the stress falls at 2/r in tension and at 1/r in torsion.

    The next term is of the order of r/d = 1 %; the fit states an error of 5 %.
    """
    keys = {"large_diameter": "80 mm", "small_diameter": "40 mm", "radius": "0.4 mm"}
    result = shaft("groove", keys)
    assert result.number("gradient_tension") == pytest.approx(2 / 0.4e-3, rel=0.06)
    assert result.number("gradient_torsion") == pytest.approx(1 / 0.4e-3, rel=0.06)


def test_a_ring_groove_with_hardly_any_floor_is_a_u_groove():
    """NGSolve's U-groove. The floor of 0.05 r widens it by 2.5 %, which lowers Kt by about that."""
    sizes = {"large_diameter": "48 mm", "small_diameter": "40 mm", "radius": "1 mm"}
    result = shaft("ring-groove", sizes | {"width": "2.05 mm"})
    for load, round_bottomed in ("tension", 4.0559), ("bending", 3.4312), ("torsion", 2.2742):
        assert 0.95 * round_bottomed < result.number(f"kt_{load}") < round_bottomed


def test_a_wide_relief_groove_is_a_shoulder_on_its_floor():
    """NGSolve's shoulder. The run-out is twenty radii away, where it has no effect."""
    sizes = {"large_diameter": "48 mm", "small_diameter": "40.2 mm", "radius": "1 mm"}
    result = shaft("relief-groove", sizes | {"depth": "0.1 mm", "width": "21 mm"})
    for load, kt, power in ("tension", 2.9107, 2), ("bending", 2.6323, 3), ("torsion", 1.8096, 3):
        assert result.number(f"kt_{load}") == pytest.approx(kt * 1.005**power, rel=0.01)


def test_a_cross_hole_in_a_tube_against_ngsolve():
    keys = references.NGSOLVE_SHAFT | STEEL | LOADS
    result = shaft("cross-hole", keys)
    assert result.converged
    for name, expected in references.NGSOLVE.items():
        assert result.number(name) == pytest.approx(expected, rel=references.ALLOWED)
    assert_fem_lends_no_less_margin("cross-hole", keys, result)


def test_the_straight_run_of_a_long_keyway_against_saint_venant(capsys):
    keys = {"diameter": "40 mm", "radius": "0.4 mm", "length": "120 mm", "tolerance": 0.15}
    result = shaft("keyway", keys | STEEL | LOADS)  # that tolerance stops at the third mesh
    expected = references.SAINT_VENANT[40, 0.4]
    assert result.number("kt_torsion_run") == pytest.approx(expected, rel=references.ALLOWED)
    assert result.number("kt_torsion") > result.number("kt_torsion_run")
    assert_fits_one_screen(result, capsys)
