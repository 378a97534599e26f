"""The valve plate, as a designer uses it."""

import pytest
from answers import assert_fits_one_screen
from pumps import FOUR, gap, run

SHAFT = {
    "shaft": "force-and-moment",
    "shaft_diameter": "20 mm",
    "shaft_valve_span": "40 mm",
    "shaft_swash_span": "60 mm",
}


@pytest.mark.parametrize(("example", "changes"), [(FOUR, {}), ("valve-plate", SHAFT)])
def test_a_firmly_held_block_floats_alike_by_both_methods(example, changes, capsys):
    result = run(example, fem=True, **changes)
    assert result.converged
    assert result["state"].value == "floats"
    assert result["fem_state"].value == "floats"
    assert result.verdict.status == ("pass" if example == FOUR else "doubtful")
    assert_fits_one_screen(result, capsys)
    # The equivalent land is up to 11 % out, and the closed forms have no taper or wedge.
    for name in "film", "least_film", "tilt", "tilt_direction":
        assert gap(result, name) < 0.15
    place = {
        "given_film": f"{result.number('film')} m",
        "given_tilt": f"{result.number('tilt')} rad",
        "given_direction": f"{result.number('tilt_direction')} rad",
    }
    again = run(example, **changes, **place)
    assert again.number("force_balance") == pytest.approx(1, abs=1e-7)
    assert again.number("moment_balance") == pytest.approx(1, abs=1e-7)
    assert again.number("balancing_offset") == pytest.approx(again.inputs["support_offset"], 1e-5)


def test_two_pads_leave_the_film_undetermined():
    result = run("valve-plate")
    assert result["state"].value == "undetermined"
    assert result["film"].value is None
    assert result["least_film"].value is None
    assert result.verdict.status == "doubtful"


def test_a_block_without_pads_touches_with_the_force_that_the_seal_leaves():
    result = run("valve-plate", fem=True, pocket_angle_3="0 deg", pocket_angle_4="0 deg")
    assert result["state"].value == "touches"
    assert result["fem_state"].value == "touches"
    assert result.verdict.status == "fail"
    # Three pistons have 680.9 mm², and half of the seal ring has an effective 545.1 mm².
    assert result.number("contact_force") == pytest.approx(14 * (680.9 - 545.1), rel=1e-3)
    assert gap(result, "contact_force") < 0.01  # the slight tilt tapers the lands


def test_a_block_that_lifts_off_has_no_film_and_its_pump_no_efficiency():
    wide = {"seal_inner_radius": "12 mm", "seal_outer_radius": "30 mm"}
    result = run("valve-plate", fem=True, **wide)
    assert result["state"].value == "lifts off"
    assert result["fem_state"].value == "lifts off"
    assert not result.converged
    assert result["leakage"].value is None
    assert "fem_leakage" not in result.results
    assert run("piston-pump", **wide)["efficiency"].value is None
