"""Stiffness and direct solution of plane and axisymmetric models."""

import numpy as np
import skfem
from scipy import sparse

from fem.arrays import Floats
from fem.elasticity.formulations import Formulation
from fem.elasticity.materials import Material
from fem.elasticity.supports import Constraints
from fem.elements import ELEMENTS
from fem.linear.direct import factorise
from fem.mesh import Mesh

_QUADRATURE_ORDER = 4


def assemble(mesh: Mesh, formulation: Formulation, material: Material) -> sparse.csr_array:
    """The stiffness [N/m], ∫ Bᵀ C B dV, of a 2D `mesh` in a `formulation` and a `material`."""
    curved = skfem.MeshTri2(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T))
    basis = skfem.Basis(curved, ELEMENTS[2], intorder=_QUADRATURE_ORDER)
    points = np.moveaxis(np.asarray(basis.global_coordinates()), 0, -1)
    # One strain vector for each shape function and direction: (cell, unknown, point, 6).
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
    rows = np.repeat(unknowns, size, axis=1)
    columns = np.tile(unknowns, size)
    matrix = sparse.csr_array((local.ravel(), (rows.ravel(), columns.ravel())))
    matrix.eliminate_zeros()  # tension and torsion are then uncoupled in the factors too
    return matrix


class SectionSystem:
    """The equations of a 2D model, factorised once for any number of loads.

    Args:
        mesh: The mesh.
        formulation: How the mesh stands for the body.
        material: The body's material.
        constraints: Its supports.
    """

    def __init__(
        self, mesh: Mesh, formulation: Formulation, material: Material, constraints: Constraints
    ) -> None:
        self._stiffness = assemble(mesh, formulation, material)
        unknown = np.flatnonzero(~constraints.fixed & ~constraints.followers)
        self._expansion = constraints.expansion()[:, unknown]
        self._factors = factorise((self._expansion.T @ self._stiffness @ self._expansion).tocsc())

    def internal_forces(self, displacement: Floats) -> Floats:
        """The nodal forces [N] that hold a nodal `displacement` [m]."""
        return np.asarray(self._stiffness @ displacement.ravel()).reshape(displacement.shape)

    def solve(self, load: Floats) -> tuple[Floats, int]:
        """The displacement [m] under a nodal `load` [N] with supports at rest; 0 iterations."""
        unknowns = self._factors.solve(self._expansion.T @ load.ravel())
        return (self._expansion @ unknowns).reshape(load.shape), 0
