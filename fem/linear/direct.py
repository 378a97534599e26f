"""Direct solution of sparse, positive definite equations."""

from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from fem.errors import SolverError

SINGULAR = "the stiffness is singular; check that every body is held"


def factorise(matrix: sparse.csc_array) -> SuperLU:
    """The LU factors of a positive definite `matrix`, which needs no pivoting."""
    try:
        return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise SolverError(SINGULAR) from error
