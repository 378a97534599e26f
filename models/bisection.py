"""Bisection for cheap functions. It saves the half second that scipy.optimize takes to load."""

from collections.abc import Callable


def threshold(holds: Callable[[float], bool], low: float, high: float) -> float:
    """Find, to the last digit, the least number at which a condition holds.

    Args:
        holds: The condition, which is false below some number and true from there on.
        low: The lower end of the search.
        high: The upper end.

    Returns:
        That number; `low` if the condition holds there already, and `high` if it never does.

    >>> round(threshold(lambda x: x * x > 2, 0.0, 2.0), 12)
    1.414213562373
    >>> threshold(lambda x: x > 0, 1.0, 2.0), threshold(lambda x: x > 5, 1.0, 2.0)
    (1.0, 2.0)
    """
    if holds(low):
        return low
    while low < (middle := (low + high) / 2) < high:
        if holds(middle):
            high = middle
        else:
            low = middle
    return high
