"""The steady stretches of a measured record, and the samples that look damaged."""

from collections.abc import Iterator

import numpy as np

from models.arrays import Floats

_LEAST_SPEED = 1e-3  # rad/s; keeps the cycle of an engine at rest finite
_SPIKE = 6.0  # times the 95th percentile; in normal noise that is 12 standard deviations


def smoothed_speeds(speeds: Floats, step: float, strokes: int) -> Floats:
    """Running means [rad/s] over two engine cycles, since a tachometer also sees the vibration.

    Args:
        speeds: The engine's speed at even times [rad/s].
        step: The time between samples [s].
        strokes: 2 or 4.
    """
    from scipy.ndimage import uniform_filter1d  # slow to load, and only records need it

    return uniform_filter1d(speeds, samples_in_two_cycles(speeds, step, strokes))


def samples_in_two_cycles(speeds: Floats, step: float, strokes: int) -> int:
    """How many samples two engine cycles take; the arguments are those of `smoothed_speeds`."""
    samples_per_cycle = strokes * np.pi / max(float(np.median(speeds)), _LEAST_SPEED) / step
    return int(np.clip(2 * samples_per_cycle, 1, len(speeds)))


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


def spike(signal: Floats) -> int | None:
    """The place of a sample that lies far outside the rest of a `signal`, as a dropout does.

    >>> spike(np.r_[np.sin(np.arange(99.0)), -9999]), spike(np.sin(np.arange(99.0)))
    (99, None)
    """
    departures = np.abs(signal - np.median(signal))
    place = int(departures.argmax())
    return place if departures[place] > _SPIKE * np.quantile(departures, 0.95) else None


def largest_swing(signal: Floats, window: int) -> float:
    """Half the largest range of a `signal` within any `window` of so many samples."""
    from scipy.ndimage import maximum_filter1d, minimum_filter1d  # slow to load

    return float((maximum_filter1d(signal, window) - minimum_filter1d(signal, window)).max() / 2)
