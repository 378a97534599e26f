"""The valve plate's closed forms, against quadrature, beam tables and statics."""

import math

import numpy as np
import pytest
from pumps import MACHINE
from scipy.integrate import quad

from models.pump.settling import Rest
from models.pump.valve_plate import (
    ValvePlate,
    bending_rigidity,
    cubed_film,
    position_of,
    shaft_spring,
)


@pytest.mark.parametrize("direction", [0.0, 1.0, 2.544, 5.0])
def test_the_seal_integral_takes_the_sine(direction):
    exact = quad(lambda t: (0.915 + 0.3 * math.cos(t - direction)) ** 3, math.pi, math.tau)[0]
    assert cubed_film(0.915, 0.3, direction) == pytest.approx(exact, rel=1e-12)


def test_the_shaft_spring_is_that_of_a_clamped_beam():
    a, b, rigidity = 0.04, 0.07, 1500.0
    by_moment = a * b * (a * a - a * b + b * b) / (rigidity * (a + b) ** 3)
    by_force = a * a * b * b * (b - a) / (2 * rigidity * (a + b) ** 3)
    stiffness, neutral = shaft_spring(rigidity, a, b)
    assert stiffness == pytest.approx(1 / by_moment, rel=1e-12)
    assert neutral == pytest.approx(-by_force / by_moment, rel=1e-12)


def test_the_rigidity_of_a_round_shaft():
    """A 20 mm round bar has a tabulated second moment of 7854 mm⁴."""
    assert bending_rigidity(0.02, 206e9) == pytest.approx(206e9 * 7854e-12, rel=1e-4)


def test_a_rubbing_edge_loses_its_friction_force_times_its_speed():
    plate = ValvePlate(MACHINE, (0.017, 0.020, 0.025, 0.0275), (), 0.0)
    rim = np.array([[0.0, -0.0275]])
    rest = Rest("touches", position_of(1e-6, 0, 0), rim, np.array([200.0]), np.eye(3))
    # 20 N at 4.3175 m/s, and 0.01 N·m at 157 rad/s.
    assert plate.friction_power(rest, 0.01, 0.1) == pytest.approx(86.35 + 1.57)
