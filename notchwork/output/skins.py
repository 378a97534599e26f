"""Surfaces of flat triangles, and the lines that outline them. It needs NumPy alone."""

from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices

DARKEST = 0.95
"""The share of its colour that a surface keeps when it is seen edge-on.

Any darker, and some colours would be nearer to the next band of the colour bar than to their own.
"""

_SHARP = np.cos(np.radians(35))  # an edge is drawn where the normal turns by more than this


def lengths(vectors: Floats) -> Floats:
    """The length of each of the `vectors` along the last axis."""
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def unit(vectors: Floats) -> Floats:
    """The `vectors` along the last axis, scaled to a length of 1. A zero vector stays zero."""
    sizes = lengths(vectors)[..., None]
    return np.asarray(vectors / np.where(sizes > 0, sizes, 1))


def renumbered(cells: Indices) -> tuple[Indices, Indices]:
    """The points that the `cells` use, in rising order, and the cells by places in that list.

    >>> [each.tolist() for each in renumbered(np.array([[7, 2], [2, 4]]))]
    [[2, 4, 7], [[2, 0], [0, 1]]]
    """
    is_used = np.bincount(cells.ravel()) > 0
    return np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[cells]


class Skin(NamedTuple):
    """A surface: `points` [m], `triangles` of their numbers, and `values` at the points."""

    points: Floats
    triangles: Indices
    values: Floats

    def normals(self) -> Floats:
        """Each triangle's outward normal, with twice its area [m²] as its length."""
        first, second, third = self.points.take(self.triangles.T, axis=0)
        return np.asarray(np.cross(second - first, third - first))

    def outline(self, towards: Floats | None = None) -> Indices:
        """The two points of each edge at which the surface ends, or folds sharply.

        Args:
            towards: The direction to a distant camera. If it is given, the edges at which the
                surface turns away from the camera are included.
        """
        starts = self.triangles.ravel().astype(np.int64)
        ends = np.roll(self.triangles, -1, axis=1).ravel()
        keys = np.minimum(starts, ends) * len(self.points) + np.maximum(starts, ends)
        order = np.argsort(keys)
        keys = keys[order]
        shared = np.flatnonzero(np.diff(keys) == 0)
        normals = unit(self.normals())
        one = normals.take(order[shared] // 3, axis=0)
        other = normals.take(order[shared + 1] // 3, axis=0)
        is_smooth = np.einsum("ij,ij->i", one, other) > _SHARP
        if towards is not None:
            is_smooth &= (one @ towards > 0) == (other @ towards > 0)
        is_drawn = np.ones(len(keys), dtype=bool)
        is_drawn[shared[is_smooth]] = False
        is_drawn[shared[is_smooth] + 1] = False
        return np.column_stack(np.divmod(np.unique(keys[is_drawn]), len(self.points)))
