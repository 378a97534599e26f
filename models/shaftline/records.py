"""Finds the stretches of a measured record in which the engine's speed is steady."""

from collections.abc import Iterator

import numpy as np

from models.arrays import Floats

_LEAST_SPEED = 1e-3  # rad/s; keeps the cycle of an engine at rest finite


def smoothed_speeds(speeds: Floats, step: float, strokes: int) -> Floats:
    """Running means [rad/s] over two engine cycles, since a tachometer also sees the vibration.

    Args:
        speeds: The engine's speed at even times [rad/s].
        step: The time between samples [s].
        strokes: 2 or 4.
    """
    from scipy.ndimage import uniform_filter1d  # slow to load, and only records need it

    samples_per_cycle = strokes * np.pi / max(float(np.median(speeds)), _LEAST_SPEED) / step
    return uniform_filter1d(speeds, int(np.clip(2 * samples_per_cycle, 1, len(speeds))))


def steady_stretches(speeds: Floats, drift: float) -> Iterator[slice]:
    """Cut a series of `speeds` into stretches that stay within the share `drift` of their middle.

    >>> list(steady_stretches(np.array([100, 101, 110, 111, 109.0]), 0.01))
    [slice(0, 2, None), slice(2, 5, None)]
    """
    start = 0
    low, high = np.inf, 0.0
    for place, speed in enumerate(speeds.tolist()):
        low, high = min(low, speed), max(high, speed)
        if high - low > drift * (high + low):
            yield slice(start, place)
            start = place
            low = high = speed
    yield slice(start, len(speeds))
