"""The surface of a solid as curved triangles: its numbered faces, and their edges and vertices.

Edges and vertices are named after the faces that meet there, such as "edge 3/7" and
"vertex 1/3/7". So every mesh of a part gives them the same names, and a mesh file has them too.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from geometry.cad.sketch import Floats
from geometry.meshing.untangle import Indices

_TURNED = [[0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3], [2, 0, 1, 5, 3, 4]]
_QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])
# In shares of a part's box. No two edges of a regular pattern lie equally far from this point.
_LOOKOUT = np.array([-0.31, -0.73, -1.19])
# Strang and Fix's rule of degree 4 on a triangle: two orbits of three points, and their weights.
_ORBITS = (0.445948490915965, 0.223381589678011), (0.091576213509771, 0.109951743655322)


class Seams(NamedTuple):
    """Edges between the facets of a surface, with a row for each edge.

    Attributes:
        facets: The places in `boundary` of its two facets.
        nodes: Its two end nodes, and its mid-side node.
        turn: The angle between the facets' normals [degrees], positive where it is re-entrant.
    """

    facets: Indices
    nodes: Indices
    turn: Floats


def unit(vectors: Floats) -> Floats:
    """The `vectors`, along the last axis, scaled to a length of 1. A zero vector stays zero."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1))


def component_labels(pairs: Indices, count: int) -> Indices:
    """A label for each of `count` things, shared by those that the `pairs` connect."""
    graph = sparse.coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), (count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def equal_rows(keys: Indices) -> Indices:
    """The places of each pair of equal rows in `keys`."""
    order = np.lexsort(keys.T)
    same = np.flatnonzero((keys[order[1:]] == keys[order[:-1]]).all(axis=1))
    return np.column_stack([order[same], order[same + 1]])


def find_seams(points: Floats, boundary: Indices, smooth: Indices | None = None) -> Seams:
    """All edges between facets, and the turn at their middles. `Surface` has the arguments."""
    nodes = boundary[:, _TURNED].reshape(-1, 6)
    a, b, c, ab, bc, ca = points[nodes.T]
    inward = unit(2 * (bc + ca - ab) - c - (a + b) / 2)  # the shape functions' slope towards c
    normals = unit(np.cross(b - a, inward))
    first, second = equal_rows(nodes[:, 3:4]).T
    angles = np.degrees(np.arccos((normals[first] * normals[second]).sum(axis=1).clip(-1, 1)))
    turn = np.copysign(angles, (normals[first] * inward[second]).sum(axis=1))
    if smooth is not None:
        turn[np.isin(nodes[first, 3], smooth)] = 0
    return Seams(np.column_stack([first, second]) // 3, nodes[first][:, [0, 1, 3]], turn)


def on_facets(nodes: Floats, shares: Floats) -> tuple[Floats, Floats]:
    """Points on curved facets, and the normals there, whose length is the facet's local area.

    Args:
        nodes: The six nodes' positions, as (facet, node, coordinate).
        shares: The three barycentric coordinates of each point.

    Returns:
        Two arrays of (facet, point, coordinate).
    """
    following = np.roll(shares, -1, axis=1)
    values = np.hstack([shares * (2 * shares - 1), 4 * shares * following])
    tangents = []
    for slope in np.array([[-1, 1, 0], [-1, 0, 1]]):
        of_middles = 4 * (slope * following + shares * np.roll(slope, -1))
        tangents.append(np.hstack([(4 * shares - 1) * slope, of_middles]) @ nodes)
    return values @ nodes, np.cross(*tangents) / 2


def quartered(nodes: Floats) -> Floats:
    """Split each curved facet, given by its six `nodes`' positions, into four curved ones."""
    corners = np.vstack([np.eye(3), (np.eye(3) + np.roll(np.eye(3), -1, axis=0)) / 2])[_QUARTERS]
    shares = np.hstack([corners, (corners + np.roll(corners, -1, axis=1)) / 2])
    return on_facets(nodes, shares.reshape(-1, 3))[0].reshape(-1, 6, 3)


def flattened(nodes: Floats) -> Floats:
    """Four flat triangles for each curved facet, given by its six `nodes`' positions."""
    return nodes[:, _QUARTERS].reshape(-1, 3, 3)


@dataclass(frozen=True, eq=False)
class Surface:
    """Six-node triangles that enclose a solid.

    Attributes:
        points: The position of each node [m]. Some may belong to no facet.
        boundary: The nodes of each facet, corners first, ordered for an outward normal.
        numbers: The face number of each facet.
        smooth: The mid-side nodes of edges that are known to be smooth, whatever the facets do.
    """

    points: Floats
    boundary: Indices
    numbers: Indices
    smooth: Indices | None = None

    @cached_property
    def box(self) -> Floats:
        """The lowest and the highest corner [m] of the box round it."""
        used = self.points[self.boundary.ravel()]
        return np.array([used.min(axis=0), used.max(axis=0)])

    @property
    def extent(self) -> float:
        """The longest side of that box [m]."""
        return float(np.ptp(self.box, axis=0).max())

    @cached_property
    def facets(self) -> dict[int, Indices]:
        """The rows of `boundary` that make up each face, by its number."""
        order = np.argsort(self.numbers, kind="stable")
        numbers, starts = np.unique(self.numbers[order], return_index=True)
        return dict(zip(numbers.tolist(), np.split(order, starts[1:]), strict=True))

    @cached_property
    def seams(self) -> Seams:
        """All edges between facets."""
        return find_seams(self.points, self.boundary, self.smooth)

    def quadrature(self, facets: Indices) -> tuple[Floats, Floats]:
        """Points [m] on the `facets`, and outward normals as long as each point's area [m²]."""
        shares = np.vstack([side + (1 - 3 * side) * np.eye(3) for side, _ in _ORBITS])
        weights = np.repeat([weight for _, weight in _ORBITS], 3)
        points, normals = on_facets(self.points[self.boundary[facets]], shares)
        return points.reshape(-1, 3), (normals * weights[:, None]).reshape(-1, 3)

    @cached_property
    def borders(self) -> dict[tuple[int, int], Indices]:
        """The rows of `seams` between each two faces that meet, by their rising numbers."""
        pairs = np.sort(self.numbers[self.seams.facets], axis=1)
        rows = defaultdict(list)
        for row in np.flatnonzero(pairs[:, 0] != pairs[:, 1]).tolist():
            rows[int(pairs[row, 0]), int(pairs[row, 1])].append(row)
        return {pair: np.array(rows[pair]) for pair in sorted(rows)}

    @cached_property
    def edges(self) -> dict[str, Indices]:
        """The three-node lines of each edge, by its name."""
        found: dict[str, Indices] = {}
        for (first, second), rows in self.borders.items():
            lines = self.seams.nodes[rows]
            used, ends = np.unique(lines[:, :2], return_inverse=True)
            ends = ends.reshape(-1, 2)
            labels = component_labels(ends, len(used))[ends[:, 0]]
            pieces = [lines[labels == label] for label in np.unique(labels)]
            found |= self._named(f"edge {first}/{second}", pieces)
        return found

    @cached_property
    def vertices(self) -> dict[str, Indices]:
        """The one node of each point at which three or more faces meet, by its name."""
        faces_at: dict[int, set[int]] = defaultdict(set)
        for pair, rows in self.borders.items():
            for node in self.seams.nodes[rows, :2].ravel().tolist():
                faces_at[node].update(pair)
        nodes = defaultdict(list)
        for node, faces in faces_at.items():
            if len(faces) > 2:
                nodes["/".join(map(str, sorted(faces)))].append(np.array([[node]]))
        found: dict[str, Indices] = {}
        for faces_text, pieces in nodes.items():
            found |= self._named(f"vertex {faces_text}", pieces)
        return found

    def _named(self, name: str, pieces: list[Indices]) -> dict[str, Indices]:
        """Tell apart the `pieces` that share a `name`, in an order that no mesh changes."""
        if len(pieces) == 1:
            return {name: pieces[0]}
        lookout = self.box[0] + _LOOKOUT * self.extent

        def remoteness(cells: Indices) -> float:
            nodes = self.points[cells]
            squares = ((nodes[:, -1] - lookout) ** 2).sum(axis=1)
            if cells.shape[1] == 1:
                return float(squares[0])
            lengths = np.linalg.norm(nodes[:, :2] - nodes[:, 2:], axis=2).sum(axis=1)
            return float(np.average(squares, weights=lengths))

        ordered = sorted(pieces, key=remoteness)
        return {f"{name} ({place})": cells for place, cells in enumerate(ordered, 1)}


def faces_of(name: str) -> list[int]:
    """The faces that meet at the edge or the vertex called `name`.

    >>> faces_of("edge 3/17 (2)")
    [3, 17]
    """
    return [int(number) for number in name.split()[1].split("/")]
