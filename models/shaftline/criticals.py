"""The speeds at which an order meets a natural frequency, and their margins."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Critical(NamedTuple):
    """A resonance.

    Attributes:
        speed: The reference speed at which it occurs [rad/s].
        mode: The mode, from 0.
        order: Cycles in one turn of the reference.
        margin: Its distance from the running range, as `margin` gives it.
    """

    speed: float
    mode: int
    order: float
    margin: float


def margin(speed: float, low: float, high: float) -> float:
    """How far a `speed` lies outside the range from `low` to `high`, over the nearer end.

    It is 0 inside the range.

    >>> margin(60.0, 80.0, 100.0), margin(90.0, 80.0, 100.0), margin(150.0, 80.0, 100.0)
    (0.25, 0.0, 0.5)
    """
    if speed < low:
        return 1 - speed / low
    return max(speed / high - 1, 0.0)


def criticals(
    frequencies: Iterable[float], orders: Sequence[float], low: float, high: float
) -> list[Critical]:
    """Every meeting of an order and a mode, by ascending speed.

    Args:
        frequencies: The modes' angular frequencies [rad/s].
        orders: Cycles in one turn of the reference, each above 0.
        low: The lowest running speed [rad/s].
        high: The highest running speed [rad/s].
    """
    return sorted(
        Critical(frequency / order, mode, order, margin(frequency / order, low, high))
        for mode, frequency in enumerate(frequencies)
        for order in orders
    )
