"""The slipper, as a designer uses it."""

import pytest
from pumps import gap, run


def test_a_slow_slipper_under_a_small_moment_meets_its_closed_forms():
    slow = {"speed": "10 rpm", "slipper_design_film": "5 um"}
    result = run("slipper", fem=True, ball_friction=0.001, **slow)
    assert result.number("film") == pytest.approx(5e-6)
    for name in "film", "tilt", "leakage", "friction_power":
        assert gap(result, name) < 0.005  # twice the square of the tilt's share of the film


def test_an_underbalanced_slipper_rests_on_the_plate():
    result = run("slipper", fem=True, slipper_radius="9.5 mm")
    assert result["state"].value == "touches"
    assert result["fem_state"].value == "touches"
    # The piston presses with 3261.3 N, and 0.7916 π (9.5 mm)² lifts 3142.1 N.
    for name in "contact_force", "fem_contact_force":
        assert result.number(name) == pytest.approx(119.2, abs=0.5)


def test_a_smooth_slipper_that_tilts_far_rests_on_its_edge():
    smooth = {"roughness": "0.08 um", "slipper_restrictor_diameter": "0.44 mm", "speed": "600 rpm"}
    loads = {"pressure": "33 MPa", "ball_friction": 0, "tilting_moment": "5.5 N*m"}
    result = run("slipper", fem=True, slipper_radius="9.35 mm", **smooth, **loads)
    assert result["fem_state"].value == "touches"
    assert result.number("fem_film") > 25 * 0.08e-6  # so its far edge is 50 times as high
    # The film bears a part of the moment, and the edge the rest.
    assert 0 < result.number("fem_contact_force") < 5.5 / 9.35e-3


def test_a_slipper_tips_over_under_more_than_its_load_times_its_radius():
    result = run("slipper", fem=True, tilting_moment="50 N*m")  # 3261 N × 10.5 mm is 34 N·m
    assert result["fem_state"].value == "lifts off"
    assert not result.converged
    assert "fem_film" not in result.results
    assert result.verdict.status == "fail"
