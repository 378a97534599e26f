"""Where the mesh of a solid is too coarse, and how much that matters to one value.

The true strain is continuous within a material, so its jumps from cell to cell measure each cell's
error (Zienkiewicz and Zhu, 1987). What that error does to a value elsewhere is its product with the
error of the adjoint solution, whose load is the value's derivative (Becker and Rannacher, 2001).
"""

from collections.abc import Callable
from copy import copy
from functools import cached_property

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.materials import VOIGT
from fem.elasticity.problem import Solution
from fem.elements import EDGES, derivatives, determinant, inverse, quadrature
from fem.mesh import Mesh, chunks
from fem.refinement.pressure_steps import mend_in_place

StressMeasure = Callable[[Floats], Floats]
"""Turns stress vectors [Pa], one in each row, into one number [Pa] for each."""

_RULE = quadrature(3, 2)  # its four points define a linear field, such as a cell's strain
_FROM_CORNERS = np.column_stack([1 - _RULE.points.sum(axis=1), _RULE.points])
_TO_CORNERS = np.linalg.inv(_FROM_CORNERS)
_TENSOR_WEIGHTS = np.array([1, 1, 1, 2, 2, 2])  # each shear stress stands twice in the tensor
_EDGE_PER_SIZE = 1.2  # the mean edge of Gmsh's tetrahedra, over the size that was asked for
_DIFFERENCE_STEP = 1e-6  # of the stress, for the derivative of a measure


def tensor_norm(stress: Floats) -> Floats:
    """The Frobenius norm [Pa] of each `stress` vector; for a plain tension, that tension."""
    return np.asarray(np.sqrt(stress**2 @ _TENSOR_WEIGHTS))


def concavity(mesh: Mesh) -> Floats:
    """For each node of a `mesh`, the most by which an edge of its facets bends inwards [rad].

    It is positive in fillets, grooves and holes, and shows how coarsely they are meshed.
    """
    return _most_at_nodes(mesh, _bends(mesh))


def _bends(mesh: Mesh) -> Floats:
    """How far each edge of each boundary facet bends inwards [rad]."""
    boundary = mesh.boundary
    corners = mesh.points[boundary[:, :3]]
    following = np.roll(corners, -1, axis=1)
    bows = mesh.points[boundary[:, 3:]] - (corners + following) / 2
    outward = mesh.surface(np.arange(len(boundary)), 2).normals.mean(axis=1)
    lengths = np.linalg.norm(following - corners, axis=2)
    return np.asarray(-8 * np.einsum("fei,fi->fe", bows, outward) / lengths)  # as for an arc


def _most_at_nodes(mesh: Mesh, bends: Floats) -> Floats:
    """For each node, the highest of the `bends` of its facets, and at least zero."""
    most = np.zeros(len(mesh.points))
    np.maximum.at(most, mesh.boundary.ravel(), bends.max(axis=1).repeat(mesh.boundary.shape[1]))
    return most


class Elements:
    """The sizes and the materials of the cells of a solid.

    Args:
        mesh: The solid.
        material_of_cell: For each cell, its place in `elasticities`.
        elasticities: Each material's 6×6 matrix that turns strain into stress [Pa].

    Attributes:
        volumes: The volume [m³] that each of a cell's four Gauss points stands for.
    """

    def __init__(self, mesh: Mesh, material_of_cell: Indices, elasticities: Floats) -> None:
        self.mesh = mesh
        self._material_of_cell = material_of_cell
        self._elasticities = elasticities
        jacobians = derivatives(mesh.points[mesh.cells], _RULE)
        self._inverses = inverse(jacobians)
        self.volumes = determinant(jacobians) * _RULE.weights

    @cached_property
    def sizes(self) -> Floats:
        """The size [m] of each cell, as the mesher counts it."""
        ends = self.mesh.points[self.mesh.cells[:, EDGES]]
        lengths = np.linalg.norm(ends[:, :, 1] - ends[:, :, 0], axis=2)
        return np.asarray(lengths.mean(axis=1) / _EDGE_PER_SIZE)

    @cached_property
    def gauss_points(self) -> Floats:
        """The positions [m] of each cell's four Gauss points."""
        return np.asarray(_RULE.values @ self.mesh.points[self.mesh.cells])

    @cached_property
    def concavity(self) -> Floats:
        """See `concavity`."""
        return _most_at_nodes(self.mesh, self._bends)

    @cached_property
    def curvedness(self) -> Floats:
        """Like `concavity`, but for edges that bend either way [rad]."""
        return _most_at_nodes(self.mesh, np.abs(self._bends))

    @cached_property
    def _bends(self) -> Floats:
        return _bends(self.mesh)

    def mask(self, nodes: Indices) -> Mask:
        """True for each of the `nodes`, among all of the mesh."""
        return np.bincount(nodes, minlength=len(self.mesh.points)) > 0

    def round(self, marked: Mask) -> Mask:
        """Which nodes share a cell with one that is `marked`."""
        reached = np.zeros_like(marked)
        reached[self.mesh.cells[marked[self.mesh.cells].any(axis=1)]] = True
        return reached

    def at_nodes(self, values: Floats) -> Floats:
        """For each node, the mean of the `values` of the cells round it."""
        nodes = self.mesh.cells.ravel()
        return np.bincount(nodes, values.repeat(self.mesh.cells.shape[1])) / np.bincount(nodes)

    def smoothed(self, values: Floats, nodes: Indices) -> Floats:
        """The `values` at these `nodes`, each averaged with its neighbours among them."""
        cell_of = np.arange(len(self.mesh.cells)).repeat(self.mesh.cells.shape[1])
        in_cell = sparse.csr_array((np.ones(len(cell_of)), (self.mesh.cells.ravel(), cell_of)))[
            nodes
        ]
        both = np.column_stack([values, np.ones(len(nodes))])
        sums = in_cell @ (in_cell.T @ both)
        return np.asarray(sums[:, 0] / sums[:, 1])

    @cached_property
    def sizes_at_nodes(self) -> Floats:
        """For each node, the mean size [m] of the cells round it."""
        return self.at_nodes(self.sizes)

    @cached_property
    def facet_sizes(self) -> Floats:
        """For each node, the mean edge [m] of the facets round it; inside, `sizes_at_nodes`."""
        boundary = self.mesh.boundary
        corners = self.mesh.points[boundary[:, :3]]
        lengths = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).mean(axis=1)
        sizes = self.sizes_at_nodes.copy()
        counts = np.bincount(boundary.ravel(), minlength=len(sizes))
        sums = np.bincount(boundary.ravel(), lengths.repeat(boundary.shape[1]), len(sizes))
        return np.asarray(np.divide(sums, counts, out=sizes, where=counts > 0))

    @cached_property
    def _averaging(self) -> tuple[sparse.csr_array, Indices]:
        """The matrix that averages over the cells at a corner, and each corner's row in it.

        Strain does jump between two materials, so each has its own average.
        """
        keys = self.mesh.cells[:, :4] * len(self._elasticities) + self._material_of_cell[:, None]
        _, rows, counts = np.unique(keys.ravel(), return_inverse=True, return_counts=True)
        return sparse.csr_array((1 / counts[rows], (rows, np.arange(len(rows))))), rows

    def strain_errors(self, displacement: Floats) -> Floats:
        """The estimated error of the strain at the Gauss points, for a nodal `displacement` [m].

        Returns:
            An array of (cell, point, component), with engineering shear strains.
        """
        cells = self.mesh.cells
        strain = np.zeros((len(cells), 4, 6))
        for chosen in chunks(np.arange(len(cells))):
            gradient = derivatives(displacement[cells[chosen]], _RULE) @ self._inverses[chosen]
            part = np.zeros((len(chosen), 4, 6))
            for i, j in np.ndindex(3, 3):
                part[..., VOIGT[i, j]] += gradient[..., i, j]
            strain[chosen] = _TO_CORNERS @ part
        averaging, rows = self._averaging
        smooth = (averaging @ strain.reshape(-1, 6))[rows].reshape(strain.shape)
        return np.asarray(_FROM_CORNERS @ (smooth - strain))

    def stress_of(self, strain: Floats, cells: Indices | slice = slice(None)) -> Floats:
        """The stress [Pa] of a `strain` at the Gauss points of these `cells`."""
        materials = self._material_of_cell[cells]
        stress = np.empty_like(strain)
        for index, elasticity in enumerate(self._elasticities):
            stress[materials == index] = strain[materials == index] @ elasticity
        return stress

    def forces_of(self, stress: Floats, cells: Indices) -> Floats:
        """The nodal forces [N] that hold a `stress` [Pa] at the Gauss points of these `cells`."""
        gradients = _RULE.gradients @ self._inverses[cells]
        weighted = stress[..., VOIGT] * self.volumes[cells, :, None, None]
        forces = np.zeros_like(self.mesh.points)
        np.add.at(forces, self.mesh.cells[cells], (gradients @ weighted).sum(axis=1))
        return forces


class Indicators:
    """The errors of one solution. Its stress is mended in place along any step in pressure.

    Args:
        solution: The solution.
        elements: Those of its mesh.
        respond: Gives the displacement [m] under nodal forces [N], with the supports at rest.

    Attributes:
        mended: The nodes beside such steps, if there are any.
    """

    def __init__(
        self, solution: Solution, elements: Elements, respond: Callable[[Floats], Floats]
    ) -> None:
        self.solution = solution
        self.mended = mend_in_place(solution)
        self.elements = elements
        self._respond = respond
        self._effects: dict[bytes, Floats] = {}  # two measures often share one peak
        self._stress_errors = elements.stress_of(elements.strain_errors(solution.displacement))

    def with_solution(self, solution: Solution) -> "Indicators":
        """The same errors of the quadratic cells, for a better `solution` of the same problem."""
        other = copy(self)
        other.solution = solution
        other.mended = mend_in_place(solution)
        return other

    @cached_property
    def roughness(self) -> Floats:
        """For each node, the mean error [Pa] of the raw stress in the cells round it."""
        in_cells = np.sqrt((tensor_norm(self._stress_errors) ** 2).mean(axis=1))
        return self.elements.at_nodes(in_cells)

    def effect_on_stress(self, measure: StressMeasure, nodes: Indices) -> Floats:
        """How much each cell's error changes the mean of a stress `measure` round `nodes` [Pa]."""
        corners = np.unique(self.elements.mesh.ends[nodes])
        slopes = _derivative(measure, self.solution.stress[corners])
        key = corners.tobytes() + (slopes.round(3) + 0.0).tobytes()
        if key not in self._effects:
            self._effects[key] = self._effect(self._load_of_mean(corners, slopes))
        return self._effects[key]

    def _load_of_mean(self, corners: Indices, slopes: Floats) -> Floats:
        """The adjoint load of a measure with these `slopes`, averaged round these `corners`.

        The weight falls to zero across a cell, which keeps the adjoint solution smooth.
        """
        elements = self.elements
        weighted = np.zeros((len(elements.mesh.points), 7))
        weighted[corners] = np.insert(slopes, 0, 1, axis=1)
        cells = np.flatnonzero(weighted[elements.mesh.cells[:, :4], 0].any(axis=1))
        at_gauss_points = _FROM_CORNERS @ weighted[elements.mesh.cells[cells, :4]]
        volume = (at_gauss_points[..., 0] * elements.volumes[cells]).sum()
        stress = elements.stress_of(at_gauss_points[..., 1:], cells)
        return elements.forces_of(stress, cells) / float(volume)

    def effect_on_movement(self, node: int) -> Floats:
        """How much each cell's error changes the distance by which a `node` moves [m]."""
        moved = self.solution.displacement[node]
        forces = np.zeros_like(self.solution.displacement)
        forces[node] = moved / (np.linalg.norm(moved) or 1.0)
        return self._effect(forces)

    def _effect(self, adjoint_load: Floats) -> Floats:
        """Each cell's share, with its sign, in the error of the value with this derivative."""
        if not adjoint_load.any():
            return np.zeros(len(self._stress_errors))
        adjoint_errors = self.elements.strain_errors(self._respond(adjoint_load))
        products = np.einsum("cpi,cpi->cp", self._stress_errors, adjoint_errors)
        return np.asarray((products * self.elements.volumes).sum(axis=1))


def _derivative(measure: StressMeasure, stress: Floats) -> Floats:
    """The derivative of a `measure` by each component of each `stress` vector."""
    step = _DIFFERENCE_STEP * (float(np.abs(stress).max()) or 1.0)
    changes = [measure(stress + step * unit) - measure(stress - step * unit) for unit in np.eye(6)]
    return np.column_stack(changes) / (2 * step)
