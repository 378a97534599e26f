"""A multigrid cycle: Gauss-Seidel sweeps before and after a correction from a coarser level.

With the matrix scaled to L + I + Lᵀ, a prolongation P and the coarser level's solve C, the cycle is
(I + Lᵀ)⁻¹ (I + W C Wᵀ) (I + L)⁻¹, where W = L P. On the finest level, W is smaller than L.
"""

from collections.abc import Callable

from pyamg.aggregation import fit_candidates, standard_aggregation
from scipy import sparse

from fem.arrays import Floats, Indices
from fem.linear.blocks import BlockMatrix, Blocks, UnitMatrix
from fem.linear.direct import factorise

_DIRECT_UNKNOWNS = 2500  # SuperLU's fill makes larger coarse problems cheaper to aggregate
_DAMPING = 0.55  # of the prolongation; from 0.35 to 0.65, the iterations change by about a tenth

Solver = Callable[[Floats], Floats]


class Correction:
    """The middle of the cycle, I + W C Wᵀ. Call it on a vector.

    Args:
        matrix: This level's matrix.
        prolongation: P, which takes the coarser level's unknowns to this level's.
        rigid: The coarser level's rigid motions, one in each column.
        neighbours: Joins those of its nodes that may be merged into one of the level below.
        bounds: Its rows for each thread, as in `BlockMatrix`.

    Attributes:
        coupling: W.
        coarser: C.
    """

    def __init__(
        self,
        matrix: UnitMatrix,
        prolongation: Blocks,
        rigid: Floats,
        neighbours: sparse.csr_array,
        bounds: Indices | None = None,
    ) -> None:
        self.prolongation = prolongation
        self.coupling = matrix.lower @ prolongation
        self.coarser = _level_solver(
            _galerkin(prolongation, self.coupling), rigid, neighbours, bounds
        )

    def __call__(self, load: Floats) -> Floats:
        coarse = self.coarser(self.coupling.transposed_times(load))
        return self.coupling.times(coarse, onto=load.copy())


def _galerkin(prolongation: Blocks, coupling: Blocks) -> sparse.bsr_array:
    """The coarser level's matrix Pᵀ (L + I + Lᵀ) P, from `prolongation` P and `coupling` L P."""
    restriction = prolongation.transposed()
    half = (restriction @ coupling).to_scipy()
    return sparse.bsr_array(half + half.T + (restriction @ prolongation).to_scipy())


def _level_solver(
    whole: sparse.bsr_array, rigid: Floats, neighbours: sparse.csr_array, bounds: Indices | None
) -> Solver:
    """Factors of a small matrix, or a cycle of smoothed aggregation for a large one."""
    if whole.shape[0] <= _DIRECT_UNKNOWNS:
        unused = sparse.diags_array((whole.diagonal() == 0).astype(float))
        return factorise((whole + unused).tocsc()).solve
    matrix = UnitMatrix(BlockMatrix.from_scipy(whole, bounds))
    groups, _ = standard_aggregation(neighbours)
    pieces, coarse_rigid = fit_candidates(groups, rigid)
    tentative = Blocks.from_scipy(pieces)
    # One damped Jacobi step smooths the piecewise rigid motions.
    jacobi = (matrix.scaling @ (Blocks.from_scipy(whole) @ tentative)).to_scipy()
    smooth = (matrix.unscaling @ tentative).to_scipy() - _DAMPING * jacobi
    groups = groups.astype(float)
    correct = Correction(
        matrix, Blocks.from_scipy(smooth), coarse_rigid, (groups.T @ neighbours @ groups).tocsr()
    )

    def cycle(load: Floats) -> Floats:
        swept = matrix.forward(matrix.scaling.times(load))
        return matrix.scaling.transposed_times(matrix.backward(correct(swept)))

    return cycle
