"""How the stresses of force, moment and torque add up in a notch.

Each load is given by a *size*: the equivalent stress, or the share of the strength, that it causes
alone at its own peak. The loads' signs, their phases and the moment's direction are taken at their
worst.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from models.notches.pilkey import Loading

Floats = NDArray[np.float64]
Sizes = Mapping[Loading, float]

# Of the moment, round the axis. Steps of 5° miss a maximum by at most 1 − cos 2.5° = 0.1 %.
_DIRECTIONS = np.radians(np.arange(0.0, 360.0, 5.0))
# von Mises' stress is √(s · _VON_MISES · s), for s in the order xx, yy, zz, xy, yz, xz.
_VON_MISES = np.diag([1.5, 1.5, 1.5, 3.0, 3.0, 3.0])
_VON_MISES[:3, :3] -= 0.5


class Combination(Protocol):
    """A rule by which loads add up."""

    def at_each_point(self, sizes: Sizes) -> Floats:
        """The size of all loads together, from the `sizes` of each. A missing load is zero."""
        ...


@dataclass(frozen=True)
class AtOnePoint:
    """The rule of the handbooks, which puts all peaks at one point.

    s² = n² + s_torsion² + 2 ρ n s_torsion, with n = s_tension + k s_bending.

    Attributes:
        overlap: ρ. It is 0 where torsion causes pure shear, as in a round notch. It would be 1 if
            all loads caused the same state of stress.
        direction_factor: k, by which a moment in the worst direction exceeds one in the plane for
            which Kt is given. It is 1 in a round notch.

    >>> AtOnePoint().at_each_point({"bending": 3.0, "torsion": 4.0})
    array([5.])
    """

    overlap: float = 0.0
    direction_factor: float = 1.0

    def at_each_point(self, sizes: Sizes) -> Floats:
        normal = sizes.get("tension", 0.0) + self.direction_factor * sizes.get("bending", 0.0)
        shear = sizes.get("torsion", 0.0)
        return np.sqrt([normal**2 + shear**2 + 2 * self.overlap * normal * shear])


class OnTensors:
    """Adds the stress tensors of the loads at each point of a notch, by von Mises' criterion.

    Each argument has a row of stresses (xx, yy, zz, xy, yz, xz) for each point, to any scale.

    Args:
        tension: Under an axial force.
        bending: Under a moment in one plane.
        bending_across: Under the same moment, turned by 90° about the axis.
        torsion: Under a torque.
    """

    def __init__(
        self, tension: Floats, bending: Floats, bending_across: Floats, torsion: Floats
    ) -> None:
        tensors = np.stack([tension, bending, bending_across, torsion], axis=1)
        self._products = (tensors @ _VON_MISES @ tensors.swapaxes(1, 2)).reshape(-1, 16)
        # Each load's own peak; that of bending is in its first plane, as Kt is.
        self._peaks = np.sqrt(self._products[:, [0, 5, 15]].max(axis=0)).tolist()

    def at_each_point(self, sizes: Sizes) -> Floats:
        loads: tuple[Loading, ...] = "tension", "bending", "torsion"
        scales = [
            sizes.get(load, 0.0) / peak for load, peak in zip(loads, self._peaks, strict=True)
        ]
        return self._von_mises(*scales)

    def at_one_point(self) -> AtOnePoint:
        """The mildest simple rule that covers this notch, for mixes of loads from 1:10 to 10:1."""
        turning = float(self.at_each_point({"bending": 1.0}).max())
        overlaps = []
        normal_loads: dict[Loading, float] = {"tension": 1.0, "bending": turning}
        for load, excess in normal_loads.items():
            for size in 0.1, 0.3, 1.0, 3.0, 10.0:
                both = self.at_each_point({load: size / excess, "torsion": 1.0}).max()
                overlaps.append(float(both**2 - size**2 - 1) / (2 * size))
        return AtOnePoint(max(overlaps), turning)

    def _von_mises(self, tension: float, bending: float, torsion: float) -> Floats:
        """At each point, for these factors on the tensors, with the worst signs and direction."""
        mixes = np.array(
            [
                (tension, bending * np.cos(angle), bending * np.sin(angle), sign * torsion)
                for angle in (_DIRECTIONS if bending else [0.0])
                for sign in (1, -1)
            ]
        )
        pairs = (mixes[:, :, None] * mixes[:, None, :]).reshape(-1, 16)
        return np.asarray(np.sqrt((self._products @ pairs.T).max(axis=1).clip(min=0)))
