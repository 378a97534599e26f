"""Compiled loops over the cells of a solid.

Their arithmetic is written out in scalars, so that they allocate nothing. Shared arguments:

    cells       the ten nodes of each cell, and then any modes of higher order
    points      the nodes' positions [m]
    gradients   the shape functions' gradients in the reference cell: (point, function, axis)
    weights     the weights of those quadrature points
    elasticity  the 6×6 matrix of an orthotropic material [Pa]
"""

import numpy as np

from fem.arrays import Floats
from fem.linear.compiling import Ints, compiled


@compiled
def lower_pattern(cells: Ints, count: int, first_row: int) -> tuple[Ints, Ints, Ints]:
    """Find which blocks lie below the diagonal of the stiffness.

    Args:
        cells: The matrix rows of each cell's nodes.
        count: The number of rows. A node with a later row is left out.
        first_row: The rows before this one stay empty.

    Returns:
        `starts` and `columns` as in `Blocks`, and for each cell the slot in `columns` of each pair
        of its nodes.
    """
    width = cells.shape[1]
    nodes = cells.ravel()
    first = np.zeros(count + 2, dtype=np.int64)
    for node in nodes:
        if first_row <= node < count:
            first[node + 2] += 1
    for row in range(count):
        first[row + 2] += first[row + 1]
    uses = np.empty(len(nodes), dtype=np.int32)
    for use, node in enumerate(nodes):
        if first_row <= node < count:
            uses[first[node + 1]] = use
            first[node + 1] += 1

    slots = np.empty((len(cells), width * (width - 1) // 2), dtype=np.uint32)
    columns = np.empty(slots.size, dtype=np.uint32)
    starts = np.zeros(count + 1, dtype=np.uint32)
    latest = np.full(count, -1)
    end = 0
    for row in range(count):
        start = end
        for place in range(first[row], first[row + 1]):
            cell = uses[place] // width
            a = uses[place] - cell * width
            for b in range(width):
                column = cells[cell, b]
                if column < row:
                    if latest[column] < start:
                        latest[column], columns[end] = end, column
                        end += 1
                    high = max(a, b)
                    slots[cell, high * (high - 1) // 2 + min(a, b)] = latest[column]
        starts[row + 1] = end
    return starts, columns[:end], slots


@compiled
def _spatial_gradients(
    points: Floats, nodes: Ints, gradients: Floats, weights: Floats, out: Floats
) -> None:
    """Fill `out` with gradients in space, each times the square root of its point's volume."""
    for q in range(len(weights)):
        xa = xb = xc = ya = yb = yc = za = zb = zc = 0.0
        for n in range(10):
            x, y, z = points[nodes[n], 0], points[nodes[n], 1], points[nodes[n], 2]
            a, b, c = gradients[q, n, 0], gradients[q, n, 1], gradients[q, n, 2]
            xa, xb, xc = xa + x * a, xb + x * b, xc + x * c
            ya, yb, yc = ya + y * a, yb + y * b, yc + y * c
            za, zb, zc = za + z * a, zb + z * b, zc + z * c
        ax, bx, cx = yb * zc - yc * zb, yc * za - ya * zc, ya * zb - yb * za
        ay, by, cy = zb * xc - zc * xb, zc * xa - za * xc, za * xb - zb * xa
        az, bz, cz = xb * yc - xc * yb, xc * ya - xa * yc, xa * yb - xb * ya
        scale = np.sqrt(weights[q] / abs(xa * ax + xb * bx + xc * cx))
        for n in range(len(out)):
            a, b, c = gradients[q, n, 0], gradients[q, n, 1], gradients[q, n, 2]
            out[n, q, 0] = scale * (ax * a + bx * b + cx * c)
            out[n, q, 1] = scale * (ay * a + by * b + cy * c)
            out[n, q, 2] = scale * (az * a + bz * b + cz * c)


@compiled
def add_stiffness(
    chosen: Ints,
    cells: Ints,
    points: Floats,
    gradients: Floats,
    weights: Floats,
    elasticity: Floats,
    rows: Ints,
    factors: Floats,
    slots: Ints,
    lower: Floats,
    diagonal: Floats,
    first: int,
) -> None:
    """Add the stiffness [N/m] of the `chosen` cells to the blocks in `lower` and `diagonal`.

    `rows` holds the matrix rows of each cell's nodes, and `slots` comes from `lower_pattern`.
    A node's displacement is its `factors` times the unknowns of its row. Only the rows of each
    cell's functions from the `first` on are filled, and of those only the ones in `diagonal`.
    """
    width, count = gradients.shape[1], len(weights)
    g = np.empty((width, count, 3))
    c11, c22, c33 = elasticity[0, 0], elasticity[1, 1], elasticity[2, 2]
    c12, c23, c13 = elasticity[0, 1], elasticity[1, 2], elasticity[0, 2]
    g12, g23, g13 = elasticity[3, 3], elasticity[4, 4], elasticity[5, 5]
    for cell in chosen:
        _spatial_gradients(points, cells[cell], gradients, weights, g)
        for a in range(first, width):
            row, node = rows[cell, a], cells[cell, a]
            if row >= len(diagonal):
                continue
            ax, ay, az = factors[node, 0], factors[node, 1], factors[node, 2]
            for b in range(width):
                if rows[cell, b] > row:
                    continue
                xx = xy = xz = yx = yy = yz = zx = zy = zz = 0.0
                for q in range(count):
                    x, y, z = g[a, q, 0], g[a, q, 1], g[a, q, 2]
                    u, v, w = g[b, q, 0], g[b, q, 1], g[b, q, 2]
                    xx, xy, xz = xx + x * u, xy + x * v, xz + x * w
                    yx, yy, yz = yx + y * u, yy + y * v, yz + y * w
                    zx, zy, zz = zx + z * u, zy + z * v, zz + z * w
                other = cells[cell, b]
                bx, by, bz = factors[other, 0], factors[other, 1], factors[other, 2]
                block = (
                    ax * bx * (c11 * xx + g12 * yy + g13 * zz),
                    ax * by * (c12 * xy + g12 * yx),
                    ax * bz * (c13 * xz + g13 * zx),
                    ay * bx * (c12 * yx + g12 * xy),
                    ay * by * (g12 * xx + c22 * yy + g23 * zz),
                    ay * bz * (c23 * yz + g23 * zy),
                    az * bx * (c13 * zx + g13 * xz),
                    az * by * (c23 * zy + g23 * yz),
                    az * bz * (g13 * xx + g23 * yy + c33 * zz),
                )
                if rows[cell, b] == row:
                    for k in range(9):
                        diagonal[row, k] += block[k]
                else:
                    high = max(a, b)
                    slot = slots[cell, high * (high - 1) // 2 + min(a, b)]
                    for k in range(9):
                        lower[slot, k] += block[k]


@compiled
def add_internal_forces(
    cells: Ints,
    points: Floats,
    gradients: Floats,
    weights: Floats,
    elasticity: Floats,
    displacement: Floats,
    forces: Floats,
) -> None:
    """Add to `forces` [N] the integral of Bᵀσ for a nodal `displacement` [m].

    It uses no assembled matrix, so that it can check the solution of one.
    """
    g = np.empty((gradients.shape[1], len(weights), 3))
    c = elasticity
    for nodes in cells:
        _spatial_gradients(points, nodes, gradients, weights, g)
        for q in range(len(weights)):
            xx = yy = zz = xy = yz = xz = 0.0
            for n, node in enumerate(nodes[: len(g)]):
                x, y, z = g[n, q, 0], g[n, q, 1], g[n, q, 2]
                u, v, w = displacement[node, 0], displacement[node, 1], displacement[node, 2]
                xx, yy, zz = xx + u * x, yy + v * y, zz + w * z
                xy, yz, xz = xy + u * y + v * x, yz + v * z + w * y, xz + u * z + w * x
            xx, yy, zz = (
                c[0, 0] * xx + c[0, 1] * yy + c[0, 2] * zz,
                c[1, 0] * xx + c[1, 1] * yy + c[1, 2] * zz,
                c[2, 0] * xx + c[2, 1] * yy + c[2, 2] * zz,
            )
            xy, yz, xz = c[3, 3] * xy, c[4, 4] * yz, c[5, 5] * xz
            for n, node in enumerate(nodes[: len(g)]):
                x, y, z = g[n, q, 0], g[n, q, 1], g[n, q, 2]
                forces[node, 0] += xx * x + xy * y + xz * z
                forces[node, 1] += xy * x + yy * y + yz * z
                forces[node, 2] += xz * x + yz * y + zz * z
