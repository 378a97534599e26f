"""From records of preload against cycles to the critical slip, and on to the law of kw."""

from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.fasteners.loosening import Law

WINDOW = 500, 1000
"""The cycles over which the paper takes the rate of loosening."""

_LEAST_SPAN = 0.8  # the share of the window that a record must cover
_LEAST_SLOPE_RATIO = 3  # two lines whose slopes differ less are scatter about one line


def loosening_rate(cycles: Floats, preloads: Floats) -> float:
    """The loss of preload [N per cycle], from a straight line through the readings in `WINDOW`.

    Args:
        cycles: The number of cycles at each reading.
        preloads: The preload at each reading [N].

    Raises:
        ValueError: If the readings do not cover the window.

    >>> round(loosening_rate(np.array([0.0, 500, 1000]), np.array([9e3, 8e3, 7.5e3])), 9)
    1.0
    """
    inside = (cycles >= WINDOW[0]) & (cycles <= WINDOW[1])
    if not inside.any() or np.ptp(cycles[inside]) < _LEAST_SPAN * (WINDOW[1] - WINDOW[0]):
        raise ValueError(f"its readings do not span cycles {WINDOW[0]} to {WINDOW[1]}")
    return -float(np.polyfit(cycles[inside], preloads[inside], 1)[0])


class Knee(NamedTuple):
    """The bend in the rate of loosening against the slip.

    Attributes:
        slip: The critical slip [m], at which the two lines meet.
        low: Slope and intercept of the line through the smaller slips.
        high: Slope and intercept of the line through the larger slips.
    """

    slip: float
    low: Floats
    high: Floats


def knee(slips: Floats, rates: Floats) -> Knee:
    """Fit two straight lines to tests at one preload, and find where they meet.

    Args:
        slips: The slip of each test [m].
        rates: Its rate of loosening [N per cycle].

    Raises:
        ValueError: If there are too few slips, or the rates show no bend among them.
    """
    levels = np.unique(slips)
    found = []
    if len(levels) < 4:
        raise ValueError("two lines need records at four slips or more")
    for last in levels[1:-2]:
        parts = slips <= last, slips > last
        low, high = (np.polyfit(slips[part], rates[part], 1) for part in parts)
        misfit = np.where(parts[0], np.polyval(low, slips), np.polyval(high, slips)) - rates
        if high[0] > _LEAST_SLOPE_RATIO * abs(low[0]):
            meeting = float((low[1] - high[1]) / (high[0] - low[0]))
            found.append((float(misfit @ misfit), Knee(meeting, low, high)))
    best = min(found, key=lambda entry: entry[0], default=(0, None))[1]
    if best is None or not levels[0] < best.slip < levels[-1]:
        raise ValueError("the rates show no knee; test at two slips on each side of it")
    return best


def fit_law(preloads: Floats, compliances: Floats) -> Law:
    """The law of the head's compliance that has the least squared relative error.

    Args:
        preloads: The tested preloads [N].
        compliances: The head's compliance kw at each [1/(N·m)].

    >>> [round(v, 6) for v in fit_law(np.array([1.0, 2, 4, 5]), np.array([3.0, 1.5, 1, 1]))]
    [1.0, 3.0]
    """
    order = np.argsort(preloads)
    force, logs = preloads[order], np.log(compliances[order])
    transitions = [0.0, *force[1:]]
    for split in range(1, len(force)):  # the best one for each way to split the points
        best = np.exp(np.mean(logs[:split] + np.log(force[:split])) - logs[split:].mean())
        transitions.append(float(np.clip(best, force[split - 1], force[split])))
    levels = [logs - np.log(Law(1.0, transition)(force)) for transition in transitions]
    chosen = int(np.argmin([level.var().round(14) for level in levels]))
    return Law(float(np.exp(levels[chosen].mean())), float(transitions[chosen]))
