"""Engine torques against series and geometry."""

import numpy as np
import pytest

from models.shaftline import excitation


def test_inertia_torque_is_the_textbook_series():
    ratio = 0.1
    found = excitation.inertia_harmonics(ratio, excitation.engine_orders(4, 4))
    sines = [0, ratio / 4, 0, -1 / 2, 0, -3 * ratio / 4, 0, -(ratio**2) / 4]
    assert found == pytest.approx(-1j * np.array(sines), abs=ratio**3)  # the terms left out


@pytest.mark.parametrize("strokes", [2, 4])
def test_gas_torque_is_pressure_times_the_rate_of_travel(strokes):
    angles = np.linspace(-0.5, 0.5, 4000, endpoint=False) * strokes * np.pi
    pressures, orders = np.exp(-(((angles - 0.2) / 0.5) ** 2)), excitation.engine_orders(strokes, 6)
    travel = -np.cos(angles) - np.sqrt(4**2 - np.sin(angles) ** 2)
    torque = pressures * np.gradient(travel, angles)
    expected = 2 * np.mean(torque * np.exp(-1j * np.outer(orders, angles)), axis=1)
    found = excitation.gas_harmonics(angles, pressures, strokes, 1 / 4, orders)
    assert found == pytest.approx(expected, abs=1e-5)  # both sample the curve
