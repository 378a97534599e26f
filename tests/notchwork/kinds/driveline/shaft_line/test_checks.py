"""The verdict of a shaft line: no pass for one that would break, and advice that works."""

import math
import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shaft_lines import RPM, STATIC, changed, diagnosis, example, two_inertias

import notchwork
from notchwork.kinds.driveline.shaft_line.accident_references import example_result

SHIP = example("illustrative-ship") | {"speed_steps": 20}
LEVEL = {"static": 0.08, "sliding": 0.08, "decay_slip": "32 rpm"}
LONG_SHAFT = {
    "kind": "shaft-line",
    "min_speed": "100 rpm",
    "max_speed": "1000 rpm",
    "inertias": [{"name": "motor", "inertia": "5 kg*m^2"}, {"name": "prop", "inertia": "3 kg*m^2"}],
    "shafts": [
        {
            "name": "line",
            "from": "motor",
            "to": "prop",
            "length": "30 m",
            "diameter": "200 mm",
            "permissible_stress": "20 MPa",
        }
    ],
    "propeller": {"inertia": "prop", "blades": 4, "power": "2000 kW", "excitation": [0.08, 0.03]},
}


def advised_speeds(check):
    return dict(re.findall(r"(\w+_speed) to (\S+ rpm)", check.advice))


@pytest.fixture(scope="module")
def ship():
    return example_result("illustrative-ship")


def test_the_ship_fails_with_its_coupling_at_2_4_times_its_limit(ship, capsys):
    """The 2.4 is a regression pin: the ship's inputs were chosen for the paper's torque."""
    assert ship.verdict.status == "fail"
    assert "coupling is 2.4 times its limit" in ship.verdict.summary
    assert 1 / factors(ship)["vibratory_torque"] == pytest.approx(2.4, abs=0.05)
    assert ship.not_checked.keys() >= {"misfiring", "transients", "coupling_heat"}
    assert_fits_one_screen(ship, capsys)


@pytest.mark.parametrize("changes", [{}, {"min_speed": "175 rpm"}])
def test_the_ship_looks_no_better_without_the_simulation(ship, changes):
    simulated = notchwork.run(SHIP | changes | {"run_steps": 3}) if changes else ship
    estimated = notchwork.run(SHIP | changes, fem=False)
    for name in "vibratory_torque", "stability":
        assert estimated.checks[name].status == "fail"
        assert factors(estimated)[name] <= factors(simulated)[name] * (1 + 1e-9)
    assert estimated.checks["vibratory_stress"].safety_factor is None


@pytest.mark.parametrize(
    ("cure", "required"), [("friction", 1.3), ("damping", 1), ("damping", 1.3)]
)
def test_the_advice_on_the_ship_makes_it_pass(cure, required):
    keys = SHIP | {"required_safety_factor": required, "run_steps": 2}
    checks = notchwork.run(keys, fem=False).checks
    keys = changed(keys, "clutch.faces", int(re.search(r"faces to (\d+)", checks["pv"].advice)[1]))
    if cure == "friction":
        keys["friction"] = LEVEL
        keys["clutch"]["faces"] += 2  # the new lining's friction is lower
    else:
        advice = notchwork.run(keys, fem=False).checks["stability"].advice
        keys = changed(keys, "shafts.0.damping", re.search(r"add (.+) to the damping", advice)[1])
    cured = notchwork.run(keys)
    assert cured.checks["stability"].status == "pass"
    assert cured.checks["pv"].status == "pass"
    assert not cured["self_excited"].value
    if cure == "friction":  # a stiff damper passes on more of the engine's vibration
        assert cured.verdict.status == "pass"


def test_the_ship_passes_between_its_barred_ranges(ship):
    clear = {
        "min_speed": f"{ship['barred_to'].value[0]} rad/s",
        "max_speed": f"{ship['barred_from'].value[1]} rad/s",
        "rated_speed": "210 rpm",
    }
    assert notchwork.run(SHIP | clear | {"run_steps": 2}).verdict.status == "pass"


def test_a_hunting_control_fails_and_its_advice_works():
    keys = changed(SHIP, "clutch.integral_time", "0.01 s") | {"friction": LEVEL}
    check = notchwork.run(keys, fem=False).checks["stability"]
    assert check.status == "fail"
    name, value = re.fullmatch(r"\w+ (clutch.\w+) to (.+)", check.advice).groups()
    cured = notchwork.run(changed(keys, name, value), fem=False)
    assert cured.checks["stability"].status == "pass"


def test_too_few_elements_are_no_pass_until_the_advice_is_followed():
    result = notchwork.run(changed(LONG_SHAFT, "shafts.0.elements", 1))
    assert result.verdict.status == "doubtful"
    count = int(re.search(r"elements = (\d+)", result.verdict.summary)[1])
    result = notchwork.run(changed(LONG_SHAFT, "shafts.0.elements", count))
    assert result.verdict.status == "pass"
    # The elements move the resonance by up to 1 %, and the propeller's torque goes as its square.
    assert result.number("torque.line") == pytest.approx(7975, rel=0.02)


def test_a_long_shaft_chooses_its_elements_and_meets_the_wave_equation():
    result = notchwork.run(LONG_SHAFT | {"damping_ratio": 0})
    assert result.verdict.status == "pass"
    speed = np.linspace(100, 1000, 4000)[:, None] * RPM
    mean = 2e6 / (1000 * RPM) * (speed / (1000 * RPM)) ** 2
    rigidity, along = 79.3e9 * math.pi * 0.2**4 / 32, np.linspace(0, 30, 100)
    total = 0
    for order, share in (4, 0.08), (8, 0.03):
        omega = order * speed
        number = omega * math.sqrt(7850 / 79.3e9)
        phase = np.arctan(5 * omega**2 / (rigidity * number)) + number * along  # from the motor
        angle, torque = np.cos(phase), -rigidity * number * np.sin(phase)
        at_propeller = torque[:, -1:] + (2j * omega * mean / speed - 3 * omega**2) * angle[:, -1:]
        total = total + np.abs(share * mean * torque / at_propeller)
    # Each resonance may be 0.1 % too high; the torque goes as its square, at the worst element.
    assert result.number("torque.line") == pytest.approx(total.max(), rel=0.005)
    assert notchwork.run(LONG_SHAFT).number("torque.line") == pytest.approx(7975, rel=0.005)


def test_a_line_too_long_to_resolve_is_no_pass():
    result = notchwork.run(
        changed(LONG_SHAFT, "shafts.0.length", "900 m") | {"speed_steps": 2, "min_speed": "999 rpm"}
    )
    assert result.verdict.status != "pass"
    assert "too many" in result.checks["vibratory_stress"].doubts[0]


def test_a_shaft_that_carries_only_its_own_inertia_has_its_torque_at_the_driven_end():
    keys = two_inertias(length="1 m", diameter="0.4 m")
    keys = changed(changed(keys, "shafts.0.stiffness", None), "inertias.1.inertia", "0 kg*m^2")
    own = 7850 * math.pi * 0.4**4 / 32
    rigid = 250 * math.pi * own / (own + 2)
    # The shaft is a tenth of a radian of a wave long, which adds less than 0.1².
    assert notchwork.run(keys).number("torque.s") == pytest.approx(rigid, rel=0.01)


def test_an_order_that_max_order_hides_is_no_pass():
    harmonics = [{"order": 1, "sine": "0.001 MPa"}, {"order": 2, "sine": "1 MPa"}]
    keys = two_inertias(
        {"harmonics": harmonics, "max_order": 1}, permissible_torque=f"{STATIC} N*m"
    )
    assert notchwork.run(keys).verdict.status == "doubtful"
    assert notchwork.run(changed(keys, "engine.max_order", 2)).verdict.status == "fail"


def test_a_line_with_no_limit_or_no_excitation_gets_no_verdict():
    unlimited = notchwork.run(two_inertias())
    assert unlimited.verdict.status == "none"
    assert "shafts_without_limits" in unlimited.not_checked
    idle = notchwork.run(changed(two_inertias(permissible_torque="1 N*m"), "engine", None))
    assert idle.verdict.status == "none"
    assert "forced_vibration" in idle.not_checked


def random_line(seed, load=1.0, fillet=4.0):
    """A chain with little damping, except for a propeller whose damping moves its modes."""
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(-0.5, 1, 4)
    shafts = [
        {
            "from": a,
            "to": b,
            "stiffness": f"{10 ** random.uniform(4, 5.5)} N*m/rad",
            "permissible_torque": f"{10 ** random.uniform(3.5, 4.3)} N*m",
        }
        for a, b in ("ab", "bc", "cd")
    ]
    shafts[1] |= {
        "diameter": "80 mm",
        "shoulder_diameter": "100 mm",
        "fillet_radius": f"{fillet} mm",
        "permissible_stress": "90 MPa",
    }
    harmonics = [{"order": order, "sine": f"{load / order} MPa"} for order in (1, 2, 3)]
    return two_inertias({"harmonics": harmonics}) | {
        "inertias": [
            {"name": name, "inertia": f"{size} kg*m^2"}
            for name, size in zip("abcd", sizes, strict=True)
        ],
        "shafts": shafts,
        "propeller": {
            "inertia": "d",
            "blades": 4,
            "power": f"{10 ** random.uniform(5, 7)} W",
            "excitation": [0.01],
        },
        "damping_ratio": 0.001,
        "required_safety_factor": random.uniform(1, 1.5),
    }


@pytest.mark.parametrize("seed", range(12))
def test_the_coarsest_speed_grid_misses_no_resonance(seed):
    coarse = notchwork.run(random_line(seed) | {"speed_steps": 2})
    fine = notchwork.run(random_line(seed) | {"speed_steps": 600})
    assert factors(coarse) == pytest.approx(factors(fine), rel=0.01)  # as for the elements


@pytest.mark.parametrize("seed", range(8))
def test_more_load_or_a_sharper_fillet_never_raises_a_factor(seed):
    before = factors(notchwork.run(random_line(seed)))
    loaded = factors(notchwork.run(random_line(seed, load=1.3)))
    sharper = factors(notchwork.run(random_line(seed, fillet=2.0)))
    assert loaded["vibratory_torque"] < before["vibratory_torque"]
    assert loaded["vibratory_stress"] < before["vibratory_stress"]
    assert sharper["vibratory_stress"] < before["vibratory_stress"]


@pytest.mark.parametrize("seed", range(8))
def test_the_advised_speed_range_passes(seed):
    load = 2 * min(factors(notchwork.run(random_line(seed))).values())
    keys = random_line(seed, load=load) | {"speed_steps": 100}
    result = notchwork.run(keys)
    assert result.verdict.status == "fail"
    speeds = advised_speeds(result.checks[result.verdict.governing])
    if speeds:
        assert notchwork.run(keys | speeds).verdict.status == "pass"
    else:  # none is advised only if no speed is safe
        assert result["barred_from"].value + result["barred_to"].value == (20, 170)


def test_the_advice_on_the_example_works(capsys):
    keys = example("shaft-line") | {"speed_steps": 40}
    result = notchwork.run(keys)
    assert_fits_one_screen(result, capsys)
    check = result.checks["vibratory_torque"]
    assert notchwork.run(keys | advised_speeds(check)).verdict.status == "pass"
    limit = check.advice.rpartition("permissible_torque is ")[2]
    stronger = changed(
        changed(keys, "shafts.4.permissible_torque", limit), "shafts.5.diameter", "57 mm"
    )
    stronger = changed(stronger, "shafts.5.shoulder_diameter", "68 mm")
    assert (
        notchwork.run(changed(keys, "shafts.4.permissible_torque", limit))
        .checks["vibratory_torque"]
        .status
        == "pass"
    )
    assert notchwork.run(stronger).checks["vibratory_stress"].status == "pass"


def test_the_measured_example_fails_on_the_users_own_test(capsys):
    result = notchwork.run(example("measured-torque"))
    for name in "measured_torque", "measured_self_excitation":
        assert result.checks[name].status == "fail"
        assert result.checks[name].basis == "test"
    assert_fits_one_screen(result, capsys)


def test_a_measured_torque_fails_a_line_whose_calculation_passes():
    records = changed(example("measured-torque")["measured"], "permissible_torque", None)
    keys = SHIP | {"friction": LEVEL, "measured": records}
    unnamed = notchwork.run(keys, fem=False)
    assert unnamed.checks["vibratory_torque"].status == "pass"
    assert unnamed.checks["measured_torque"].status == "doubtful"
    named = notchwork.run(changed(keys, "measured.shaft", "coupling"), fem=False)
    assert named.checks["measured_torque"].status == "fail"
    assert named.checks["measured_torque"].capacity == 5200


TIME = np.arange(2000) / 100
ORDER_2 = 1000 * np.sin(2 * 170 * RPM * TIME)


def test_a_clean_record_passes_and_a_known_source_clears_a_component(tmp_path):
    torque = ORDER_2 + 500 * np.sin(2 * np.pi * 7.3 * TIME)
    assert diagnosis(tmp_path, TIME, torque, 170).verdict.status == "fail"
    known = {"other_frequencies": ["7.3 Hz"], "permissible_torque": "2 kN*m"}
    assert diagnosis(tmp_path, TIME, torque, 170, **known).verdict.status == "pass"


@pytest.mark.parametrize("lost", [1, 30])  # the longer dropout is no isolated outlier
def test_a_dropout_is_no_pass_and_is_named(tmp_path, lost):
    torque = ORDER_2.copy()
    torque[1000 : 1000 + lost] = -7777e3
    result = diagnosis(tmp_path, TIME, torque, 170, permissible_torque="1e5 kN*m")
    assert result.verdict.status != "pass"
    for check in result.checks.values():
        assert "line 1002" in check.doubts[0]


def test_a_high_torque_outside_the_steady_stretches_is_no_pass(tmp_path):
    late = TIME > 17
    speed = np.where(late, 170 + 10 * (TIME - 17), 170)
    torque = np.where(TIME > 18.5, 5, 1) * ORDER_2
    result = diagnosis(tmp_path, TIME, torque, speed, permissible_torque="2 kN*m")
    assert result.checks["measured_torque"].status == "doubtful"
