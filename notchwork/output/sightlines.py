"""Finds the directions in which a surface blocks the sight of a point."""

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Floats, Mask


def unit(vectors: Floats) -> Floats:
    """The `vectors` along the last axis, scaled to a length of 1. A zero vector stays zero."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1))


def spread_directions(count: int) -> Floats:
    """So many unit vectors as `count`, spread evenly over the sphere on a Fibonacci spiral."""
    heights = 1 - (2 * np.arange(count) + 1) / count
    angles = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    radii = np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), heights, radii * np.sin(angles)])


def free_distances(triangles: Floats, start: Floats, directions: Floats) -> Floats:
    """How far each ray runs before it meets a triangle [m]; infinite if it meets none.

    Args:
        triangles: Their corners [m], as (triangle, corner, axis).
        start: Where all rays begin [m].
        directions: The unit vector of each ray.
    """
    corners = triangles - start
    corners = corners[_near_a_ray(corners, directions)]
    # A ray meets a triangle if it is a sum of the three corners with no negative weight.
    sides = np.cross(corners, np.roll(corners, -1, axis=1))
    volumes = (sides[:, 0] * corners[:, 2]).sum(axis=1)
    weights = sides[volumes != 0] @ directions.T / volumes[volumes != 0, None, None]
    nearness = np.where((weights >= 0).all(axis=1), weights.sum(axis=1), 0).max(axis=0, initial=0)
    return np.asarray(
        np.divide(1, nearness, out=np.full(len(nearness), np.inf), where=nearness > 0)
    )


def _near_a_ray(corners: Floats, directions: Floats) -> Mask:
    """Which triangles with these `corners` a ray from the origin in `directions` may meet."""
    towards_corners = unit(corners)
    middles = unit(towards_corners.sum(axis=1))
    spans = np.linalg.norm(towards_corners - middles[:, None], axis=2).max(axis=1)
    return np.asarray((KDTree(directions).query(middles)[0] <= spans) | (spans > 1))
