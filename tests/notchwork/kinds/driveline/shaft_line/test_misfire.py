"""One cylinder after another misfires."""

import math
import re

import numpy as np
import pytest
from shaft_lines import STATIC, changed, example, two_inertias

import notchwork
from models.shaftline import excitation

SET = changed(example("generator-set"), "transients", None) | {"speed_steps": 10}
# Without the damper, whose best damping takes a search.
SET |= {"inertias": SET["inertias"][1:], "shafts": SET["shafts"][1:], "min_speed": "1480 rpm"}
SET["shafts"][-2].pop("permissible_stress")


def four_cylinders(**engine):
    harmonics = [{"order": 1.5, "sine": "1 MPa"}]
    keys = {"strokes": 4, "cylinders": ["a"] * 4, "firing_order": "1342", "harmonics": harmonics}
    return two_inertias(keys | engine, permissible_torque="1 kN*m")


def test_an_order_that_cancels_returns_with_one_cylinders_size():
    result = notchwork.run(four_cylinders())
    assert result.checks["vibratory_torque"].status == "pass"
    assert result.verdict.governing == "misfiring"
    assert result.number("misfire_torque.s") == pytest.approx(STATIC / 0.004, rel=1e-4)  # ζ²/2
    assert result.number("misfire_speed.s") == pytest.approx(200 / 1.5, rel=1e-4)
    assert result.number("misfire_order.s") == 1.5
    assert "such as 0.5" in result.not_checked["misfiring_in_other_orders"]
    assert result["barred_from"].value[0] < 200 / 1.5 < result["barred_to"].value[0]
    speeds = dict(re.findall(r"(\w+_speed) to (\S+ rpm)", result.checks["misfiring"].advice))
    assert notchwork.run(four_cylinders() | speeds).verdict.status == "pass"


def test_a_misfire_that_is_switched_off_is_listed_as_not_checked():
    result = notchwork.run(four_cylinders(misfiring_cylinders=[]))
    assert result.verdict.status == "pass"
    assert "misfiring" in result.not_checked


def test_a_dead_cylinder_keeps_its_inertia_torque():
    harmonics = [{"order": 2, "sine": "0 MPa"}]
    result = notchwork.run(four_cylinders(harmonics=harmonics, reciprocating_mass="5 kg"))
    assert result.number("misfire_torque.s") == pytest.approx(result.number("torque.s"))


def test_the_worst_of_all_is_the_worst_of_each():
    result = notchwork.run(SET)
    each = [notchwork.run(changed(SET, "engine.misfiring_cylinders", [n])) for n in range(1, 7)]
    for shaft in "coupling", "c3-c4":
        torques = [one.number(f"misfire_torque.{shaft}") for one in each]
        assert result.number(f"misfire_torque.{shaft}") == pytest.approx(max(torques), rel=1e-4)
        assert result.number(f"misfire_cylinder.{shaft}") == 1 + np.argmax(torques)
    assert result.number("misfire_torque.coupling") > 20 * result.number("torque.coupling")


def test_the_advice_mends_both_heat_and_torque():
    check = notchwork.run(SET).checks["misfiring"]
    assert check.status == "fail"
    advised = dict(re.findall(r"(permissible_\w+) is (\S+ \S+)", check.advice))
    assert len(advised) == 2
    stronger = changed(SET, "shafts.7", SET["shafts"][7] | advised)
    assert notchwork.run(stronger).verdict.status == "pass"


@pytest.mark.parametrize("strokes", [2, 4])
def test_compression_is_the_slope_of_the_stored_energy(strokes):
    """Torque = −dU/dθ, with U = p V/(n − 1) + p0 V, for a piston of unit area and crank."""
    angle = np.linspace(-strokes * math.pi / 2, strokes * math.pi / 2, 20_000, endpoint=False)
    volume = 2 / 14 + 1 - np.cos(angle) + 4 - np.sqrt(16 - np.sin(angle) ** 2)
    is_shut = np.abs(angle) <= math.pi
    pressure = 2e5 * ((2 + 2 / 14) / volume) ** 1.35
    charging = 2e5 * (2 + 2 / 14) * (1 / 0.35 + 1) - 2e5 * volume
    energy = np.where(is_shut, pressure * volume / 0.35, charging) + 101325 * volume
    orders = excitation.engine_orders(strokes, 4)
    exact = [-2j * order * np.mean(energy * np.exp(-1j * order * angle)) for order in orders]
    found = excitation.compression_harmonics(15, 2e5, strokes, 0.25, orders)
    assert found == pytest.approx(exact, rel=1e-4)  # both sample the cycle
