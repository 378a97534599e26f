"""The stability of steady sliding. Friction that falls with slip is negative damping."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from models.arrays import Complexes, Floats
from models.shaftline.drive import SLIP, Drive

_FARTHEST = 3.0  # times a mode's frequency; a faster root is the control's, whatever it moves
_ROUND_OFF = 1e-12  # of the highest natural frequency: a slower growth is none


class Root(NamedTuple):
    """A root of the linearised equations.

    Attributes:
        value: The eigenvalue [1/s].
        vector: Its eigenvector.
        mode: The line's mode that it most resembles, from 0. None if the sides move as wholes,
            which is hunting of the speed control.
    """

    value: complex
    vector: Complexes
    mode: int | None


def jacobian(drive: Drive, speed: float, slope: float | None = None) -> Floats:
    """The equations linearised about steady slip, perhaps with another friction slope.

    Args:
        drive: The line with its clutch.
        speed: The reference speed [rad/s].
        slope: A friction slope in place of the curve's own [s/rad].
    """
    plant, clutch = drive.plant(speed), drive.clutch
    slip = drive.slip(speed)
    slope = clutch.friction.slope(slip) if slope is None else slope
    by_state = slope * drive.force(speed) * plant.slips + clutch.friction(slip) * plant.forces
    return np.asarray(plant.matrix + clutch.lever * plant.torques @ by_state)[:SLIP, :SLIP]


def _growth(drive: Drive, matrix: Floats) -> float:
    noise = _ROUND_OFF * drive.line.modes.frequencies.max(initial=1.0)
    return float(np.linalg.eigvals(matrix).real.max() - noise)


def growth(drive: Drive, speed: float, slope: float | None = None) -> float:
    """The largest real part of an eigenvalue [1/s]. If it is positive, sliding is unstable.

    Args:
        drive: The line with its clutch.
        speed: The reference speed [rad/s].
        slope: A friction slope in place of the curve's own [s/rad].
    """
    return _growth(drive, jacobian(drive, speed, slope))


def roots(drive: Drive, speed: float, slope: float | None = None) -> list[Root]:
    """The roots, one of each conjugate pair, the fastest growing first.

    Args:
        drive: The line with its clutch.
        speed: The reference speed [rad/s].
        slope: A friction slope in place of the curve's own [s/rad].
    """
    values, vectors = np.linalg.eig(jacobian(drive, speed, slope))
    count = len(drive.line.modes.frequencies)
    found = []
    for value, vector in zip(values.astype(complex), vectors.T.astype(complex), strict=True):
        if value.imag >= 0:
            energies = np.abs(np.r_[vector, 0][drive.velocities]) ** 2
            energies[:count] += np.abs(vector[:count]) ** 2
            mode = int(energies.argmax())
            resembles = mode < count and value.imag < _FARTHEST * drive.line.modes.frequencies[mode]
            found.append(Root(complex(value), vector, mode if resembles else None))
    return sorted(found, key=lambda root: -root.value.real)


def scan_speeds(drive: Drive, low: float, high: float, count: int = 60) -> Floats:
    """Speeds at which the clutch slides: even steps, and the friction curve's landmarks.

    Args:
        drive: The line with its clutch.
        low: The lowest speed [rad/s].
        high: The highest speed [rad/s].
        count: The number of even steps.
    """
    low = max(low, drive.locking_speed)
    ratio = drive.line.ratios[drive.clutch.start]
    marks = drive.locking_speed + np.array(drive.clutch.friction.landmarks()) / ratio
    return np.unique(np.r_[np.linspace(low, high, count), marks[(marks > low) & (marks < high)]])


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import brentq  # slow to load, and only a clutch needs it

    return float(brentq(function, low, high, xtol=1e-10 * abs(high - low)))


def unstable_ranges(drive: Drive, speeds: Floats, growths: Floats) -> list[tuple[float, float]]:
    """The ranges of speed [rad/s] in which a small disturbance grows, with exact edges.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s].
        growths: The growth rate at each speed [1/s].
    """
    return positive_ranges(lambda speed: growth(drive, speed), speeds, growths)


def positive_ranges(
    function: Callable[[float], float], speeds: Floats, values: Floats
) -> list[tuple[float, float]]:
    """The ranges in which a `function` is positive, from its `values` at ascending `speeds`."""
    steps = np.flatnonzero(np.diff(values > 0))
    edges = [_root(function, speeds[step], speeds[step + 1]) for step in steps]
    if values[0] > 0:
        edges.insert(0, speeds[0])
    if values[-1] > 0:
        edges.append(speeds[-1])
    return [(float(a), float(b)) for a, b in zip(edges[::2], edges[1::2], strict=True)]


def _least_cure(
    drive: Drive, speeds: Floats, matrix: Callable[[float, float], Floats], doses: Floats
) -> float | None:
    """The least dose that makes every speed stable; `doses` ascend from 0, and bracket it."""
    dose = 0.0
    for _ in speeds:  # cure the worst speed, then look again: more is not always better
        growths = [_growth(drive, matrix(speed, dose)) for speed in speeds]
        if max(growths) <= 0:
            return dose
        worst = float(speeds[np.argmax(growths)])

        def remaining(amount: float, speed: float = worst) -> float:
            return _growth(drive, matrix(speed, amount))

        enough = next((d for d in doses if d > dose and remaining(d) < 0), None)
        if enough is None:
            return None
        dose = min(_root(remaining, dose, enough) * (1 + 1e-6), float(enough))
    return None


def curing_slope(drive: Drive, speeds: Floats) -> float | None:
    """The least friction slope [s/rad] that the curve must keep to for all speeds to be stable.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s].
    """
    friction = drive.clutch.friction
    steepest = min(friction.slope(drive.slip(speed)) for speed in speeds)
    scale = abs(steepest) or friction(0.0) / drive.clutch.held_speed

    def matrix(speed: float, dose: float) -> Floats:
        return jacobian(drive, speed, max(friction.slope(drive.slip(speed)), steepest + dose))

    dose = _least_cure(drive, speeds, matrix, scale * 2.0 ** np.arange(-3, 12))
    return None if dose is None else steepest + dose


def straining_shaft(drive: Drive, mode: int) -> int:
    """The place of the shaft that holds most of a mode's strain energy.

    Args:
        drive: The line with its clutch.
        mode: The mode's number, from 0.
    """
    return drive.line.straining_shaft(mode)


def curing_damping(
    drive: Drive, speeds: Floats, mode: int, slope: Callable[[float], float] | None = None
) -> float | None:
    """The least damping [N·m·s/rad] to add across a mode's straining shaft, if any is enough.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s].
        mode: The mode's number, from 0.
        slope: Gives for each speed a friction slope in place of the curve's own [s/rad].
    """
    line, place = drive.line, straining_shaft(drive, mode)
    shaft, first = line.shafts[place], line.first_elements[place]
    twists = line.twists[first : first + shaft.elements] @ line.basis
    damper = shaft.elements * twists.T @ twists
    moving = slice(drive.velocities.start, drive.velocities.start + len(damper))

    def matrix(speed: float, dose: float) -> Floats:
        result = jacobian(drive, speed, slope(speed) if slope else None)
        result[moving, moving] -= dose * damper
        return result

    scale = shaft.stiffness / line.modes.frequencies[mode]
    return _least_cure(drive, speeds, matrix, scale * 2.0 ** np.arange(-10, 8, 0.5))
