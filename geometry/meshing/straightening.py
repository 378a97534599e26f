"""The last means against a folded tetrahedron: slide its nodes along the surface, or straighten it.

Where a face runs tangent into another, no element can follow both and keep a positive Jacobian,
however small it is. A straight element is always sound, so straightening always succeeds.
"""

from typing import NamedTuple

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Floats
from geometry.meshing.cells import Cells, unsound_among
from geometry.meshing.untangle import EDGES, Indices, untangle

_KEPT_BOW = 0.85  # the share of an edge's bow that each step of straightening leaves
_GENTLE_STEPS = 20  # after these, what is still unsound is made quite straight


class Strays(NamedTuple):
    """Edges of elements that no longer follow their CAD face or curve.

    Attributes:
        nodes: For each, its two end nodes and its mid-side node.
        shares: How far that lies off the CAD shape, as a share of the edge's length.
    """

    nodes: Indices
    shares: Floats


def make_sound(gmsh: Gmsh, cells: Cells) -> Strays:
    """Move mid-side nodes of the `cells` that are open in `gmsh`, until none of them is unsound."""
    if not len(cells.unsound):
        return Strays(np.empty((0, 3), dtype=np.int64), np.empty(0))
    points, body = cells.points, cells.body
    ends = np.zeros((len(points), 2), dtype=np.int64)
    ends[body[:, 4:]] = body[:, EDGES]
    owners = _owners(cells)
    unsound = _slide(gmsh, cells, owners)
    moved = _straighten(points, body, unsound, ends)
    moved = moved[owners[moved, 0] < 3]
    offsets = np.linalg.norm(points[moved] - _projected(gmsh, points, moved, owners), axis=1)
    lengths = np.linalg.norm(points[ends[moved, 0]] - points[ends[moved, 1]], axis=1)
    return Strays(np.column_stack([ends[moved], moved]), offsets / lengths)


def _owners(cells: Cells) -> Indices:
    """For each mid-side node, the dimension and the tag of its CAD curve or face; (3, 0) inside."""
    owners = np.tile([3, 0], (len(cells.points), 1))
    for (dimension, tag), rows in sorted(cells.entities.items(), reverse=True):
        if dimension:
            owners[rows[:, dimension + 1 :]] = dimension, tag
    return owners


def _touching(body: Indices, middles: Indices) -> Indices:
    """The cells of a `body` that have one of the mid-side nodes `middles`."""
    return np.asarray(body[np.isin(body[:, 4:], middles, kind="table").any(axis=1)])


def _projected(gmsh: Gmsh, points: Floats, nodes: Indices, owners: Indices) -> Floats:
    """For each of the `nodes`, the nearest point of the CAD curve or face that it belongs to."""
    nearest = points[nodes]
    for dimension, tag in np.unique(owners[nodes], axis=0).tolist():
        own = np.flatnonzero((owners[nodes] == (dimension, tag)).all(axis=1))
        found = gmsh.model.getClosestPoint(dimension, tag, nearest[own].ravel())[0]
        if found.size == 3 * len(own):  # the kernel leaves out a point that it cannot project
            nearest[own] = found.reshape(-1, 3)
    return np.asarray(nearest)


def _slide(gmsh: Gmsh, cells: Cells, owners: Indices) -> Indices:
    """Move nodes within their faces, and inside the solid. Returns the cells still unsound."""
    points, body, unsound = cells.points, cells.body, cells.unsound
    free = np.unique(_touching(body, unsound[:, 4:])[:, 4:])
    free = free[(owners[free, 0] == 3) | ((owners[free, 0] == 2) & np.isin(free, unsound))]
    if not len(free):
        return unsound
    directions = np.tile(np.eye(3), (len(free), 1, 1))
    on_faces = owners[free, 0] == 2
    for tag in np.unique(owners[free[on_faces], 1]).tolist():
        own = on_faces & (owners[free, 1] == tag)
        parameters = gmsh.model.getParametrization(2, tag, points[free[own]].ravel())
        normals = np.nan_to_num(gmsh.model.getNormal(tag, parameters).reshape(-1, 3))
        directions[own] -= normals[:, :, None] * normals[:, None, :]
    touched = _touching(body, free)
    untangle(points, touched, free, directions)
    points[free[on_faces]] = _projected(gmsh, points, free[on_faces], owners)
    return unsound_among(points, np.vstack([touched, unsound]))


def _straighten(points: Floats, body: Indices, unsound: Indices, ends: Indices) -> Indices:
    """Flatten the bows of `unsound` cells no more than they need, and return the nodes moved."""
    moved = np.zeros(len(points), dtype=bool)
    step = 0
    while len(unsound):
        middles = np.unique(unsound[:, 4:])
        chords = points[ends[middles]].mean(axis=1)
        if np.array_equal(points[middles], chords):
            break  # these have no volume, which is for the caller to find
        kept = _KEPT_BOW if step < _GENTLE_STEPS else 0
        points[middles] = chords + kept * (points[middles] - chords)
        moved[middles] = True
        unsound = unsound_among(points, _touching(body, middles))
        step += 1
    return np.flatnonzero(moved)
