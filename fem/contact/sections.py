"""The stiffness of a 2D body, from integrals that serve every harmonic round an axis.

A strain is linear in three *terms* of each shape function N: N/r, ∂N/∂x and ∂N/∂y. So the products
of these are integrated once for each pair of nodes, and a material only weighs them.
"""

import numpy as np
from scipy import sparse

from fem.arrays import Floats
from fem.elasticity.formulations import Formulation
from fem.elasticity.materials import Material
from fem.elements import derivatives, determinant, inverse, quadrature
from fem.mesh import Mesh

_QUADRATURE_ORDER = 4


class SectionIntegrals:
    """The integrals over a 2D `mesh`, which is a half section about the y axis if `is_round`."""

    def __init__(self, mesh: Mesh, is_round: bool) -> None:
        rule = quadrature(2, _QUADRATURE_ORDER)
        coordinates = mesh.points[mesh.cells]
        jacobians = derivatives(coordinates, rule)
        points = rule.values @ coordinates
        radii = points[..., 0] if is_round else np.ones(points.shape[:-1])
        volumes = np.abs(determinant(jacobians)) * rule.weights * radii

        cells, nodes = mesh.cells.shape
        terms: Floats = np.empty((cells, len(rule.weights), nodes, 3))
        terms[..., 0] = rule.values / radii[..., None]
        terms[..., 1:] = rule.gradients @ inverse(jacobians)
        terms = terms.reshape(cells, -1, 3 * nodes)
        products = (terms * volumes[..., None]).swapaxes(1, 2) @ terms
        by_pair = products.reshape(cells, nodes, 3, nodes, 3).swapaxes(2, 3).reshape(-1, 9)

        count = len(mesh.points)
        labels = (mesh.cells[:, :, None].astype(np.int64) * count + mesh.cells[:, None]).ravel()
        order = np.argsort(labels, kind="stable")
        firsts = np.flatnonzero(np.diff(labels[order], prepend=-1))
        summing = sparse.csr_array((np.ones(len(order)), order, np.append(firsts, len(order))))
        self._integrals: Floats = summing @ by_pair
        rows, columns = np.divmod(labels[order[firsts]], count)
        self._columns = columns.astype(np.int32)
        self._starts = np.searchsorted(rows, np.arange(count + 1)).astype(np.int32)

    def stiffness(self, formulation: Formulation, material: Material) -> sparse.csr_array:
        """The stiffness [N/m] in a `formulation` and a `material`, without supports."""
        width = formulation.components
        unit_radius = np.array([1.0, 0.0])
        # For each term and each component, that term at 1 and all else at 0.
        units = np.eye(3 * width).reshape(3, width, 3, width)
        strains = formulation.strain(units[:, :, 0], units[:, :, 1:].swapaxes(2, 3), unit_radius)
        elasticity = formulation.elasticity(material) * formulation.depth(unit_radius)
        weights = np.einsum("pis,st,qjt->pqij", strains, elasticity, strains).reshape(9, -1)
        blocks = (self._integrals @ weights).reshape(-1, width, width)
        matrix = sparse.bsr_array((blocks, self._columns, self._starts)).tocsr()
        matrix.eliminate_zeros()  # tension and torsion are then uncoupled
        return matrix
