"""Rigid motions that the supports of a solid leave free, which is sound if its loads balance.

One pin for each free motion makes the equations regular. The pins carry nothing, because what
little the loads lack of a balance is first spread over the volume, as inertia would spread it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import qr

from fem.arrays import Floats, Indices
from fem.elasticity.equilibrium import motion_in_words
from fem.elasticity.formulations import MOTIONS, Solid
from fem.elasticity.supports import Constraints
from fem.elements import determinant
from fem.errors import ModelError
from fem.mesh import Mesh

# A motion that moves the part by 1 is free if no support sees more of it than this. That is above
# the rounding of a mesh file's coordinates, and below the lever of any real support.
_FREE = 1e-4
# Loads balance if what is left is below the sum of these two allowances.
_ROUNDING = 2e-3  # of the resultants that should cancel: they are typed with three or four digits
_FACETING = 1e-4  # of all nodal forces: a coarse mesh is not quite the true shape
_RANK_TOLERANCE = 1e-3  # for naming the motions


@dataclass(frozen=True, eq=False)
class Pins:
    """A support that holds each of the `nodes` along one of the `axes`, numbered from 0."""

    nodes: Indices
    axes: Indices

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        constraints.fixed[self.nodes, self.axes] = True


class FreeMotions:
    """The rigid motions of a solid `mesh` that its `constraints` do not resist.

    Attributes:
        count: How many independent ones there are, from 0 to 6.
    """

    def __init__(self, mesh: Mesh, constraints: Constraints) -> None:
        if mesh.dimension != 3:
            raise ModelError("a floating body needs a 3D mesh; hold a section against every motion")
        self._mesh = mesh
        corners = mesh.points[mesh.cells[:, :4]]
        volumes = np.abs(determinant(corners[:, 1:] - corners[:, :1]))
        shares = np.bincount(mesh.cells.ravel(), volumes.repeat(mesh.cells.shape[1]))
        self._shares = (shares / shares.sum())[:, None]
        self._arms = mesh.points - (self._shares * mesh.points).sum(axis=0)

        rigid = np.array([Solid().rigid(motion, self._arms) for motion in MOTIONS])
        rigid /= np.abs(rigid).max(axis=(1, 2), keepdims=True)
        seen = np.array([np.append(constraints.blocked(m), constraints.torn(m)) for m in rigid])
        mixtures = np.linalg.eigh(seen @ seen.T)[1].T
        self._mixtures = mixtures[np.abs(mixtures @ seen).max(axis=1, initial=0) < _FREE]
        self._fields = np.tensordot(self._mixtures, rigid, 1)
        self._inertia = np.einsum("mni,kni->mk", self._fields, self._shares * self._fields)
        self.count = len(self._fields)

    def pins(self) -> Pins:
        """Pins, far apart, that stop just these motions."""
        corners = np.unique(self._mesh.cells[:, :4])
        _, order = qr(self._fields[:, corners].reshape(self.count, -1), mode="r", pivoting=True)
        places, axes = np.divmod(order[: self.count], 3)
        return Pins(corners[places], axes)

    def _acceleration(self, forces: Floats) -> Floats:
        """How nodal `forces` [N] would accelerate the part, if its whole mass were 1."""
        works = np.tensordot(self._fields, forces, 2)
        return np.tensordot(np.linalg.solve(self._inertia, works), self._fields, 1)

    def balanced(self, loads: Sequence[Floats]) -> Floats:
        """The sum of `loads`, each as nodal forces [N], with the last of its imbalance removed.

        Raises:
            ModelError: The loads would set the part in motion.
        """
        total = sum(loads, np.zeros_like(self._arms))
        motion = self._acceleration(total)
        left_over = self._shares * motion
        speeds = np.linalg.norm(motion, axis=1)
        allowed = 0.0
        for forces in loads:
            sizes = np.linalg.norm(forces, axis=1)
            mean_speed = sizes @ speeds / (sizes.sum() or 1.0)
            resultant = np.linalg.norm(forces.sum(axis=0)) * mean_speed
            allowed += _ROUNDING * max(float(resultant), abs(float(np.vdot(forces, motion))))
            allowed += _FACETING * sizes @ speeds
        if np.vdot(total, motion) > allowed:
            freedom = (
                f"the part is free to {' and '.join(self._names())}; add a support that stops it"
            )
            if self.count == len(MOTIONS):
                freedom = "nothing holds the part; add a support"
            rest = self._resultant_in_words(left_over)
            raise ModelError(f"{freedom}, or balance the loads, which leave {rest}")
        return np.asarray(total - left_over)

    def relieved(self, forces: Floats) -> Floats:
        """Nodal `forces` [N] of any imbalance, with the inertia that balances them."""
        return forces - self._shares * self._acceleration(forces)

    def removed_from(self, displacement: Floats) -> Floats:
        """A `displacement` [m] without its mean share of the free motions, which means nothing."""
        return displacement - self._acceleration(self._shares * displacement)

    def _names(self) -> list[str]:
        """The free motions in words. One about a slanting axis takes the name of one part of it."""
        ranks = [
            np.linalg.matrix_rank(self._mixtures[:, first:], tol=_RANK_TOLERANCE)
            for first in range(len(MOTIONS))
        ]
        falls = np.diff([*ranks, 0]) < 0
        return [motion_in_words(m) for m, is_free in zip(MOTIONS, falls, strict=True) if is_free]

    def _resultant_in_words(self, forces: Floats) -> str:
        """The sum of nodal `forces` [N], and their moment about the part's centroid."""
        least = _FACETING * np.abs(forces).sum()
        moment = np.cross(self._arms, forces).sum(axis=0)
        parts = []
        for name, vector, unit, noise in (
            ("force", forces.sum(axis=0), "N", least),
            ("moment", moment, "N·m", least * self._mesh.extent),
        ):
            if (shown := np.where(np.abs(vector) > noise, vector, 0)).any():
                parts.append(f"a {name} of ({', '.join(f'{x:.4g}' for x in shown)}) {unit}")
        return " and ".join(parts)
