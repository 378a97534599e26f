"""Stiffness and internal forces of a solid, from scikit-fem's scalar shape functions."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.supports import Constraints
from fem.elements import Rule, quadrature
from fem.linear import kernels, threads
from fem.linear.blocks import BlockMatrix, Blocks
from fem.mesh import Mesh

_LEAST_SHARE = 3000  # nodes; a thread with fewer costs more than it gains


class Numbering(NamedTuple):
    """A node's displacement is its `factors` times the three unknowns of its row."""

    rows: Indices
    factors: Floats
    bounds: Indices  # as in BlockMatrix


def number(mesh: Mesh, constraints: Constraints) -> Numbering:
    """Number the rows so that neighbours lie close in memory, in a share for each thread."""
    leader = constraints.leader[:, 0] // 3
    ends = leader[mesh.ends]
    edges = np.ones(len(ends), dtype=bool), (ends[:, 0], ends[:, 1])
    graph = sparse.csr_array(edges, shape=(len(ends), len(ends)))
    rank = np.argsort(reverse_cuthill_mckee(graph))
    leaders = np.flatnonzero(leader == np.arange(len(leader)))
    order = leaders[np.argsort(rank[ends[leaders]].max(axis=1), kind="stable")]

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


def _rules(mesh: Mesh) -> list[tuple[Mask, Rule]]:
    # Order 2 is exact for straight cells. Curved ones pass the patch test from order 3 on, and 5
    # is the lowest such rule with positive weights.
    return [(~mesh.curved, quadrature(3, 2)), (mesh.curved, quadrature(3, 5))]


def assemble(mesh: Mesh, elasticity: Floats, numbering: Numbering) -> BlockMatrix:
    """The stiffness of the unknowns."""
    cells, rules = mesh.cells, _rules(mesh)
    last = numbering.rows[cells].max(axis=1)
    order = np.argsort(last)
    cells = np.ascontiguousarray(cells[order], dtype=np.uint32)
    rows = numbering.rows[cells].astype(np.uint32)
    count = int(numbering.bounds[-1])
    starts, columns, slots = kernels.lower_pattern(rows, count)
    lower, diagonal = np.zeros((len(columns), 9)), np.zeros((count, 9))

    def add(share: Indices) -> None:
        for chosen, rule in rules:
            kernels.add_stiffness(
                share[chosen[order[share]]],
                cells,
                mesh.points,
                rule.gradients,
                rule.weights,
                elasticity,
                rows,
                numbering.factors,
                slots,
                lower,
                diagonal,
            )

    # A cell whose last row lies in a thread's share has all its rows there.
    splits = np.searchsorted(last[order], numbering.bounds[1:-1])
    *shares, separator = np.split(np.arange(len(cells)), splits)
    threads.each(add, shares)
    add(separator)
    return BlockMatrix(Blocks(starts, columns, lower, count), diagonal, numbering.bounds)


def internal_forces(mesh: Mesh, elasticity: Floats, displacement: Floats) -> Floats:
    """The nodal forces that hold a displacement."""
    many = threads.count()

    def of_share(first: int) -> Floats:
        forces = np.zeros_like(displacement)
        for chosen, rule in _rules(mesh):
            cells = np.array_split(mesh.cells[chosen], many)[first].astype(np.uint32)
            kernels.add_internal_forces(
                cells, mesh.points, rule.gradients, rule.weights, elasticity, displacement, forces
            )
        return forces

    return np.asarray(sum(threads.each(of_share, range(many))))
