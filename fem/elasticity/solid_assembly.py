"""Stiffness and internal forces of a solid, from scikit-fem's scalar shape functions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fem.arrays import Floats, Indices, Mask
from fem.elasticity import solid_kernels
from fem.elasticity.supports import Constraints, SpringBlocks
from fem.elements import Rule, quadrature
from fem.linear import threads
from fem.linear.blocks import BlockMatrix, Blocks
from fem.mesh import Mesh

_LEAST_SHARE = 3000  # nodes; a thread with fewer costs more than it gains

Elasticity = Floats | Sequence[tuple[Mask, Floats]]
"""A 6×6 matrix [Pa] for all cells, or pairs of some cells and their matrix."""


class Numbering(NamedTuple):
    """Which row of 3×3 blocks each node has in the stiffness.

    Attributes:
        rows: Each node's row. Tied nodes share one.
        factors: A node's displacement is these times the three unknowns of its row: 0 where it is
            held, -1 where a tie reverses it, and otherwise 1.
        bounds: Where each thread's rows begin, as in `BlockMatrix`.
    """

    rows: Indices
    factors: Floats
    bounds: Indices

    @classmethod
    def unconstrained(cls, count: int) -> "Numbering":
        """One row for each of `count` nodes, in their own order, for a single thread."""
        return cls(np.arange(count), np.ones((count, 3)), np.array([0, count, count]))


def number_rows(mesh: Mesh, constraints: Constraints) -> Numbering:
    """Number a `mesh` under its `constraints`, so that neighbours lie close in memory."""
    # Order the corners by their graph, and put each mid-side node with the later end of its edge.
    leader = constraints.leader[:, 0] // 3
    ends = leader[mesh.ends]
    edges = np.ones(len(ends), dtype=bool), (ends[:, 0], ends[:, 1])
    graph = sparse.csr_array(edges, shape=(len(ends), len(ends)))
    rank = np.argsort(reverse_cuthill_mckee(graph))
    leaders = np.flatnonzero(leader == np.arange(len(leader)))
    order = leaders[np.argsort(rank[ends[leaders]].max(axis=1), kind="stable")]

    # Cut that order into equal shares. Where a cell spans two, the nodes of the later one go to
    # a further share, the separator, which is worked on by one thread alone.
    shares = max(1, min(threads.count(), len(order) // _LEAST_SHARE))
    share = np.empty(len(leader), dtype=np.int8)
    share[order] = np.arange(len(order)) * shares // len(order)
    cells = leader[mesh.cells]
    in_cells = share[cells]
    share[cells[in_cells > in_cells.min(axis=1, keepdims=True)]] = shares
    order = order[np.argsort(share[order], kind="stable")]
    rows = np.empty(len(leader), dtype=np.int64)
    rows[order] = np.arange(len(order))
    bounds = np.searchsorted(share[order], np.arange(shares + 2))
    return Numbering(rows[leader], constraints.sign * ~constraints.fixed, bounds)


def _batches(mesh: Mesh, elasticity: Elasticity) -> list[tuple[Mask, Rule, Floats]]:
    """The cells of a `mesh` that share a quadrature rule and a matrix of the `elasticity`."""
    # Order 2 is exact for straight cells. Curved ones pass the patch test from order 3 on, and 5
    # is the lowest such rule with positive weights.
    rules = (~mesh.curved, quadrature(3, 2)), (mesh.curved, quadrature(3, 5))
    if isinstance(elasticity, np.ndarray):
        return [(cells, rule, elasticity) for cells, rule in rules]
    return [(cells & own, rule, matrix) for own, matrix in elasticity for cells, rule in rules]


def assemble(mesh: Mesh, elasticity: Elasticity, numbering: Numbering) -> BlockMatrix:
    """The stiffness [N/m] of a `mesh` of this `elasticity` [Pa], in a `numbering`."""
    batches = _batches(mesh, elasticity)
    last = numbering.rows[mesh.cells].max(axis=1)
    order = np.argsort(last)
    cells = np.ascontiguousarray(mesh.cells[order], dtype=np.uint32)
    rows = numbering.rows[cells].astype(np.uint32)
    count = int(numbering.bounds[-1])
    starts, columns, slots = solid_kernels.lower_pattern(rows, count, 0)
    lower = np.zeros((len(columns), 9))
    diagonal = np.zeros((count, 9))

    def add(share: Indices) -> None:
        for chosen, rule, matrix in batches:
            solid_kernels.add_stiffness(
                share[chosen[order[share]]],
                cells,
                mesh.points,
                rule.gradients,
                rule.weights,
                matrix,
                rows,
                numbering.factors,
                slots,
                lower,
                diagonal,
                0,
            )

    # A cell whose last row lies in a thread's share has all its rows there.
    splits = np.searchsorted(last[order], numbering.bounds[1:-1])
    *shares, separator = np.split(np.arange(len(cells)), splits)
    threads.each(add, shares)
    add(separator)
    return BlockMatrix(Blocks(starts, columns, lower, count), diagonal, numbering.bounds)


def add_springs(matrix: BlockMatrix, springs: SpringBlocks, numbering: Numbering) -> None:
    """Add `springs` between nodes that share a cell to a stiffness `matrix` in a `numbering`."""
    rows, columns = numbering.rows[springs.rows], numbering.rows[springs.columns]
    factors = numbering.factors[springs.rows, :, None] * numbering.factors[springs.columns, None]
    blocks = (springs.blocks * factors).reshape(-1, 9)
    on, below = rows == columns, rows > columns
    np.add.at(matrix.diagonal, rows[on], blocks[on])
    lower = matrix.lower
    pattern = np.arange(len(lower.columns)), lower.columns.astype(int), lower.starts.astype(int)
    slots = sparse.csr_array(pattern, shape=(lower.height, lower.width))
    np.add.at(lower.values, slots[rows[below], columns[below]], blocks[below])


def internal_forces(mesh: Mesh, elasticity: Elasticity, displacement: Floats) -> Floats:
    """The nodal forces [N] that hold a `displacement` [m] of a `mesh` of this `elasticity` [Pa]."""
    thread_count = threads.count()

    def of_share(share: int) -> Floats:
        forces = np.zeros_like(displacement)
        for chosen, rule, matrix in _batches(mesh, elasticity):
            cells = np.array_split(mesh.cells[chosen], thread_count)[share].astype(np.uint32)
            solid_kernels.add_internal_forces(
                cells, mesh.points, rule.gradients, rule.weights, matrix, displacement, forces
            )
        return forces

    return np.asarray(sum(threads.each(of_share, range(thread_count))))
