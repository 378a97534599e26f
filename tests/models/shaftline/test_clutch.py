"""The clutch's closed forms against the numbers of Hidaka et al. (1989), and against integrals."""

import math

import pytest
from scipy.integrate import quad

from models.shaftline import clutch


def test_the_closing_pressure_is_where_the_papers_forces_reach_zero():
    # It prints 0.90 kN at 196.1 kPa and 5.70 kN at 588.4 kPa, each to 0.01 kN, or 0.8 kPa.
    printed = 196.1e3 - 0.90 * (588.4e3 - 196.1e3) / (5.70 - 0.90)
    springs = clutch.return_spring_force(8, 8517.1, 0.022)
    assert clutch.closing_pressure(122.5e-4, springs) == pytest.approx(printed, abs=800)


@pytest.mark.parametrize(("distribution", "power"), [("uniform-wear", -1), ("uniform-pressure", 0)])
def test_the_peak_pressure_belongs_to_a_distribution_that_carries_the_force(distribution, power):
    peak = clutch.peak_pressure(5000.0, 0.08, 0.11, distribution)
    force, _ = quad(lambda r: peak * (r / 0.08) ** power * 2 * math.pi * r, 0.08, 0.11)
    assert force == pytest.approx(5000)
