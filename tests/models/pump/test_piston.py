"""The piston's closed forms, against exact solutions, statics and scans."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pumps import MACHINE

from models.pump.piston import Gap, Piston, Reaction, perturbation, revolution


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


@pytest.mark.parametrize("motor", [False, True])
def test_the_work_at_the_swash_plate_is_that_of_pressure_and_friction(motor):
    """The thrust follows from the balance of side forces, which the losses do not use."""
    machine = replace(MACHINE, motor=motor, viscosity=1e-9)
    piston = Piston(machine, 0.046, 0.012, 17e-6, 0.1)  # short, so that both contacts push
    for angle in 3.5, 4.7, 5.9:
        gap = piston.gap(angle)
        film = perturbation(gap)
        end, mouth = piston.contact_forces(gap, film)
        thrust = (mouth - end - film.force) / math.tan(machine.swash_angle)
        assert min(end, mouth) > 0
        assert (thrust < gap.pressure * machine.piston_area) == motor
        assert piston.torque(angle) * machine.speed == pytest.approx(-thrust * gap.velocity)
