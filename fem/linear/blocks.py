"""Sparse matrices of 3×3 blocks, with threaded products and triangular solves."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices
from fem.elements import inverse
from fem.errors import SolverError
from fem.linear import block_kernels, threads
from fem.linear.block_kernels import Rows
from fem.linear.compiling import Ints
from fem.linear.direct import SINGULAR

BLOCK_DIAGONAL = slice(0, 9, 4)
"""The diagonal entries of a flattened 3×3 block."""

_LEAST_SHARE = 40_000  # blocks; a thread with fewer costs more than it gains


@dataclass(frozen=True, eq=False)
class Blocks:
    """A sparse matrix of 3×3 blocks, stored by rows.

    Attributes:
        starts: Where each row begins in `columns` and `values`, and where the last one ends.
        columns: Each block's column.
        values: Each block's nine entries.
        width: The number of columns of blocks.
    """

    starts: Ints
    columns: Ints
    values: Floats
    width: int

    @classmethod
    def from_scipy(cls, source: sparse.bsr_array) -> "Blocks":
        """Convert the SciPy matrix `source`."""
        matrix = source.tobsr(blocksize=(3, 3))
        places = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32)
        return cls(*places, matrix.data.reshape(-1, 9), matrix.shape[1] // 3)

    @classmethod
    def even(cls, columns: Indices, values: Floats, width: int) -> "Blocks":
        """A matrix `width` blocks wide, whose rows each have a row of `columns` and `values`."""
        starts = np.arange(0, columns.size + 1, columns.shape[1], dtype=np.uint32)
        return cls(starts, columns.astype(np.uint32).ravel(), values.reshape(-1, 9), width)

    @classmethod
    def diagonal(cls, values: Floats) -> "Blocks":
        """A matrix with the blocks `values` on its diagonal."""
        return cls.even(np.arange(len(values))[:, None], values, len(values))

    @property
    def height(self) -> int:
        """The number of rows of blocks."""
        return len(self.starts) - 1

    @cached_property
    def arrays(self) -> tuple[Ints, Ints, Floats]:
        """The matrix as the compiled loops take it."""
        return self.starts, self.columns, self.values.ravel()

    @cached_property
    def shares(self) -> list[Rows]:
        """The range of rows for each thread."""
        count = max(1, min(threads.count(), len(self.columns) // _LEAST_SHARE))
        splits = np.searchsorted(self.starts, np.arange(count) * len(self.columns) // count)
        return list(pairwise([*splits.tolist(), self.height]))

    def to_scipy(self) -> sparse.bsr_array:
        """Convert to a SciPy matrix."""
        places = self.columns.view(np.int32), self.starts.view(np.int32)
        shape = 3 * self.height, 3 * self.width
        return sparse.bsr_array((self.values.reshape(-1, 3, 3), *places), shape=shape)

    def top(self, height: int) -> "Blocks":
        """The first `height` rows, without a copy."""
        end = self.starts[height]
        return Blocks(self.starts[: height + 1], self.columns[:end], self.values[:end], self.width)

    def transposed(self) -> "Blocks":
        """A transposed copy."""
        return Blocks.from_scipy(self.to_scipy().T)

    def times(self, vector: Floats, onto: Floats | None = None) -> Floats:
        """The product with `vector`; it is added in place to `onto`, if that is given."""
        product = np.zeros(3 * self.height) if onto is None else onto
        threads.each(
            lambda rows: block_kernels.gather(rows, *self.arrays, 1.0, vector, product), self.shares
        )
        return product

    def transposed_times(self, vector: Floats) -> Floats:
        """The product of the transposed matrix with `vector`."""

        def part(rows: Rows) -> Floats:
            product = np.zeros(3 * self.width)
            block_kernels.scatter(rows, *self.arrays, 1.0, vector, product)
            return product

        first, *others = threads.each(part, self.shares)
        return sum(others, first)

    def __matmul__(self, other: "Blocks") -> "Blocks":
        left = self.arrays
        right = other.arrays
        width = other.width
        starts = np.zeros(self.height + 1, dtype=np.uint32)
        threads.each(
            lambda rows: block_kernels.count_product(rows, left[:2], right[:2], width, starts[1:]),
            self.shares,
        )
        size = int(np.cumsum(starts, out=starts)[-1])
        product = Blocks(starts, np.empty(size, dtype=np.uint32), np.zeros((size, 9)), width)
        filled = product.arrays
        threads.each(
            lambda rows: block_kernels.fill_product(rows, left, right, width, filled), self.shares
        )
        return product


class BlockMatrix(NamedTuple):
    """A symmetric matrix: its blocks below the diagonal, and those on it.

    `bounds` splits the rows into one share for each thread, and a last share that separates these:
    no block joins two threads' shares. A threaded triangular solve thus equals the serial one.
    """

    lower: Blocks
    diagonal: Floats
    bounds: Indices

    @classmethod
    def from_scipy(cls, matrix: sparse.bsr_array, bounds: Indices | None = None) -> "BlockMatrix":
        """Convert a symmetric SciPy `matrix`. Without `bounds`, it is for one thread."""
        count = len(matrix.indptr) - 1
        rows = np.repeat(np.arange(count), np.diff(matrix.indptr))
        below = matrix.indices < rows
        on = matrix.indices == rows
        diagonal = np.zeros((count, 9))
        diagonal[rows[on]] = matrix.data[on].reshape(-1, 9)
        lower = Blocks(
            np.searchsorted(rows[below], np.arange(count + 1)).astype(np.uint32),
            matrix.indices[below].astype(np.uint32),
            matrix.data[below].reshape(-1, 9),
            count,
        )
        return cls(lower, diagonal, np.array([0, count, count]) if bounds is None else bounds)

    def transform(self, blocks: Floats) -> None:
        """Turn this matrix A into S A Sᵀ in place, where S has the 3×3 `blocks` on its diagonal."""
        own = self.diagonal.reshape(-1, 3, 3)
        own[:] = blocks @ own @ blocks.swapaxes(1, 2)
        scale(self.lower, blocks.ravel())

    def to_scipy(self) -> sparse.bsr_array:
        """Convert to a SciPy matrix, with both triangles."""
        lower = self.lower.to_scipy()
        return sparse.bsr_array(lower + lower.T + Blocks.diagonal(self.diagonal).to_scipy())


def scale(matrix: Blocks, scaling: Floats) -> None:
    """Turn a `matrix` A into S A Sᵀ, where S has the flattened blocks `scaling` on its diagonal."""
    threads.each(lambda rows: block_kernels.scale(rows, *matrix.arrays, scaling), matrix.shares)


def unit_scaling(diagonal: Floats) -> tuple[Blocks, Blocks]:
    """The S for which S D Sᵀ = I, where D has the blocks `diagonal`; and the inverse of Sᵀ."""
    # A held component has an empty row. A diagonal entry there keeps the matrix regular.
    entries = diagonal[:, BLOCK_DIAGONAL]
    entries[entries == 0] = entries.mean() or 1
    try:
        roots = np.asarray(np.linalg.cholesky(diagonal.reshape(-1, 3, 3)), float)
    except np.linalg.LinAlgError:
        raise SolverError(SINGULAR) from None
    return Blocks.diagonal(inverse(roots)), Blocks.diagonal(roots.swapaxes(1, 2))


class UnitMatrix:
    """A positive definite `matrix` A, scaled in place to a unit diagonal: S A Sᵀ = L + I + Lᵀ.

    Attributes:
        scaling: The block diagonal matrix S.
        unscaling: The inverse of Sᵀ.
        lower: L.
    """

    def __init__(self, matrix: BlockMatrix) -> None:
        self.lower = matrix.lower
        *self._shares, self._separator = pairwise(matrix.bounds.tolist())
        self.scaling, self.unscaling = unit_scaling(matrix.diagonal)
        scale(self.lower, self.scaling.arrays[2])

    def forward(self, vector: Floats) -> Floats:
        """Solve (I + L) x = `vector`, in place."""
        return self._substitute(block_kernels.gather, vector, [self._shares, [self._separator]])

    def backward(self, vector: Floats) -> Floats:
        """Solve (I + Lᵀ) x = `vector`, in place."""
        return self._substitute(block_kernels.scatter, vector, [[self._separator], self._shares])

    def _substitute(
        self, loop: Callable[..., None], vector: Floats, stages: list[list[Rows]]
    ) -> Floats:
        """Run a `loop` on a `vector` in `stages`, with a thread for each range of rows."""
        for stage in stages:
            threads.each(lambda rows: loop(rows, *self.lower.arrays, -1.0, vector, vector), stage)
        return vector
