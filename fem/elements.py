"""scikit-fem's quadratic simplices, tabulated, and their mapping onto curved cells."""

from functools import cache
from typing import NamedTuple

import numpy as np
import skfem
from skfem.quadrature import get_quadrature

from fem.arrays import Floats

# scikit-fem numbers the nodes of these elements as VTK and meshio do: corners, then EDGES.
ELEMENTS = {1: skfem.ElementLineP2(), 2: skfem.ElementTriP2(), 3: skfem.ElementTetP2()}
QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])
"""The four flat triangles that the nodes of a six-node triangle make."""

CELL_TYPES = {0: "vertex", 1: "line3", 2: "triangle6", 3: "tetra10"}
EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])

# The nodes of each facet, ordered so that its normal points out of a cell of positive Jacobian.
FACETS = {
    2: np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]]),
    3: np.array([[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 3, 2, 7, 9, 6]]),
}


class Rule(NamedTuple):
    """Shape functions at a set of points of the reference cell."""

    points: Floats  # (point, axis)
    weights: Floats  # (point,)
    values: Floats  # (point, node)
    gradients: Floats  # (point, node, axis)


def _tabulate(element: skfem.Element, points: Floats, weights: Floats) -> Rule:
    shapes = [element.lbasis(points.T, node) for node in range(len(element.doflocs))]
    values = np.array([value for value, _ in shapes]).T
    gradients = np.array([gradient for _, gradient in shapes]).transpose(2, 0, 1)
    return Rule(points, weights, values, np.ascontiguousarray(gradients))


@cache
def quadrature(dimension: int, order: int) -> Rule:
    """The Gauss rule for polynomials of an `order`, on the reference cell of a `dimension`."""
    points, weights = get_quadrature(ELEMENTS[dimension], order)
    return _tabulate(ELEMENTS[dimension], points.T, weights)


@cache
def at_nodes(dimension: int) -> Rule:
    """Shape functions at the nodes of the reference cell of a `dimension`."""
    return at_points(ELEMENTS[dimension].doflocs)


def at_points(points: Floats) -> Rule:
    """Shape functions at any `points` of the reference cell, given one in each row."""
    return _tabulate(ELEMENTS[points.shape[1]], points, np.zeros(len(points)))


def derivatives(nodal: Floats, rule: Rule) -> Floats:
    """Derivatives of nodal vectors along the reference axes; for coordinates, the Jacobians.

    Args:
        nodal: The vectors, as (cell, node, component).
        rule: The points at which to differentiate.

    Returns:
        An array of (cell, point, component, axis).
    """
    cells, nodes, components = nodal.shape
    points, _, axes = rule.gradients.shape
    table = rule.gradients.transpose(1, 0, 2).reshape(nodes, -1)
    product = nodal.transpose(0, 2, 1).reshape(-1, nodes) @ table
    return product.reshape(cells, components, points, axes).transpose(0, 2, 1, 3)


def facet_normals(tangents: Floats) -> Floats:
    """Outward normals from facets' `tangents` (..., component, axis), scaled by the area ratio.

    That is the ratio of a facet's area, or length in 2D, to that of the reference facet.
    """
    if tangents.shape[-1] == 2:
        return np.asarray(np.cross(tangents[..., 0], tangents[..., 1]))
    return np.asarray(tangents[..., ::-1, 0] * [1, -1])


def determinant(matrices: Floats) -> Floats:
    """Determinants of stacked 2×2 or 3×3 `matrices`; LAPACK is far slower on such small ones."""
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    if len(m) == 2:
        return np.asarray(m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0])
    return np.asarray(
        m[0, 0] * (m[1, 1] * m[2, 2] - m[1, 2] * m[2, 1])
        - m[0, 1] * (m[1, 0] * m[2, 2] - m[1, 2] * m[2, 0])
        + m[0, 2] * (m[1, 0] * m[2, 1] - m[1, 1] * m[2, 0])
    )


def inverse(matrices: Floats) -> Floats:
    """Inverses of stacked 2×2 or 3×3 `matrices`, by cofactors."""
    m = np.moveaxis(matrices, (-2, -1), (0, 1))
    if len(m) == 2:
        adjugate = [[m[1, 1], -m[0, 1]], [-m[1, 0], m[0, 0]]]
    else:
        adjugate = [
            [
                m[j - 2, i - 2] * m[j - 1, i - 1] - m[j - 2, i - 1] * m[j - 1, i - 2]
                for j in range(3)
            ]
            for i in range(3)
        ]
    return np.asarray(np.moveaxis(adjugate / determinant(matrices), (0, 1), (-2, -1)))
