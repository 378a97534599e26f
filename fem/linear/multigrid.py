"""Conjugate gradients for a solid, preconditioned through the linear elements of the same mesh."""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg
from threadpoolctl import ThreadpoolController

from fem.arrays import Floats, Indices
from fem.elasticity.formulations import Formulation
from fem.elasticity.materials import Material
from fem.elasticity.supports import Constraints
from fem.errors import SolverError
from fem.linear import assembly, levels
from fem.linear.blocks import Blocks, UnitMatrix
from fem.mesh import Mesh

_TOLERANCE = 1e-8
_MAX_ITERATIONS = 2000

_libraries = cache(ThreadpoolController)


def _weighting(parents: Indices, weights: Floats, count: int) -> Blocks:
    """The matrix that makes each node a sum of its parents, weighted by (node, parent, axis)."""
    values = np.zeros((parents.size, 9))
    values[:, ::4] = weights.reshape(-1, 3)
    return Blocks.even(parents, values, count)


class SolidSystem:
    """The equations of a 3D model, with a preconditioner that serves any number of loads."""

    def __init__(
        self, mesh: Mesh, formulation: Formulation, material: Material, constraints: Constraints
    ) -> None:
        self._mesh, self._elasticity = mesh, formulation.elasticity(material)
        self._numbering = rows, factors, bounds = assembly.number(mesh, constraints)
        self._matrix = UnitMatrix(assembly.assemble(mesh, self._elasticity, self._numbering))

        # On the linear elements, a mid-side node is the mean of its two ends.
        nodes = np.empty(bounds[-1], dtype=np.int64)
        leading = ~constraints.followers[:, 0]
        nodes[rows[leading]] = np.flatnonzero(leading)
        ends = mesh.ends[nodes]
        is_corner = ends[:, 0] == ends[:, 1]
        before = np.concatenate([[0], np.cumsum(is_corner)])
        parents, count = before[rows[ends]], int(before[-1])
        linear = _weighting(parents, 0.5 * factors[ends] * factors[nodes, None], count)

        corners = nodes[is_corner]
        offsets = (mesh.points[corners] - mesh.points.mean(axis=0)) / mesh.extent
        rigid = [formulation.rigid(m, offsets) * factors[corners] for m in formulation.motions]
        # Across a tie, a rigid motion changes its signs, so that nodes there must not be merged.
        edges = parents[leading[ends].all(axis=1)].T
        neighbours = sparse.csr_array((np.ones(edges.shape[1]), edges.astype(np.int32)))
        with _libraries().limit(limits=1):
            self._correct = levels.Correction(
                self._matrix,
                self._matrix.unscaling @ linear,
                np.stack(rigid, axis=-1).reshape(-1, 6),
                neighbours + neighbours.T,
                before[bounds],
            )

    def forces(self, displacement: Floats) -> Floats:
        """The nodal forces that hold a displacement."""
        return assembly.internal_forces(self._mesh, self._elasticity, displacement)

    def _swept(self, vector: Floats) -> Floats:
        """The product with (I + L)⁻¹ (L + I + Lᵀ) (I + Lᵀ)⁻¹, in two passes (Eisenstat, 1981)."""
        back = self._matrix.backward(vector.copy())
        back += self._matrix.forward(vector - back)
        return back

    def solve(self, load: Floats) -> tuple[Floats, int]:
        """The displacement under a load with the supports at rest, and the iterations it took."""
        matrix, (rows, factors, _) = self._matrix, self._numbering
        gathered = np.zeros((matrix.lower.height, 3))
        np.add.at(gathered, rows, load * factors)
        shape = gathered.size, gathered.size
        steps: list[None] = []
        with _libraries().limit(limits=1):  # idle BLAS threads spin, and would starve ours
            unknowns, failed = cg(
                LinearOperator(shape, self._swept, dtype=float),
                matrix.forward(matrix.scaling.times(gathered.ravel())),
                rtol=_TOLERANCE,
                maxiter=_MAX_ITERATIONS,
                M=LinearOperator(shape, self._correct, dtype=float),
                callback=lambda _: steps.append(None),
            )
        if failed:
            raise SolverError(
                f"the solver did not converge in {_MAX_ITERATIONS} iterations; "
                "check that every body is held and that the material is not nearly incompressible"
            )
        moved = matrix.scaling.transposed_times(matrix.backward(unknowns))
        return moved.reshape(-1, 3)[rows] * factors, len(steps)
