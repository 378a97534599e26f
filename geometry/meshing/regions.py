"""Meshes whose named regions are meshio's cell sets."""

from collections.abc import Mapping, Sequence

import meshio
import numpy as np

from geometry.cad.sketch import Drawing, Floats
from geometry.errors import DimensionError
from geometry.meshing.cells import Cells
from geometry.meshing.surface import Surface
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
        cell_sets=_cell_sets(members, len(blocks)),
    )


def with_faces(
    points: Floats,
    body: Indices,
    surface: Indices,
    numbers: Indices,
    groups: Mapping[str, Sequence[str]],
    *,
    volumes: Mapping[str, Indices] | None = None,
    patches: Mapping[str, Indices] | None = None,
    lines: Mapping[str, Indices] | None = None,
) -> meshio.Mesh:
    """Make a solid mesh in which each face, and each group, is a region.

    Args:
        points: A row of coordinates for each node.
        body: The ten nodes of each tetrahedron.
        surface: The six nodes of each surface triangle.
        numbers: The face number of each surface triangle, which names its region.
        groups: The members of each further region: face numbers as text, or else the names that
            a `Surface` gives to its edges, or to its vertices.
        volumes: The rows of `body` that make up each further region within it.
        patches: The rows of `surface` for further names that may stand among a group's faces.
        lines: The three nodes of each line of further regions.

    Raises:
        DimensionError: A group has a member that the mesh lacks, or members of several sorts.
    """
    skin = Surface(points, surface, numbers)
    faces = {str(number): rows for number, rows in skin.facets.items()}
    blocks = [body, surface]
    members = {"body": (0, np.arange(len(body)))}  # each region's block, and its rows there
    members |= {name: (0, rows) for name, rows in (volumes or {}).items()}
    members |= {name: (1, rows) for name, rows in faces.items()}
    faces |= patches or {}
    for name, cells in (lines or {}).items():
        members[name] = len(blocks), np.arange(len(cells))
        blocks.append(cells)
    for name, group in groups.items():
        if all(face in faces for face in group):
            members[name] = 1, np.concatenate([faces[face] for face in group])
            continue
        known = skin.edges if group[0] in skin.edges else skin.vertices
        if strangers := [member for member in group if member not in known]:
            lacking = next((member for member in strangers if member not in faces), strangers[0])
            raise DimensionError(
                f"{name} has {lacking!r}, which is no face, edge or vertex of the mesh, or not of "
                "the same sort as the others; choose another",
                dimensions=["groups"],
            )
        blocks.append(np.vstack([known[member] for member in group]))
        members[name] = len(blocks) - 1, np.arange(len(blocks[-1]))
    return meshio.Mesh(
        points,
        [(_CELL_TYPES[block.shape[1]], block) for block in blocks],
        cell_sets=_cell_sets(members, len(blocks)),
    )


def _cell_sets(members: Mapping[str, tuple[int, Indices]], count: int) -> dict[str, list[Indices]]:
    """meshio's cell sets for `count` blocks, from each region's block and its rows there."""
    return {
        name: [rows if index == own_block else rows[:0] for index in range(count)]
        for name, (own_block, rows) in members.items()
    }
