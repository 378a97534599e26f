"""The bodies as a linear system: bonded, or with springs between them. Each is factorised once."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices
from fem.contact.bodies import Bodies
from fem.contact.coupling import ContactNodes, Coupling
from fem.linear import dissection
from fem.linear.cholesky import Cholesky, UpperTriangle

SPRING_SHARE = 0.12
"""The stiffness of the springs of `splitting`, over that of a node whose neighbours are held."""

_RESIDUAL = 1e-13  # of a solve with rough factors, relative to its load
_MOST_REFINEMENTS = 12


class Ordered(NamedTuple):
    """Unknowns in their order of elimination.

    Attributes:
        basis: The stacked, flattened displacements for each of them.
        order: The number that each had before.
        bounds: Where each front begins, and where the last ends.
    """

    basis: sparse.csc_array
    order: Indices
    bounds: Indices


def ordered(bodies: Bodies, nodes: ContactNodes, basis: sparse.csc_array) -> Ordered:
    """Order the columns of a `basis`, for `bodies` that are joined at their contact `nodes`."""
    mesh = bodies.mesh
    cells = bodies.row_of_node[mesh.cells]
    joined = np.arange(len(mesh.points))
    joined[nodes.rows] = nodes.opposite.argmax(axis=1)
    corners = joined[cells[:, : mesh.dimension + 1]]
    paths = dissection.cell_paths(mesh.points[bodies.node_of_row], corners)
    rows = basis.indices // bodies.formulation.components
    moved = sparse.csc_array((basis.data, rows, basis.indptr), (len(joined), basis.shape[1]))
    order, bounds = dissection.fronts(paths, cells, moved)
    return Ordered(basis[:, order], order, bounds)


def _projected(stiffness: sparse.csr_array, basis: sparse.csc_array) -> sparse.csr_array:
    """The `stiffness` [N/m] for the unknowns of a `basis`."""
    columns = sparse.csr_array(basis)  # with 64-bit indices, SciPy would copy the stiffness's too
    columns.indices, columns.indptr = (
        a.astype(np.int32) for a in (columns.indices, columns.indptr)
    )
    return sparse.csr_array(columns.T.tocsr() @ (stiffness @ columns))


class BondedSystem:
    """Solves the bodies for given relative motions.

    Args:
        stiffness: Of all bodies, stacked [N/m].
        coupling: Their displacements in terms of unknowns and relative motions.
        unknowns: The coupling's unknowns, in order.

    Attributes:
        condensed_stiffness: The dense matrix [N/m] that gives the contact forces which the
            nonlinear relative motions cause.
    """

    def __init__(self, stiffness: sparse.csr_array, coupling: Coupling, unknowns: Ordered) -> None:
        self._stiffness = stiffness
        self._coupling = coupling
        self._basis = unknowns.basis
        basis = sparse.hstack([unknowns.basis, coupling.from_nonlinear_motions], format="csc")
        self._factors = Cholesky(UpperTriangle.of(_projected(stiffness, basis)), unknowns.bounds)
        self.condensed_stiffness = self._factors.schur_complement

    def solve(self, loads: Floats, prescribed: Floats, motions: Floats) -> tuple[Floats, Floats]:
        """Solve for one state of the contacts.

        Args:
            loads: Stacked nodal forces [N].
            prescribed: Stacked displacements of the supports [m].
            motions: Each contact node's relative motion [m], with the normal component first.

        Returns:
            The stacked displacements [m], and the contact forces [N] that hold these motions,
            arranged as the motions are.
        """
        known = self._coupling.known(prescribed, motions)
        driving = self._basis.T @ (loads.ravel() - self._stiffness @ known)
        displacement = known + self._basis @ self._factors.solve(driving)
        forces = self._coupling.from_motions.T @ (self._stiffness @ displacement - loads.ravel())
        return displacement.reshape(loads.shape), forces.reshape(motions.shape)


class SprungSystem:
    """Solves solid bodies with a spring on each nonlinear contact node, as `splitting` needs.

    Args:
        bodies: The bodies.
        nodes: Their contact nodes.
        coupling: Their displacements in terms of unknowns and relative motions.

    Attributes:
        springs: The stiffness of each nonlinear node's spring [N/m], as a column.
    """

    def __init__(self, bodies: Bodies, nodes: ContactNodes, coupling: Coupling) -> None:
        self._stiffness = bodies.stiffness
        self._coupling = coupling
        motions = coupling.from_nonlinear_motions
        basis = sparse.hstack([coupling.from_unknowns, motions], format="csc")
        self._basis, order, bounds = ordered(bodies, nodes, basis)
        self._places = np.argsort(order)[coupling.from_unknowns.shape[1] :]

        own = bodies.stiffness.diagonal().reshape(-1, 3)[nodes.rows[nodes.nonlinear]]
        self.springs: Floats = SPRING_SHARE * own.mean(axis=1, keepdims=True)
        springs = np.zeros(len(order))
        springs[self._places] = np.repeat(self.springs, 3)
        self._springs = springs
        matrix = UpperTriangle.of(
            _projected(self._stiffness, self._basis) + sparse.diags_array(springs)
        )
        self._factors = Cholesky(matrix, bounds, is_rough=True)
        self._at_motions = self._factors.at(self._places)

    def motions_under(self, pushes: Floats) -> Floats:
        """The nonlinear nodes' motions [m] that `pushes` [N] on them alone cause, roughly."""
        return self._at_motions(pushes.ravel()).reshape(pushes.shape)

    def solve(
        self, loads: Floats, prescribed: Floats, motions: Floats, pushes: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Solve for one state of the contacts.

        Args:
            loads: Stacked nodal forces [N].
            prescribed: Stacked displacements of the supports [m].
            motions: Each linear contact node's relative motion [m], and zero for the others.
            pushes: The forces on the nonlinear nodes and their springs together [N].

        Returns:
            The stacked displacements [m], the contact forces [N] on all contact nodes, and the
            relative motions [m] of the nonlinear ones.
        """
        known = self._coupling.known(prescribed, motions)
        driving = self._basis.T @ (loads.ravel() - self._stiffness @ known)
        driving[self._places] += pushes.ravel()
        unknowns = self._refined(driving)
        displacement = known + self._basis @ unknowns
        forces = self._coupling.from_motions.T @ (self._stiffness @ displacement - loads.ravel())
        found = unknowns[self._places].reshape(pushes.shape)
        return displacement.reshape(loads.shape), forces.reshape(motions.shape), found

    def _refined(self, load: Floats) -> Floats:
        """The unknowns [m] under a `load` [N], by rough solves for what is left of it."""
        unknowns = np.zeros_like(load)
        rest, left = load, np.inf
        for _ in range(_MOST_REFINEMENTS):
            unknowns += self._factors.solve(rest)
            elastic = self._basis.T @ (self._stiffness @ (self._basis @ unknowns))
            rest = load - elastic - self._springs * unknowns
            before, left = left, float(np.linalg.norm(rest))
            if left <= _RESIDUAL * np.linalg.norm(load) or left > before / 2:
                break  # the check of equilibrium judges what round-off has left
        return unknowns
