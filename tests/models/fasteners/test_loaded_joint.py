from dataclasses import replace

import pytest

from models.fasteners.bolt_strength import BoltStrength
from models.fasteners.classes import strength
from models.fasteners.loaded_joint import Limit, LoadedJoint, Loads, Mode
from models.fasteners.response import Response
from models.fasteners.threads import thread
from models.fasteners.tightening import Tightening

# An M12x1.25 of class 10.9 under a hexagon head. VDI 2230's table gives it 70.5 kN and 133 N·m at
# 90 % of yield, for a friction of 0.12.
SCREW = thread("M12x1.25")
BOLT = BoltStrength(SCREW, strength("10.9", 0.012), 0.12)
TIGHTENING = Tightening(SCREW, 0.12, 0.12, (16.63e-3 + 13.5e-3) / 2)
UNLOADED = LoadedJoint(BOLT, TIGHTENING, Loads(), Response(0.1, 0.3))
LOADED = replace(UNLOADED, loads=Loads(20e3), limits={Mode.STRIPPING: Limit(60e3)})
TORQUE_PER_PRELOAD = 133 / 70.5e3
TABLE = 0.005  # its three digits


def test_the_bolts_torque_is_that_of_the_standards_table():
    assert UNLOADED.window(required=1 / 0.9).greatest == pytest.approx(133, rel=TABLE)


def test_opening_takes_the_low_load_factor_and_the_thread_the_high_one():
    preloads = 1.5 * 0.9 * 20e3, 60e3 / 1.5 - 0.3 * 20e3
    torques = [preload * TORQUE_PER_PRELOAD for preload in preloads]
    assert LOADED.window(required=1.5) == pytest.approx(torques, rel=TABLE)


def test_a_loss_lifts_the_lower_end_and_a_gain_lowers_the_upper():
    shifted = replace(LOADED, response=Response(0.1, 0.3, loss=4e3, gain=5e3))
    torques = [preload * TORQUE_PER_PRELOAD for preload in (18e3 + 4e3, 54e3 - 5e3)]
    assert shifted.window(1) == pytest.approx(torques, rel=TABLE)


def test_the_window_closes_where_one_preload_just_serves_both_ends():
    # With no scatter, (1 − 0.1) F of preload keeps it closed, and the thread then carries 1.2 F.
    overloaded = LOADED.with_loads(5)
    assert overloaded.window(1) is None
    share = overloaded.bearable_share(1)
    assert share * 100e3 == pytest.approx(60e3 / 1.2, rel=0.001)  # the narrowest window


def test_an_open_joint_passes_its_whole_swing_to_the_bolt():
    cyclic = replace(LOADED, loads=Loads(20e3, least_axial=10e3))
    assert cyclic.stress_amplitude(133) == pytest.approx(0.3 * 5e3 / 92.1e-6, rel=TABLE)
    assert cyclic.stress_amplitude(1) == pytest.approx(5e3 / 92.1e-6, rel=TABLE)


def test_late_rolling_and_few_cycles_raise_the_endurance():
    plain = 0.85e6 * (150 / 12 + 45)
    late = replace(BOLT, is_rolled_late=True)
    assert BOLT.endurance(0.6 * BOLT.yield_force) == pytest.approx(plain)
    assert late.endurance(0.6 * BOLT.yield_force) == pytest.approx(1.4 * plain)
    assert replace(BOLT, cycles=2.5e5).endurance(0) == pytest.approx(2 * plain)
    assert replace(BOLT, cycles=1e9).endurance(0) == pytest.approx(plain)
