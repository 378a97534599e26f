"""Splits each quadratic tetrahedron into eight, which together have just its shape."""

import numpy as np

from fem.arrays import Indices
from fem.elements import EDGES, QUARTERS, at_nodes, at_points
from fem.mesh import Mesh, Region

_AT_CORNERS = [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3]]
# What is left is an octahedron. For each of its diagonals, the nodes round that.
_RINGS = {(4, 9): [5, 6, 7, 8], (5, 7): [4, 8, 9, 6], (6, 8): [4, 5, 9, 7]}
_EIGHTHS = np.array(
    [
        [*_AT_CORNERS, *([*diagonal, ring[place - 1], ring[place]] for place in range(4))]
        for diagonal, ring in _RINGS.items()
    ]
)
_HALVES = np.array([[0, 2], [2, 1]])


def subdivided(mesh: Mesh) -> Mesh:
    """A solid `mesh` with every edge halved, and with the same regions. Its nodes come first."""
    count = len(mesh.points)

    def cut_of(cells: Indices) -> Indices:
        """Which row of `_EIGHTHS` cuts each of the `cells` along its shortest diagonal."""
        ends = mesh.points[cells[:, list(_RINGS)]]
        return np.asarray(np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).argmin(axis=1))

    def corners_of(dimension: int, cells: Indices) -> Indices:
        """The corners of the pieces of some `cells` of a `dimension`, as (cell, piece, corner)."""
        if dimension < 3:
            return np.asarray(cells[:, QUARTERS if dimension == 2 else _HALVES])
        return np.asarray(cells[np.arange(len(cells))[:, None, None], _EIGHTHS[cut_of(cells)]])

    def edge_keys(corners: Indices) -> Indices:
        """A number for each edge of the pieces that have these `corners`."""
        size = corners.shape[-1]
        ends = corners[..., EDGES[: size * (size - 1) // 2]]
        return np.asarray(ends.min(axis=-1) * count + ends.max(axis=-1))

    keys, new_nodes = np.unique(edge_keys(corners_of(3, mesh.cells)), return_inverse=True)
    new_nodes = new_nodes.reshape(len(mesh.cells), -1)
    points = np.vstack([mesh.points, np.empty((len(keys), 3))])
    cuts = cut_of(mesh.cells)
    for cut, pieces in enumerate(_EIGHTHS):
        middles = at_nodes(3).points[pieces[:, EDGES]].mean(axis=2).reshape(-1, 3)
        coordinates = mesh.points[mesh.cells[cuts == cut]]
        points[count + new_nodes[cuts == cut]] = at_points(middles).values @ coordinates

    def split(dimension: int, cells: Indices) -> Indices:
        if not dimension:
            return cells
        corners = corners_of(dimension, cells)
        pieces = np.concatenate([corners, count + keys.searchsorted(edge_keys(corners))], axis=-1)
        return pieces.reshape(-1, cells.shape[1])

    regions = {name: Region(r.dimension, split(*r)) for name, r in mesh.regions.items()}
    return Mesh(points, split(3, mesh.cells), regions)
