"""The boundary facets of the cells that have modes, with their own shape functions."""

from functools import cache
from itertools import combinations

import numpy as np

from fem.arrays import Floats, Indices
from fem.elements import Rule, derivatives, facet_normals, quadrature
from fem.enrichment.modes import Modes
from fem.enrichment.shapes import SHAPES, middle_of, tabulate
from fem.mesh import Mesh, Surface

_QUADRATURE_ORDER = 6


def _functions_on(side: tuple[int, ...]) -> list[int]:
    """The shape functions of a tetrahedron that are not zero on the facet with these corners."""
    a, b, c = side
    modes = [10 + place for place, shape in enumerate(SHAPES) if set(shape.corners) <= set(side)]
    return [a, b, c, middle_of(a, b), middle_of(b, c), middle_of(a, c), *modes]


_SIDES = np.array([_functions_on(side) for side in combinations(range(4), 3)])


def facet_rule(points: Floats, weights: Floats | None = None) -> Rule:
    """The fifteen shape functions of a facet at `points` of the reference triangle.

    A quadrature rule has `weights` too.
    """
    solid = tabulate(np.pad(points, ((0, 0), (0, 1))), weights)
    own = _SIDES[0]
    return Rule(points, solid.weights, solid.values[:, own], solid.gradients[:, own, :2])


@cache
def _gauss_rule() -> Rule:
    rule = quadrature(2, _QUADRATURE_ORDER)
    return facet_rule(rule.points, rule.weights)


class Facets:
    """The boundary facets of a `mesh` that belong to a cell with `modes`.

    Attributes:
        rows: Their rows in the mesh's `boundary`.
        owners: The place of each one's cell among the chosen ones.
        surface: Their Gauss points. Each facet lists its six nodes, and then its nine modes.
    """

    def __init__(self, mesh: Mesh, modes: Modes) -> None:
        sides = modes.cells[:, _SIDES].reshape(-1, _SIDES.shape[1]).astype(np.int64)
        rows = mesh.boundary_rows(sides[:, :6])
        outer = np.flatnonzero(rows >= 0)
        self.rows = rows[outer]
        self.owners = outer // len(_SIDES)
        facets = sides[outer]

        rule = _gauss_rule()
        coordinates = modes.points[facets]
        normals = facet_normals(derivatives(coordinates, rule))
        # Sorting the corners has turned some facets over.
        outward = mesh.boundary[self.rows, :3]
        follows = (outward == facets[:, :1]) & (np.roll(outward, -1, axis=1) == facets[:, 1:2])
        normals[~follows.any(axis=1)] *= -1
        lengths = np.linalg.norm(normals, axis=-1)
        points = rule.values @ coordinates
        unit_normals = normals / lengths[..., None]
        self.surface = Surface(facets, points, unit_normals, lengths * rule.weights, rule)

    def part(self, chosen: Indices) -> Surface:
        """The Gauss points of the `chosen` facets."""
        facets, points, normals, areas, rule = self.surface
        return Surface(facets[chosen], points[chosen], normals[chosen], areas[chosen], rule)
