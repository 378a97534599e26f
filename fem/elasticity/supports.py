"""Supports and symmetries, and the constraints on the unknowns that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse

from fem.arrays import Field, Floats, Indices, Mask, evaluate
from fem.elasticity.axes import Axis
from fem.elasticity.formulations import Axisymmetric, Formulation
from fem.errors import ModelError
from fem.mesh import Mesh

_SAME_PLACE = 1e-7  # of the mesh's extent: above CAD round-off, below any element
_TIE_TOLERANCE = 10 * _SAME_PLACE  # of the largest displacement
_RADIAL, _AXIAL, _HOOP = range(3)
_SAME_DIRECTION = 1e-4  # 1 - cos 0.8°; faces that meet at less hold a node along one direction
_OFF_SHAPE = 1e-3  # of a face's size: above the rounding in a mesh file, below any real curve
_OFF_CYLINDER = 0.02  # of its radius, for the corners of its facets


class SpringBlocks(NamedTuple):
    """A stiffness [N/m] as 3×3 `blocks`, each between a node of `rows` and one of `columns`."""

    rows: Indices
    columns: Indices
    blocks: Floats


class Constraints:
    """The `supports` of a problem on one `mesh`, in a `formulation`.

    Each array has a row for each node and a column for each displacement component. A component
    is either fixed, or obeys `u = sign * u.flat[leader]`. A node that is held along a direction
    other than x, y or z is "slanted", and has neither fixed nor tied components.

    Attributes:
        fixed: Which components are prescribed.
        prescribed: Their displacements [m], and zero for the others.
        leader: The flat index of the component to which each is tied; its own, if it has no tie.
        sign: -1 where a tie reverses the displacement, and otherwise 1.
        slanted: The numbers of the slanted nodes.
        frames: For each of them a 3×3 matrix, whose rows are the unit vectors along which it is
            free, and zeros.
        springs: The stiffness of the elastic supports.
        yielding: What each elastic support would hold if it were rigid.
    """

    def __init__(self, mesh: Mesh, formulation: Formulation, supports: Sequence["Support"]) -> None:
        shape = len(mesh.points), formulation.components
        self.fixed = np.zeros(shape, dtype=bool)
        self.prescribed = np.zeros(shape)
        self.leader = np.arange(self.fixed.size).reshape(shape)
        self.sign = np.ones(shape)
        self.slanted: Indices = np.arange(0)
        self.frames = np.zeros((0, 3, 3))
        self.springs: list[SpringBlocks] = []
        self.yielding: list[Constraints] = []
        self._directions: list[tuple[Indices, Floats]] = []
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
        if self._directions:
            self._find_frames()

    def hold_along(self, nodes: Indices, directions: Floats) -> None:
        """Hold each of the `nodes` at rest along its own unit vector in `directions`."""
        is_axis = np.abs(directions) > _SAME_PLACE
        if (is_axis.sum(axis=1) == 1).all():
            self.fixed[nodes, is_axis.argmax(axis=1)] = True
        else:
            self._directions.append((nodes, directions))

    def _find_frames(self) -> None:
        """Join all that holds each node which `hold_along` left, and find how it can still move."""
        listed, directions = (np.concatenate(part) for part in zip(*self._directions, strict=True))
        nodes, place = np.unique(listed, return_inverse=True)
        is_tied = np.bincount(self.leader.ravel())[self.leader[nodes]] > 1
        if is_tied.any() or self.prescribed[nodes].any():
            raise ModelError(
                "a frictionless support on a cylinder or a slanting plane cannot touch a "
                "half-turn symmetry or a prescribed displacement"
            )
        holding = self.fixed[nodes, :, None] * np.eye(3)
        np.add.at(holding, place, directions[:, :, None] * directions[:, None, :])
        strengths, vectors = np.linalg.eigh(holding)
        is_free = strengths < _SAME_DIRECTION
        can_move = np.asarray(is_free.any(axis=1))
        self.fixed[nodes] = ~can_move[:, None]
        self.slanted = nodes[can_move]
        self.frames = (vectors.swapaxes(1, 2) * is_free[..., None])[can_move]

    @property
    def followers(self) -> Mask:
        """Which components are tied to another."""
        return np.asarray(self.leader != np.arange(self.leader.size).reshape(self.leader.shape))

    @property
    def held(self) -> Mask:
        """The nodes on which a support or a tie acts."""
        held = self.fixed | self.followers
        held.flat[self.leader[held]] = True
        held[self.slanted] = True
        return np.asarray(held.any(axis=1))

    def held_part(self, vectors: Floats) -> Floats:
        """The part of each nodal vector in `vectors` that lies along the node's held directions."""
        part = vectors * self.fixed
        if len(self.slanted):
            own = vectors[self.slanted]
            part[self.slanted] = own - np.einsum("nki,nkj,nj->ni", self.frames, self.frames, own)
        return np.asarray(part)

    def blocked(self, field: Floats) -> Floats:
        """A flat list of how far a `field` of nodal displacements moves against the supports."""
        own = [field[self.fixed], self.held_part(field)[self.slanted].ravel()]
        return np.concatenate([*own, *(springs.blocked(field) for springs in self.yielding)])

    def torn(self, field: Floats) -> Floats:
        """A flat list of how far a `field` of nodal displacements breaks each tie."""
        return np.asarray((field - self.sign * field.ravel()[self.leader])[self.followers])

    def spring_forces(self, displacement: Floats) -> Floats:
        """The nodal forces [N] of the elastic supports on the body, at a `displacement` [m]."""
        forces = np.zeros_like(displacement)
        for rows, columns, blocks in self.springs:
            np.subtract.at(forces, rows, np.einsum("nij,nj->ni", blocks, displacement[columns]))
        return forces

    def gather(self, forces: Floats) -> Floats:
        """Sum nodal `forces` [N] onto their leaders, and leave out the held directions."""
        shares = (forces - self.held_part(forces)) * self.sign
        return np.asarray(np.bincount(self.leader.ravel(), shares.ravel()), dtype=float)

    def expansion(self) -> sparse.csr_array:
        """The square matrix T with `u = T @ unknowns + prescribed`; unused columns are empty."""
        if len(self.slanted) or self.springs:
            raise ModelError("a contact model takes only rigid supports along x, y and z")
        free = np.flatnonzero(~self.fixed)
        entries = self.sign.ravel()[free], (free, self.leader.ravel()[free])
        return sparse.csr_array(entries, shape=(self.fixed.size, self.fixed.size))

    def keeps_ties(self, field: Floats) -> bool:
        """Whether a `field` of nodal displacements obeys the ties."""
        mismatch = np.abs(self.torn(field)).max(initial=0)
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
class Frictionless:
    """Holds a plane or a cylinder of a solid along its normal only, in pull as well as in push.

    A cylinder can still turn and slide. Its normals are the true ones, since those of its facets
    would lock it against turning.

    Attributes:
        face: The name of the face.
        axis: The cylinder's axis; None for a plane, which may lie at any angle.
    """

    face: str
    axis: Axis | None = None

    def normals(self, mesh: Mesh, points: Floats) -> Floats:
        """The true unit normals, of either sign, at `points` [m] on this face of a `mesh`."""
        if mesh.dimension != 3:
            raise ModelError("a frictionless support needs a 3D mesh; use Symmetry on a section")
        facets = mesh.boundary[mesh.face(self.face)]
        if self.axis:
            radii = np.linalg.norm(self.axis.offsets(mesh.points[facets[:, :3]]), axis=-1)
            if not np.ptp(radii) < _OFF_CYLINDER * radii.max():
                raise ModelError(f"face {self.face} is no cylinder about the axis that is given")
            return self.axis.radial(points)
        on_face = mesh.points[np.unique(facets)]
        _, spreads, directions = np.linalg.svd(on_face - on_face.mean(axis=0), full_matrices=False)
        if spreads[2] > _OFF_SHAPE * spreads[0]:
            raise ModelError(f"face {self.face} is no plane; for a cylinder, give its axis")
        return np.broadcast_to(directions[2], points.shape)

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        nodes = mesh.nodes(self.face)
        constraints.hold_along(nodes, self.normals(mesh, mesh.points[nodes]))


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
