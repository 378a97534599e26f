"""A straight line in space, such as the axis of a hole or of a rotation."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats
from fem.errors import ModelError

Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Axis:
    """A straight line in space.

    Attributes:
        origin: Any point on it [m].
        direction: A vector along it, of any length.
    """

    origin: Vector
    direction: Vector

    def __post_init__(self) -> None:
        if not 0 < np.linalg.norm(self.direction) < np.inf:
            raise ModelError(f"direction is {self.direction}; give a vector such as (0, 0, 1)")

    @property
    def unit(self) -> Floats:
        """The direction, with a length of 1."""
        return np.asarray(np.divide(self.direction, np.linalg.norm(self.direction)))

    def across(self, vectors: Floats) -> Floats:
        """The part of each of the `vectors` that is at right angles to the axis.

        >>> Axis((0, 0, 0), (0, 0, 2)).across(np.array([1.0, 2, 3]))
        array([1., 2., 0.])
        """
        return np.asarray(vectors - (vectors @ self.unit)[..., None] * self.unit)

    def offsets(self, points: Floats) -> Floats:
        """The shortest vector [m] from the axis to each of the `points` [m]."""
        return self.across(points - self.origin)

    def radial(self, points: Floats) -> Floats:
        """The unit vector that leads away from the axis at each of the `points` [m]."""
        offsets = self.offsets(points)
        return np.asarray(offsets / np.linalg.norm(offsets, axis=-1, keepdims=True))
