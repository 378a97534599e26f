"""The pump's closed forms against quadrature, search, statics and beam tables."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from models.pump.machine import Machine
from models.pump.pads import Circle, land_integral
from models.pump.piston import Gap, Piston, Reaction, perturbation, revolution
from models.pump.restrictors import Restrictor, stiffest_ratio
from models.pump.settling import Response, arc, settle
from models.pump.slipper import Slipper
from models.pump.valve_plate import cubed_film, shaft_spring

MACHINE = Machine(6, 0.0085, 0.0225, math.radians(13), 14e6, 157.0, 8e-4, math.radians(10))
SLIPPER = Slipper(MACHINE, Circle(0.0105, 0.008), 0.006, 0.02)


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


@pytest.mark.parametrize("direction", [0.0, 1.0, 2.544, 5.0])
def test_the_seal_integral_takes_the_sine(direction):
    exact = quad(lambda t: (0.915 + 0.3 * math.cos(t - direction)) ** 3, math.pi, math.tau)[0]
    assert cubed_film(0.915, 0.3, direction) == pytest.approx(exact, rel=1e-12)


@pytest.mark.parametrize("power", [2, 3])
def test_the_lands_integrals(power):
    inner = quad(lambda r: math.log(r / 17) / math.log(20 / 17) * r ** (power - 1), 17, 20)[0]
    outer = quad(lambda r: math.log(r / 28) / math.log(25 / 28) * r ** (power - 1), 25, 28)[0]
    assert land_integral((17, 20, 25, 28), power) == pytest.approx(inner + outer, rel=1e-11)


def test_the_shaft_spring_is_that_of_a_clamped_beam():
    a, b, rigidity = 0.04, 0.07, 1500.0
    by_moment = a * b * (a * a - a * b + b * b) / (rigidity * (a + b) ** 3)
    by_force = a * a * b * b * (b - a) / (2 * rigidity * (a + b) ** 3)
    stiffness, neutral = shaft_spring(rigidity, a, b)
    assert stiffness == pytest.approx(1 / by_moment, rel=1e-12)
    assert neutral == pytest.approx(-by_force / by_moment, rel=1e-12)


@pytest.mark.parametrize("ramp", [0.02, 0.17, 1.0])
def test_the_mean_over_a_turn_gives_the_work_of_the_trapezoid(ramp):
    machine = replace(MACHINE, transition_angle=ramp)
    angles, weights = revolution(ramp, 20)
    power = 6 * machine.piston_area * machine.cylinder_pressure(angles) * machine.velocity(angles)
    assert weights.sum() == pytest.approx(1, rel=1e-12)
    exact = machine.ideal_power * math.sin(ramp / 2) / (ramp / 2)
    assert weights @ power == pytest.approx(exact, rel=1e-7)  # Simpson's rule on a short ramp


def test_a_parallel_piston_leaks_and_drags_as_an_eccentric_annulus():
    gap = Gap(0.01, 2e-5, 0.03, 0.03, 1e7, 0.6, 0.6, velocity=2.0)
    assert gap.leakage == pytest.approx(math.pi * 0.02 * 8e-15 * 1e7 * 1.54 / (12 * 0.03 * 0.03))
    assert gap.drag == pytest.approx(0.03 * 2 * math.pi * 0.02 * 0.03 / (2e-5 * 0.8))


def test_contact_forces_satisfy_the_papers_equations():
    piston, film = Piston(MACHINE, 0.046, 0.025, 17e-6, 0.1), Reaction(-300.0, -2.0, 0, 0)
    gap = piston.gap(4.0)
    end, mouth = piston.contact_forces(gap, film)
    cot, arm = 1 / math.tan(MACHINE.swash_angle), 0.1 * 0.0085
    assert end * (0.1 + cot) + mouth * (0.1 - cot) == pytest.approx(
        300 * cot - 14e6 * MACHINE.piston_area
    )
    assert end * (0.046 - arm) + mouth * (gap.length - 0.046 + arm) == pytest.approx(
        2 + 300 * (0.046 - gap.length)
    )


def test_the_forces_grow_without_limit_at_the_locking_friction():
    piston = Piston(replace(MACHINE, swash_angle=0.5), 0.06, 0.012, 17e-6, 0.0)

    def force(share):
        sticky = replace(piston, friction=share * piston.locking_friction)
        gap = replace(sticky.gap(math.pi), velocity=1.0)
        return sticky.contact_forces(gap, Reaction(0, 0, 0, 0))[1]

    assert force(0.9999) > 1000 * force(0) > 0 > force(1.0001)


def test_a_peak_between_the_angles_of_a_turn_is_found():
    piston = Piston(replace(MACHINE, viscosity=0.03), 0.046, 0.0247, 17e-6, 0.01)
    gaps = map(piston.gap, np.radians(np.arange(185, 356)))
    scanned = np.max([piston.contact_forces(gap, perturbation(gap)) for gap in gaps], axis=0)
    coarse = piston.cycle(count=7)
    # A tenth of the default tolerance; the seven angles alone miss the mouth's peak by far more.
    assert [coarse.end_force.max(), coarse.mouth_force.max()] == pytest.approx(scanned, rel=1e-3)
    assert np.all(np.diff(coarse.angles) > 0)


def test_a_free_piston_never_pulls_in_delivery():
    held = Piston(MACHINE, 0.046, 0.0247, 17e-6, 0.01)
    paper, free = held.cycle(), replace(held, free=True).cycle()
    delivery = MACHINE.cylinder_pressure(free.angles) > 7e6
    assert paper.mouth_force[delivery].min() < 0 == free.mouth_force[delivery].min()
    assert free.end_force[delivery].min() > 0
    assert free.friction_power < paper.friction_power


def test_the_slippers_least_losses_are_where_a_scan_finds_them():
    films = np.linspace(0.5e-6, 3e-6, 2501)
    best = films[np.argmin([SLIPPER.film_loss(film) for film in films])]
    assert SLIPPER.best_film == pytest.approx(best, abs=1e-9)  # the scan's step
    ratios = np.linspace(0.05, 0.99, 941)
    slippers = [replace(SLIPPER, pad=Circle(0.0105, ratio * 0.0105)) for ratio in ratios]
    for film in 1.2e-6, 5e-6:  # the second is bound by the need to float
        losses = [s.film_loss(film) if s.balance_ratio >= 1 else math.inf for s in slippers]
        assert SLIPPER.best_pocket_ratio(film) == pytest.approx(ratios[np.argmin(losses)], abs=1e-3)
    assert replace(SLIPPER, pad=Circle(0.008, 0.006)).best_pocket_ratio(1e-6) is None


def rest_on_springs(lift, moment, stiffness=1e8):
    """A face of radius 20 mm on linear springs, which are slack at a parallel film of 10 µm."""
    matrix, slack = np.diag([stiffness, 2e4, 2e4]), np.array([1e-5, 0, 0])

    def respond(position):
        return Response(
            matrix @ (slack - position) + [lift, moment, 0], matrix, np.diag([1, 2e-4, 2e-4])
        )

    return settle(respond, slack, arc(0.02), 1e3, 3e-7)


def test_settling_finds_rest_contact_and_lift():
    rest = rest_on_springs(-500, 2)
    assert rest.state == "floats"
    assert rest.position == pytest.approx([5e-6, 1e-4, 0], abs=1e-12)
    rest = rest_on_springs(-500, 8)
    assert rest.state == "touches"
    # A rigid edge takes the overlap of 3.3 µm over a compliance of 1e-8 + 0.02²/2e4 m/N.
    assert rest.contact.sum() == pytest.approx(110, rel=0.02)  # ours gives a little
    assert rest_on_springs(1e5, 0).state == "lifts off"
    assert rest_on_springs(0, 0, stiffness=-1e8).state == "unstable"
