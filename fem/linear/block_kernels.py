"""Compiled loops for sparse matrices of 3×3 blocks, each on a range of rows.

A matrix is `starts`, `columns` and `values`, as in `Blocks`. Values and vectors are flat arrays.
`rows` is the first row and the one after the last; `width` is the number of columns of blocks.
"""

import numpy as np

from fem.arrays import Floats
from fem.linear.compiling import Ints, compiled

Rows = tuple[int, int]
Triple = tuple[float, float, float]
# Unsigned constants: Numba does not keep an index unsigned when a plain integer is added.
_1, _2, _3, _4, _5, _6, _7, _8, _9 = np.arange(1, 10, dtype=np.uint64)


@compiled
def _load(vector: Floats, place: np.uint64) -> Triple:
    return vector[_3 * place], vector[_3 * place + _1], vector[_3 * place + _2]


@compiled
def _store(vector: Floats, place: np.uint64, value: Triple) -> None:
    vector[_3 * place], vector[_3 * place + _1], vector[_3 * place + _2] = value


@compiled
def _add(vector: Floats, place: np.uint64, value: Triple) -> None:
    vector[_3 * place] += value[0]
    vector[_3 * place + _1] += value[1]
    vector[_3 * place + _2] += value[2]


@compiled
def _times(blocks: Floats, slot: np.uint64, vector: Triple) -> Triple:
    (x, y, z), k = vector, _9 * slot
    return (
        blocks[k] * x + blocks[k + _1] * y + blocks[k + _2] * z,
        blocks[k + _3] * x + blocks[k + _4] * y + blocks[k + _5] * z,
        blocks[k + _6] * x + blocks[k + _7] * y + blocks[k + _8] * z,
    )


@compiled
def _transposed_times(blocks: Floats, slot: np.uint64, vector: Triple) -> Triple:
    (x, y, z), k = vector, _9 * slot
    return (
        blocks[k] * x + blocks[k + _3] * y + blocks[k + _6] * z,
        blocks[k + _1] * x + blocks[k + _4] * y + blocks[k + _7] * z,
        blocks[k + _2] * x + blocks[k + _5] * y + blocks[k + _8] * z,
    )


@compiled
def gather(
    rows: Rows,
    starts: Ints,
    columns: Ints,
    values: Floats,
    sign: float,
    source: Floats,
    target: Floats,
) -> None:
    """Add `sign` times the matrix times `source` to `target`, from the first row on."""
    for index in range(rows[0], rows[1]):
        row = np.uint64(index)
        x = y = z = 0.0
        for k in range(starts[row], starts[row + _1]):
            slot = np.uint64(k)
            u, v, w = _times(values, slot, _load(source, np.uint64(columns[slot])))
            x, y, z = x + u, y + v, z + w
        _add(target, row, (sign * x, sign * y, sign * z))


@compiled
def scatter(
    rows: Rows,
    starts: Ints,
    columns: Ints,
    values: Floats,
    sign: float,
    source: Floats,
    target: Floats,
) -> None:
    """Add `sign` times the transposed matrix times `source` to `target`, from the last row back."""
    for index in range(rows[1] - 1, rows[0] - 1, -1):
        row = np.uint64(index)
        x, y, z = _load(source, row)
        own, end = (sign * x, sign * y, sign * z), np.uint64(starts[row + _1])
        for k in range(end - np.uint64(starts[row])):
            slot = end - _1 - k  # backwards like the rows, so that memory is read in one direction
            _add(target, np.uint64(columns[slot]), _transposed_times(values, slot, own))


@compiled
def scale(rows: Rows, starts: Ints, columns: Ints, values: Floats, scaling: Floats) -> None:
    """Turn the matrix A into S A Sᵀ, where S has the blocks `scaling` on its diagonal."""
    for index in range(rows[0], rows[1]):
        row = np.uint64(index)
        for k in range(starts[row], starts[row + _1]):
            slot = np.uint64(k)
            column = np.uint64(columns[slot])
            a = _times(scaling, column, _load(values, _3 * slot))
            b = _times(scaling, column, _load(values, _3 * slot + _1))
            c = _times(scaling, column, _load(values, _3 * slot + _2))
            for i in range(_3):
                x, y, z = _load(scaling, _3 * row + i)
                u, v = x * a[0] + y * b[0] + z * c[0], x * a[1] + y * b[1] + z * c[1]
                _store(values, _3 * slot + i, (u, v, x * a[2] + y * b[2] + z * c[2]))


@compiled
def count_product(
    rows: Rows, left: tuple[Ints, Ints], right: tuple[Ints, Ints], width: int, counts: Ints
) -> None:
    """Count the blocks in each row of a product, from its factors' `starts` and `columns`."""
    (starts, middles), (firsts, columns) = left, right
    latest = np.full(width, -1, dtype=np.int32)
    for row in range(rows[0], rows[1]):
        count = 0
        for k in range(starts[row], starts[row + 1]):
            middle = np.uint64(middles[np.uint64(k)])
            for j in range(firsts[middle], firsts[middle + _1]):
                column = columns[np.uint64(j)]
                count += latest[column] != row
                latest[column] = row
        counts[row] = count


@compiled
def fill_product(
    rows: Rows,
    left: tuple[Ints, Ints, Floats],
    right: tuple[Ints, Ints, Floats],
    width: int,
    product: tuple[Ints, Ints, Floats],
) -> None:
    """Fill in the `columns` and the zeroed `values` of a product whose `starts` are known."""
    (starts, middles, factors), (firsts, columns, values) = left, right
    latest = np.full(width, -1)
    for row in range(rows[0], rows[1]):
        start = end = np.int64(product[0][row])
        for k in range(starts[row], starts[row + 1]):
            own = np.uint64(k)
            middle = np.uint64(middles[own])
            a = _load(factors, _3 * own)
            b, c = _load(factors, _3 * own + _1), _load(factors, _3 * own + _2)
            for j in range(firsts[middle], firsts[middle + _1]):
                other = np.uint64(j)
                column = columns[other]
                if latest[column] < start:
                    latest[column], product[1][end] = end, column
                    end += 1
                u, v = _transposed_times(values, other, a), _transposed_times(values, other, b)
                w, place = _transposed_times(values, other, c), _3 * np.uint64(latest[column])
                _add(product[2], place, u)
                _add(product[2], place + _1, v)
                _add(product[2], place + _2, w)
