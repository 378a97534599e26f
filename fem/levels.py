"""The levels of a multigrid cycle: Gauss-Seidel sweeps round a correction from the next level.

With the matrix scaled to L + I + Lᵀ, a prolongation P and the next level's solve C, the cycle is
(I + Lᵀ)⁻¹ (I + W C Wᵀ) (I + L)⁻¹, where W = L P. Stored, W is smaller than L.
"""

from collections.abc import Callable

from pyamg.aggregation import fit_candidates, standard_aggregation
from scipy import sparse

from fem.arrays import Floats, Indices
from fem.blocks import BlockMatrix, Blocks, UnitMatrix
from fem.section import factorise

_DIRECT_UNKNOWNS = 2500  # SuperLU's fill makes larger coarse problems cheaper to aggregate
_DAMPING = 0.55  # 4/3 over the scaled matrix's largest eigenvalue, which lies near 2.5

Solver = Callable[[Floats], Floats]


def correction(
    matrix: UnitMatrix,
    prolongation: Blocks,
    rigid: Floats,
    neighbours: sparse.csr_array,
    bounds: Indices | None = None,
) -> Solver:
    """I + W C Wᵀ. The arguments after the prolongation describe the next level.

    `rigid` has a column for each rigid motion, and `neighbours` joins the nodes that may be merged.
    """
    coupling = matrix.lower @ prolongation
    restriction = prolongation.transposed()
    half = (restriction @ coupling).to_scipy()
    coarse = sparse.bsr_array(half + half.T + (restriction @ prolongation).to_scipy())
    del half, restriction
    coarser = _solver(coarse, rigid, neighbours, bounds)
    return lambda load: coupling.times(coarser(coupling.transposed_times(load)), onto=load.copy())


def _solver(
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
    rough = (matrix.scaling @ (Blocks.from_scipy(whole) @ tentative)).to_scipy()
    smooth = (matrix.unscaling @ tentative).to_scipy() - _DAMPING * rough
    groups = groups.astype(float)
    correct = correction(
        matrix, Blocks.from_scipy(smooth), coarse_rigid, (groups.T @ neighbours @ groups).tocsr()
    )

    def cycle(load: Floats) -> Floats:
        swept = matrix.forward(matrix.scaling.times(load))
        return matrix.scaling.transposed_times(matrix.backward(correct(swept)))

    return cycle
