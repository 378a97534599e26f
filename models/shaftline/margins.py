"""How far a sliding clutch is from self-excited vibration, small or large, without a simulation.

A vibration that swings the slip widely feels more of the friction curve than its local slope.
Harmonic balance replaces the curve by the straight line that does the same work in a cycle.
"""

import math
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import stability
from models.shaftline.drive import Drive
from models.shaftline.friction import Friction

_SWINGS = np.arange(1, 13) / 12  # amplitudes of the slip, as shares of the steady slip
_SINES = np.cos((np.arange(16) + 0.5) * np.pi / 16).tolist()  # at even times in half a cycle
_LARGEST_FACTOR = 1024.0  # a higher margin is reported as this
_BISECTIONS = 24
_CONTROL_STEPS = 2, 5, 10, 20, 50, 100, 1000  # factors by which a setting is changed on trial
_LEAST_SWING = 1e-6  # rad/s; below it the balance is lost in round-off


class Margin(NamedTuple):
    """Where a clutch is closest to self-excited vibration.

    Attributes:
        speed: The reference speed [rad/s].
        damping: The negative damping that the friction puts across the clutch there [N·m·s/rad].
        factor: How many times that the line can bear. It is below 1 if the line vibrates, 0 if
            it does so even with level friction, and infinite if the friction nowhere falls.
    """

    speed: float
    damping: float
    factor: float


def balanced_slope(friction: Friction, slip: float, swing: float) -> float:
    """The slope [s/rad] of the straight line that does the same work as the curve in a cycle.

    Args:
        friction: The curve.
        slip: The mean slip [rad/s].
        swing: The amplitude of the slip [rad/s], above 0 and at most `slip`.
    """
    coefficients = [friction(slip + swing * sine) for sine in _SINES]
    pairs = zip(coefficients, _SINES, strict=True)
    slope = 2 * fmean([(each - coefficients[0]) * sine for each, sine in pairs]) / swing
    # The control holds the mean torque. The pressing force is taken to rise, but never to fall.
    return slope * max(1.0, friction(slip) / fmean(coefficients))


def worst_slope(drive: Drive, speed: float) -> float:
    """The lowest slope [s/rad] that a `drive`'s friction shows to any swing at a `speed`."""
    friction, slip = drive.clutch.friction, drive.slip(speed)
    swings = (slip * _SWINGS).tolist() if slip > _LEAST_SWING else ()
    return min([friction.slope(slip), *(balanced_slope(friction, slip, s) for s in swings)])


def factored_slope(drive: Drive, speed: float, factor: float = 1.0) -> float:
    """`worst_slope` [s/rad], made steeper by a safety `factor` if it falls."""
    slope = worst_slope(drive, speed)
    return min(slope, factor * slope)


def least_margin(drive: Drive, speeds: Floats) -> Margin:
    """The least margin of a `drive` among these reference `speeds` [rad/s]."""
    from scipy.optimize import minimize_scalar  # slow to load, and only a clutch needs it

    factors = np.full(len(speeds), math.inf)
    for place, speed in enumerate(speeds.tolist()):
        factors[place] = _factor(drive, speed, below=float(factors.min()))
    place = int(factors.argmin())
    speed, factor = float(speeds[place]), float(factors[place])
    if 0 < factor < _LARGEST_FACTOR and 0 < place < len(speeds) - 1:
        between = minimize_scalar(
            lambda at: min(_factor(drive, float(at), below=math.inf), _LARGEST_FACTOR),
            bounds=(speeds[place - 1], speeds[place + 1]),
            options={"maxiter": 8},
        )
        factor, speed = min((factor, speed), (float(between.fun), float(between.x)))
    falling = max(-worst_slope(drive, speed), 0.0)
    return Margin(speed, falling * drive.clutch.lever * drive.force(speed), factor)


def _factor(drive: Drive, speed: float, below: float) -> float:
    """The margin at one speed; infinite where it is not `below` the least so far."""
    slope = worst_slope(drive, speed)
    if slope >= 0:
        return 0.0 if stability.growth(drive, speed, slope) > 0 else math.inf

    def grows(factor: float) -> bool:
        return stability.growth(drive, speed, factor * slope) > 0

    low, high = 0.0, min(below, 1.0)
    while not grows(high):
        if high >= min(below, _LARGEST_FACTOR):
            return _LARGEST_FACTOR if math.isinf(below) else math.inf
        low, high = high, min(2 * high, below)
    if not low and grows(0.0):
        return 0.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (low, middle) if grows(middle) else (middle, high)
    return low


def steadying_control(drive: Drive, speeds: Floats) -> tuple[str, float] | None:
    """One change of the control that stops a vibration for which the friction is not to blame.

    Args:
        drive: The line with its clutch.
        speeds: The reference speeds that must be stable with level friction [rad/s].

    Returns:
        The name of a field of `Clutch`, and its new value in SI units. None if no change helps.
    """
    for step in _CONTROL_STEPS:
        for name, factor in ("integral_time", step), ("gain", 1 / step), ("lag", 1 / step):
            value = factor * getattr(drive.clutch, name)
            changed = replace(drive, clutch=replace(drive.clutch, **{name: value}))
            if all(stability.growth(changed, speed, 0.0) < 0 for speed in speeds.tolist()):
                return name, value
    return None


def vibrating_ranges(
    drive: Drive, speeds: Floats, factor: float = 1.0
) -> list[tuple[float, float]]:
    """The ranges of speed [rad/s] in which some vibration, small or large, excites itself.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s], between which the edges are sought.
        factor: A safety factor on the friction's fall.
    """

    def growth(speed: float) -> float:
        return stability.growth(drive, speed, factored_slope(drive, speed, factor))

    return stability.positive_ranges(growth, speeds, np.array([growth(speed) for speed in speeds]))


def estimated_torques(drive: Drive, speed: float, factor: float = 1.0) -> Floats:
    """An estimate of each shaft's self-excited torque [N·m]; zeros if nothing grows.

    A growing mode swings until the plates stick, so that the slip's amplitude equals the steady
    slip. The largest change of the friction torque is added to that mode's torque. At a small slip
    the control can join in, and the true torque can then be several times higher.

    Args:
        drive: The line with its clutch.
        speed: The reference speed [rad/s].
        factor: A safety factor on the friction's fall.
    """
    line, clutch, slip = drive.line, drive.clutch, drive.slip(speed)
    slope = factored_slope(drive, speed, factor)
    if stability.growth(drive, speed, slope) <= 0:
        return np.zeros(len(line.shafts))
    count = len(line.modes.frequencies)
    shares = np.abs(drive.plant(speed).slips[0, count : 2 * count])
    modes = {root.mode for root in stability.roots(drive, speed, slope) if root.value.real > 0}
    if None in modes:  # friction so steep that the root resembles no mode, or hunting
        modes.add(int((shares / line.modes.frequencies).argmax()))
    torques = np.zeros(len(line.twists))
    for mode in modes:
        if mode is not None and shares[mode] > 0:
            states = np.zeros((2, 2 * count))
            states[0, mode] = states[1, count + mode] = slip / shares[mode]
            elastic, viscous = drive.shaft_torques(states)
            torques = np.maximum(torques, np.hypot(elastic, viscous))
    coefficients = [clutch.friction(point) for point in (0.0, slip, *clutch.friction.landmarks())]
    change = np.ptp(coefficients) * clutch.lever * drive.force(speed)
    gearing = np.array([line.ratios[clutch.start] / line.ratios[s.start] for s in line.shafts])
    return np.asarray(np.maximum.reduceat(torques, line.first_elements) + change * gearing)
