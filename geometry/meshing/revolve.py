"""Half a solid of revolution from the mesh of its section, so that touching faces match."""

import meshio
import numpy as np

from geometry.errors import MeshError
from geometry.meshing.untangle import EDGES, Indices, quality

# The simplices of a swept line or triangle: (corner, layer), with corners in the order of their
# node numbers, so that neighbours split their common side alike.
_SPLITS = {
    "line3": ("triangle6", [[(0, 0), (1, 0), (0, 1)], [(1, 0), (0, 1), (1, 1)]]),
    "triangle6": (
        "tetra10",
        [
            [(0, 0), (1, 0), (2, 0), (0, 1)],
            [(1, 0), (2, 0), (0, 1), (1, 1)],
            [(2, 0), (0, 1), (1, 1), (2, 1)],
        ],
    ),
}
# The place in a cell of the node between two corners; between a corner and itself, that corner.
_NODE_BETWEEN = {
    "line3": np.array([[0, 2], [2, 1]]),
    "triangle6": np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]]),
}
_MOST_EXTRA_SECTORS = 3
_MIRRORED_TETRAHEDRON = [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]  # the node order with two corners swapped


def revolve(section: meshio.Mesh, sectors: int) -> meshio.Mesh:
    """Sweep a section about the y axis by half a turn, through z ≤ 0.

    Args:
        section: The mesh of a part's half section, which must not touch the axis.
        sectors: The number of elements round the half turn. Up to three more are taken if so
            few would fold an element.

    Returns:
        A solid mesh. Regions on curves have become faces, and the region `mirror` lies at z = 0.
    """
    for count in range(sectors, sectors + _MOST_EXTRA_SECTORS + 1):
        solid = _swept_mesh(section, count)
        if quality(solid.points, solid.cells[0].data).min() > 0:
            return solid
    raise MeshError("the revolved mesh has an inverted element", remedy="mesh the section finer")


def _swept_mesh(section: meshio.Mesh, sectors: int) -> meshio.Mesh:
    """Copy the section's nodes to two layers for each sector, and join them into cells."""
    radius, height, _ = section.points.T
    if radius.min() <= 0:
        raise MeshError("a section that is revolved must not touch its axis")
    nodes_per_layer = len(radius)
    angles = np.linspace(0, np.pi, 2 * sectors + 1)[:, None]
    sines = np.sin(angles).round(15)  # so that the last layer lies exactly at z = 0
    points = np.stack(
        np.broadcast_arrays(radius * np.cos(angles), height, -radius * sines), axis=-1
    ).reshape(-1, 3)

    blocks = {
        name: _swept_block(block, nodes_per_layer, sectors)
        for name, block in zip(section.cell_sets, section.cells, strict=True)
        if block.type in _SPLITS
    }
    _, body = blocks["body"]
    backwards = np.linalg.det(points[body[:, 1:4]] - points[body[:, :1]]) < 0
    body[backwards] = body[backwards][:, _MIRRORED_TETRAHEDRON]
    first_layer = section.cells[0].data
    last_layer = first_layer + 2 * sectors * nodes_per_layer
    blocks["mirror"] = "triangle6", np.vstack([first_layer, last_layer])
    sets = {
        name: [
            np.arange(len(cells) if other == name else 0) for other, (_, cells) in blocks.items()
        ]
        for name in blocks
    }
    return meshio.Mesh(points, list(blocks.values()), cell_sets=sets)


def _swept_block(
    block: meshio.CellBlock, nodes_per_layer: int, sectors: int
) -> tuple[str, Indices]:
    """The type and the cells that a `block` of lines or triangles sweeps out."""
    between = _NODE_BETWEEN[block.type]
    swept_type, simplices = _SPLITS[block.type]
    order = np.argsort(block.data[:, : len(between)], axis=1)
    cells = []
    for corner, layer in np.transpose(simplices, (0, 2, 1)):
        # Each node of the new cell lies between two of its corners, which may be the same one.
        corner_nodes = np.repeat(np.arange(len(corner)), 2).reshape(-1, 2)
        edge_count = 3 * len(corner) - 6
        ends = np.vstack([corner_nodes, EDGES[:edge_count]])
        places = between[order[:, corner[ends[:, 0]]], order[:, corner[ends[:, 1]]]]
        in_section = np.take_along_axis(block.data, places, 1)
        cells.append(in_section + nodes_per_layer * layer[ends].sum(axis=1))
    first_sector = np.vstack(cells)
    shifts = (2 * nodes_per_layer * sector for sector in range(sectors))
    return swept_type, np.vstack([first_sector + shift for shift in shifts])
