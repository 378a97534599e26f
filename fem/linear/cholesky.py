"""Multifrontal Cholesky factorisation, whose arithmetic is all on dense blocks in LAPACK.

Unlike SuperLU, it stores one triangle only, and can stop early and leave a Schur complement.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import blas, lapack

from fem.arrays import Floats, Indices
from fem.errors import SolverError
from fem.linear.direct import SINGULAR

_STRIP = 128  # columns of an update that are added at once, which bounds the temporary arrays


class _Front(NamedTuple):
    """Some columns of the factor.

    Attributes:
        own: Which columns.
        later: The rows below those in which they have entries.
        triangle: The entries in the rows `own`, packed column by column.
        below: The entries in the rows `later`.
    """

    own: slice
    later: Indices
    triangle: Floats
    below: Floats


class _Update(NamedTuple):
    """What eliminating a front adds to the rows and columns `unknowns`, as a lower triangle."""

    unknowns: Indices
    values: Floats


class UpperTriangle(NamedTuple):
    """The entries of a symmetric matrix on and above its diagonal, row by row.

    Attributes:
        starts: Where each row begins, and where the last ends.
        columns: Each entry's column.
        values: Its value.
    """

    starts: Indices
    columns: NDArray[np.int32]
    values: Floats

    @classmethod
    def of(cls, matrix: sparse.csr_array) -> "UpperTriangle":
        """That of a `matrix` without repeated entries."""
        size = matrix.shape[0]
        rows = np.repeat(np.arange(size, dtype=np.int32), np.diff(matrix.indptr))
        kept = np.flatnonzero(matrix.indices >= rows)
        return cls(np.searchsorted(kept, matrix.indptr), matrix.indices[kept], matrix.data[kept])


class Cholesky:
    """The factor L of a symmetric matrix L Lᵀ, whose unknowns are in their order of elimination.

    Args:
        matrix: The matrix.
        bounds: Where each front begins, and where the last ends. Unknowns after that are kept:
            they are not eliminated, and only the rest of the matrix must be positive definite.
        is_rough: Store the factor in single precision. That halves its memory and the time of a
            solve, which is then good to about four digits.

    Attributes:
        schur_complement: The dense matrix that is left for the kept unknowns.

    Raises:
        SolverError: If the matrix is singular.
    """

    def __init__(self, matrix: UpperTriangle, bounds: Indices, *, is_rough: bool = False) -> None:
        self._size = size = len(matrix.starts) - 1
        self._precision = precision = np.dtype(np.float32 if is_rough else np.float64)
        self._fronts: list[_Front] = []
        front_of = np.repeat(np.arange(len(bounds)), np.diff(bounds, append=size))
        waiting: list[list[_Update]] = [[] for _ in bounds]
        gather = _Gatherer(matrix)
        for number, (start, stop) in enumerate(pairwise(bounds.tolist())):
            later, square, below, rest = gather(start, stop, waiting[number])
            square, failed = lapack.dpotrf(square, lower=True, clean=False, overwrite_a=True)
            if failed:
                raise SolverError(SINGULAR)
            if len(later):
                below = blas.dtrsm(1, square, below, side=1, lower=1, trans_a=1, overwrite_b=1)
                rest = blas.dsyrk(-1, below, 1, rest, lower=1, overwrite_c=1)
                waiting[front_of[later[0]]].append(_Update(later, rest))
            square = lapack.dtrttp(square, uplo="L")[0].astype(precision, copy=False)
            below = below.astype(precision, copy=False)
            self._fronts.append(_Front(slice(start, stop), later, square, below))
            del rest  # so that it is freed as soon as the next front has used it
        kept = np.tril(gather(int(bounds[-1]), size, waiting[-1])[1])
        self.schur_complement: Floats = kept + np.tril(kept, -1).T

    def solve(self, load: Floats) -> Floats:
        """The eliminated unknowns under their `load`, with the kept ones at zero."""
        values = np.zeros(self._size, self._precision)
        values[: len(load)] = load
        _forward(self._fronts, values)
        values[len(load) :] = 0
        _backward(self._fronts, values)
        return values[: len(load)].astype(float)

    def at(self, unknowns: Indices) -> Callable[[Floats], Floats]:
        """A quicker solver for loads on some `unknowns`, where only these are wanted."""
        is_needed = np.zeros(self._size, dtype=bool)
        is_needed[unknowns] = True
        needed = []
        for front in self._fronts:
            if is_needed[front.own].any():
                is_needed[front.later] = True
                needed.append(front)

        def solve(load: Floats) -> Floats:
            values = np.zeros(self._size, self._precision)
            values[unknowns] = load
            _forward(needed, values)
            _backward(needed, values)
            return values[unknowns].astype(float)

        return solve


def _forward(fronts: Sequence[_Front], values: Floats) -> None:
    """Replace `values` by L⁻¹ times them."""
    divide = blas.get_blas_funcs("tpsv", [values])
    for own, later, triangle, below in fronts:
        solved = divide(below.shape[1], triangle, values[own], lower=1)
        values[own] = solved
        values[later] -= below @ solved


def _backward(fronts: Sequence[_Front], values: Floats) -> None:
    """Replace `values` by L⁻ᵀ times them."""
    divide = blas.get_blas_funcs("tpsv", [values])
    for own, later, triangle, below in reversed(fronts):
        load = values[own] - values[later] @ below
        values[own] = divide(below.shape[1], triangle, load, lower=1, trans=1)


class _Gatherer:
    """Sums the entries of a `matrix` and the updates of earlier fronts into a front's blocks."""

    def __init__(self, matrix: UpperTriangle) -> None:
        self._matrix = matrix
        self._lengths = np.diff(matrix.starts)
        self._places = np.empty(len(self._lengths), dtype=np.int64)

    def __call__(
        self, start: int, stop: int, updates: list[_Update]
    ) -> tuple[Indices, Floats, Floats, Floats]:
        """Gather the front of the unknowns from `start` to `stop`, and use its `updates` up.

        Returns:
            The later unknowns that the front touches, and the blocks of its lower triangle in
            Fortran's order: own by own, later by own, and later by later.
        """
        entries = slice(self._matrix.starts[start], self._matrix.starts[stop])
        columns = self._matrix.columns[entries]
        touched = np.concatenate([columns, *(update.unknowns for update in updates)])
        touched = touched[touched >= stop]
        places = self._places
        numbers = np.arange(len(touched))
        places[touched] = numbers  # one of each unknown's repeats wins, which spares a long sort
        later = np.sort(touched[places[touched] == numbers]).astype(np.int64)

        count = stop - start
        height = count + len(later)
        places[start:stop] = np.arange(count)
        places[later] = np.arange(count, height)
        left = np.zeros(count * height)
        rest = np.zeros(len(later) ** 2)
        offsets = np.repeat(np.arange(count) * height, self._lengths[start:stop])
        left[offsets + places[columns]] = self._matrix.values[entries]
        while updates:
            unknowns, values = updates.pop()
            targets = places[unknowns]
            split = int(np.searchsorted(targets, count))
            _add_columns(left, height, targets, values[:, :split])
            _add_columns(rest, len(later), targets[split:] - count, values[split:, split:])
            del values
        panel = left.reshape(count, height).T
        square, below = np.asfortranarray(panel[:count]), np.asfortranarray(panel[count:])
        return later, square, below, rest.reshape(len(later), len(later)).T


def _add_columns(block: Floats, height: int, targets: Indices, values: Floats) -> None:
    """Add the lower part of `values` to the rows and columns `targets` of a flattened `block`."""
    for first in range(0, values.shape[1], _STRIP):
        last = min(first + _STRIP, values.shape[1])
        flat = targets[first:last, None] * height + targets[first:]
        np.add.at(block, flat.ravel(), values[first:, first:last].ravel(order="F"))
