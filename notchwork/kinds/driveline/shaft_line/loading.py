"""Vibratory torques over speed, from any of the analyses, and ranges of speed."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline.response import Response

Range = tuple[float, float]
"""The lowest and the highest speed [rad/s]."""


class Cause(Enum):
    """Which analysis gave a torque."""

    FORCED = auto()
    MISFIRING = auto()
    """The forced torque with the worst cylinder misfiring."""
    SIMULATED = auto()
    """The simulated self-excited torque, plus the forced one."""
    ESTIMATED = auto()
    """The estimate of the self-excited torque that needs no simulation, plus the forced one."""


class Loading(NamedTuple):
    """Vibratory `torques` [N·m] by speed and shaft, at ascending `speeds` [rad/s].

    A forced one has the `response` from which it comes.
    """

    speeds: Floats
    torques: Floats
    cause: Cause = Cause.FORCED
    response: Response | None = None

    @classmethod
    def of(cls, response: Response, cause: Cause = Cause.FORCED) -> "Loading":
        """The loading by a forced `response`, for some `cause`."""
        return cls(response.speeds, response.torques, cause, response)

    @property
    def losses(self) -> Floats:
        """The heat by speed and shaft [W]. That of a self-excited vibration is not known."""
        return self.response.losses if self.response else np.zeros_like(self.torques)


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
