"""The mill spindle of Inoue et al. (1984).

The assumed groove and slot were chosen to meet some of the paper's stresses, so those are no test.
Its equations and its findings are.
"""

from itertools import pairwise

import pytest
from answers import assert_fits_one_screen
from shapes import KGF_PER_MM2, ROOT

import notchwork
from notchwork.kinds.spindle import references

COARSE = 0.2  # a tolerance at which the suite stops at the fewest meshes


def yoke(fem=True, **overrides):
    return notchwork.run(ROOT / "examples/spindle-yoke.toml", fem=fem, overrides=overrides)


def test_equations_2_and_3():
    new = yoke(fem=False, design="new", bore_diameter="110 mm")
    assert yoke(fem=False)["empirical_stress"].value / KGF_PER_MM2 == pytest.approx(
        42.46, abs=0.005
    )
    assert new["empirical_stress"].value / KGF_PER_MM2 == pytest.approx(13.28, abs=0.005)


def coupling(fem=True, **overrides):
    return notchwork.run(ROOT / "examples/roll-coupling.toml", fem=fem, overrides=overrides)


def test_equations_1_and_4():
    stress = coupling(fem=False).number("empirical_stress") / KGF_PER_MM2
    assert stress == pytest.approx(28.57, abs=0.005)
    assert stress == pytest.approx(6.27 * 80**0.5 / (70**1.5 * 40**0.84) * 4e6 / 250**1.16)
    new = coupling(fem=False, design="new").number("empirical_stress") / KGF_PER_MM2
    assert new / stress == pytest.approx(6.81 / 6.27)
    # At B = 77.5 mm the equal rectangle is 245.9 mm wide, and its α is the printed 0.271.
    shear = coupling(fem=False, fork_thickness="77.5 mm").number("torsion_stress") / KGF_PER_MM2
    assert shear == pytest.approx(4e6 / (0.271 * 245.9 * 77.5**2), rel=0.005)


def assert_below(lower, higher):
    """By more than the mesh errors of both."""
    assert lower.value * (1 + lower.error) < higher.value * (1 - higher.error)


def test_the_suite_gives_every_row_its_role():
    rows = list(references.comparisons(COARSE))
    roles = [row.role for row in rows]
    assert roles.count("fitted") == 4
    assert roles.count("unlike") == 1
    assert roles.count("prediction") == 20
    assert all(row.result > 0 for row in rows)


def test_the_sharp_groove_of_the_original_yoke_has_its_highest_stress(capsys):
    """There the paper's FEM, its lacquer test and the mills' cracks put it."""
    result = references.yoke("original", 135, 1, COARSE)
    assert [name for name, value in result.results.items() if value.governing] == ["groove_stress"]
    assert_fits_one_screen(result, capsys)


def test_a_blunter_groove_has_a_lower_stress():
    """The paper's Fig. 5."""
    results = [references.yoke("original", 135, radius, COARSE) for radius in (1, 7)]
    assert_below(results[1]["groove_stress"], results[0]["groove_stress"])


@pytest.mark.parametrize("radius", ["5 mm", "7 mm"])
def test_the_check_covers_the_stress_measured_in_a_blunt_groove(radius):
    result = yoke(fem=False, groove_radius=radius, allowable_stress="32 kgf/mm^2")
    assert result.verdict.status == "fail"


def test_the_root_stress_rises_with_the_loads_distance():
    """The paper's Figs. 11 and 16."""
    results = [references.coupling(3, distance, COARSE) for distance in (95, 112.5, 127.5)]
    for near, far in pairwise(results):
        assert_below(near["root_stress"], far["root_stress"])


def test_a_thicker_fork_with_a_rounder_root_has_a_lower_stress():
    """The paper's Figs. 9 and 10. Both are loaded at L = 95 mm."""
    thin, thick = (references.coupling(experiment, 95, COARSE) for experiment in (1, 3))
    assert_below(thick["root_stress"], thin["root_stress"])


def test_a_closed_hole_relieves_the_root_and_an_even_pressure_loads_it():
    """A closed hole ties the prongs together; a shorter arm needs more force for the torque."""
    base = references.coupling(1, 95, COARSE)["root_stress"]
    assert_below(coupling(hole="closed", tolerance=COARSE)["root_stress"], base)
    assert coupling(slipper_pressure="uniform", tolerance=COARSE).number("root_stress") > base.value


def test_a_yoke_four_times_as_large_has_the_same_stress_under_64_times_the_torque():
    small = references.yoke("original", 135, 7, COARSE)["groove_stress"]
    sizes = {"outer_diameter": "1 m", "bore_diameter": "540 mm", "groove_radius": "28 mm"}
    large = yoke(**sizes, torque="256 tf*m", tolerance=COARSE)["groove_stress"]
    assert large.value == pytest.approx(small.value, rel=large.error + small.error)
