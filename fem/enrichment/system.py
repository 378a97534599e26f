"""The equations of a solid with modes of higher order, built round those of its quadratic mesh."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from fem.arrays import Floats, Mask
from fem.elasticity import solid_kernels
from fem.elasticity.solid_system import SolidSystem
from fem.elements import Rule, quadrature
from fem.enrichment.modes import SHARES, Modes
from fem.enrichment.shapes import tabulate
from fem.linear import threads
from fem.linear.blocks import BlockMatrix, Blocks
from fem.linear.bordered import Bordered
from fem.linear.iteration import iterate

# The residual at which each order's solve stops, relative to what the quadratic solution leaves.
# The modes change a stress by some per cent, so that its error from this is below 1e-4.
_TOLERANCES = 2e-3, 5e-4
# By order, scikit-fem's number of the lowest rule that is exact for a straight cell's stiffness.
_QUADRATURE_ORDERS = {3: 5, 4: 7}


@cache
def cell_rule(order: int) -> Rule:
    """The shape functions at the Gauss points of a cell of an `order`, 3 or 4."""
    rule = quadrature(3, _QUADRATURE_ORDERS[order])
    return tabulate(rule.points, rule.weights, order)


class EnrichedSystem:
    """The equations with the modes, for any number of loads.

    A *field* has a vector for each node and each mode, as `Modes` numbers them.

    Args:
        quadratic: The equations without the modes.
        modes: The modes.
        elasticities: Pairs of some of the mesh's cells and their 6×6 matrix [Pa].
    """

    def __init__(
        self, quadratic: SolidSystem, modes: Modes, elasticities: Sequence[tuple[Mask, Floats]]
    ) -> None:
        self._modes = modes
        self._elasticities = elasticities
        stiffness = self._assemble()
        self._frames: Floats | None = None
        if (frames := quadratic.frames()) is not None:
            self._frames = np.vstack([frames, frames[quadratic.numbering.rows[modes.parents]]])
            stiffness.transform(self._frames)
        self._matrix = Bordered.around(
            quadratic.matrix,
            quadratic.correction,
            stiffness.lower,
            stiffness.diagonal[modes.bounds[0] :],
            [modes.bounds[: SHARES + 2], modes.bounds[SHARES + 1 :]],
        )

    def _batches(
        self, elasticities: Sequence[tuple[Mask, Floats]]
    ) -> Iterator[tuple[Mask, Rule, Floats]]:
        """The chosen cells that share a quadrature rule and one of the `elasticities`."""
        modes = self._modes
        for order in 3, 4:
            for cells, matrix in elasticities:
                yield (modes.cell_orders == order) & cells[modes.chosen], cell_rule(order), matrix

    def _assemble(self) -> BlockMatrix:
        """The modes' rows of the stiffness [N/m]."""
        modes = self._modes
        count = int(modes.bounds[-1])
        rows = modes.rows[modes.cells]
        starts, columns, slots = solid_kernels.lower_pattern(rows, count, int(modes.bounds[0]))
        lower = np.zeros((len(columns), 9))
        diagonal = np.zeros((count, 9))

        def add(share: int) -> None:
            for chosen, rule, matrix in self._batches(self._elasticities):
                solid_kernels.add_stiffness(
                    np.flatnonzero(chosen & (modes.cell_shares == share)),
                    modes.cells,
                    modes.points,
                    rule.gradients,
                    rule.weights,
                    matrix,
                    rows,
                    modes.factors,
                    slots,
                    lower,
                    diagonal,
                    10,
                )

        threads.each(add, range(SHARES))
        add(SHARES)
        return BlockMatrix(Blocks(starts, columns, lower, count), diagonal, modes.bounds)

    def internal_forces(
        self, field: Floats, elasticities: Sequence[tuple[Mask, Floats]] | None = None
    ) -> Floats:
        """The forces [N] with which the chosen cells hold a `field` of displacements [m].

        They come from the cells' stresses, not from the matrix. `elasticities` may replace its own.
        """
        modes = self._modes
        forces = np.zeros_like(field)
        for chosen, rule, matrix in self._batches(elasticities or self._elasticities):
            solid_kernels.add_internal_forces(
                modes.cells[chosen],
                modes.points,
                rule.gradients,
                rule.weights,
                matrix,
                field,
                forces,
            )
        return forces

    def on_unknowns(self, forces: Floats) -> Floats:
        """A field of `forces` [N], summed by row and without the directions that are held."""
        modes = self._modes
        gathered = np.column_stack(
            [
                np.bincount(modes.rows[:-1], along[:-1], modes.bounds[-1])
                for along in (forces * modes.factors).T
            ]
        )
        if self._frames is None:
            return np.asarray(gathered, dtype=float)
        return np.asarray(np.einsum("nij,nj->ni", self._frames, gathered))

    def solve(self, load: Floats) -> Iterator[tuple[Floats, int]]:
        """The field [m] that a `load` [N] causes, and the iterations; at order 3, and then at 4."""
        modes = self._modes
        gathered = self.on_unknowns(load)
        unknowns = None
        for runs, tolerance in enumerate(_TOLERANCES, 1):
            matrix = self._matrix.first_runs(runs)
            height = matrix.border.height
            scaled = matrix.scaling.times(gathered[:height].ravel())
            unknowns, iterations = iterate(matrix, matrix.correct, scaled, tolerance, unknowns)
            moved = np.zeros_like(gathered)
            swept = matrix.backward(unknowns.copy())
            moved[:height] = matrix.scaling.transposed_times(swept).reshape(-1, 3)
            if self._frames is not None:
                moved = np.einsum("nij,ni->nj", self._frames, moved)
            field = np.zeros_like(load)
            field[:-1] = moved[modes.rows[:-1]] * modes.factors[:-1]
            yield field, iterations
