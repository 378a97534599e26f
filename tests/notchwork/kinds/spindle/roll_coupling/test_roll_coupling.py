import pytest
from answers import assert_fits_one_screen
from shapes import ROOT

import notchwork


def coupling(fem=False, **keys):
    return notchwork.run(ROOT / "examples/roll-coupling.toml", fem=fem, overrides=keys)


def test_the_pin_fits_the_assumed_slot_in_every_experiment():
    """In Table 1, the slipper's centre lies at least 25 mm beyond the slot's end."""
    assert coupling().inputs["hole_width"] / 2 <= 0.025


def test_a_stress_that_only_eq_4_would_allow_fails():
    result = coupling(hole_distance="70 mm", allowable_stress="220 MPa")
    assert result.number("empirical_stress") < 200e6
    assert result.verdict.status == "fail"


@pytest.mark.parametrize("keys", [{"slipper_width": "30 mm"}, {"hole": "closed"}])
def test_without_fem_a_shape_that_was_not_fitted_does_not_pass(keys):
    assert coupling(allowable_stress="900 MPa", **keys).verdict.status == "doubtful"


def test_with_fem_the_permissible_torque_passes_when_typed_back(capsys):
    keys = {"hole_distance": "60 mm", "allowable_stress": "200 MPa", "tolerance": 0.1}
    result = coupling(True, **keys)
    assert result.checks["strength"].basis == "fem"
    assert result.verdict.status == "fail"
    assert_fits_one_screen(result, capsys)
    torque = f"{result.number('permissible_torque')} N*m"
    assert coupling(True, **keys, torque=torque).verdict.status == "pass"


def test_a_mesh_that_has_not_settled_does_not_pass():
    result = coupling(True, allowable_stress="900 MPa", max_unknowns=20000)
    assert result.verdict.status == "doubtful"
