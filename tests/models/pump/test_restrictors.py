"""Restrictors and fed pads, against flow laws, search and a textbook."""

import math
from dataclasses import replace

import pytest
from pumps import SLIPPER
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from models.pump.fed_pad import support
from models.pump.pads import Circle, land_integral
from models.pump.restrictors import Restrictor, stiffest_ratio


@pytest.mark.parametrize("style", ["capillary", "orifice"])
def test_the_stiffest_ratio_is_where_a_search_finds_it(style):
    bore = Restrictor(style, 3e-4, 0.1, 0.6, 1e-3, 1e3)

    def ratio(film):
        return bore.pocket_pressure(1e7, SLIPPER.pad.outflow(1e-6 * film, 1e-3)) / 1e7

    film = minimize_scalar(lambda h: ratio(h + 1e-3) - ratio(h - 1e-3), bounds=(1, 20)).x
    assert stiffest_ratio(bore.exponent) == pytest.approx(ratio(film), abs=1e-5)  # the search's


def test_restrictors_follow_poiseuille_and_torricelli():
    # 1 bar over 100 mm of a 1 mm bore at 0.1 Pa·s; and a jet of √(2 × 1e5 / 800) = 15.81 m/s.
    capillary = Restrictor("capillary", 1e-3, 0.1, 0.6, 0.1, 800)
    assert capillary.flow(1e5) == pytest.approx(2.454e-7, rel=1e-3)
    orifice = replace(capillary, style="orifice")
    assert orifice.flow(1e5) == pytest.approx(0.6 * 0.7854e-6 * 15.81, rel=1e-3)
    for bore in capillary, orifice:
        assert bore.sized(1e-6, 2e5).flow(2e5) == pytest.approx(1e-6, rel=1e-12)


@pytest.mark.parametrize("power", [2, 3])
def test_the_lands_integrals(power):
    inner = quad(lambda r: math.log(r / 17) / math.log(20 / 17) * r ** (power - 1), 17, 20)[0]
    outer = quad(lambda r: math.log(r / 28) / math.log(25 / 28) * r ** (power - 1), 25, 28)[0]
    assert land_integral((17, 20, 25, 28), power) == pytest.approx(inner + outer, rel=1e-11)


def test_a_pad_whose_capillary_halves_the_pressure_has_the_textbook_stiffness():
    """The textbook pad passes 4.0e-6 m³/s under 60 kN, at 12.72 MPa; k = 3 W (1 − β)/h."""
    capillary = Restrictor("capillary", 1e-3, 0.1, 0.6, 0.08, 870).sized(4.0e-6, 12.72e6)
    found = support(Circle(0.05, 0.0285), capillary, 2 * 12.72e6, 30e-6)
    digits = 0.05 / 4.0  # of the printed flow
    assert found.pressure_ratio == pytest.approx(0.5, rel=digits)
    assert found.load == pytest.approx(60e3, rel=digits)
    assert found.stiffness == pytest.approx(3e9, rel=digits)
