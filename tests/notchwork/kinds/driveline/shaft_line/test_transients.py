"""Torques against time: their peaks, their checks, and when those are in doubt."""

import math

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shaft_lines import changed, two_inertias

import notchwork
from models.shaftline.transient import ShortCircuit
from notchwork.inputs.errors import InputError

SHARE = 6 / 8  # of a steady torque on the first inertia, that reaches the shaft
PERIOD = math.tau / 200
MISSED = 1e-3  # the time steps may miss 0.05 % of a crest, and average a little


def points(*rows):
    return {"inertia": "a", "points": [{"time": f"{t} s", "torque": f"{m} N*m"} for t, m in rows]}


def line(*events, **shaft):
    keys = {name: value for name, value in two_inertias(**shaft).items() if "speed" not in name}
    return changed(keys, "engine", None) | {"damping_ratio": 0, "transients": list(events)}


@pytest.mark.parametrize("periods", [0, 0.3, 1, 2.5])
def test_a_ramp_overshoots_by_the_closed_form(periods):
    result = notchwork.run(line(points((0, 0), (periods * PERIOD, 1000))))
    expected = 1000 * SHARE * (1 + abs(np.sinc(periods)))
    assert result.number("transient_torque.s") == pytest.approx(expected, rel=MISSED)
    assert result.warnings == ()


def test_an_impact_shorter_than_a_time_step_keeps_its_impulse():
    result = notchwork.run(line(points((0, 0), (0.01, 0), (0.0100001, -1e7), (0.0100002, 0))))
    assert result.number("transient_torque.s") == pytest.approx(SHARE * 200, rel=MISSED)


def test_a_damped_step_peaks_after_half_a_period():
    result = notchwork.run(line(points((0, 1000))) | {"damping_ratio": 0.1})
    root = math.sqrt(1 - 0.1**2)
    expected = 1000 * SHARE * (1 + math.exp(-0.1 * math.pi / root))
    assert result.number("transient_torque.s") == pytest.approx(expected, rel=MISSED)
    assert result.number("transient_time.s") == pytest.approx(PERIOD / 2 / root, abs=PERIOD / 100)


def test_a_table_is_read_from_its_first_row(tmp_path):
    (tmp_path / "t.csv").write_text(f"t [ms],M [kN*m]\n500,0\n{500 + 1e3 * PERIOD},1\n")
    event = {"inertia": "a", "table": str(tmp_path / "t.csv"), "torque_column": "M"}
    found = notchwork.run(line(event)).number("transient_torque.s")
    assert found == pytest.approx(1000 * SHARE, rel=MISSED)
    (tmp_path / "t.csv").write_text("t [ms],M [kN*m]\n0,0\n5,1\n4,1\n")
    with pytest.raises(InputError, match="line 4: time goes back"):
        notchwork.run(line(event))
    with pytest.raises(InputError, match=r"points\[2\] is earlier"):
        notchwork.run(line(points((1, 0), (0, 1))))


def test_the_worst_event_and_the_mean_torque_decide_and_the_advice_works(capsys):
    events = points((0, 100)) | {"name": "start"}, points((0, -1000)) | {"name": "jam"}
    limits = {"permissible_peak_torque": "1.8 kN*m", "permissible_peak_stress": "50 MPa"}
    limits |= {"diameter": "50 mm", "shoulder_diameter": "60 mm", "fillet_radius": "3 mm"}
    keys = line(*events, mean_torque="500 N*m", **limits)
    result = notchwork.run(keys)
    assert result["transient_event.s"].value == "jam"
    assert result["event_torques.start"].value == pytest.approx((650,), rel=MISSED)
    assert factors(result)["transient_torque"] == pytest.approx(0.9, rel=MISSED)
    stress = result.number("kt.s") * 2000 * 16 / (math.pi * 0.05**3)
    assert result.number("transient_stress.s") == pytest.approx(stress, rel=MISSED)
    assert result.checks["transient_stress"].demand > stress
    assert_fits_one_screen(result, capsys)
    for measure in "torque", "stress":
        needed = " ".join(result.checks[f"transient_{measure}"].advice.split()[-2:])
        keys = changed(keys, f"shafts.0.permissible_peak_{measure}", needed)
    assert notchwork.run(keys).verdict.status == "pass"


GENERATOR = {"inertia": "a", "short_circuit": "three-phase", "apparent_power": "20 kVA"}
GENERATOR |= {"synchronous_speed": "200 rad/s", "grid_frequency": "200 rad/s", "reactance": 0.1}
AMPLE = {"permissible_peak_torque": "1e9 N*m", "mean_torque": "0 N*m"}


@pytest.mark.parametrize(
    ("keys", "doubt"),
    [
        (line(points((0, 1)), permissible_peak_torque="9 N*m"), "give mean_torque for s"),
        (line(points((0, 0), (1, 0), (1, 5)) | {"duration": "1 s"}, **AMPLE), "raise duration"),
        (line(GENERATOR, **AMPLE), "still grows"),  # in resonance with the grid
        (line(points((0, 1)) | {"duration": "9000 s"}, **AMPLE), "time steps are too long"),
    ],
)
def test_a_peak_that_may_be_higher_is_no_pass(keys, doubt):
    result = notchwork.run(keys)
    assert result.verdict.status == "doubtful"
    assert doubt in " ".join(result.checks["transient_torque"].doubts)


def test_a_wave_doubles_at_a_fixed_end():
    """A ramp that lasts as long as the wave's journey along a rod."""
    rise = 50 / math.sqrt(79.3e9 / 7850)
    rod = {"name": "s", "from": "a", "to": "ground", "length": "50 m", "diameter": "0.1 m", **AMPLE}
    keys = line(points((0, 0), (rise, 1000)) | {"duration": f"{5 * rise} s"})
    keys |= {"inertias": [{"name": "a", "inertia": "0 kg*m^2"}], "shafts": [rod]}
    result = notchwork.run(keys)
    # The elements ring behind the ramp's corners, and are doubled until that changes by under 2 %.
    assert result.number("transient_torque.s") == pytest.approx(2000, rel=0.02)
    sudden = notchwork.run(
        changed(keys, "shafts.0.elements", 1) | {"transients": [points((0, 1000))]}
    )
    assert sudden.verdict.status == "doubtful"


def test_a_short_circuit_decays_and_sheds_its_load():
    edges = np.array([0.0123, 0.0123001])
    time = edges.mean()
    shape = math.sin(300 * time) - math.sin(600 * time) / 2
    found = ShortCircuit(1000, 0.2, 300, True, 0.05, 800).means(edges)
    assert found == pytest.approx([800 - 5000 * math.exp(-time / 0.05) * shape])
