"""The bonded bodies as a linear system, and their stiffness as the contact nodes feel it."""

import numpy as np
from scipy import sparse

from fem.arrays import Floats
from fem.contact.coupling import Coupling
from fem.errors import SolverError
from fem.linear.direct import SINGULAR, factorise


class BondedSystem:
    """Solves the bodies for given relative motions. It is factorised once, for any loads.

    Args:
        stiffness: Of all bodies, stacked [N/m].
        coupling: Their displacements in terms of unknowns and relative motions.

    Attributes:
        condensed_stiffness: The dense matrix [N/m] that gives the contact forces which the
            nonlinear relative motions cause.
    """

    def __init__(self, stiffness: sparse.csr_array, coupling: Coupling) -> None:
        self._stiffness = stiffness
        self._coupling = coupling
        basis = coupling.from_unknowns
        self._factors = factorise((basis.T @ stiffness @ basis).tocsc())
        self.condensed_stiffness = self._schur_complement()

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
        coupling = self._coupling
        known = coupling.with_contact_nodes(prescribed) + coupling.from_motions @ motions.ravel()
        driving = loads.ravel() - self._stiffness @ known
        unknowns = self._factors.solve(coupling.from_unknowns.T @ driving)
        displacement = known + coupling.from_unknowns @ unknowns
        forces = coupling.from_motions.T @ (self._stiffness @ displacement - loads.ravel())
        return displacement.reshape(loads.shape), forces.reshape(motions.shape)

    def _schur_complement(self) -> Floats:
        """Eliminate the unknowns, and leave the nonlinear motions.

        When the motions are ordered last, the last block of the factor U gives their Schur
        complement as Uᵀ D⁻¹ U, where D is the block's diagonal. That takes one factorisation,
        in place of one solve for each motion.
        """
        motions = self._coupling.from_nonlinear_motions
        count = motions.shape[1]
        if not count:
            return np.zeros((0, 0))
        order = np.argsort(self._factors.perm_c)  # the order that kept the first factors sparse
        basis = sparse.hstack([self._coupling.from_unknowns[:, order], motions], format="csc")
        matrix = basis.T @ self._stiffness @ basis

        # A body that only contact holds would make the matrix singular. A spring on each motion
        # holds it, and is subtracted from the result.
        springs = matrix.diagonal()[-count:]
        positive = np.where(springs > 0, springs, springs.mean())
        sprung = matrix + sparse.diags_array(np.concatenate([np.zeros(len(order)), positive]))
        factors = factorise(sprung.tocsc(), "NATURAL")

        places = factors.perm_c[-count:] - len(order)  # of the motions, within the last block
        if places.min() < 0 or not np.array_equal(factors.perm_r, factors.perm_c):
            raise SolverError(SINGULAR)
        block = factors.U[:, -count:][-count:].toarray()[:, places]
        pivots = block[places, np.arange(count)][np.argsort(places)]
        return np.asarray(block.T @ (block / pivots[:, None]) - np.diag(springs))
