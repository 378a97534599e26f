"""Conjugate gradients for a solid, preconditioned through the linear elements of the same mesh."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices
from fem.elasticity import solid_assembly
from fem.elasticity.formulations import Formulation
from fem.elasticity.materials import Material
from fem.elasticity.supports import Constraints
from fem.elasticity.zones import Zone
from fem.linear.blocks import BLOCK_DIAGONAL, Blocks, UnitMatrix
from fem.linear.iteration import iterate, thread_pools
from fem.linear.multigrid import Correction
from fem.mesh import Mesh

_TOLERANCE = 1e-8  # of the residual, relative to the load


def _weighting(parents: Indices, weights: Floats, count: int) -> Blocks:
    """Each node as a sum of its `parents`, of `count` in all, by (node, parent, axis) `weights`."""
    values = np.zeros((parents.size, 9))
    values[:, BLOCK_DIAGONAL] = weights.reshape(-1, 3)
    return Blocks.even(parents, values, count)


class SolidSystem:
    """The equations of a 3D model, with a preconditioner that serves any number of loads.

    Args:
        mesh: The mesh.
        formulation: How the mesh stands for the body.
        material: The body's material, or its zones of several materials.
        constraints: Its supports.

    Attributes:
        numbering: The rows of the nodes.
        matrix: The stiffness.
        correction: Its preconditioner.
    """

    def __init__(
        self,
        mesh: Mesh,
        formulation: Formulation,
        material: Material | Sequence[Zone],
        constraints: Constraints,
    ) -> None:
        self._mesh = mesh
        self._elasticity: solid_assembly.Elasticity
        if isinstance(material, Material):
            self._elasticity = formulation.elasticity(material)
        else:
            self._elasticity = [(z.cells, formulation.elasticity(z.material)) for z in material]
        self.numbering = solid_assembly.number_rows(mesh, constraints)
        stiffness = solid_assembly.assemble(mesh, self._elasticity, self.numbering)
        for springs in constraints.springs:
            solid_assembly.add_springs(stiffness, springs, self.numbering)
        # The unknowns of a slanted node are its displacements along the rows of its frame.
        self._slanted = self.numbering.rows[constraints.slanted]
        self._frames = constraints.frames
        if (frames := self.frames()) is not None:
            stiffness.transform(frames)
        self.matrix = UnitMatrix(stiffness)
        self.correction = self._coarse_correction(formulation, constraints)

    def frames(self) -> Floats | None:
        """The 3×3 matrix that turns each row's displacement into its unknowns, if any slants."""
        if not len(self._slanted):
            return None
        frames = np.tile(np.eye(3), (self.numbering.bounds[-1], 1, 1))
        frames[self._slanted] = self._frames
        return frames

    def _coarse_correction(self, formulation: Formulation, constraints: Constraints) -> Correction:
        """The correction from the linear elements, whose nodes are the corners of the cells."""
        mesh = self._mesh
        rows, factors, bounds = self.numbering
        node_of_row = np.empty(bounds[-1], dtype=np.int64)
        leading = ~constraints.followers[:, 0]
        node_of_row[rows[leading]] = np.flatnonzero(leading)

        # On the linear elements, a mid-side node is the mean of the two ends of its edge.
        ends = mesh.ends[node_of_row]
        is_corner = ends[:, 0] == ends[:, 1]
        corners_before = np.concatenate([[0], np.cumsum(is_corner)])
        parents = corners_before[rows[ends]]
        weights = 0.5 * factors[ends] * factors[node_of_row, None]
        interpolation = _weighting(parents, weights, int(corners_before[-1]))

        corners = node_of_row[is_corner]
        offsets = (mesh.points[corners] - mesh.points.mean(axis=0)) / mesh.extent
        rigid = [formulation.rigid(m, offsets) * factors[corners] for m in formulation.motions]
        if (frames := self.frames()) is not None:
            back = Blocks.diagonal(frames[is_corner].swapaxes(1, 2))
            interpolation = Blocks.diagonal(frames) @ interpolation @ back
            rigid = [np.einsum("nij,nj->ni", frames[is_corner], motion) for motion in rigid]
        # Across a tie, a rigid motion changes its signs, so that nodes there must not be merged.
        edges = parents[leading[ends].all(axis=1)].T
        neighbours = sparse.csr_array((np.ones(edges.shape[1]), edges.astype(np.int32)))
        with thread_pools().limit(limits=1):
            return Correction(
                self.matrix,
                self.matrix.unscaling @ interpolation,
                np.stack(rigid, axis=-1).reshape(-1, len(rigid)),
                neighbours + neighbours.T,
                corners_before[bounds],
            )

    def internal_forces(self, displacement: Floats) -> Floats:
        """The nodal forces [N] that hold a nodal `displacement` [m]."""
        return solid_assembly.internal_forces(self._mesh, self._elasticity, displacement)

    def solve(self, load: Floats, tolerance: float | None = None) -> tuple[Floats, int]:
        """The displacement [m] under a nodal `load` [N] with supports at rest; the iterations.

        A rough answer may have a `tolerance`: its residual, relative to the load.
        """
        matrix = self.matrix
        rows, factors, _ = self.numbering
        gathered = np.zeros((matrix.lower.height, 3))
        np.add.at(gathered, rows, load * factors)
        gathered[self._slanted] = np.einsum("nij,nj->ni", self._frames, gathered[self._slanted])
        scaled = matrix.scaling.times(gathered.ravel())
        unknowns, iterations = iterate(matrix, self.correction, scaled, tolerance or _TOLERANCE)
        moved = matrix.scaling.transposed_times(matrix.backward(unknowns)).reshape(-1, 3)
        moved[self._slanted] = np.einsum("nij,ni->nj", self._frames, moved[self._slanted])
        return moved[rows] * factors, iterations
