"""The fitted critical slip with lift-off, and the bolt's tension, as the check counts them."""

import csv
import math

import numpy as np
import pytest
from shapes import ROOT

import notchwork
from models.fasteners.transverse import least_lift_off_gain, slip_under_tension
from notchwork.kinds.running import read_keys

FOLDER = ROOT / "calibrations/bolt-lift-off"


def run(**keys):
    return notchwork.run(ROOT / "examples/bolt-loosening.toml", fem=False, overrides=keys)


def solved(name):
    """Each joint of a study, with its row of FEM results."""
    with (FOLDER / f"{name}.csv").open(encoding="utf-8-sig") as table:
        return list(
            zip(read_keys(FOLDER / f"{name}.toml")["rows"], csv.DictReader(table), strict=True)
        )


def test_lift_off_counts_only_when_it_is_asked_for():
    plain, lifting = run(slip="0.115 mm"), run(slip="0.115 mm", lift_off=True)
    assert plain.checks["loosening_by_slip"].status == "fail"
    assert any("lift_off = true" in note for note in plain.notes)
    assert lifting.checks["loosening_by_slip"].status == "pass"
    assert lifting.checks["loosening_by_slip"].basis == "calibrated"


def test_an_unknown_clearance_is_taken_as_tight():
    unknown, tight, loose = (
        run(lift_off=True, **keys).number("safe_critical_slip")
        for keys in ({}, {"clearance": "0.04 mm"}, {"clearance": "0.2 mm"})
    )
    assert unknown == pytest.approx(tight)
    assert unknown < loose


@pytest.mark.parametrize(
    "keys",
    [
        {"shank_length": "60 mm"},
        {"thread_friction": 0.05},
        {"head_friction": 0.4},
        {"nut_height": "30 mm"},
        {"clearance": "0.7 mm"},
        {"preload": "1 kN"},
    ],
)
def test_outside_its_range_the_fit_adds_nothing(keys):
    lifting = run(**keys, lift_off=True)
    assert lifting.number("safe_critical_slip") == run(**keys).number("safe_critical_slip")
    assert any("extrapolated" in text for text in lifting.warnings)


def test_no_joint_passes_the_slip_at_which_3d_fem_slips():
    for joint, row in solved("unseen"):
        keys = {"kind": "bolt-loosening", "lift_off": True} | joint
        safe = notchwork.run(keys, fem=False).number("safe_critical_slip")
        grip = float(row["grip_ratio"]) * float(row["diameter [mm]"])
        slip = slip_under_tension(
            float(row["contact_critical_slip [mm]"]), joint["head_friction"], grip
        )
        assert 1e3 * safe < slip, joint


def test_the_least_gain_is_below_that_of_every_3d_run():
    for _, row in solved("study") + solved("unseen"):
        gain = float(row["contact_critical_slip [mm]"]) / float(row["fem_critical_slip [mm]"])
        assert least_lift_off_gain(float(row["grip_ratio"]), 1) < gain


@pytest.mark.parametrize("slenderness", [0.5, 1.5, 4])
def test_the_tension_takes_at_least_what_it_takes_from_an_exact_beam(slenderness):
    # A beam with level ends under a tension F, where the slenderness is L √(F/EI).
    friction, grip = 0.1, 0.08
    linear = 2 * friction * grip * slenderness**2 / 12
    exact = 2 * friction * grip * (1 - math.tanh(slenderness / 2) / (slenderness / 2))
    # Rayleigh's quotient with a cubic is a bound, and within 1 % up to this slenderness.
    assert 0.99 * exact < slip_under_tension(linear, friction, grip) <= exact


def test_a_long_taut_bolt_gets_less_than_its_linear_slip():
    long = {"shank_length": "93 mm", "head_friction": 0.07, "preload": "110 kN"}
    result = run(**long, bolt_class="12.9")
    # The exact beam above, with this shank and level ends. Softer ends lose more.
    slenderness = 0.096 * math.sqrt(110e3 / (206e9 * math.pi * 0.016**4 / 64))
    kept = 12 / slenderness**2 * (1 - math.tanh(slenderness / 2) / (slenderness / 2))
    assert result.number("safe_critical_slip") < kept * result.number("calibrated_critical_slip")


def test_with_lift_off_more_preload_never_bears_less_and_the_limits_hold():
    keys = {"lift_off": True, "clearance": "0.1 mm", "bolt_class": "12.9"}
    preloads = np.geomspace(1, 300, 25)
    slips = [run(**keys, preload=f"{own} kN").number("safe_critical_slip") for own in preloads]
    assert np.all(np.diff(slips) >= 0)
    for slip in "0.03 mm", "0.15 mm", "0.2 mm":
        required = run(**keys, slip=slip).number("required_preload")
        assert run(**keys, slip=slip, preload=f"{required} N").verdict.status == "pass"
