"""The heat balance of a film, and the viscosity of oils."""

import math

import pytest
from scipy.special import lambertw

from models.pump import heating, oil


def test_throttled_water_warms_by_joules_equivalent():
    """Joule's 772.5 ft of head for 1 °F (recalled) are 4.157 MPa for 1 K."""
    flow = 1e-4
    rise = heating.adiabatic_rise(4.157e6 * flow, flow, 1000, heating.WATER_SPECIFIC_HEAT)
    assert rise == pytest.approx(1, rel=0.01)  # Joule's figure is known to be under 1 % low


def liquid(greatest_rise=200.0):
    return heating.Liquid(lambda rise: math.exp(-0.04 * rise), 1.0, 1.0, 0.0, greatest_rise)


@pytest.mark.parametrize("start", [0.0, 150.0])
@pytest.mark.parametrize("cold_rise", [0.1, 20.0, 5000.0])
def test_a_sheared_film_warms_as_lamberts_function_says(cold_rise, start):
    """With μ = exp(−β ϑ) and ϑ = a μ, the rise is W(a β)/β."""
    _, rise = heating.balance(liquid(), lambda mu: (mu, heating.Heat(cold_rise * mu, 1, 0)), start)
    assert rise == pytest.approx(lambertw(0.04 * cold_rise).real / 0.04, rel=1e-7)


def test_the_coolest_of_two_balances_is_found():
    def rubs_when_hot(mu):
        return mu, heating.Heat(100 * mu if mu > 0.1 else 1e4, 1, 0)

    assert heating.balance(liquid(), rubs_when_hot)[1] == pytest.approx(lambertw(4).real / 0.04)


def test_a_film_with_no_balance_has_the_viscosity_of_the_limit():
    found, rise = heating.balance(liquid(50.0), lambda mu: (mu, heating.Heat(300, 1, 0)))
    assert found == pytest.approx(math.exp(-2))
    assert rise == 300


def test_the_search_ends_where_the_losses_jump():
    found, _ = heating.balance(liquid(), lambda mu: (mu, heating.Heat(90 if mu > 0.5 else 1, 1, 0)))
    assert found == pytest.approx(0.5)


@pytest.mark.parametrize(("celsius", "chart"), [(20, 134), (60, 20.6), (80, 11.1)])
def test_an_oil_of_grade_46_meets_the_usual_chart(celsius, chart):
    """The chart's figures in mm²/s are recalled; oils of one grade differ by some 5 %."""
    assert 1e6 * oil.kinematic_viscosity(46, 273.15 + celsius) == pytest.approx(chart, rel=0.05)
