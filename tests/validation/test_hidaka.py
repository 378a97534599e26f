"""The sliding clutch and the accident of Hidaka et al. (1989).

The ship's inputs were chosen to give the accident, so its tests show that the model can behave as
the ships did, and not that it predicts them.
"""

import math
import tomllib

import numpy as np
import pytest
from scipy.integrate import quad
from shapes import ROOT

import notchwork
from notchwork.kinds.driveline.shaft_line.accident_references import example_result
from notchwork.kinds.driveline.shaft_line.ship import SHIP
from notchwork.verification.runner import suites

RIG, SHIP_FILE = ROOT / "examples/sliding-clutch.toml", ROOT / "examples/illustrative-ship.toml"
RPM = math.pi / 30


def test_pressing_forces():
    assert [check.verdict for check in suites()["sliding-clutch"].run()][:5] == ["pass"] * 5


@pytest.mark.parametrize(("distribution", "power"), [("uniform-wear", -1), ("uniform-pressure", 0)])
def test_torque_is_the_integral_over_twenty_faces(distribution, power):
    result = notchwork.run(RIG, overrides={"distribution": distribution})
    force, friction = result.number("pressing_force"), result.number("friction_coefficient")
    scale = force / quad(lambda r: r**power * 2 * math.pi * r, 0.080, 0.111)[0]
    face = quad(lambda r: friction * scale * r**power * 2 * math.pi * r**2, 0.080, 0.111)[0]
    assert 20 * face * 117 / 29 == pytest.approx(4400)
    assert result.number("peak_pressure") == pytest.approx(scale * 0.080**power)
    assert result.number("slip_power") == pytest.approx(20 * face * 180 * RPM)


@pytest.mark.parametrize(
    ("slip", "duty", "status"),
    [(180, "continuous", "pass"), (400, "intermittent", "fail"), (1020, "overloaded", "fail")],
)
def test_pv_against_its_limits(slip, duty, status):
    result = notchwork.run(RIG, overrides={"slip_speed": f"{slip} rpm"})
    by_eq_12 = result.number("pressing_force") * slip / (60 * 0.031)
    assert result.number("pv") == pytest.approx(by_eq_12)
    assert result["duty"].value == duty
    assert result.verdict.status == status


@pytest.fixture(scope="module")
def ship():
    return example_result("illustrative-ship")


def test_the_example_is_the_ship_that_is_verified():
    assert tomllib.loads(SHIP_FILE.read_text()) == {"kind": "shaft-line", **SHIP}


@pytest.mark.parametrize(("name", "count"), [("ship", 5), ("second-ship", 4), ("land-rig", 1)])
def test_each_example_meets_what_it_was_fitted_to(name, count):
    """A regression pin: the inputs were chosen for these figures."""
    rows = list(suites()[f"illustrative-{name}"].run())
    fitted = [row for row in rows if row.role == "fitted"]
    assert len(fitted) == count
    assert all(row.role == "unlike" for row in rows if row.name.startswith("PV"))
    assert [row.name for row in fitted if abs(row.gap) > row.limit] == []


def test_the_usual_calculation_finds_no_harm(ship):
    assert ship["natural_frequencies"].value[0] == pytest.approx(6.04, rel=0.02)  # "near 6 Hz"
    assert ship.number("utilisation") < 1


def test_the_clutch_excites_the_first_mode_below_a_threshold(ship):
    assert ship.converged
    assert not ship["stable"].value
    assert ship.number("unstable_mode") == 1
    assert ship.number("cycle_torque.coupling") > 5200
    assert ship.checks["vibratory_torque"].status == "fail"
    assert np.all(np.diff(ship["run_up_torques"].value) > 0)  # it grows with speed


def test_its_frequency_ignores_the_engine(ship):
    harmful = np.array(ship["run_up_torques"].value) > 5200
    hertz = np.array(ship["run_frequencies"].value)[harmful]
    assert np.all((hertz > 5) & (hertz < 6.04))  # from the lowest measured to the natural one
    # From 175 rpm up it changes by less than half as much as an order would.
    speeds = np.array(ship["run_speeds"].value)[harmful]
    late = speeds > 175 * RPM
    assert np.ptp(np.log(hertz[late])) < 0.5 * np.ptp(np.log(speeds[late]))


def test_only_the_second_ship_has_hysteresis(ship):
    step = (210 - 162.6) / 40  # of the run, in rpm
    for name in "run_up_end", "run_down_start":
        assert ship.number(name) / RPM == pytest.approx(180, abs=step)
    second = example_result("illustrative-second-ship")
    assert second.number("run_up_end") / RPM == pytest.approx(180, abs=step)
    assert 170 <= second.number("run_down_start") / RPM <= 174


def test_the_land_rig_vibrates_at_a_small_slip_only():
    rig = example_result("illustrative-land-rig")
    slips = np.array(rig["run_speeds"].value) / RPM * 1530 / 390 - 1200
    assert rig.checks["stability"].status == "fail"
    assert slips[0] == pytest.approx(5, abs=0.05)
    assert slips[-1] < 308


def test_friction_that_rises_with_slip_removes_it():
    friction = {"static": 0.08, "sliding": 0.08, "decay_slip": "32 rpm", "slope": "2e-5 1/rpm"}
    cured = notchwork.run(SHIP_FILE, overrides={"friction": friction, "run_steps": 4})
    assert cured["stable"].value
    assert not cured["self_excited"].value
    assert cured.number("cycle_utilisation") < 1


@pytest.mark.parametrize(("share", "stable"), [(0.99, False), (1.01, True)])
def test_the_curing_damping_is_just_enough(ship, share, stable):
    damping = f"{share * ship.number('curing_damping')} N*m*s/rad"
    shafts = [SHIP["shafts"][0] | {"damping": damping}, *SHIP["shafts"][1:]]
    assert ship["curing_shaft"].value == shafts[0]["name"]
    result = notchwork.run(SHIP_FILE, fem=False, overrides={"shafts": shafts, "speed_steps": 2})
    assert result["stable"].value == stable


def test_a_measured_table_gives_what_its_formula_does():
    few = {"max_speed": "179 rpm", "run_steps": 2, "speed_steps": 2}
    formula, table = (
        notchwork.run(SHIP_FILE, overrides=few | {"friction": friction})
        for friction in (
            {"static": 0.11, "sliding": 0.08, "decay_slip": "32 rpm"},
            {"table": "data/synthetic-friction.csv"},
        )
    )
    # Cubics through rows 12 rpm apart give the slope to about 1 %, and the threshold to 0.1 rpm.
    assert table["unstable_to"].value == pytest.approx(formula["unstable_to"].value, abs=0.1 * RPM)
    assert table["run_up_torques"].value == pytest.approx(formula["run_up_torques"].value, rel=0.01)
