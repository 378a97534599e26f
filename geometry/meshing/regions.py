"""Meshes whose named regions are meshio's cell sets."""

from collections.abc import Mapping, Sequence

import meshio
import numpy as np

from geometry.cad.sketch import Drawing, Floats
from geometry.meshing.cells import Cells
from geometry.meshing.untangle import Indices

_CELL_TYPES = {1: "vertex", 3: "line3", 6: "triangle6", 10: "tetra10"}  # by the number of nodes


def with_regions(drawing: Drawing, cells: Cells) -> meshio.Mesh:
    """Join Gmsh's `cells` and the regions of their `drawing` into a mesh, without unused nodes.

    The first block of cells is the body, and each region on its boundary adds a block. A region
    within the body is a set of the body's own cells, which would otherwise count twice. The cell
    data `entity` holds the tag of the CAD entity on which each boundary cell lies.
    """
    blocks = [cells.body]
    tags = [np.zeros(len(cells.body), dtype=int)]
    members = {"body": (0, np.arange(len(cells.body)))}  # each region's block, and its rows there
    for name, entities in drawing.regions.items():
        block = np.vstack([cells.entities[entity] for entity in entities])
        if block.shape[1] == cells.body.shape[1]:
            inside = np.isin(cells.body[:, 3:], block[:, 3:]).all(axis=1)
            members[name] = 0, np.flatnonzero(inside)
            continue
        members[name] = len(blocks), np.arange(len(block))
        blocks.append(block)
        tags.append(np.concatenate([np.full(len(cells.entities[e]), e[1]) for e in entities]))
    used = np.bincount(cells.body.ravel(), minlength=len(cells.points)) > 0
    new_number = np.cumsum(used) - 1
    return meshio.Mesh(
        cells.points[used],
        [(_CELL_TYPES[block.shape[1]], new_number[block]) for block in blocks],
        cell_data={"entity": tags},
        cell_sets={
            name: [rows if index == own_block else rows[:0] for index in range(len(blocks))]
            for name, (own_block, rows) in members.items()
        },
    )


def with_faces(
    points: Floats,
    body: Indices,
    surface: Indices,
    numbers: Indices,
    groups: Mapping[str, Sequence[str]],
) -> meshio.Mesh:
    """Make a solid mesh in which each face, and each group of faces, is a region.

    Args:
        points: A row of coordinates for each node.
        body: The ten nodes of each tetrahedron.
        surface: The six nodes of each surface triangle.
        numbers: The face number of each surface triangle, which names its region.
        groups: The face numbers, as text, of each further region.
    """
    rows = {str(number): np.flatnonzero(numbers == number) for number in np.unique(numbers)}
    rows |= {name: np.concatenate([rows[face] for face in faces]) for name, faces in groups.items()}
    empty = np.arange(0)
    sets = {"body": [np.arange(len(body)), empty]}
    sets |= {name: [empty, triangles] for name, triangles in rows.items()}
    return meshio.Mesh(points, [("tetra10", body), ("triangle6", surface)], cell_sets=sets)
