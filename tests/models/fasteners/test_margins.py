from dataclasses import replace

import pytest

from models.fasteners.margins import LoadedJoint
from models.fasteners.threads import thread
from models.fasteners.tightening import Tightening

# An M12x1.25 of class 10.9 under a hexagon head. VDI 2230's table gives it 70.5 kN and 133 N·m at
# 90 % of yield, for a friction of 0.12.
TIGHTENING = Tightening(thread("M12x1.25"), 0.12, 0.12, (16.63e-3 + 13.5e-3) / 2)
UNLOADED = LoadedJoint(TIGHTENING, 0.0, 0.1, 0.3, yield_stress=940e6, thread_capacity=60e3)
TORQUE_PER_PRELOAD = 133 / 70.5e3
TABLE = 0.005  # its three digits


def test_the_bolts_torque_is_that_of_the_standards_table():
    assert UNLOADED.greatest_bolt_torque(required=1 / 0.9) == pytest.approx(133, rel=TABLE)


def test_opening_takes_the_low_load_factor():
    loaded = replace(UNLOADED, external_load=20e3)
    assert loaded.opening_load(133) == pytest.approx(70.5e3 / 0.9, rel=TABLE)
    assert loaded.least_closing_torque(required=1.5) == pytest.approx(
        1.5 * 0.9 * 20e3 * TORQUE_PER_PRELOAD, rel=TABLE
    )


def test_bolt_and_thread_take_the_high_load_factor():
    loaded = replace(UNLOADED, external_load=20e3)
    assert loaded.bolt_force(133) == pytest.approx(70.5e3 + 0.3 * 20e3, rel=TABLE)
    assert loaded.greatest_thread_torque(required=1.5) == pytest.approx(
        (60e3 / 1.5 - 0.3 * 20e3) * TORQUE_PER_PRELOAD, rel=TABLE
    )


def test_no_torque_helps_if_the_load_alone_is_too_much():
    overloaded = replace(UNLOADED, external_load=90e3)  # the bolt yields at 92.1 mm² × 940 MPa
    assert overloaded.greatest_thread_torque() is None
    assert overloaded.greatest_bolt_torque() is None
    assert overloaded.torque_window() is None


def test_the_window_closes_where_one_preload_just_serves_both_ends():
    # With no scatter, (1 − 0.1) F of preload keeps it closed, and the thread then carries 1.2 F.
    assert UNLOADED.greatest_load() == pytest.approx(60e3 / 1.2, rel=0.001)  # the narrowest window


def test_yield_is_governed_by_tightening_or_by_the_load():
    assert UNLOADED.yield_margin(133) == pytest.approx((70.5e3, 70.5e3 / 0.9), rel=TABLE)
    loaded = replace(UNLOADED, external_load=40e3)
    assert loaded.yield_margin(133) == pytest.approx((82.5e3, 92.1 * 940), rel=TABLE)
