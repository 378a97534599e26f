"""Direct solution of sparse, positive definite equations."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from fem.errors import SolverError

SINGULAR = "the stiffness is singular; check that every body is held"


def factorise(
    matrix: sparse.csc_array, ordering: Literal["MMD_AT_PLUS_A", "NATURAL"] = "MMD_AT_PLUS_A"
) -> SuperLU:
    """The LU factors of a positive definite matrix, which needs no pivoting.

    Args:
        matrix: The matrix.
        ordering: SuperLU's name for the order of elimination; "NATURAL" keeps the matrix's own.

    Raises:
        SolverError: The matrix is singular.
        MemoryError: The factors do not fit into memory.
    """
    with naming_the_cause():
        return splu(matrix, ordering, diag_pivot_thresh=0, options={"SymmetricMode": True})


@contextmanager
def naming_the_cause() -> Iterator[None]:
    """Turn a failure of SuperLU within the block into a `SolverError` or a `MemoryError`."""
    try:
        yield
    except (RuntimeError, SystemError) as error:
        # SciPy gives a zero pivot and a failed allocation the same type, and no code. It raises a
        # SystemError when the count of the bytes that SuperLU lacks overflows.
        if "singular" in str(error):
            raise SolverError(SINGULAR) from error
        raise MemoryError(str(error)) from error
