"""Splits a stress field into hills, each with one summit."""

from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices

_LEAST_DIP = 0.15  # of a summit's height; with a shallower pass it belongs to the higher hill


class Hills(NamedTuple):
    """The hills of a nodal field.

    Attributes:
        summits: The highest node of each hill, from the highest hill down.
        summit_of: For each node, the summit of its hill.
    """

    summits: Indices
    summit_of: Indices


def hills_of(cells: Indices, values: Floats) -> Hills:
    """Find the hills of nodal `values`. A ridge is one hill, however mesh scatter ripples it.

    Args:
        cells: The nodes of each cell.
        values: The value at each node.

    >>> line = np.column_stack([np.arange(6), np.arange(1, 7)])
    >>> hills_of(line, np.array([1, 9, 8.5, 10, 2, 6, 1])).summits
    array([3, 5])
    """
    top_of = climb(cells, values)
    # Each cell that lies on two slopes is a pass between them, at the height of its lower node.
    first = top_of[cells[np.arange(len(cells)), values[cells].argmax(axis=1)]].repeat(
        cells.shape[1]
    )
    second = top_of[cells.ravel()]
    crossing = np.flatnonzero(first != second)
    heights = values[cells.ravel()[crossing]]
    order = np.argsort(-heights, kind="stable")
    pairs = np.sort(np.column_stack([first[crossing], second[crossing]])[order], axis=1)
    highest = np.sort(np.unique(pairs[:, 0] * len(values) + pairs[:, 1], return_index=True)[1])

    # Lower a water level, and join the islands as their passes fall dry.
    island = np.arange(len(values))
    owner = np.arange(len(values))
    for pair, height in zip(pairs[highest].tolist(), heights[order][highest], strict=True):
        lower, higher = sorted(pair, key=lambda top: values[_root(island, top)])
        summit = _root(island, lower)
        if summit != _root(island, higher):
            island[summit] = _root(island, higher)
            if values[summit] - height <= _LEAST_DIP * abs(values[summit]):
                owner[summit] = _root(owner, higher)
    summit_of = _followed(owner)[top_of]
    summits = np.unique(summit_of)
    return Hills(summits[np.argsort(-values[summits], kind="stable")], summit_of)


def climb(cells: Indices, values: Floats) -> Indices:
    """For each node, the local maximum of `values` that the steepest way through `cells` finds."""
    by_height = np.argsort(values, kind="stable")
    rank = np.argsort(by_height)  # no two ranks are equal, so that no way runs in a circle
    best = rank.copy()
    np.maximum.at(best, cells.ravel(), rank[cells].max(axis=1).repeat(cells.shape[1]))
    return _followed(by_height[best])


def _followed(pointers: Indices) -> Indices:
    """For each entry, where its chain of `pointers` ends."""
    while ((further := pointers[pointers]) != pointers).any():
        pointers = further
    return pointers


def _root(pointers: Indices, start: int) -> int:
    """Where the chain of `pointers` from `start` ends. The chain is shortened on the way."""
    while pointers[start] != start:
        pointers[start] = pointers[pointers[start]]
        start = int(pointers[start])
    return start
