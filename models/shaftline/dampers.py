"""The best damping of a viscous damper: a ring that oil alone couples to the line."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline.line import Line

_USEFUL_RATIO = 0.05  # of inertias; a lighter ring leaves a magnifier of over 41
_TRIALS = 3.0 ** np.arange(-3, 4)  # times the tuned damping
_LEAST_GAIN = 1.02  # a shallower minimum is no optimum
_UNEVEN = 100  # of neighbouring steps; beyond that lies a jump, as where a clutch sticks
_TOLERANCE = 1e-3  # of the damping


class Tuning(NamedTuple):
    """A damper's best `damping` [N·m·s/rad] for one `mode` (from 0), were that the only one."""

    mode: int
    damping: float


def tuned_damping(ring_inertia: float, inertia_ratio: float, frequency: float) -> float:
    """The damping [N·m·s/rad] that makes the resonance of one mode least.

    c = 2 J ω/√(2 (1 + μ)(2 + μ)). The peak is then 1 + 2/μ times the static twist.

    Args:
        ring_inertia: J [kg·m²].
        inertia_ratio: μ, the ring's inertia over the mode's, referred to the damper's hub.
        frequency: ω, of the mode without the ring [rad/s].

    >>> round(tuned_damping(0.25, 0.25, 100.0), 2)
    21.08
    """
    return 2 * ring_inertia * frequency / math.sqrt(2 * (1 + inertia_ratio) * (2 + inertia_ratio))


def tuning(line: Line, place: int) -> Tuning | None:
    """Tune the damper at a `place` among a `line`'s shafts to the lowest mode that it can damp.

    None if springs join its ends too, or if it moves in no mode.
    """
    twist = line.twists[line.first_elements[place]]
    # Without the ring the rest turns as a whole too, so the two inertias act in series.
    mobility = float(np.sum((twist @ line.rigid_shapes) ** 2))
    shares = (twist @ line.modes.shapes) ** 2
    if not shares.any() or mobility <= 1e-12 * shares.max():
        return None
    ratios = shares / mobility
    mode = int(np.argmax(ratios >= min(_USEFUL_RATIO, ratios.max())))
    frequency = float(line.modes.frequencies[mode])
    return Tuning(mode, tuned_damping(1 / mobility, float(ratios[mode]), frequency))


def with_damping(line: Line, place: int, damping: float) -> Line:
    """A `line` whose shaft at a `place` has another `damping` [N·m·s/rad]."""
    shafts = list(line.shafts)
    shafts[place] = shafts[place]._replace(damping=damping)
    return replace(line, shafts=tuple(shafts))


def crest(speeds: Floats, values: Floats) -> float:
    """The highest of `values` by ascending `speeds` and shaft, read between the speeds too.

    The least peak is a flat minimum, which the spacing of the speeds would otherwise shift.

    >>> round(crest(np.array([0.0, 1.0, 2.0]), np.array([[0.0], [2.0], [2.0]])), 9)
    2.25
    """
    row, column = divmod(int(values.argmax()), values.shape[1])
    if not 0 < row < len(speeds) - 1:
        return float(values[row, column])
    before, after = np.diff(speeds[row - 1 : row + 2])
    rise, fall = np.diff(values[row - 1 : row + 2, column]) / [before, after]
    curvature = (fall - rise) / (before + after)
    is_even = max(before, after) < _UNEVEN * min(before, after)
    gain = -((rise + curvature * before) ** 2) / (4 * curvature) if curvature and is_even else 0.0
    return float(values[row, column] + gain)


def least_harmful(harm: Callable[[float], float], start: float) -> float | None:
    """The damping [N·m·s/rad] at which `harm` is least, within 27 times `start` either way.

    None if `harm` has no clear minimum in that range.
    """
    from scipy.optimize import minimize_scalar  # slow to load, and only a damper needs it

    trials = start * _TRIALS
    harms = [harm(damping) for damping in trials.tolist()]
    best = int(np.argmin(harms))
    if min(harms[0], harms[-1]) <= _LEAST_GAIN * harms[best]:
        return None
    found = minimize_scalar(
        lambda logarithm: harm(math.exp(logarithm)),
        bounds=(math.log(trials[best - 1]), math.log(trials[best + 1])),
        options={"xatol": _TOLERANCE},
    )
    return math.exp(found.x) if found.fun < harms[best] else float(trials[best])
