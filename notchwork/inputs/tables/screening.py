"""Finds the samples of a measured series that the instrument got wrong."""

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats

Mask = NDArray[np.bool_]

LONGEST_GLITCH = 5
"""The most samples in a row that count as an isolated outlier."""

# What loggers write for a dropout or an overload: all nines, or the end of an integer's range.
_NINES = [(10**whole - 10.0**-decimals) for whole in range(2, 11) for decimals in range(5)]
_CODES = np.array([*_NINES, 32767, 32768, 65535, 1e6, 8388607, 8388608, 2147483647, 2147483648])
_ABSURD = 1e30  # such as SCPI's 9.9e37
_BLOCK = 64  # samples over which the usual step is judged
_JUMP = 10  # times the usual step
_LEAST_JUMP = 0.01  # of the signal's size, since less does no harm
_LEAST_JUMP_IF_CONSTANT = 0.05  # a set value such as a speed flickers in its last digit
_LEAST_JUMP_AT_AN_END = 0.3  # where no neighbour beyond shows that the signal comes back
_MOST_OUTLIERS = 0.01  # if a greater share of a signal jumps, then that is how it runs
_FEW_OUTLIERS = 3
_CLIPPED_SHARE = 0.02
_FINE_RESOLUTION = 50  # distinct values; a coarser signal has flat tops anyway


def overload_codes(numbers: Floats, *, is_typed: bool) -> Mask:
    """Which of the `numbers`, in the file's own unit, are codes for a lost or overloaded sample.

    A reading such as 9999 counts only if it lies well outside the range of the other samples.
    In a curve that `is_typed` by hand, a round number such as 1e6 is no code.
    """
    sizes = np.abs(numbers)
    absurd: Mask = sizes >= _ABSURD
    suspects = np.zeros(len(numbers), dtype=bool)
    known = np.array(_NINES) if is_typed else _CODES
    for code in known[np.nanmax(sizes, initial=0) * (1 + 1e-12) >= known]:
        suspects |= np.abs(sizes - code) < 1e-12 * code
    sound = numbers[~suspects & ~absurd & np.isfinite(numbers)]
    if not suspects.any() or not sound.size:
        return absurd
    margin = max(np.ptp(sound), np.abs(sound).max()) / 2
    is_far = (numbers < sound.min() - margin) | (numbers > sound.max() + margin)
    codes: Mask = absurd | (suspects & is_far)
    return codes


def outliers(values: Floats) -> Mask:
    """Which of the finite `values` jump far away from their neighbours, and back again.

    A run of exact zeros counts whatever its length, as that is how many loggers fill a gap.
    """
    found = np.zeros(len(values), dtype=bool)
    if len(values) <= LONGEST_GLITCH:
        return found
    steps = np.diff(values)
    size = float(np.quantile(np.abs(values[:: 1 + len(values) // 10_000]), 0.75))
    usual = _usual_steps(np.abs(steps))
    least = size * np.where(usual > 0, _LEAST_JUMP, _LEAST_JUMP_IF_CONSTANT)
    jumps = np.flatnonzero(np.abs(steps) > np.maximum(_JUMP * usual, least))
    limit = max(_FEW_OUTLIERS, _MOST_OUTLIERS * len(values))
    if len(jumps) > 2 * limit:
        return found
    non_zero = np.flatnonzero(values) if len(jumps) else jumps
    for jump in jumps:
        if found[jump]:
            continue
        before, height = values[jump], abs(steps[jump])
        after = values[jump + 1 : jump + 2 + LONGEST_GLITCH]
        back = np.flatnonzero(np.abs(after - before) < height / 2)
        if back.size:
            found[jump + 1 : jump + 1 + back[0]] = True
        elif (
            values[jump + 1] == 0
            and (later := non_zero[np.searchsorted(non_zero, jump + 1) :]).size
        ):
            if abs(values[later[0]] - before) < height / 2:
                found[jump + 1 : later[0]] = True
        elif height > _LEAST_JUMP_AT_AN_END * size and jump in (0, len(steps) - 1):
            found[0 if jump == 0 else -1] = True
    return found


def _usual_steps(steps: Floats) -> Floats:
    """For each step, the upper quartile of those in its block or in a neighbouring one."""
    if len(steps) < 2 * _BLOCK:
        return np.full(len(steps), np.quantile(steps, 0.75))
    count = -(-len(steps) // _BLOCK)
    blocks = np.pad(steps, (0, count * _BLOCK - len(steps)), mode="reflect").reshape(count, _BLOCK)
    quartiles = np.pad(np.quantile(blocks, 0.75, axis=1), 1, mode="edge")
    highest = np.maximum.reduce([quartiles[:-2], quartiles[1:-1], quartiles[2:]])
    return np.repeat(highest, _BLOCK)[: len(steps)]


def clipped(values: Floats) -> Mask:
    """Which of the `values` of a vibration lie flat at its top or bottom, as out of range."""
    found = np.zeros(len(values), dtype=bool)
    for end in (values.min(), values.max()) if len(values) else ():
        at_end = values == end
        is_flat = (at_end[:-1] & at_end[1:]).any()
        visits = np.count_nonzero(at_end[1:] & ~at_end[:-1])
        if is_flat and visits >= _FEW_OUTLIERS and at_end.mean() > _CLIPPED_SHARE:
            found |= at_end
    if found.any() and len(np.unique(values)) < _FINE_RESOLUTION:
        found[:] = False
    return found
