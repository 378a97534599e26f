"""Vibratory torques over speed, from any of the analyses, and ranges of speed."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from models.arrays import Floats

Range = tuple[float, float]
"""The lowest and the highest speed [rad/s]."""


class Cause(Enum):
    """Which analysis gave a torque."""

    FORCED = auto()
    SIMULATED = auto()
    """The simulated self-excited torque, plus the forced one."""
    ESTIMATED = auto()
    """The estimate of the self-excited torque that needs no simulation, plus the forced one."""


class Loading(NamedTuple):
    """Vibratory `torques` [N·m] by speed and shaft, at ascending `speeds` [rad/s]."""

    speeds: Floats
    torques: Floats
    cause: Cause = Cause.FORCED


def merged(ranges: Iterable[Range]) -> list[Range]:
    """The same speeds as in `ranges`, ascending and with no overlap.

    >>> merged([(5, 6), (1, 3), (2, 4)])
    [(1, 4), (5, 6)]
    """
    joined: list[Range] = []
    for start, end in sorted(ranges):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(end, joined[-1][1])
        else:
            joined.append((start, end))
    return joined


def gaps(ranges: Iterable[Range], low: float, high: float) -> list[Range]:
    """The speeds from `low` to `high` that lie in none of the `ranges`.

    >>> gaps([(0, 2), (5, 6)], 1, 9)
    [(2, 5), (6, 9)]
    """
    edges = [low, *(edge for pair in merged(ranges) for edge in pair), high]
    pairs = zip(edges[::2], edges[1::2], strict=True)
    clipped = [(max(start, low), min(end, high)) for start, end in pairs]
    return [(start, end) for start, end in clipped if start < end]
