"""Supports and symmetries, and the constraints on the unknowns that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import sparse

from fem.arrays import Field, Floats, Mask, evaluate
from fem.elasticity.formulations import Axisymmetric, Formulation
from fem.errors import ModelError
from fem.mesh import Mesh

_SAME_PLACE = 1e-7  # of the mesh's extent: above CAD round-off, below any element
_TIE_TOLERANCE = 10 * _SAME_PLACE  # of the largest displacement
_RADIAL, _AXIAL, _HOOP = range(3)


class Constraints:
    """The `supports` of a problem on one `mesh`, in a `formulation`.

    Each array has a row for each node and a column for each displacement component. A component
    is either fixed, or obeys `u = sign * u.flat[leader]`.

    Attributes:
        fixed: Which components are prescribed.
        prescribed: Their displacements [m], and zero for the others.
        leader: The flat index of the component to which each is tied; its own, if it has no tie.
        sign: -1 where a tie reverses the displacement, and otherwise 1.
    """

    def __init__(self, mesh: Mesh, formulation: Formulation, supports: Sequence["Support"]) -> None:
        shape = len(mesh.points), formulation.components
        self.fixed = np.zeros(shape, dtype=bool)
        self.prescribed = np.zeros(shape)
        self.leader = np.arange(self.fixed.size).reshape(shape)
        self.sign = np.ones(shape)
        if isinstance(formulation, Axisymmetric):
            self._close_axis(mesh, formulation.harmonic)
        for support in supports:
            support.constrain(mesh, self)
        # Holding either of two tied components holds both.
        held = self.fixed & self.followers
        self.prescribed.flat[self.leader[held]] = (self.sign * self.prescribed)[held]
        self.fixed.flat[self.leader[held]] = True
        self.fixed = self.fixed.ravel()[self.leader]
        self.prescribed = self.sign * self.prescribed.ravel()[self.leader]

    @property
    def followers(self) -> Mask:
        """Which components are tied to another."""
        return np.asarray(self.leader != np.arange(self.leader.size).reshape(self.leader.shape))

    @property
    def held(self) -> Mask:
        """The nodes on which a support or a tie acts."""
        held = self.fixed | self.followers
        held.flat[self.leader[held]] = True
        return np.asarray(held.any(axis=1))

    def gather(self, forces: Floats) -> Floats:
        """Sum nodal `forces` [N] onto their leaders, and leave out the fixed components."""
        shares = forces * self.sign * ~self.fixed
        return np.asarray(np.bincount(self.leader.ravel(), shares.ravel()), dtype=float)

    def expansion(self) -> sparse.csr_array:
        """The square matrix T with `u = T @ unknowns + prescribed`; unused columns are empty."""
        free = np.flatnonzero(~self.fixed)
        entries = self.sign.ravel()[free], (free, self.leader.ravel()[free])
        return sparse.csr_array(entries, shape=(self.fixed.size, self.fixed.size))

    def keeps_ties(self, field: Floats) -> bool:
        """Whether a `field` of nodal displacements obeys the ties."""
        mismatch = np.abs(field - self.sign * field.ravel()[self.leader]).max()
        return bool(mismatch <= _TIE_TOLERANCE * np.abs(field).max())

    def _close_axis(self, mesh: Mesh, harmonic: int) -> None:
        """Hold the nodes on the axis of revolution, so that the body stays whole there."""
        radius = mesh.points[:, 0] / mesh.extent
        if radius.min() < -_SAME_PLACE:
            raise ModelError("an axisymmetric mesh must lie at x ≥ 0; y is its axis")
        axis = radius < _SAME_PLACE
        if harmonic:
            self.fixed[axis, _AXIAL] = True
            self.leader[axis, _HOOP] = self.leader[axis, _RADIAL]
            self.sign[axis, _HOOP] = -1
        else:
            self.fixed[axis, _RADIAL] = True
            self.fixed[axis, _HOOP] = True


class Support(Protocol):
    """Anything that constrains displacements."""

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        """Add this support on a `mesh` to its `constraints`."""
        ...


@dataclass(frozen=True)
class Fixed:
    """Holds a region at rest, or at a given displacement.

    Attributes:
        region: The name of the points, edges, faces or cells to hold.
        axes: The directions to hold, such as "x" or "xz"; by default, all.
        displacement: A vector [m], or a function that gives one for each row of positions [m].
            Only its components along `axes` are used.
    """

    region: str
    axes: str | None = None
    displacement: Field = 0.0

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        known = "xyz"[: constraints.fixed.shape[1]]
        axes = known if self.axes is None else self.axes
        if not axes or set(axes) - set(known):
            raise ModelError(f"axes is {axes!r} on {self.region!r}; use letters from {known!r}")
        nodes = mesh.nodes(self.region)
        values = evaluate(self.displacement, mesh.points[nodes], len(known))
        if not np.isfinite(values).all():
            raise ModelError(f"the displacement of {self.region!r} is not a finite number")
        for axis in map(known.index, axes):
            constraints.fixed[nodes, axis] = True
            constraints.prescribed[nodes, axis] = values[:, axis]


@dataclass(frozen=True)
class Symmetry:
    """A mirror plane of both the part and its loads.

    Attributes:
        face: The name of a flat face that is normal to x, y or z.
    """

    face: str

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        nodes = mesh.nodes(self.face)
        flat = np.ptp(mesh.points[nodes], axis=0) < _SAME_PLACE * mesh.extent
        if flat.sum() != 1:
            raise ModelError(f"symmetry face {self.face!r} is not a plane normal to x, y or z")
        constraints.fixed[nodes, flat.argmax()] = True


@dataclass(frozen=True)
class HalfTurn:
    """The cut through a solid which, with its loads, repeats after half a turn about z.

    Give only the loads on the meshed half.

    Attributes:
        face: The name of the cut. Half a turn must map its mesh onto itself.
    """

    face: str

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        from scipy.spatial import KDTree  # slow to load, and sections do without

        if mesh.dimension != 3:
            raise ModelError("a half-turn symmetry needs a 3D mesh")
        turn = np.array([-1, -1, 1])
        nodes = mesh.nodes(self.face)
        gaps, nearest = KDTree(mesh.points[nodes]).query(mesh.points[nodes] * turn)
        if np.max(gaps) > _SAME_PLACE * mesh.extent:
            raise ModelError(f"the mesh of {self.face!r} does not repeat after half a turn about z")
        partners = nodes[nearest]
        later = nodes > partners
        constraints.leader[nodes[later]] = constraints.leader[partners[later]]
        constraints.sign[nodes[later]] = turn
        constraints.fixed[nodes[nodes == partners], :2] = True
