"""Names for the array types that the package passes around."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]

Field = float | Sequence[float] | Callable[[Floats], ArrayLike]
"""A constant, or a function of positions [m] given as an array with one row for each point."""


def evaluate(field: Field, points: Floats, *shape: int) -> Floats:
    """Values of `field` at `points` [m]. Each has the `shape`, such as 3 for a vector."""
    flat = points.reshape(-1, points.shape[-1])
    values = np.asarray(field(flat) if callable(field) else field, dtype=float)
    return np.broadcast_to(values, (len(flat), *shape)).reshape(*points.shape[:-1], *shape)
