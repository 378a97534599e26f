"""Stiffness and direct solution of plane and axisymmetric models."""

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from fem.arrays import Floats
from fem.elasticity.formulations import Formulation
from fem.elasticity.materials import Material
from fem.elasticity.supports import Constraints
from fem.elements import ELEMENTS
from fem.errors import SolverError
from fem.mesh import Mesh


def factorise(matrix: sparse.csc_array) -> SuperLU:
    """Factors of a positive definite matrix, which needs no pivoting."""
    try:
        return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise SolverError("the stiffness is singular; check that every body is held") from error


def assemble(mesh: Mesh, formulation: Formulation, material: Material) -> sparse.csr_array:
    """The integral of Bᵀ C B, built from scikit-fem's scalar basis."""
    curved = skfem.MeshTri2(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T))
    basis = skfem.Basis(curved, ELEMENTS[2], intorder=4)
    points = np.moveaxis(np.asarray(basis.global_coordinates()), 0, -1)
    # One strain vector for each shape function and direction: (cell, point, unknown, 6).
    strains = np.stack(
        [
            formulation.strain(
                np.asarray(shape)[..., None] * direction,
                np.moveaxis(shape.grad, 0, -1)[..., None, :] * direction[:, None],
                points,
            )
            for (shape,) in basis.basis
            for direction in np.eye(formulation.components)
        ],
        axis=1,
    )
    volumes = basis.dx * formulation.depth(points)
    stresses = strains @ formulation.elasticity(material) * volumes[:, None, :, None]
    cells, size = strains.shape[:2]
    local = strains.reshape(cells, size, -1) @ stresses.reshape(cells, size, -1).transpose(0, 2, 1)
    components = np.arange(formulation.components)
    unknowns = (mesh.cells[..., None] * len(components) + components).reshape(cells, size)
    rows, columns = np.repeat(unknowns, size, axis=1), np.tile(unknowns, size)
    matrix = sparse.csr_array((local.ravel(), (rows.ravel(), columns.ravel())))
    matrix.eliminate_zeros()  # tension and torsion then factorise apart
    return matrix


class SectionSystem:
    """The equations of a 2D model, factorised once for any number of loads."""

    def __init__(
        self, mesh: Mesh, formulation: Formulation, material: Material, constraints: Constraints
    ) -> None:
        self._stiffness = assemble(mesh, formulation, material)
        unknown = np.flatnonzero(~constraints.fixed & ~constraints.followers)
        self._expansion = constraints.expansion()[:, unknown]
        self._factors = factorise((self._expansion.T @ self._stiffness @ self._expansion).tocsc())

    def forces(self, displacement: Floats) -> Floats:
        """The nodal forces that hold a displacement."""
        return np.asarray(self._stiffness @ displacement.ravel()).reshape(displacement.shape)

    def solve(self, load: Floats) -> tuple[Floats, int]:
        """The displacement under a load with the supports at rest, and 0 iterations."""
        unknowns = self._factors.solve(self._expansion.T @ load.ravel())
        return (self._expansion @ unknowns).reshape(load.shape), 0
