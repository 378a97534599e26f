"""The unknowns that higher orders add to a mesh. Each mode is a shape function with a 3D amplitude.

Each corner node has an order, and an edge, a facet or a cell has the highest order of its corners.
"""

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.solid_assembly import Numbering
from fem.elasticity.supports import Constraints
from fem.enrichment.shapes import SHAPES, reordered
from fem.mesh import Mesh

ABSENT = np.iinfo(np.uint32).max
"""The matrix row of a shape function that a cell does not use."""

SHARES = 2
"""The threads that can work on the modes at once."""


class Modes:
    """The modes of a mesh, numbered on from its nodes, and their rows in the stiffness.

    Args:
        mesh: A solid.
        orders: For each node 2, 3 or 4. Only those of the corners count.
        constraints: Its supports, which hold and tie the modes as they do the nodes nearby.
        numbering: The rows of its nodes.
        frozen: The nodes at which no mode may be added. A facet needs one that is not.

    Attributes:
        chosen: The rows of `mesh.cells` that have modes.
        cell_orders: The order of each of them.
        cells: For each, its ten nodes, reordered, and then the mode of each of the `SHAPES`. The
            number `count - 1` stands for none, and always has an amplitude of zero.
        count: The number of nodes and modes together.
        rows: The matrix row of each node and mode, as in `Numbering`.
        factors: Likewise, its factors.
        is_whole: Which chosen cells have all the modes that their supports allow.
        parents: For each row of a mode, the node whose supports it shares.
        bounds: Where the rows of each thread and of their separator begin: first those of the
            cubic modes, and then those of the quartic ones.
        cell_shares: The thread that may assemble each chosen cell; `SHARES` stands for none.
        points: The nodes' positions [m], and zeros for the modes, which leave the shape as it is.
    """

    def __init__(
        self,
        mesh: Mesh,
        orders: Indices,
        constraints: Constraints,
        numbering: Numbering,
        frozen: Mask,
    ) -> None:
        node_count = len(mesh.points)
        node_rows = numbering.rows
        tied_orders = np.zeros(node_count, dtype=np.int64)
        np.maximum.at(tied_orders, node_rows, orders)
        orders = tied_orders[node_rows]
        highest = orders[mesh.cells[:, :4]].max(axis=1)
        self.chosen = np.flatnonzero(highest > 2)
        self.cell_orders = highest[self.chosen]
        nodes = reordered(mesh.cells[self.chosen], node_rows)

        # A mode is held as little as the freest middle of its edges is. If that has a twin across
        # a tie, so may the mode have, and the middle's sign is then the mode's.
        frozen = frozen | (node_rows[mesh.ends[:, 0]] == node_rows[mesh.ends[:, 1]])  # no direction
        freedom = np.abs(numbering.factors).sum(axis=1).astype(np.int64)
        freedom[constraints.slanted] = constraints.frames.any(axis=2).sum(axis=1)
        freedom[frozen] = 0
        is_tied = np.bincount(node_rows)[node_rows] > 1
        preference = (2 * freedom + is_tied) * node_count + node_rows

        used = np.empty((len(nodes), len(SHAPES)), dtype=bool)
        parents, names, tied_names = np.empty((3, *used.shape), dtype=np.int64)
        for place, shape in enumerate(SHAPES):
            middles = nodes[:, shape.middles]
            parent = middles[np.arange(len(nodes)), preference[middles].argmax(axis=1)]
            parents[:, place] = parent
            is_high = orders[nodes[:, shape.corners]].max(axis=1) >= shape.order
            used[:, place] = is_high & (freedom[parent] > 0)
        is_quartic = (orders[nodes[:, :4]] == 4).sum(axis=1) >= 3  # every edge has such an end
        self.is_whole: Mask = is_quartic & ~frozen[nodes[:, 4:]].any(axis=1)
        for variant in {shape.variant for shape in SHAPES}:
            places = [place for place, shape in enumerate(SHAPES) if shape.variant == variant]
            middles = nodes[:, [SHAPES[place].middles for place in places]]
            for found, keys in (names, middles), (tied_names, node_rows[middles]):
                found[:, places] = _numbered(keys) * len(SHAPES) + variant

        _, first, modes = np.unique(names[used], return_index=True, return_inverse=True)
        self.count = node_count + len(first) + 1
        self.cells = np.full((len(nodes), 10 + len(SHAPES)), self.count - 1, dtype=np.uint32)
        self.cells[:, :10] = nodes
        self.cells[:, 10:][used] = node_count + modes
        self.points: Floats = np.pad(mesh.points, ((0, len(first) + 1), (0, 0)))
        self.factors: Floats = np.vstack(
            [numbering.factors, numbering.factors[parents[used][first]], np.zeros(3)]
        )

        # Order the rows by order, by thread, and then as their parents' rows are.
        cell_of, place_of = np.nonzero(used)
        _, leading, unknowns = np.unique(tied_names[used], return_index=True, return_inverse=True)
        shares = _split(mesh.points[nodes[:, 0]], used.sum(axis=1) ** 2)
        own_shares = shares[cell_of[leading]]
        own_shares[unknowns[shares[cell_of] != own_shares[unknowns]]] = SHARES
        shares[cell_of[own_shares[unknowns] == SHARES]] = SHARES
        self.cell_shares = shares
        runs = np.array([shape.order - 3 for shape in SHAPES])[place_of[leading]]
        groups = runs * (SHARES + 1) + own_shares
        order = np.lexsort([node_rows[parents[used][leading]], groups])
        first_row = int(numbering.bounds[-1])
        self.parents = parents[used][leading][order]
        self.bounds = first_row + np.searchsorted(groups[order], np.arange(2 * SHARES + 3))
        mode_rows = first_row + np.argsort(order)[unknowns[first]]
        self.rows = np.concatenate([node_rows, mode_rows, [ABSENT]]).astype(np.uint32)


def _numbered(keys: Indices) -> Indices:
    """One number for each row of `keys`, which two rows share only if they are equal."""
    numbers = keys[..., 0]
    for column in np.moveaxis(keys, -1, 0)[1:]:
        both = numbers * (int(keys.max(initial=0)) + 1) + column
        numbers = np.unique(both, return_inverse=True)[1].reshape(both.shape)
    return np.asarray(numbers)


def _split(points: Floats, costs: Indices) -> Indices:
    """Cut `points` across their longest side, into shares of equal `costs`."""
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    sums = np.cumsum(costs[order])
    shares = np.empty(len(points), dtype=np.int64)
    shares[order] = sums * SHARES // (sums[-1] + 1)
    return shares
