"""Finds the directions in which a surface blocks the sight of a point."""

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Floats, Mask
from notchwork.output.skins import lengths

_GROUP_SIZE = 16  # neighbouring triangles that share one bounding sphere
_SLACK = 1 + 1e-6  # on a sphere's radius, so that round-off loses no ray through a corner


def spread_directions(count: int) -> Floats:
    """So many unit vectors as `count`, spread evenly over the sphere on a Fibonacci spiral."""
    heights = 1 - (2 * np.arange(count) + 1) / count
    angles = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), heights, radii * np.sin(angles)])


class Obstacles:
    """Triangles that block rays. Spheres round them spare most the exact test.

    Args:
        triangles: Their corners [m], as (triangle, corner, axis).
    """

    def __init__(self, triangles: Floats) -> None:
        centres = np.einsum("tca->ta", triangles) / 3
        radii = np.maximum.reduce([lengths(triangles[:, n] - centres) for n in range(3)])
        # A tree's leaves list neighbours together. The last group is filled up with repeats.
        order = KDTree(centres, balanced_tree=False, compact_nodes=False).indices
        groups = np.pad(order, (0, -len(order) % _GROUP_SIZE), "edge").reshape(-1, _GROUP_SIZE)
        self._triangles = triangles
        self._groups = groups
        self._centres = centres.take(groups, axis=0)
        self._radii = _SLACK * radii[groups]
        self._group_centres = np.einsum("gta->ga", self._centres) / _GROUP_SIZE
        reaches = lengths(self._centres - self._group_centres[:, None]) + self._radii
        self._group_radii = reaches.max(axis=1)

    def free_distances(self, start: Floats, directions: Floats) -> Floats:
        """How far each ray runs before it meets a triangle [m]; infinite if it meets none.

        Args:
            start: Where all rays begin [m].
            directions: The unit vector of each ray.
        """
        offsets = self._group_centres - start
        rays, groups = np.nonzero(_meets(directions @ offsets.T, offsets, self._group_radii))
        offsets = self._centres.take(groups, axis=0) - start
        along = np.einsum("gta,ga->gt", offsets, directions[rays])
        pairs, members = np.nonzero(_meets(along, offsets, self._radii[groups]))
        rays = rays[pairs]
        corners = self._triangles[self._groups[groups[pairs], members]] - start

        # A ray meets a triangle if it is a sum of the three corners with no negative weight.
        sides = np.cross(corners, np.roll(corners, -1, axis=1))
        volumes = np.einsum("ta,ta->t", sides[:, 0], corners[:, 2])
        weights = np.einsum("tca,ta->tc", sides, directions[rays]) * np.sign(volumes)[:, None]
        totals = weights.sum(axis=1)
        is_met = (weights >= 0).all(axis=1) & (totals > 0)
        distances = np.full(len(directions), np.inf)
        np.minimum.at(distances, rays[is_met], np.abs(volumes[is_met]) / totals[is_met])
        return distances


def _meets(along: Floats, centres: Floats, radii: Floats) -> Mask:
    """Whether rays from the origin meet spheres.

    Args:
        along: How far along its ray each sphere's centre lies [m].
        centres: The spheres' centres [m].
        radii: Their radii [m].
    """
    squared_tangents = np.einsum("...a,...a", centres, centres) - radii**2
    least = np.where(squared_tangents > 0, np.sqrt(np.abs(squared_tangents)), -np.inf)
    return np.asarray(along >= least)
