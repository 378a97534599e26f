"""The values, refusals and plots of the kind `shaft-line`."""

import math
import re
import shutil
import tomllib

import matplotlib.image
import numpy as np
import pytest
from shaft_lines import EXAMPLES, RPM, STATIC, changed, diagnosis, example, two_inertias
from shapes import ROOT

import notchwork
from notchwork.inputs.errors import InputError
from notchwork.kinds.running import check_case
from notchwork.output.reports.inputs import input_grids


def test_a_sharp_resonance_between_coarse_steps_is_found_and_barred():
    result = notchwork.run(two_inertias(permissible_torque=f"{10 * STATIC} N*m"))
    assert result.number("torque.s") == pytest.approx(STATIC / (2 * 0.002), rel=1e-4)  # ζ²/2
    assert result.number("worst_speed.s") == pytest.approx(100, rel=1e-4)
    # 1/|1 − x²| = 10. The edges lie outside, by at most a step halved six times.
    (low,), (high,) = result["barred_from"].value, result["barred_to"].value
    assert 0 <= 100 * math.sqrt(0.9) - low < 25 / 64
    assert 0 <= high - 100 * math.sqrt(1.1) < 25 / 64


def test_relative_damping_gives_the_catalogue_magnifier():
    result = notchwork.run(two_inertias(relative_damping=0.8) | {"damping_ratio": 0})
    expected = STATIC * math.hypot(1, 2 * math.pi / 0.8)
    assert result.number("torque.s") == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("order", "cylinders"), [(0.5, 0), (1, 0), (1.5, 0), (2, 4)])
def test_only_major_orders_add_on_a_rigid_crankshaft(order, cylinders):
    engine = {"strokes": 4, "cylinders": ["a"] * 4, "firing_order": "1-3-4-2"}
    result = notchwork.run(
        two_inertias(engine | {"harmonics": [{"order": order, "sine": "1 MPa"}]})
    )
    assert result.number("torque.s") == pytest.approx(cylinders * STATIC / 0.004, 1e-4, 1e-6)


def test_the_firing_order_and_its_angles_set_each_cylinders_phase():
    # Cylinders 1 and 3 on one inertia and 2 on the other fire at 0°, 45° and 90°: in order 2 the
    # first two cancel, which they would not if cylinder 2 fired last.
    engine = {"cylinders": ["a", "b", "a"], "firing_angles": ["0 deg", "45 deg", "90 deg"]}
    for order, size in ("1-2-3", 1 / 3), ("1-3-2", abs(1 - 1j + 1 / 3)):
        result = notchwork.run(two_inertias(engine | {"firing_order": order}))
        assert result.number("torque.s") == pytest.approx(size * STATIC / 0.004, rel=1e-4)


def test_gas_pressure_is_interpolated_over_speed():
    rows = [{"order": 2, "sine": f"{p} MPa", "speed": f"{n} rad/s"} for p, n in [(1, 50), (3, 150)]]
    result = notchwork.run(two_inertias({"harmonics": rows}))
    assert result.number("torque.s") == pytest.approx(2 * STATIC / 0.004, rel=1e-4)
    assert "held beyond" in result.warnings[0]


def test_a_geared_propeller_excites_and_damps():
    keys = changed(two_inertias(), "engine", None) | {"damping_ratio": 0, "speed_steps": 200}
    keys["inertias"][1:] = [
        {"name": "b", "inertia": "0 kg*m^2"},
        {"name": "p", "inertia": "24 kg*m^2"},
    ]
    keys["gears"] = [{"from": "b", "to": "p", "ratio": 0.5}]
    keys["propeller"] = {"inertia": "p", "blades": 4, "power": "1 MW", "excitation": [0.05]}
    speed = np.linspace(20, 170, 100_000)
    mean, omega = 1e6 / 170 * (speed / 170) ** 2, 2 * speed
    engine = 6e4 * 2 * omega**2 / (6e4 - 2 * omega**2)  # shaft torque over the propeller's angle
    torque = 0.05 * mean * engine / (6 * omega**2 + engine - 2j * omega * mean / speed)
    assert notchwork.run(keys).number("torque.s") == pytest.approx(np.abs(torque).max(), rel=1e-4)


@pytest.mark.parametrize(("rated", "by_speed"), [(200, 2.5), (105, 1.38)])
def test_iacs_limits(rated, by_speed):
    shaft = {"diameter": "243 mm", "tensile_strength": "560 MPa", "design_factor": 0.55}
    keys = two_inertias(**shaft) | {"rated_speed": f"{rated} rad/s", "max_speed": "110 rad/s"}
    result = notchwork.run(keys)
    stress, limit = 16 * STATIC / 0.004 / (math.pi * 0.243**3), 40e6 * 0.55 * 0.66 * by_speed
    assert result.number("stress.s") == pytest.approx(stress, rel=1e-4)
    assert result.number("utilisation") == pytest.approx(stress / limit, rel=1e-4)
    assert ("above 0.8 of rated_speed" in result.warnings[0]) == (rated == 105)
    assert ("passing through" in result.warnings[0]) == (stress > 1.7 * limit / math.sqrt(0.55))


def test_a_shoulder_takes_the_calibrated_kt():
    shaft = {"diameter": "40 mm", "shoulder_diameter": "60 mm", "permissible_stress": "50 MPa"}
    result = notchwork.run(two_inertias(**shaft, fillet_radius="4 mm"))
    assert result.number("kt.s") == pytest.approx(1.3799, rel=0.01)  # NGSolve; the fit's aim is 1 %
    peak = result.number("kt.s") * result.number("stress.s")
    assert result.number("peak_stress.s") == pytest.approx(peak)
    assert 50e6 * result.number("utilisation") == pytest.approx(peak)
    assert not any("kt.s" in text for text in result.warnings)
    assert (
        "(kt.s) is extrapolated"
        in notchwork.run(two_inertias(**shaft, fillet_radius="0.05 mm")).warnings[0]
    )


@pytest.mark.parametrize(("bore", "mean"), [(0, 0), (20, 600)])
def test_a_shoulder_has_the_fatigue_margin_of_a_notched_shaft(bore, mean):
    steel = {"tensile_strength": "1000 MPa", "yield_strength": "800 MPa", "roughness": "6.3 um"}
    shape = {"diameter": "40 mm", "shoulder_diameter": "50 mm", "fillet_radius": "2 mm"}
    keys = two_inertias(**steel, **shape, bore=f"{bore} mm", mean_torque=f"{mean} N*m")
    result = notchwork.run(keys | {"damping_ratio": 0.3})
    alone = notchwork.run(
        {"kind": "notched-shaft", "notch": "shoulder", "overload": "amplitude", **steel}
        | {"small_diameter": "40 mm", "large_diameter": "50 mm", "radius": "2 mm"}
        | {"bore_diameter": f"{bore} mm"}
        | {"torque": {"mean": f"{mean} N*m", "amplitude": f"{result.number('torque.s')} N*m"}},
        fem=False,
    )
    check = result.checks["vibratory_stress"]
    assert check.basis == "standard"
    assert 1.2 * check.safety_factor == pytest.approx(alone.checks["fatigue"].safety_factor)


def test_too_few_elements_are_pointed_out():
    keys = changed(
        two_inertias(length="60 m", diameter="0.3 m", elements=1), "shafts.0.stiffness", None
    )
    count = int(re.search(r"elements = (\d+)", notchwork.run(keys | {"modes": 0}).warnings[0])[1])
    assert count > 1
    assert not notchwork.run(changed(keys, "shafts.0.elements", count) | {"modes": 0}).warnings


def test_friction_that_only_takes_damping_away_counts_in_the_check():
    keys = two_inertias(damping="30 N*m*s/rad") | {"damping_ratio": 0, "run_steps": 0}
    keys["inertias"][0]["inertia"] = "1e4 kg*m^2"
    keys["inertias"].append({"name": "g", "inertia": "1e4 kg*m^2"})
    keys["clutch"] = example("illustrative-ship")["clutch"] | {"from": "b", "to": "g"}
    keys["clutch"] |= {"held_speed": "10 rad/s", "power": "600 kW", "gain": "1e5 N/rpm"}
    keys["friction"] = {
        "static": 0.1,
        "sliding": 0.1,
        "decay_slip": "1 rpm",
        "slope": "-2.5e-5 s/rad",
    }
    result = notchwork.run(changed(keys, "shafts.0.permissible_torque", "12 N*m"))
    assert result["stable"].value
    # The slope takes 60 kN·m × 2.5e-5 / μ from the damper's 30, at a slip of 40 rad/s.
    gain = 30 / (30 - 6e4 * 2.5e-5 / (0.1 - 40 * 2.5e-5))
    ratio = result.number("sliding_utilisation") / result.number("utilisation")
    assert ratio == pytest.approx(gain, rel=0.01)  # the peaks lie at slightly different speeds
    assert result.checks["vibratory_torque"].demand == pytest.approx(
        12 * result.number("sliding_utilisation")
    )


def test_a_coarse_run_still_visits_the_unstable_range_and_says_what_it_misses():
    result = notchwork.run(example("illustrative-ship") | {"run_steps": 1, "speed_steps": 5})
    assert result["self_excited"].value
    assert any("raise run_steps" in text for text in result.warnings)


def test_a_cycle_that_outlasts_the_unstable_range_fails():
    keys = example("illustrative-second-ship") | {"min_speed": "175 rpm", "max_speed": "178 rpm"}
    result = notchwork.run(keys | {"run_steps": 1, "speed_steps": 5})
    assert result["stable"].value
    assert result["self_excited"].value
    assert result.checks["stability"].status == "fail"


def test_a_run_that_is_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr("models.shaftline.cycles.MOST_STEPS", 5000)
    result = notchwork.run(example("illustrative-ship") | {"speed_steps": 5})
    assert not result.converged
    assert "self_excited" not in result.results
    assert any("given up" in text for text in result.warnings)
    assert result.checks["vibratory_torque"].status == "fail"


GEAR = {"from": "pump", "to": "fan", "ratio": 3}
BYPASS = {"from": "generator", "to": "clutch plates", "stiffness": "1 N*m/rad"}
REFUSALS = {
    "shaft-line": [
        ("gears", [], "disconnected: nothing joins 'pinion', 'fan' to 'c1'"),
        ("gears.1", GEAR, "gears[2], from 'pump' to 'fan', has ratio 3, but closes a loop"),
        ("inertias.4.inertia", "-1 kg*m^2", "inertias[5].inertia is '-1 kg*m^2': it must lie"),
        ("inertias.4.inertia", "0 kg*m^2", "the inertia of 'flywheel' is 0"),
        ("inertias.4.name", "c1", "2 inertias are named 'c1'"),
        ("inertias.4.name", "a\nb", "inertias[5].name is 'a\\nb': give a name"),
        ("shafts.4.name", "in/out", "shafts[5].name is 'in/out': give a name"),
        ("engine.firing_order", "1-3-4", "firing_order 1-3-4 misses cylinder 2"),
        ("engine.firing_order", [1, 3, 3, 5], "repeats cylinder 3 and names a cylinder 5"),
        ("engine.firing_angles", ["0 deg"], "4 ascending angles below 720 deg"),
        ("engine.cylinders.3", "fan", "'fan', which turns 2 times as fast"),
        ("engine.strokes", 2, "give one whole cycle of 360°"),
        ("engine.pressure_curve", None, "give either pressure_curve or harmonics"),
        ("shafts.0.to", "flywhel", "shafts[1].to is 'flywhel', which is no inertia; did you mean"),
        ("shafts.0.to", "c1", "shafts[1] joins 'c1' to itself"),
        ("shafts.0.stifness", "1 N*m/rad", "did you mean 'stiffness'?"),
        ("shafts.0.length", "1 m", "give either stiffness or length"),
        ("shafts.0.permissible_stress", "1 MPa", "permissible_stress needs diameter"),
        ("shafts.5.bore", "50 mm", "bore is not below diameter"),
        ("shafts.5.elements", 10**9, "between 1 and 200"),
        ("shafts", [GEAR] * 301, "the limit is 300"),
        ("shafts.0.to", "Ground", "did you mean 'ground'"),
        ("gears.0.to", "ground", "gears[1].to is 'ground', which is no inertia"),
        ("shafts.0.stiffness", "0 N*m/rad", "makes a viscous damper; give it damping"),
        ("shafts.0.permissible_power_loss", "1 W", "needs relative_damping or damping"),
        ("gears.0.permissible_torque", "1 N*m", "permissible_torque needs stiffness"),
        ("gears.0.tooth_stiffness", "1 kN/mm", "tooth_stiffness needs base_radius"),
        ("engine.misfiring_cylinders", [5], "names a cylinder 5; give numbers from 1 to 4"),
        ("engine.compression_ratio", 15, "compression_ratio needs charge_pressure"),
        ("torques", [{"inertia": "fan", "amplitude": "1 N*m"}], "give either order or frequency"),
        ("speed_steps", True, "give a whole number"),
        ("max_speed", None, "engine needs max_speed"),
        ("max_speed", "5 rpm", "min_speed is not below max_speed"),
    ],
    "illustrative-ship": [
        ("shafts.10", BYPASS, "the clutch cannot slide"),
        ("clutch.held_speed", "1800 rpm", "slides only above 243.9 rpm"),
        ("clutch.generator", "flywheel", "lies before the clutch"),
        ("propeller.inertia", "generator", "'generator' lies behind the clutch"),
        ("shafts.9.to", "ground", "no shaft can end at the ground"),
        (
            "torques",
            [{"inertia": "generator", "amplitude": "1 N*m", "order": 1}],
            "behind the clutch",
        ),
        ("friction", None, "clutch needs friction"),
        ("friction.slope", "-1e-3 1/rpm", "takes the friction to 0"),
        ("engine.harmonics.0.order", 1.5, "with 2 strokes give a multiple of 1"),
        ("engine.harmonics.0.order", 2, "harmonics[2] repeats order 2"),
        ("engine.harmonics.0.speed", "100 rpm", "give every row its speed"),
    ],
    "generator-set": [
        ("transients.0.inertia", "rotor", "transients[1].inertia is 'rotor', which is no inertia"),
        ("transients.0.reactance", None, "short_circuit needs reactance"),
        ("transients.0.short_circuit", None, "give one of points, table and short_circuit"),
        ("transients.0.time_column", 1, "time_column needs table"),
    ],
    "measured-torque": [
        ("measured.shaft", "coupling", "which is no shaft; give measured.permissible_torque"),
        ("measured.strokes", None, "measured.strokes is missing"),
        ("measured.records.0.speed", "170 rpm", "either a column speed, or a speed"),
    ],
}


@pytest.mark.parametrize(
    ("name", "path", "value", "message"),
    [pytest.param(n, *row, id=f"{n}-{row[0]}") for n, rows in REFUSALS.items() for row in rows],
)
def test_bad_input_is_named(name, path, value, message):
    with pytest.raises(InputError, match=re.escape(message)):
        notchwork.run(changed(example(name), path, value), fem=False)


def test_too_much_work_is_refused():
    keys = changed(example("shaft-line"), "shafts.5.elements", 200)
    with pytest.raises(InputError, match=r"exceeds 1e\+11; lower speed_steps"):
        notchwork.run(keys | {"speed_steps": 2000})
    with pytest.raises(InputError, match="make 407 stations, and the limit is 300"):
        notchwork.run(changed(keys, "shafts.6.elements", 200))


def test_an_undamped_resonance_is_refused():
    with pytest.raises(InputError, match=r"31\.83 Hz has no damping"):
        notchwork.run(two_inertias() | {"damping_ratio": 0})


def test_a_consistent_gear_loop_is_a_second_path():
    keys = example("shaft-line")
    looped = notchwork.run(
        changed(changed(keys, "engine", None), "gears.1", GEAR | {"ratio": 2}) | {"modes": 1}
    )
    assert len(looped["natural_frequencies"].value) == 6


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("slip,friction\n0,0.1\n400,0.1", "column slip: it has no unit; head it like slip [rpm]"),
        ("slip [rpm],friction\n5,0.1\n400,0.1", "add a row for a slip of 0"),
        (
            "slip [rpm],friction\n0,0.1\n100,0.1",
            "ends at a slip of 100 rpm, but max_speed makes 350",
        ),
        ("slip [rpm],friction\n0,0.1\n400,0.1\n400,0.2", "line 4 repeats a slip"),
        ("slip [rpm],friction\n0,0.1\n400,-1", "line 3: friction is -1"),
        ("slip [rpm],friction\n0,0.1\n400,", "line 3: friction has no reading"),
    ],
)
def test_bad_friction_tables_are_named(tmp_path, rows, message):
    (tmp_path / "mu.csv").write_text(rows)
    keys = example("illustrative-ship") | {"friction": {"table": str(tmp_path / "mu.csv")}}
    with pytest.raises(InputError, match=re.escape(message)):
        notchwork.run(keys, fem=False)


def test_only_components_without_a_source_are_flagged(tmp_path):
    time = np.arange(3000) / 200
    waves = [(170 / 60 * 7, 900), (170 / 60 * 2.5, 400), (40, 300), (5.9, 700)]
    torque = 9000 + 30 * time + np.random.default_rng(0).normal(0, 100, 3000)
    torque += sum(size * np.sin(2 * np.pi * hertz * time) for hertz, size in waves)
    tachometer = 170 + 2 * np.sin(2 * np.pi * 5.9 * time)
    result = diagnosis(tmp_path, time, torque, tachometer)
    # The noise moves an amplitude by about 3 N·m, and a frequency by 1e-3 Hz.
    assert result["stray_frequencies"].value == pytest.approx((5.9, 170 / 24, 40), abs=0.005)
    assert result["stray_torques"].value == pytest.approx((700, 400, 300), abs=12)
    result = diagnosis(tmp_path, time, torque, 170, strokes=4, other_frequencies=["20 Hz"])
    assert result["stray_frequencies"].value == pytest.approx((5.9,), abs=0.005)


def test_a_slow_run_up_flags_no_order(tmp_path):
    time = np.arange(12_000) / 100
    speed = 160 + time / 6
    angle = 2 * np.pi * (160 * time + time**2 / 12) / 60
    result = diagnosis(tmp_path, time, 500 * np.sin(angle) + 900 * np.sin(7 * angle), speed)
    assert len(result["measured_speeds"].value) > 8
    assert result["stray_frequencies"].value == ()
    assert result.warnings == ()


def test_records_that_cannot_be_analysed_are_refused(tmp_path):
    time = np.arange(1000) / 100
    with pytest.raises(InputError, match="no unbroken stretch of 8 engine cycles"):
        diagnosis(tmp_path, time[:200], np.sin(time[:200]), 170)
    with pytest.raises(InputError, match="not evenly spaced"):
        diagnosis(tmp_path, time + time**2 / 100, np.sin(time), 170)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_with_decimal_commas_reads_the_same(tmp_path, encoding):
    shutil.copy(EXAMPLES / "measured-torque.toml", tmp_path)
    (tmp_path / "data").mkdir()
    text = (EXAMPLES / "data/synthetic-torque.csv").read_text().replace(",", ";").replace(".", ",")
    (tmp_path / "data/synthetic-torque.csv").write_text(text, encoding=encoding)
    result = notchwork.run(tmp_path / "measured-torque.toml")
    assert result.results == notchwork.run(EXAMPLES / "measured-torque.toml").results
    assert np.array(result["stray_speeds"].value) / RPM == pytest.approx([164, 168, 178])


def test_nested_files_are_listed():
    keys = example("illustrative-ship") | {"measured": example("measured-torque")["measured"]}
    keys["friction"] = {"table": str(EXAMPLES / "data/synthetic-friction.csv")}
    keys["engine"] = changed(keys["engine"], "harmonics", None)
    keys["engine"]["pressure_curve"] = example("shaft-line")["engine"]["pressure_curve"]
    assert set(check_case(keys, ROOT)[1].files()) == set(EXAMPLES.glob("data/synthetic-[fpt]*"))


def test_nested_keys_are_printed_with_units(cli):
    grids = input_grids(notchwork.run(example("shaft-line")), "US")
    listed = {row[0]: row[1] for grid in grids for row in grid.rows}
    assert listed["engine.bore"] == "4.331 in"
    assert "from = wheel; to = pinion; ratio = 2" in listed["gears"]
    template = cli("new", "shaft-line").out
    assert tomllib.loads(template) == example("illustrative-ship")
    assert '# governor_time = "1 s"' in template
    assert "# [measured]" in template


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")  # those are between libraries
def test_every_plot_is_drawn(tmp_path):
    keys = example("illustrative-ship") | {"measured": example("measured-torque")["measured"]}
    keys["transients"] = [{"inertia": "propeller", "points": [{"time": "0 s", "torque": "9 kN*m"}]}]
    keys["engine"]["misfiring_cylinders"] = [1]
    result = notchwork.run(keys | {"run_steps": 2, "speed_steps": 20, "modes": 1})
    assert result.save(tmp_path, units="kgf") == []
    names = "modes campbell response stability run circles measured-circles sketch transients"
    assert {path.stem for path in tmp_path.glob("*.png")} == set(names.split())
    for path in tmp_path.glob("*.png"):
        assert np.mean(np.ptp(matplotlib.image.imread(path)[..., :3], axis=2) > 0.2) > 5e-4
