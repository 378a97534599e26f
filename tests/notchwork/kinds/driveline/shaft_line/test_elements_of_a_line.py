"""The ground, harmonic torques, dampers, elastic meshes, heat and critical speeds."""

import math
import re

import numpy as np
import pytest
from answers import assert_fits_one_screen, factors
from shaft_lines import changed, example, two_inertias

import notchwork
from notchwork.inputs.errors import InputError


def grounded(*torques, **shaft):
    """A disk of 1 kg·m² on a spring to the ground, which resonates at 100 rad/s."""
    return {
        "kind": "shaft-line",
        "damping_ratio": 0,
        "inertias": [{"name": "disk", "inertia": "1 kg*m^2"}],
        "shafts": [
            {"name": "s", "from": "ground", "to": "disk", "stiffness": "1e4 N*m/rad", **shaft}
        ],
        "torques": [{"inertia": "disk", "amplitude": "1 N*m", **torque} for torque in torques],
    }


def speeds(low, high):
    return {"min_speed": f"{low} rad/s", "max_speed": f"{high} rad/s", "speed_steps": 10}


def test_a_flywheel_between_fixed_ends(tmp_path):
    steel = {"diameter": "50 mm", "shear_modulus": "80 GPa"}
    shafts = [
        {"from": "ground", "to": "flywheel", "length": "0.9 m", **steel},
        {"name": "lower", "from": "flywheel", "to": "ground", "length": "0.6 m", **steel},
    ]
    inertias = [{"name": "flywheel", "inertia": "125 kg*m^2"}]
    result = notchwork.run({"kind": "shaft-line", "inertias": inertias, "shafts": shafts})
    stiffness = 80e9 * math.pi * 0.05**4 / 32 * (1 / 0.9 + 1 / 0.6)
    exact = math.sqrt(stiffness / 125) / math.tau  # 5.257 Hz; the shafts' own mass takes 1e-5 off
    assert result["natural_frequencies"].value == pytest.approx((exact,), rel=1e-4)
    assert result["mode_inertias"].value == "flywheel"
    assert result.save(tmp_path) == []


def test_a_rod_with_a_fixed_end_has_the_quarter_waves():
    keys = changed(grounded(length="100 m", diameter="0.1 m"), "shafts.0.stiffness", None)
    result = notchwork.run(changed(keys, "inertias.0.inertia", "0 kg*m^2"))
    exact = np.array([1, 3, 5]) * math.sqrt(79.3e9 / 7850) / 400
    assert result["natural_frequencies"].value[:3] == pytest.approx(exact, rel=1e-3)  # the aim
    assert result.warnings == ()


def test_an_inertia_named_ground_still_turns():
    keys = changed(changed(two_inertias(), "inertias.1.name", "ground"), "shafts.0.to", "ground")
    assert notchwork.run(keys)["natural_frequencies"].value == pytest.approx((200 / math.tau,))


def test_a_fixed_frequency_needs_no_speeds(capsys):
    result = notchwork.run(grounded({"frequency": "95 rad/s"}, permissible_torque="5 N*m"))
    assert result.number("torque.s") == pytest.approx(1 / (1 - 0.95**2))
    assert result.number("frequency_margin") == pytest.approx(100 / 95 - 1)
    assert result.verdict.status == "fail"
    assert "rpm" not in result.verdict.summary + result.checks["vibratory_torque"].advice
    assert any("lies only 5.3 % from the mode" in text for text in result.warnings)
    assert_fits_one_screen(result, capsys)
    with pytest.raises(InputError, match="has no damping"):
        notchwork.run(grounded({"frequency": "100 rad/s"}))
    with pytest.raises(InputError, match="needs min_speed and max_speed"):
        notchwork.run(grounded({"order": 1}))


@pytest.mark.parametrize(
    ("phases", "size"),
    [((None, None), 2), (("0 deg", "90 deg"), math.sqrt(2)), (("0 deg", None), 2)],
)
def test_torques_of_unknown_phase_add_at_their_worst(phases, size):
    torques = [{"order": 0.5} | ({"phase": phase} if phase else {}) for phase in phases]
    result = notchwork.run(grounded(*torques, damping="1e-3 N*m*s/rad") | speeds(10, 100))
    twist = size / (1e4 - 50**2)
    assert result.number("torque.s") == pytest.approx(1e4 * twist)
    assert result.number("power_loss.s") == pytest.approx(1e-3 * (50 * twist) ** 2 / 2)


def test_an_order_counts_the_turns_of_its_own_inertia_and_may_grow_with_speed():
    keys = grounded({"inertia": "pinion", "order": 1.5, "speed_exponent": 2}) | speeds(10, 20)
    keys["inertias"].append({"name": "pinion", "inertia": "0 kg*m^2"})
    keys |= {"gears": [{"from": "disk", "to": "pinion", "ratio": 2}], "rated_speed": "10 rad/s"}
    result = notchwork.run(keys)
    assert result.number("torque.s") == pytest.approx(2 * 4 / (1 - 0.6**2))
    assert result.number("peak_order.s") == 3
    assert result.number("peak_speed.s") == 20


def test_a_stiff_mesh_is_a_rigid_one_and_teeth_give_its_stiffness():
    keys = changed(example("shaft-line"), "engine", None) | {"modes": 1}

    def lowest(**mesh):
        result = notchwork.run(changed(keys, "gears.0", keys["gears"][0] | mesh))
        return result["natural_frequencies"].value[:3]

    assert lowest(stiffness="1e13 N*m/rad") == pytest.approx(lowest(), rel=1e-6)
    by_teeth = lowest(tooth_stiffness="10 kN/mm", base_radius="100 mm")
    assert by_teeth == pytest.approx(lowest(stiffness="1e5 N*m/rad"))
    assert by_teeth[1] < 0.9 * lowest()[1]


def test_the_heat_in_a_coupling_is_the_catalogues_formula_and_its_advice_works():
    keys = grounded({"order": 2, "amplitude": "100 N*m"}, relative_damping=0.8) | speeds(10, 40)
    keys = changed(keys, "shafts.0.permissible_power_loss", "10 W")
    result = notchwork.run(keys)
    # P = π ψ/(4π² + ψ²) · T² · order · n/(30 C) · π, with n in rpm, at the top speed.
    torque = result.number("torque.s")
    expected = math.pi * 0.8 / (4 * math.pi**2 + 0.8**2) * torque**2 * 2 * 40 / 1e4
    check = result.checks["coupling_heat"]
    assert check.demand == pytest.approx(expected)
    assert check.status == "fail"
    slower = {"max_speed": re.search(r"max_speed to (\S+ rpm)", check.advice)[1]}
    assert notchwork.run(keys | slower).verdict.status == "pass"
    cooler = changed(keys, "shafts.0.permissible_power_loss", check.advice.rpartition(" is ")[2])
    assert notchwork.run(cooler).verdict.status == "pass"


def with_ring(keys, hub, inertia, damping):
    damper = {"name": "damper", "from": hub, "to": "ring", "stiffness": "0 N*m/rad"}
    return keys | {
        "inertias": [*keys["inertias"], {"name": "ring", "inertia": f"{inertia} kg*m^2"}],
        "shafts": [*keys["shafts"], damper | {"damping": f"{damping} N*m*s/rad"}],
    }


def test_a_damper_with_no_excitation_is_tuned_to_its_mode_and_drags_the_critical_speed():
    result = notchwork.run(with_ring(grounded(), "disk", 0.25, 1e6) | speeds(50, 95))
    assert result.number("best_damping.damper") == pytest.approx(21.08, abs=0.005)
    assert result["natural_frequencies"].value == pytest.approx((100 / math.tau,))
    assert result["critical_speeds"].value[-1] == pytest.approx(100 / math.sqrt(1.25))


def test_the_best_damping_of_a_free_line_beats_its_neighbours():
    def run(damping):
        keys = two_inertias(permissible_torque="9 kN*m")
        return notchwork.run(with_ring(keys, "a", 0.5, damping))

    best = run(5).number("best_damping.damper")
    less, least, more = (factors(run(share * best))["vibratory_torque"] for share in (0.9, 1, 1.1))
    assert least > max(less, more)


def test_a_ring_that_its_damper_locks_is_part_of_a_line_with_a_clutch():
    ship = example("illustrative-ship") | {"speed_steps": 2}
    ship = changed(changed(ship, "engine", None), "propeller", None)
    ship["inertias"].reverse()
    locked = notchwork.run(with_ring(ship, "gear wheel", 10, 1e9), fem=False)
    heavier = notchwork.run(changed(ship, "inertias.10.inertia", "46 kg*m^2"), fem=False)
    # damping_ratio acts on the modes with the ring free, which differ by its 7 % of the inertia.
    assert factors(locked)["stability"] == pytest.approx(factors(heavier)["stability"], rel=0.07)


def test_the_table_of_critical_speeds():
    torques = [{"order": order} for order in (1, 2, 2.5, 4, 10)]
    result = notchwork.run(grounded(*torques, damping="10 N*m*s/rad") | speeds(30, 45))
    assert result["critical_speeds"].value == pytest.approx((25, 40, 50))
    assert result["critical_orders"].value == (4, 2.5, 2)
    assert result["critical_modes"].value == (1, 1, 1)
    assert result["critical_margins"].value == pytest.approx((1 / 6, 0, 1 / 9))
    (table,) = (table for table in result._exhibits.listings if table.title == "Critical speeds")
    assert table.is_main
    assert table.columns[4].cells == ["16.6 % below", "inside", "11.1 % above"]
    assert table.columns[-1].cells[1] == pytest.approx(math.hypot(1, 10))
