"""The whole pump, as a designer uses it."""

import json

import numpy as np
import pytest
from pumps import run
from shapes import ROOT

import notchwork
from notchwork.inputs.errors import InputError
from notchwork.kinds.pump.piston_pump.losses import as_built, efficiencies_at
from notchwork.kinds.running import check_case, read_keys


def test_the_pump_warns_of_its_fluid_once():
    assert sum("10 to 70" in w for w in run("piston-pump", temperature="95 degC").warnings) == 1


def test_the_pump_adds_up_its_parts():
    result = run("piston-pump", restrictor="capillary")
    piston = run("piston")
    drag = f"{piston.number('friction_force')} N"
    parts = [piston, *(run(kind, piston_drag=drag) for kind in ("valve-plate", "slipper"))]
    leakage, friction = (sum(p.number(n) for p in parts) for n in ("leakage", "friction_power"))
    speed = result.inputs["speed"]
    assert result.number("flow") == pytest.approx(result.number("displacement") * speed - leakage)
    shaft_power = result.number("torque") * speed
    assert shaft_power == pytest.approx(14e6 * (result.number("flow") + leakage) + friction)
    assert result.number("efficiency") == pytest.approx(14e6 * result.number("flow") / shaft_power)


def test_efficiency_curves_keep_the_restrictors():
    sized = run("piston-pump")
    bores = [*sized["valve_restrictor_bores"].value, sized.number("slipper_restrictor_bore")]
    names = "restrictor_diameter_3", "restrictor_diameter_4", "slipper_restrictor_diameter"
    given = {name: f"{bore} m" for name, bore in zip(names, bores, strict=True)}
    other = run("piston-pump", pressure="5 MPa", speed="100 rad/s", **given)
    case = check_case(read_keys(ROOT / "examples/piston-pump.toml"), ROOT)[1]
    assert efficiencies_at(as_built(case), 5e6, 100.0)[2] == pytest.approx(
        other.number("efficiency")
    )


PARTS = "valve", "piston", "slipper"


@pytest.mark.parametrize("mode", ["pump", "motor"])
def test_the_power_that_goes_missing_warms_the_fluid(mode):
    """Each stream is worked out here from the dimensions, and warmed by its film's rise."""
    result = run("piston-motor", mode=mode, piston_contact="two-point")
    given, sign = result.inputs, 1 if mode == "pump" else -1
    speed, angle = given["speed"], given["swash_angle"]
    lost = sign * (result.number("torque") * speed - 14e6 * result.number("flow"))
    flows = {part: result.number(f"{part}_leakage") for part in PARTS}
    sliding = speed * 0.0225 / np.cos(angle)
    flows["slipper"] += 6 * sliding * result.number("slipper_film") / 2 * 0.021
    warmed = sum(flows[part] * result.number(f"{part}_temperature_rise") for part in PARTS)
    thrust = 14e6 * np.pi * 0.0085**2 + sign * result.number("piston_friction_force")
    joints = 3 * 0.02 * thrust / np.cos(angle) * 0.35 * 0.017 * 2 * speed * np.sin(angle / 2)
    assert lost == pytest.approx(warmed * given["density"] * 4180 + joints, rel=1e-9)
    shares = sum(result.number(f"{part}_loss_share") for part in PARTS)
    assert lost == pytest.approx(shares * result.number("ideal_power"), rel=1e-9)
    taken = max(result.number("torque") * speed, 14e6 * result.number("flow"))
    assert result.number("efficiency") == pytest.approx(1 - lost / taken, rel=1e-9)


def test_a_motor_with_no_friction_starts_with_the_least_torque_of_its_pistons():
    """Six pistons give T (sin 0° + sin 60° + sin 120°) at a dead centre, and 6 T/π as a mean."""
    smooth = dict.fromkeys(["starting_friction", "contact_friction", "piston_friction"], 0)
    sharp = {"transition_angle": "1 deg", "ball_friction": 0, "piston_contact": "two-point"}
    result = run("piston-motor", **smooth, **sharp)
    assert result.number("starting_efficiency") == pytest.approx(np.sqrt(3) * np.pi / 6, rel=1e-5)


def test_friction_at_rest_and_leakage_at_low_speed_cost_a_motor():
    result, sticky = (run("piston-pump", mode="motor", starting_friction=f) for f in (0.05, 0.15))
    assert sticky.number("starting_torque") < result.number("starting_torque")
    assert result.number("starting_torque") < result.number("torque")
    # The leakage hardly changes with speed, so at a tenth of it, it counts ten times.
    leaking = 1 / result.number("volumetric_efficiency") - 1
    expected = result.number("mechanical_efficiency") / (1 + 10 * leaking)
    assert result.number("low_speed_efficiency") == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("mode", "sign"), [("pump", 1), ("motor", -1)])
def test_piston_friction_loads_the_block(mode, sign):
    no_pads = {"pocket_angle_3": "0 deg", "pocket_angle_4": "0 deg", "mode": mode}
    free, dragged = (run("valve-plate", piston_drag=d, **no_pads) for d in ("0 N", "100 N"))
    added = dragged.number("contact_force") - free.number("contact_force")
    assert added == pytest.approx(sign * 3 * 100, rel=1e-5)  # three pistons are under pressure


@pytest.mark.parametrize("mode", ["pump", "motor"])
def test_every_efficiency_says_that_it_is_an_upper_bound(mode):
    results = run("piston-pump", mode=mode).results
    labels = [value.label for name, value in results.items() if name.endswith("efficiency")]
    assert len(labels) >= 3
    assert all("upper bound" in label for label in labels)


def measured(mode, bar, rpm):
    """A machine whose flows in L/min and torques in N·m follow Wilson's model."""
    ideal_flow, ideal_torque = 0.014 * rpm, 0.2228 * bar
    leakage, friction = 0.02 * bar, 0.4 + 0.0005 * rpm + 0.05 * ideal_torque
    if mode == "motor":
        return ideal_flow / (ideal_flow + leakage), 1 - friction / ideal_torque
    return 1 - leakage / ideal_flow, ideal_torque / (ideal_torque + friction)


@pytest.mark.parametrize("mode", ["pump", "motor"])
def test_loss_coefficients_are_fitted_to_a_measured_map(mode, tmp_path):
    rows = ["pressure [bar],speed [rpm],volumetric [%],mechanical [%],overall [%]"]
    for bar, rpm in [(bar, rpm) for bar in (30, 70, 140) for rpm in (500, 1000, 2000)]:
        flow, torque = measured(mode, bar, rpm)
        rows.append(f"{bar},{rpm},{100 * flow},{100 * torque},{100 * flow * torque}")
    (tmp_path / "map.csv").write_text("\n".join(rows))
    files = {}
    for column in "volumetric", "mechanical", "overall":
        equation = f"{mode}-{column}-efficiency".replace("overall-", "")
        fit = notchwork.calibrate(tmp_path / "map.csv", column, equation=equation)
        files[column] = str(tmp_path / f"{column}.json")
        (tmp_path / f"{column}.json").write_text(json.dumps(fit.to_dict()))
    assert fit.coefficients["leakage"].value == pytest.approx(2 / 14, rel=1e-6)
    assert fit.coefficients["dry_friction"].value == pytest.approx(0.05, rel=1e-6)
    overall = files.pop("overall")
    for calibration in overall, list(files.values()):
        result = run("piston-pump", mode=mode, calibration=calibration)
        expected = np.prod(measured(mode, 140, 1500))
        assert result.number("calibrated_efficiency") == pytest.approx(expected, rel=1e-6)
    beyond = run("piston-pump", mode=mode, calibration=overall, pressure="20 MPa")
    assert beyond["calibrated_efficiency"].extrapolated
    with pytest.raises(InputError, match="change mode"):
        run("piston-pump", mode="pump" if mode == "motor" else "motor", calibration=overall)
