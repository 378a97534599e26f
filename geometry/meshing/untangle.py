"""Finds elements that a curved face has folded, and mends them by bending their inner edges.

Gmsh's own optimiser would do, but it aborts the process when it fails.
"""

from functools import cache
from itertools import product
from math import factorial, prod

import numpy as np
from numpy.typing import NDArray

from geometry.cad.sketch import Floats

Indices = NDArray[np.int64]
EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])
"""The corners between which the mid-side nodes lie, in meshio's order."""

_WANTED_JACOBIAN = 0.3  # as a share of the straight-sided element's
_MOST_ITERATIONS = 40


@cache
def _tables() -> tuple[Floats, Floats]:
    """Shape-function gradients on a lattice, and the map from there to Bernstein coefficients.

    A tetrahedron's Jacobian is a cubic, whose coefficients bound it from below everywhere.
    """
    powers = np.array([p for p in product(range(4), repeat=4) if sum(p) == 3])
    lattice = powers / 3
    bernstein = np.prod(lattice[:, None] ** powers, axis=-1)
    bernstein *= [6 / prod(map(factorial, p)) for p in powers]
    slopes = np.vstack([-np.ones(3), np.eye(3)])  # of the barycentric coordinates
    corners = (4 * lattice[..., None] - 1) * slopes
    middles = 4 * (lattice[:, EDGES, None] * slopes[EDGES[:, ::-1]]).sum(axis=2)
    return np.concatenate([corners, middles], axis=1), np.asarray(np.linalg.inv(bernstein), float)


def _cross(a: Floats, b: Floats) -> Floats:
    """Cross products along the first axis, for which `np.cross` is several times slower."""
    return np.array([a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)])


def _volumes(nodes: Floats) -> Floats:
    """Six times the signed volume of each straight-sided tetrahedron, as a column."""
    a, b, c = (nodes[:, 1:4] - nodes[:, :1]).transpose(1, 2, 0)
    return np.asarray((a * _cross(b, c)).sum(axis=0))[:, None]


def fullness(points: Floats, cells: Indices) -> Floats:
    """Each straight tetrahedron's signed volume, as a share of the cube round it.

    Args:
        points: The coordinates of each node.
        cells: The nodes of each tetrahedron, corners first.
    """
    corners = points[cells[:, :4]]
    return np.asarray(_volumes(corners)[:, 0] / 6 / np.ptp(corners, axis=1).max(axis=1) ** 3)


def _jacobians(nodes: Floats) -> tuple[Floats, Floats]:
    """Each cell's Bernstein coefficients, scaled by its straight volume, and its tangents.

    The tangents are by (reference axis, coordinate, cell, lattice point).
    """
    gradients, to_bernstein = _tables()
    a, b, c = tangents = np.ascontiguousarray(nodes.transpose(2, 0, 1)) @ gradients.T[:, None]
    return (a * _cross(b, c)).sum(axis=0) @ to_bernstein.T / _volumes(nodes), tangents


def _as_tetrahedra(nodes: Floats) -> tuple[Floats, Indices]:
    """Give each triangle an apex, so that one code serves triangles and tetrahedra.

    Returns the ten nodes' coordinates for each cell, and the places of the given `nodes` in them.
    """
    if nodes.shape[1] == 10:
        return nodes, np.arange(10)
    apex = nodes[:, :3].mean(axis=1, keepdims=True)
    apex[..., 2] = np.ptp(nodes, axis=1).max(axis=1, keepdims=True)
    raised = np.hstack([nodes[:, :3], apex, nodes[:, 3:], (nodes[:, :3] + apex) / 2])
    return raised, np.array([0, 1, 2, 4, 5, 6])


def quality(points: Floats, cells: Indices) -> Floats:
    """A lower bound on each cell's Jacobian, as a share of the straight-sided cell's.

    Args:
        points: The coordinates of each node.
        cells: The nodes of each quadratic triangle or tetrahedron.
    """
    return np.asarray(_jacobians(_as_tetrahedra(points[cells])[0])[0].min(axis=1))


def untangle(
    points: Floats, cells: Indices, free: Indices, directions: Floats | None = None
) -> None:
    """Move mid-side nodes to raise the Jacobians of the cells that they touch.

    Args:
        points: The coordinates of each node, which are changed in place.
        cells: The nodes of each quadratic cell that touches a free node.
        free: The nodes that may move, in rising order.
        directions: For each of them, a symmetric matrix that projects a move onto those that it
            may make. By default it may make any.
    """
    from scipy.optimize import minimize  # slow to load, and most meshes do without

    gradients, to_bernstein = _tables()
    start, own = _as_tetrahedra(points[cells])
    cell, place = np.nonzero(np.isin(cells, free))
    which = np.searchsorted(free, cells[cell, place])
    place = own[place]
    lengths = np.full((len(free), 1), np.inf)  # each node moves in units of its smallest cell
    np.minimum.at(lengths, which, np.cbrt(np.abs(_volumes(start)[cell])))
    if len(own) < 10:
        lengths = lengths * [1, 1, 0]  # a triangle's nodes stay in its plane

    def allowed(moves: Floats) -> Floats:
        scaled = moves.reshape(-1, 3) * lengths
        if directions is None:
            return np.asarray(scaled)
        return np.asarray(np.einsum("nij,nj->ni", directions, scaled))

    def shortfall(moves: Floats) -> tuple[float, Floats]:
        """The sum of squares by which the Jacobians are too low, and its gradient."""
        moved = start.copy()
        moved[cell, place] += allowed(moves)[which]
        coefficients, (a, b, c) = _jacobians(moved)
        lack = np.minimum(coefficients - _WANTED_JACOBIAN, 0)
        cofactors = np.array([_cross(b, c), _cross(c, a), _cross(a, b)])
        weighted = cofactors * (2 * lack @ to_bernstein / _volumes(moved))
        by_node = (weighted @ gradients.transpose(2, 0, 1)[:, None]).sum(axis=0)
        slopes = np.zeros((len(free), 3))
        np.add.at(slopes, which, by_node[:, cell, place].T)
        return float((lack**2).sum()), allowed(slopes).ravel()

    zeros = np.zeros(3 * len(free))
    best = minimize(
        shortfall, zeros, jac=True, method="L-BFGS-B", options={"maxiter": _MOST_ITERATIONS}
    ).x
    points[free] += allowed(best)
