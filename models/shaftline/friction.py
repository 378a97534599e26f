"""The friction coefficient against the slip speed [rad/s], which is 0 or more."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np


class Friction(Protocol):
    """A curve. It takes plain floats, since a simulation calls it at every step."""

    def __call__(self, slip: float) -> float: ...

    def slope(self, slip: float) -> float:
        """The derivative [s/rad] at a `slip` [rad/s]."""
        ...

    def landmarks(self) -> Sequence[float]:
        """Slips between which the slope changes little."""
        ...


@dataclass(frozen=True)
class Exponential:
    """μ = sliding + (static − sliding) exp(−slip/decay) + viscous · slip.

    Attributes:
        static: μ at no slip.
        sliding: μ at high slip, without the viscous part.
        decay: The slip at which the excess of static has fallen to 1/e [rad/s].
        viscous: The viscous slope [s/rad].

    >>> Exponential(0.5, 0.25, 2.0).slope(0.0)
    -0.125
    """

    static: float
    sliding: float
    decay: float
    viscous: float = 0.0

    def __call__(self, slip: float) -> float:
        excess = (self.static - self.sliding) * math.exp(-slip / self.decay)
        return self.sliding + excess + self.viscous * slip

    def slope(self, slip: float) -> float:
        excess = (self.static - self.sliding) * math.exp(-slip / self.decay)
        return self.viscous - excess / self.decay

    def landmarks(self) -> Sequence[float]:
        return [self.decay * step / 2 for step in range(12)]


class Measured:
    """`coefficients` at ascending `slips` [rad/s] from 0, joined by monotone cubics.

    The curve is level beyond the last slip.
    """

    def __init__(self, slips: Sequence[float], coefficients: Sequence[float]) -> None:
        from scipy.interpolate import CubicHermiteSpline, CubicSpline

        self.slips = [float(slip) for slip in slips]
        # Stability follows the slope, which a spline gives better than PCHIP does. Hyman's
        # limits then keep it from overshooting between the rows.
        secants = np.diff(coefficients) / np.diff(slips)
        sides = 3 * np.array([np.r_[secants[0], secants], np.r_[secants, secants[-1]]])
        limits = np.minimum(sides.max(axis=0), 0), np.maximum(sides.min(axis=0), 0)
        slopes = np.clip(CubicSpline(slips, coefficients)(slips, 1), *limits)
        cubics = CubicHermiteSpline(slips, coefficients, slopes).c.T.tolist()
        self._cubics: list[list[float]] = [*cubics, [0.0, 0.0, 0.0, float(coefficients[-1])]]

    def __call__(self, slip: float) -> float:
        place = bisect_right(self.slips, slip) - 1
        (a, b, c, d), x = self._cubics[place], slip - self.slips[place]
        return ((a * x + b) * x + c) * x + d

    def slope(self, slip: float) -> float:
        place = bisect_right(self.slips, slip) - 1
        (a, b, c, _), x = self._cubics[place], slip - self.slips[place]
        return (3 * a * x + 2 * b) * x + c

    def landmarks(self) -> Sequence[float]:
        pairs = zip(self.slips, self.slips[1:], strict=False)
        return [low + (high - low) * quarter / 4 for low, high in pairs for quarter in range(4)]
