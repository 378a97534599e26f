"""Nested dissection: an order of elimination that keeps a mesh's Cholesky factor sparse.

The cells are cut in two, where few corners lie on the cut, and each half again. A cell's *path*
is a binary number that says on which side of each cut it lies, from the first cut on. A *front*
is the unknowns on one cut, or those inside one of the last pieces. Each front is eliminated after
those on both its sides.
"""

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices

_LEAST_SHARE = 0.2  # of a piece's cells, on either side of its cut
_DECIMALS = 9  # so that the nodes of one ring or plane stay together
_PIECE_CELLS = {2: 48, 3: 32}  # smaller pieces save arithmetic, but cost more calls


def cell_paths(points: Floats, corners: Indices) -> Indices:
    """Dissect a mesh, and return each cell's path.

    Args:
        points: The nodes' positions.
        corners: The nodes at the corners of each cell.
    """
    dimension = points.shape[1]
    # Cells go by their lowest corner, so that a cut passes through one layer of corners only.
    heights = _coordinates(points)[corners].min(axis=1)
    ranks = np.argsort(np.argsort(heights, axis=0, kind="stable"), axis=0).T
    paths = np.zeros(len(corners), dtype=np.int64)
    while True:
        _, pieces, sizes = np.unique(paths, return_inverse=True, return_counts=True)
        is_large = sizes > _PIECE_CELLS[dimension]
        if not is_large.any():
            return paths
        paths = 2 * paths + (_beyond_cuts(corners, ranks, pieces, sizes) & is_large[pieces])


def _coordinates(points: Floats) -> Floats:
    """For each of the `points`, the coordinates along which a cut may be sought."""
    if points.shape[1] == 2:
        return points
    x, y, z = points.T
    radius = np.hypot(x, z)  # meshes that are revolved about y are best cut along their rings
    lengths = np.column_stack([x, y, z, x + z, x - z, radius, radius + y, radius - y])
    angles = np.arctan2(np.abs(z), x)
    return np.column_stack([lengths / np.ptp(points), angles]).round(_DECIMALS)


def _beyond_cuts(corners: Indices, ranks: Indices, pieces: Indices, sizes: Indices) -> Indices:
    """Cut each piece where that is cheapest, and say which cells lie on the far side.

    Args:
        corners: The nodes at the corners of each cell.
        ranks: For each direction, each cell's place along it.
        pieces: The piece to which each cell belongs.
        sizes: The number of cells in each piece.
    """
    count = len(corners)
    starts = np.cumsum(sizes) - sizes
    piece_at = np.repeat(np.arange(len(sizes)), sizes)
    share = (np.arange(count) + 1 - starts[piece_at]) / sizes[piece_at]
    balance = share * (1 - share)
    is_allowed = np.minimum(share, 1 - share) >= _LEAST_SHARE

    # The cells round each corner. A corner on an earlier cut counts once in each of its pieces.
    labels = (corners * len(sizes) + pieces[:, None]).ravel()
    by_corner = np.argsort(labels)
    firsts = np.flatnonzero(np.diff(labels[by_corner], prepend=-1))
    cells_round = by_corner // corners.shape[1]

    least_cost = np.full(len(sizes), np.inf)
    beyond = np.zeros(count, dtype=np.int64)
    places = np.empty(count, dtype=np.int64)
    for rank in ranks:
        places[np.argsort(pieces * count + rank)] = np.arange(count)
        opened = np.bincount(np.minimum.reduceat(places[cells_round], firsts), minlength=count)
        closed = np.bincount(np.maximum.reduceat(places[cells_round], firsts), minlength=count)
        costs = np.full(count, np.inf)  # of a cut after each place
        np.divide(np.cumsum(opened - closed), balance, out=costs, where=is_allowed)
        cost = np.minimum.reduceat(costs, starts)
        cheapest = np.flatnonzero(costs == cost[piece_at])
        cuts = cheapest[np.searchsorted(cheapest, starts)]
        beyond = np.where((cost < least_cost)[pieces], places > cuts[pieces], beyond)
        least_cost = np.minimum(cost, least_cost)
    return beyond


def fronts(paths: Indices, cells: Indices, moved: sparse.csc_array) -> tuple[Indices, Indices]:
    """Sort unknowns into fronts.

    Args:
        paths: Each cell's path.
        cells: The nodes of each cell.
        moved: Has a column for each unknown, with entries in the rows of the nodes that it moves.

    Returns:
        The unknowns in their order of elimination; and where each front begins in that order,
        followed by where the last one ends.
    """
    lowest = np.full(moved.shape[0], paths.max())
    highest = np.zeros_like(lowest)
    np.minimum.at(lowest, cells.ravel(), np.repeat(paths, cells.shape[1]))
    np.maximum.at(highest, cells.ravel(), np.repeat(paths, cells.shape[1]))
    low, high = np.zeros((2, moved.shape[1]), dtype=np.int64)  # for unknowns that move no node
    used = np.flatnonzero(np.diff(moved.indptr))
    low[used] = np.minimum.reduceat(lowest[moved.indices], moved.indptr[used])
    high[used] = np.maximum.reduceat(highest[moved.indices], moved.indptr[used])

    # An unknown lies on the first cut that parts its cells: the highest bit in which paths differ.
    levels = np.frexp(low ^ high)[1].astype(np.int64)
    last_paths = low | ((1 << levels) - 1)
    order = np.lexsort((low, levels, last_paths))
    is_first = (np.diff(last_paths[order], prepend=-1) != 0) | (
        np.diff(levels[order], prepend=-1) != 0
    )
    return order, np.append(np.flatnonzero(is_first), len(order))
