"""Integrals over the curved quadratic triangles of a film."""

import numpy as np

from fem.arrays import Field, Floats, evaluate
from fem.elements import derivatives, determinant, inverse, quadrature
from fem.errors import ModelError
from fem.mesh import Mesh

_QUADRATURE_ORDER = 5  # exact for a linear thickness, cubed, on straight cells
_NODE_SHARES = np.array([1, 1, 1, 3, 3, 3]) / 12  # of a cell that is cut into four triangles


class FilmSpace:
    """The quadrature points of a `mesh`, and the shape functions v there.

    Values at the points end in the axes (cell, point). Each integral is one product with a table
    of the reference cell, so that no cell's shape functions are ever formed.
    """

    def __init__(self, mesh: Mesh) -> None:
        if mesh.dimension != 2:
            raise ModelError("a film needs a mesh of triangles in the xy plane")
        middles = np.sort(mesh.cells[:, 3:])  # two mid-side nodes identify a triangle
        if not np.diff(np.sort(middles[:, 0] * len(mesh.points) + middles[:, 1])).all():
            raise ModelError("the mesh holds some triangles twice; make each region a set of cells")
        self._cells = mesh.cells
        self._rule = quadrature(2, _QUADRATURE_ORDER)
        coordinates = mesh.points[mesh.cells]
        jacobians = derivatives(coordinates, self._rule)
        self.points = self._rule.values @ coordinates
        self._areas = determinant(jacobians) * self._rule.weights
        self._inverses = np.moveaxis(inverse(jacobians), (2, 3), (0, 1)).copy()
        self._slopes = self._rule.gradients.transpose(2, 0, 1)  # (reference axis, point, node)

    def sample(self, field: Field, *shape: int) -> Floats:
        """A `field` at the points. For a vector, give its `shape`; its components come first."""
        values = evaluate(field, self.points, *shape)
        return np.moveaxis(values, -1, 0).copy() if shape else values

    def gradient(self, nodal: Floats) -> Floats:
        """The gradient of `nodal` values at the points, per metre."""
        along = nodal[self._cells] @ self._slopes.transpose(0, 2, 1)
        return np.asarray(np.einsum("axcp,acp->xcp", self._inverses, along))

    def integral(self, values: Floats) -> Floats:
        """∫ values dA."""
        return np.asarray((values * self._areas).sum(axis=(-2, -1)))

    def weighted(self, weight: Floats) -> Floats:
        """∫ weight v dA, by cell and node."""
        return np.asarray((weight * self._areas) @ self._rule.values)

    def carried(self, flux: Floats) -> Floats:
        """∫ flux · ∇v dA, by cell and node."""
        along = np.einsum("axcp,xcp->acp", self._inverses, flux * self._areas)
        return np.asarray((along @ self._slopes).sum(axis=0))

    def interpolated(self, nodal: Floats) -> Floats:
        """`nodal` values at the points."""
        return np.asarray(nodal[self._cells] @ self._rule.values.T)

    def lumped(self, weight: Floats) -> Floats:
        """∫ weight dA of each cell, shared among its nodes so that the corners get a part too."""
        return np.outer((weight * self._areas).sum(axis=1), _NODE_SHARES)

    def exchanges(self, flux: Floats) -> Floats:
        """∫ flux · (u ∇v − v ∇u) dA, by cell and pair of nodes. Its rows add up to `carried`."""
        along = np.einsum("axcp,xcp->acp", self._inverses, flux * self._areas)
        pairs = np.einsum("api,pj->apij", self._slopes, self._rule.values)
        return np.tensordot(along, pairs - pairs.swapaxes(2, 3), ((0, 2), (0, 1)))

    def conductances(self, fluidity: Floats) -> Floats:
        """∫ fluidity ∇u · ∇v dA, by cell and pair of nodes."""
        metric = np.einsum("axcp,bxcp->abcp", self._inverses, self._inverses)
        pairs = np.einsum("api,bpj->abpij", self._slopes, self._slopes)
        return np.tensordot(metric * (fluidity * self._areas), pairs, ((0, 1, 3), (0, 1, 2)))
