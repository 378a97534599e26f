"""Half a solid of revolution from the mesh of its section, so that touching faces match."""

import meshio
import numpy as np

from geometry.errors import MeshError
from geometry.meshing.untangle import EDGES, Indices, quality

# The simplices of a swept line or triangle: (corner, layer), with corners in the order of their
# numbers, so that neighbours split their common side alike.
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
_BETWEEN = {
    "line3": np.array([[0, 2], [2, 1]]),
    "triangle6": np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]]),
}


def revolve(section: meshio.Mesh, sectors: int) -> meshio.Mesh:
    """Sweep a part's section about y through z ≤ 0. Curves become faces; `mirror` is at z = 0.

    More sectors are taken where so few would fold an element.
    """
    for count in range(sectors, sectors + 4):
        solid = _swept(section, count)
        if quality(solid.points, solid.cells[0].data).min() > 0:
            return solid
    raise MeshError("the revolved mesh has an inverted element; mesh the section finer")


def _swept(section: meshio.Mesh, sectors: int) -> meshio.Mesh:
    radius, height, _ = section.points.T
    if radius.min() <= 0:
        raise MeshError("a section that is revolved must not touch its axis")
    count, angles = len(radius), np.linspace(0, np.pi, 2 * sectors + 1)[:, None]
    sines = np.sin(angles).round(15)
    points = np.stack(
        np.broadcast_arrays(radius * np.cos(angles), height, -radius * sines), axis=-1
    ).reshape(-1, 3)

    def swept(block: meshio.CellBlock) -> tuple[str, Indices]:
        between, (kind, simplices) = _BETWEEN[block.type], _SPLITS[block.type]
        order = np.argsort(block.data[:, : len(between)], axis=1)
        cells = []
        for corner, layer in np.transpose(simplices, (0, 2, 1)):
            ends = np.vstack(
                [np.repeat(np.arange(len(corner)), 2).reshape(-1, 2), EDGES[: 3 * len(corner) - 6]]
            )
            local = between[order[:, corner[ends[:, 0]]], order[:, corner[ends[:, 1]]]]
            cells.append(np.take_along_axis(block.data, local, 1) + count * layer[ends].sum(axis=1))
        first = np.vstack(cells)
        return kind, np.vstack([first + 2 * count * sector for sector in range(sectors)])

    blocks = {
        n: swept(b)
        for n, b in zip(section.cell_sets, section.cells, strict=True)
        if b.type in _SPLITS
    }
    body = blocks["body"][1]
    backwards = np.linalg.det(points[body[:, 1:4]] - points[body[:, :1]]) < 0
    body[backwards] = body[backwards][:, [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]]
    flat = section.cells[0].data
    blocks["mirror"] = "triangle6", np.vstack([flat, flat + 2 * sectors * count])
    sets = {
        n: [np.arange(len(c) * (other == n)) for other, (_, c) in blocks.items()] for n in blocks
    }
    return meshio.Mesh(points, list(blocks.values()), cell_sets=sets)
