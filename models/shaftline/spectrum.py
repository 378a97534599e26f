"""The sinusoids in a record, and whether they follow an order of the engine's speed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.arrays import Floats

_LEAKAGE = 0.03  # of the largest component; the first side lobe of Hann's window is 0.027
_NOISE = 6.0  # times the median amplitude; a line of white noise exceeds that once in 7e10
_PADDING = 8


class Component(NamedTuple):
    """One sinusoid of a signal.

    Attributes:
        frequency: The component's frequency [Hz].
        amplitude: In the signal's unit.
    """

    frequency: float
    amplitude: float


def components(signal: Floats, step: float) -> list[Component]:
    """The peaks that stand clear of leakage and noise, the largest first.

    Args:
        signal: Evenly spaced samples.
        step: The time between them [s].

    >>> time = np.arange(2000) * 0.005
    >>> [round(x, 2) for x in components(7 + 3 * np.sin(2 * np.pi * 5.75 * time), 0.005)[0]]
    [5.75, 3.0]
    """
    count = len(signal)
    places, window = np.arange(count), np.hanning(count)
    trend = np.polynomial.Polynomial.fit(places, signal, 1, w=np.sqrt(window))(places)
    size = 2 * np.abs(np.fft.rfft((signal - trend) * window, _PADDING * count)) / window.sum()
    peaks = 1 + np.flatnonzero((size[1:-1] > size[:-2]) & (size[1:-1] >= size[2:]))
    peaks = peaks[peaks > 2.5 * _PADDING]  # slower ones cannot be told from drift
    floor = max(_NOISE * np.median(size), 1e-9 * np.abs(signal).max())
    peaks = peaks[size[peaks] > max(floor, _LEAKAGE * size[peaks].max(initial=0))]
    before, top, after = size[peaks - 1], size[peaks], size[peaks + 1]
    shift = (before - after) / (2 * (before - 2 * top + after))  # of the parabola's crest
    frequencies = (peaks + shift) / (_PADDING * count * step)
    amplitudes = top - (before - after) * shift / 4
    found = map(Component, frequencies.tolist(), amplitudes.tolist())
    return sorted(found, key=lambda component: -component.amplitude)


def follows(
    frequency: float, fundamentals: Sequence[float], duration: float, tolerance: float
) -> bool:
    """Whether a frequency is a multiple of one of these, as far as a record can tell.

    That is within a quarter of the record's resolution, and the speed's relative `tolerance`.

    Args:
        frequency: The component's frequency [Hz].
        fundamentals: The frequencies of the known sources [Hz].
        duration: The record's length [s].
        tolerance: The relative uncertainty of the speed.

    >>> follows(5.75, [170 / 60], 20.0, 0.005), follows(5.67, [170 / 60], 20.0, 0.005)
    (False, True)
    """
    slack = 0.25 / duration + tolerance * frequency
    return any(abs(frequency - max(round(frequency / f), 1) * f) <= slack for f in fundamentals)
