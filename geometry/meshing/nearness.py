"""The distance from a point to each face, edge and vertex of a surface."""

import numpy as np

from geometry.cad.sketch import Floats
from geometry.meshing.surface import Surface, flattened, quartered, unit

_PIECES_OF_A_LINE = 16


def to_faces(surface: Surface, point: Floats) -> dict[int, float]:
    """The distance [m] from a `point` [m] to each face of a `surface`, by the face's number.

    It is accurate for the nearest faces, and may be a little off for the others.
    """
    nodes = surface.points[surface.boundary]
    distances = to_triangles(nodes[:, :3], point)
    bows = np.linalg.norm(nodes[:, 3:] - (nodes[:, :3] + nodes[:, [1, 2, 0]]) / 2, axis=2)
    doubt = 2 * bows.max(axis=1)  # a curved facet lies at most this far off its flat one
    close = distances - doubt <= 1.1 * (distances + doubt).min()
    pieces = flattened(quartered(quartered(nodes[close])))
    distances[close] = to_triangles(pieces, point).reshape(close.sum(), -1).min(axis=1)
    return {number: float(distances[facets].min()) for number, facets in surface.facets.items()}


def to_edges(surface: Surface, point: Floats) -> dict[str, float]:
    """The distance [m] from a `point` [m] to each edge of a `surface`, by the edge's name."""
    t = np.linspace(0, 1, _PIECES_OF_A_LINE + 1)
    weights = np.column_stack([(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)])
    distances = {}
    for name, lines in surface.edges.items():
        along = weights @ surface.points[lines]
        distances[name] = float(_to_segments(along[:, :-1], along[:, 1:], point).min())
    return distances


def to_vertices(surface: Surface, point: Floats) -> dict[str, float]:
    """The distance [m] from a `point` [m] to each vertex of a `surface`, by the vertex's name."""
    return {
        name: float(np.linalg.norm(surface.points[node] - point))
        for name, node in surface.vertices.items()
    }


def _to_segments(starts: Floats, ends: Floats, point: Floats) -> Floats:
    directions = unit(ends - starts)
    lengths = np.linalg.norm(ends - starts, axis=-1)
    along = ((point - starts) * directions).sum(axis=-1).clip(0, lengths)
    return np.asarray(np.linalg.norm(starts + along[..., None] * directions - point, axis=-1))


def to_triangles(corners: Floats, point: Floats) -> Floats:
    """The distance from a `point` to each flat triangle, given by its three `corners`."""
    following = np.roll(corners, -1, axis=1)
    sides = following - corners
    normals = unit(np.cross(sides[:, 0], sides[:, 1]))
    is_over = ((np.cross(sides, point - corners) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
    heights = np.abs(((point - corners[:, 0]) * normals).sum(axis=1))
    to_sides = _to_segments(corners, following, point).min(axis=1)
    return np.asarray(np.where(is_over, heights, to_sides))
