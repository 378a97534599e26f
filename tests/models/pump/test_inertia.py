"""The inertia terms, against the velocity profiles from which they follow."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp

from models.pump import inertia


def test_the_centrifugal_pressure_stops_the_radial_flow():
    """Solve μ u″ = dp/dr − ρ v²/r across the film, for the dp/dr that leaves no net flow."""

    def slopes(z, state, gradient):  # with h, μ, ρ, ω and r all 1
        velocity, shear, _flow = state
        return np.array([shear, gradient[0] - z**2, velocity])

    def ends(low, high, _gradient):
        return np.array([low[0], high[0], low[2], high[2]])

    heights = np.linspace(0, 1, 50)
    gradient = solve_bvp(slopes, ends, heights, np.zeros((3, 50)), p=[0.0], tol=1e-8).p[0]
    rise = quad(lambda radius: gradient * 870 * 100**2 * radius, 0.03, 0.05)[0]
    found = inertia.centrifugal_pressure(0.03, 0.05, 100, 870)
    assert found == pytest.approx(rise, rel=1e-6)  # the solver's tolerance, with room


def test_the_inlet_pressure_is_the_kinetic_energy_of_a_parabolic_profile():
    film, flow_per_width = 2e-5, 1e-4

    def velocity(z):
        return 6 * flow_per_width * z * (film - z) / film**3

    energy = quad(lambda z: 870 * velocity(z) ** 3 / 2, 0, film)[0] / flow_per_width
    found = inertia.inlet_pressure(flow_per_width, film, 870)
    assert found == pytest.approx(energy, rel=0.005 / 1.54)  # the constant has three digits
