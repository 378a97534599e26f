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
from fem.linear.kernels import Ints

_LEAST_SHARE = 40_000  # blocks; a thread with fewer costs more than it gains


@dataclass(frozen=True, eq=False)
class Blocks:
    """A matrix by rows, `width` blocks wide. Each row of `values` is a block."""

    starts: Ints
    columns: Ints
    values: Floats
    width: int

    @classmethod
    def from_scipy(cls, source: sparse.bsr_array) -> "Blocks":
        """The same matrix."""
        matrix = source.tobsr(blocksize=(3, 3))
        places = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32)
        return cls(*places, matrix.data.reshape(-1, 9), matrix.shape[1] // 3)

    @classmethod
    def even(cls, columns: Indices, values: Floats, width: int) -> "Blocks":
        """A matrix with the same number of blocks in each row, as `columns` has."""
        starts = np.arange(0, columns.size + 1, columns.shape[1], dtype=np.uint32)
        return cls(starts, columns.astype(np.uint32).ravel(), values.reshape(-1, 9), width)

    @classmethod
    def diagonal(cls, values: Floats) -> "Blocks":
        """A matrix with blocks on its diagonal only."""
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
        """The rows of each thread."""
        count = max(1, min(threads.count(), len(self.columns) // _LEAST_SHARE))
        splits = np.searchsorted(self.starts, np.arange(count) * len(self.columns) // count)
        return list(pairwise([*splits.tolist(), self.height]))

    def to_scipy(self) -> sparse.bsr_array:
        """The same matrix."""
        places = self.columns.view(np.int32), self.starts.view(np.int32)
        shape = 3 * self.height, 3 * self.width
        return sparse.bsr_array((self.values.reshape(-1, 3, 3), *places), shape=shape)

    def transposed(self) -> "Blocks":
        """A transposed copy."""
        return Blocks.from_scipy(self.to_scipy().T)

    def times(self, vector: Floats, onto: Floats | None = None) -> Floats:
        """The product with a vector, added in place to another if that is given."""
        product = np.zeros(3 * self.height) if onto is None else onto
        threads.each(
            lambda rows: block_kernels.gather(rows, *self.arrays, 1.0, vector, product), self.shares
        )
        return product

    def transposed_times(self, vector: Floats) -> Floats:
        """The product of the transposed matrix with a vector."""

        def part(rows: Rows) -> Floats:
            product = np.zeros(3 * self.width)
            block_kernels.scatter(rows, *self.arrays, 1.0, vector, product)
            return product

        first, *others = threads.each(part, self.shares)
        return sum(others, first)

    def __matmul__(self, other: "Blocks") -> "Blocks":
        left, right, width = self.arrays, other.arrays, other.width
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
        """The same matrix, by default as one share."""
        count = len(matrix.indptr) - 1
        rows = np.repeat(np.arange(count), np.diff(matrix.indptr))
        below, on = matrix.indices < rows, matrix.indices == rows
        diagonal = np.zeros((count, 9))
        diagonal[rows[on]] = matrix.data[on].reshape(-1, 9)
        lower = Blocks(
            np.searchsorted(rows[below], np.arange(count + 1)).astype(np.uint32),
            matrix.indices[below].astype(np.uint32),
            matrix.data[below].reshape(-1, 9),
            count,
        )
        return cls(lower, diagonal, np.array([0, count, count]) if bounds is None else bounds)

    def to_scipy(self) -> sparse.bsr_array:
        """The whole matrix."""
        lower = self.lower.to_scipy()
        return sparse.bsr_array(lower + lower.T + Blocks.diagonal(self.diagonal).to_scipy())


class UnitMatrix:
    """A positive definite matrix A, scaled in place: S A Sᵀ = L + I + Lᵀ.

    `scaling` is the block diagonal S, `unscaling` the inverse of Sᵀ, and `lower` is L.
    """

    def __init__(self, matrix: BlockMatrix) -> None:
        self.lower, self._bounds = matrix.lower, matrix.bounds
        # A component that nothing follows gets a diagonal entry, which keeps the matrix regular.
        entries = matrix.diagonal[:, ::4]
        entries[entries == 0] = entries.mean() or 1
        try:
            roots = np.asarray(np.linalg.cholesky(matrix.diagonal.reshape(-1, 3, 3)), float)
        except np.linalg.LinAlgError:
            raise SolverError("the stiffness is singular; check that every body is held") from None
        self.scaling = Blocks.diagonal(inverse(roots))
        self.unscaling = Blocks.diagonal(roots.swapaxes(1, 2))
        scaling = self.scaling.arrays[2]
        threads.each(
            lambda rows: block_kernels.scale(rows, *self.lower.arrays, scaling), self.lower.shares
        )

    def forward(self, vector: Floats) -> Floats:
        """Divide a vector by I + L, in place."""
        return self._substitute(block_kernels.gather, vector, 1)

    def backward(self, vector: Floats) -> Floats:
        """Divide a vector by I + Lᵀ, in place."""
        return self._substitute(block_kernels.scatter, vector, -1)

    def _substitute(self, loop: Callable[..., None], vector: Floats, way: int) -> Floats:
        *shares, separator = pairwise(self._bounds.tolist())
        for stage in [shares, [separator]][::way]:
            threads.each(lambda rows: loop(rows, *self.lower.arrays, -1.0, vector, vector), stage)
        return vector
