"""A search for cheap functions, which spares the half second that scipy.optimize takes to load."""

from collections.abc import Callable


def threshold(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The least number in a range from which a condition holds, or `high` if it never does.

    >>> round(threshold(lambda x: x * x > 2, 0.0, 2.0), 12)
    1.414213562373
    >>> threshold(lambda x: x > 0, 1.0, 2.0), threshold(lambda x: x > 5, 1.0, 2.0)
    (1.0, 2.0)
    """
    if holds(low):
        return low
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
