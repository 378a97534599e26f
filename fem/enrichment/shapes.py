"""Shape functions of third and fourth order, which add to those of a quadratic simplex.

Each belongs to an edge, a facet or a cell, and is zero at all nodes, so that a node's own unknowns
remain its displacement. Neighbours agree on them if all list their corners in one common order.
"""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices
from fem.elements import EDGES, Rule, at_points

_COMPLEX_STEP = 1e-30  # the imaginary part of f(x + ih) is h f'(x), without any cancellation
_MIDDLE_OF = np.zeros((4, 4), dtype=np.int64)  # the node between two corners
_MIDDLE_OF[EDGES[:, 0], EDGES[:, 1]] = _MIDDLE_OF[EDGES[:, 1], EDGES[:, 0]] = 4 + np.arange(6)


def middle_of(first: int, second: int) -> int:
    """The node of a tetrahedron between its corners `first` and `second`."""
    return int(_MIDDLE_OF[first, second])


class Shape(NamedTuple):
    """One shape function.

    Attributes:
        order: Its degree, 3 or 4.
        corners: Those of the edge, facet or cell to which it belongs.
        variant: Tells it from the others of that edge, facet or cell.
        function: Its value, from the barycentric coordinates of those corners.
    """

    order: int
    corners: tuple[int, ...]
    variant: int
    function: Callable[..., Floats]

    @property
    def middles(self) -> list[int]:
        """The mid-side nodes of its edge, facet or cell."""
        return [middle_of(*ends) for ends in combinations(self.corners, 2)]


# The order, the number of corners, and the functions of each such edge, facet or cell.
_FAMILIES: tuple[tuple[int, int, Callable[..., Floats]], ...] = (
    (3, 2, lambda a, b: a * b * (b - a)),
    (3, 3, lambda a, b, c: a * b * c),
    (4, 2, lambda a, b: a * b * (b - a) ** 2),
    (4, 3, lambda a, b, c: a * b * c * (b - a)),
    (4, 3, lambda a, b, c: a * b * c * (2 * c - a - b)),
    (4, 4, lambda a, b, c, d: a * b * c * d),
)

SHAPES = tuple(
    Shape(order, corners, variant, function)
    for variant, (order, size, function) in enumerate(_FAMILIES)
    for corners in combinations(range(4), size)
)
"""Those of a tetrahedron, the cubic ones first."""


def tabulate(points: Floats, weights: Floats | None = None, order: int = 4) -> Rule:
    """The ten quadratic shape functions, and then the `SHAPES` up to an `order`.

    Args:
        points: Points of the reference tetrahedron, one in each row.
        weights: Their weights, if they are those of a quadrature rule.
        order: 3 or 4.
    """
    quadratic = at_points(points)
    stepped = points[:, None] + 1j * _COMPLEX_STEP * np.eye(3)  # (point, axis, coordinate)
    barycentric = np.insert(stepped, 0, 1 - stepped.sum(axis=-1), axis=-1)
    added = np.stack(
        [
            shape.function(*(barycentric[..., corner] for corner in shape.corners))
            for shape in SHAPES
            if shape.order <= order
        ],
        axis=1,
    )
    return Rule(
        points,
        quadratic.weights if weights is None else weights,
        np.hstack([quadratic.values, added[..., 0].real]),
        np.hstack([quadratic.gradients, added.imag / _COMPLEX_STEP]),
    )


def reordered(cells: Indices, ranks: Indices) -> Indices:
    """The `cells` with their corners in rising order of the nodes' `ranks`. Some turn over."""
    corners = np.argsort(ranks[cells[:, :4]], axis=1, kind="stable")
    middles = _MIDDLE_OF[corners[:, EDGES[:, 0]], corners[:, EDGES[:, 1]]]
    return np.take_along_axis(cells, np.hstack([corners, middles]), axis=1)
