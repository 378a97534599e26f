"""Stability and stick-slip against closed forms, and against SciPy on equations written by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import iv

from models.shaftline import cycles, margins, stability
from models.shaftline.drive import Clutch, Drive
from models.shaftline.friction import Exponential, Measured
from models.shaftline.line import Gear, Inertia, Shaft, assemble
from models.shaftline.stickslip import Simulation

HUB, SPRING, DAMPER, TORQUE, HELD = 2.5, 3600.0, 10.0, 1200.0, 120.0
FRICTION, LEVER, GAIN, RESET, LAG = Exponential(0.11, 0.08, 3.0), 2.0, 900.0, 1.0, 0.05
HEAVY = 1e9  # makes an inertia turn steadily, to a few parts in 1e8


def drive(generator=HEAVY, ratio=1.0, damping=DAMPER, loss=0.0, gain=GAIN):
    """A hub on a spring from a steady engine, scaled so that `ratio` changes nothing."""
    sizes = {"engine": HEAVY, "wheel": 0, "hub": HUB, "generator": generator}
    line = assemble(
        [Inertia(*pair) for pair in sizes.items()],
        [Shaft("spring", "engine", "wheel", SPRING * ratio**2, damping * ratio**2, loss)],
        [Gear("wheel", "hub", ratio)],
        clutch=("hub", "generator"),
    )
    control = HELD, TORQUE * HELD, gain, RESET, LAG
    clutch = Clutch("hub", "generator", FRICTION, LEVER, "generator", *control)
    return Drive(line, clutch, 0 * line.mass, 1.0)


def thresholds(machine, ratio=1.0):
    speeds = stability.scan_speeds(machine, 0, 160 / ratio)
    growths = np.array([stability.growth(machine, speed) for speed in speeds])
    return speeds, stability.unstable_ranges(machine, speeds, growths)


@pytest.mark.parametrize("ratio", [1.0, 3.0])
@pytest.mark.parametrize("hysteretic", [False, True])
def test_one_inertia_threshold(ratio, hysteretic):
    # c + T μ'/μ = 0, solved for the slip. A loss factor η is the damping η k/ω.
    slip = 3.0 * math.log(0.03 * (TORQUE / (3.0 * DAMPER) - 1) / 0.08)
    loss = {"damping": 0, "loss": DAMPER / math.sqrt(SPRING * HUB)} if hysteretic else {}
    machine = drive(generator=1e7, ratio=ratio, gain=1e6, **loss)
    ((low, high),) = thresholds(machine, ratio)[1]
    # The generator's own freedom, which the closed form lacks, is of the order 1e-4.
    assert (low * ratio - HELD, high * ratio - HELD) == pytest.approx((0, slip), rel=1e-3, abs=1e-9)


def test_one_inertia_cures():
    machine = drive(generator=1e7, gain=1e6)
    speeds = thresholds(machine)[0]
    needed = TORQUE * 0.03 / 3.0 / 0.11 - DAMPER  # at no slip, where the curve is steepest
    assert stability.curing_damping(machine, speeds, 0) == pytest.approx(needed, rel=1e-3)
    # The slope that the damper can bear is least where μ is, among the speeds that it binds.
    slip = brentq(lambda s: TORQUE * FRICTION.slope(s) / FRICTION(s) + DAMPER, 0, 30)
    bearable = -DAMPER * FRICTION(slip) / TORQUE
    # μ changes by 0.7 % from one scanned speed to the next.
    assert stability.curing_slope(machine, speeds) == pytest.approx(bearable, rel=0.007)


def test_one_inertia_margin():
    machine = drive(generator=1e7, gain=1e6)
    margin = margins.least_margin(machine, thresholds(machine)[0])
    negative = TORQUE * 0.03 / 3.0 / 0.11  # −T μ'/μ at no slip, where the curve is steepest
    assert margin.damping == pytest.approx(negative)
    assert margin.factor == pytest.approx(DAMPER / negative, rel=1e-3)  # as for the threshold


@pytest.mark.parametrize("swing", [0.1, 4.0, 12.0])
def test_the_harmonic_balance_of_an_exponential_is_a_bessel_function(swing):
    exact = -2 * 0.03 * math.exp(-12.0 / 3.0) * iv(1, swing / 3.0) / swing
    assert margins.balanced_slope(FRICTION, 12.0, swing) == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_a_simulated_cycle_dies_beyond_the_range_of_the_harmonic_balance(seed):
    random = np.random.default_rng(seed)
    machine = drive(generator=random.uniform(20, 300), damping=random.uniform(3, 20))
    curve = Exponential(random.uniform(0.1, 0.15), 0.08, random.uniform(1, 5))
    machine = replace(machine, clutch=replace(machine.clutch, friction=curve))
    ((_, end),) = margins.vibrating_ranges(machine, stability.scan_speeds(machine, HELD, 260))
    speeds = HELD + (end - HELD) * np.array([0.7, 1.05])
    run = cycles.Run(machine, cycles.pace(machine, speeds))
    inside = run.settle(speeds[0], None)
    assert 0 < inside.torques[0] < margins.estimated_torques(machine, speeds[0])[0]
    assert run.settle(speeds[1], inside).torques[0] == 0


def by_hand(_, state, slip, generator, stuck):
    """The hub's twist and speed, the generator's speed, the integral term and the force."""
    twist, hub, rotor, integral, force = state
    spring = -SPRING * twist - DAMPER * hub
    if stuck:
        torque = (generator * spring + HUB * TORQUE) / (HUB + generator)
    else:
        torque = LEVER * force * FRICTION(slip + hub - rotor)
    rates = [hub, (spring - torque) / HUB, (torque - TORQUE) / generator, -GAIN * rotor / RESET]
    return np.array([*rates, (integral - GAIN * rotor - force) / LAG, torque])


def steady_by_hand(slip):
    force = TORQUE / (LEVER * FRICTION(slip))
    return np.array([-TORQUE / SPRING, 0, 0, force, force])


@pytest.mark.parametrize("slip", [1.0, 6.0, 12.0])
def test_eigenvalues_with_the_control(slip):
    steady, sizes = steady_by_hand(slip), np.diag([1e-6, 1e-4, 1e-4, 1e-2, 1e-2])
    columns = [
        (by_hand(0, steady + d, slip, 20, False) - by_hand(0, steady - d, slip, 20, False))[:5]
        / (2 * d.sum())
        for d in sizes
    ]
    found = np.array([root.value for root in stability.roots(drive(20, 3.0), (HELD + slip) / 3)])
    for value in np.linalg.eigvals(np.transpose(columns)):
        assert np.abs(found - complex(value.real, abs(value.imag))).min() < 1e-5  # differences


@pytest.mark.parametrize("slip", [5.0, 7.0, 15.0])
def test_simulated_growth_equals_the_eigenvalue(slip):
    machine, speed, step = drive(20), HELD + slip, 2e-4
    root = max(stability.roots(machine, speed), key=lambda root: root.value.imag)
    start = machine.steady(speed) + 1e-5 * np.r_[root.vector, 0].real
    states = Simulation(machine.plant(speed), step, start).advance(
        5000, cycles.steady_inputs(machine, speed)
    )
    # A growing sinusoid obeys x[n+1] = 2 r cos(θ) x[n] − r² x[n−1].
    samples = machine.shaft_torques(states)[::100, 0]
    fit = np.linalg.lstsq(np.transpose([samples[1:-1], samples[:-2]]), samples[2:])[0]
    value = np.log(max(np.roots([1, *-fit]), key=np.imag)) / (100 * step)
    # The rule's error is (ω Δt)²/12 = 5e-6 of ω, which is 2e-4 /s.
    assert value == pytest.approx(root.value, abs=1e-3)
    assert abs(root.value.real) > 0.1


@pytest.mark.parametrize("slip", [2.0, 9.0])
def test_limit_cycle_against_an_event_driven_solver(slip):
    def sticks(_, state, *args):
        return slip + state[1] - state[2]

    def breaks(time, state, *args):
        return LEVER * state[4] * FRICTION(0) - by_hand(time, state, *args)[5]

    for event in sticks, breaks:
        event.terminal, event.direction = True, -1
    state, time, stuck, late = steady_by_hand(slip) - [0, slip, 0, 0, 0], 0.0, True, []
    while time < 12:
        part = solve_ivp(
            lambda *args: by_hand(*args)[:5],
            (time, 12),
            state,
            "DOP853",
            events=breaks if stuck else sticks,
            args=(slip, 20, stuck),
            rtol=1e-9,
            atol=1e-9,
            max_step=0.004,
            dense_output=True,
        )
        if time > 10:
            late += list([SPRING, DAMPER] @ part.sol(np.linspace(time, part.t[-1], 500))[:2])
        state, time, stuck = part.y[:, -1] + [0, 1e-8 * stuck, 0, 0, 0], part.t[-1], not stuck

    machine = drive(20)
    timing = cycles.pace(machine, np.array([HELD + slip]))
    cycle = cycles.Run(machine, timing).settle(HELD + slip, None)
    assert (cycle.sticks, cycle.settled) == (True, True)
    # 0.2 % for settling, and as much for 80 steps to a period.
    assert cycle.torques[0] == pytest.approx(np.ptp(late) / 2, rel=0.004)


def test_a_stuck_clutch_has_no_slip_at_all():
    machine, speed = drive(20), HELD + 2
    plant = machine.plant(speed)
    start = machine.steady(speed) + 0.1 * np.eye(7)[1]
    slips = Simulation(plant, 1e-3, start).advance(3000, cycles.steady_inputs(machine, speed))
    slips = slips @ plant.slips[0]
    assert np.mean(np.abs(slips) < 1e-12) > 0.2
    assert slips.min() > -1e-12


def test_a_weak_control_hunts():
    root = stability.roots(drive(20, damping=200, gain=50), HELD + 2)[0]
    assert (root.value.real > 0, root.mode) == (True, None)


def test_a_table_does_not_overshoot():
    curve = Measured([0, 1, 2, 10], [0.3, 0.1, 0.1, 0.12])
    assert min(map(curve, np.linspace(0, 10, 500))) == pytest.approx(0.1)


def test_a_table_is_level_beyond_its_end():
    curve = Measured([0, 1, 2], [0.3, 0.2, 0.1])
    assert (curve(0.5), curve.slope(0.5)) == pytest.approx((0.25, -0.1))
    assert (curve(5), curve.slope(5)) == (0.1, 0)
