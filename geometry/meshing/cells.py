"""Curved quadratic cells of the model that is open in Gmsh, as plain arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Entity, Floats
from geometry.errors import MeshError
from geometry.meshing.untangle import EDGES, Indices, quality, untangle

# Gmsh's codes.
_QUADRATIC_TYPES = {0: (15, 1), 1: (8, 3), 2: (9, 6)}  # the code and the node count, by dimension
_LINEAR_TETRAHEDRON = 4
_FRONTAL_DELAUNAY_2D = 6
_MESH_ADAPT_2D = 1
_HXT_3D = 10
_DELAUNAY_3D = 1

FACETS = np.array([[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 2, 3, 6, 9, 7]])
_LEAST_JACOBIAN = 0.1  # of the straight-sided element's; below it, stresses are unreliable
_CELLS_PER_CHUNK = 500  # keeps the arrays of the quality check small
_STRAIGHT = 1e-9  # CAD units; a mid-side node this close to its chord does not curve its edge


class Cells(NamedTuple):
    """A mesh as arrays. Each cell is a row of node numbers, in meshio's order.

    Attributes:
        points: The coordinates [CAD units] of each node. Some nodes belong to no cell.
        body: The triangles of a section, or the tetrahedra of a solid.
        unsound: Those of them that are inverted, or nearly so.
        entities: The cells of each CAD face, curve and point.
        volumes: For a solid, the tag of the CAD volume in which each row of `body` lies.
    """

    points: Floats
    body: Indices
    unsound: Indices
    entities: dict[Entity, Indices]
    volumes: Indices | None = None


def generate(gmsh: Gmsh) -> Cells:
    """Mesh the model that is open in `gmsh`, whose size field and algorithms are set."""
    dimension = gmsh.model.getDimension()
    gmsh.model.mesh.generate(dimension)
    cells = curved_tetrahedra(gmsh) if dimension == 3 else _triangles(gmsh)
    if not len(cells.body):
        raise MeshError("Gmsh gave no elements", remedy="change a dimension slightly")
    return cells


def choose_algorithms(gmsh: Gmsh, *, frontal: bool, hxt: bool) -> None:
    """Set how the session `gmsh` meshes, with a fixed seed.

    Args:
        gmsh: The open session.
        frontal: Mesh faces by Frontal-Delaunay, and not by the slower, more forgiving MeshAdapt.
        hxt: Mesh volumes by HXT, and not by Gmsh's older Delaunay mesher.
    """
    gmsh.option.setNumber("Mesh.Algorithm", _FRONTAL_DELAUNAY_2D if frontal else _MESH_ADAPT_2D)
    gmsh.option.setNumber("Mesh.Algorithm3D", _HXT_3D if hxt else _DELAUNAY_3D)
    # The lower threshold skips HXT's slowest optimisation, which does not change the stresses.
    gmsh.option.setNumber("Mesh.OptimizeThreshold", 0.2 if hxt else 0.3)
    gmsh.option.setNumber("Mesh.RandomSeed", 1)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    gmsh.option.setNumber("Mesh.Renumber", 0)


def node_positions(gmsh: Gmsh) -> Floats:
    """The coordinates [CAD units] of the nodes in the session `gmsh`, in the rows of their tags."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def unsound_among(points: Floats, cells: Indices) -> Indices:
    """Those of the `cells` that their curved edges fold, or nearly so, at these `points`."""
    chunks = np.array_split(cells, 1 + len(cells) // _CELLS_PER_CHUNK)
    return cells[~(np.concatenate([quality(points, chunk) for chunk in chunks]) > _LEAST_JACOBIAN)]


def _raise_order(gmsh: Gmsh) -> tuple[Floats, dict[Entity, Indices], Indices]:
    """Add mid-side nodes. Returns all nodes, each entity's cells, and all triangles."""
    gmsh.model.mesh.setOrder(2)
    faces = gmsh.model.getEntities(2)
    curves = gmsh.model.getEntities(1)
    entities = {}
    for dimension, tag in {*faces, *curves, *gmsh.model.getBoundary(curves, False, False)}:
        element, width = _QUADRATIC_TYPES[dimension]
        _, nodes = gmsh.model.mesh.getElementsByType(element, tag)
        entities[dimension, tag] = np.asarray(nodes, dtype=np.int64).reshape(-1, width)
    return node_positions(gmsh), entities, np.vstack([entities[face] for face in faces])


def _triangles(gmsh: Gmsh) -> Cells:
    points, entities, body = _raise_order(gmsh)
    sides = points[body[:, 1:3]] - points[body[:, :1]]
    clockwise = np.cross(sides[:, 0], sides[:, 1])[:, 2] < 0
    body[clockwise] = body[clockwise][:, [0, 2, 1, 5, 4, 3]]
    inner = np.bincount(body[:, 3:].ravel(), minlength=len(points)) == 2
    return Cells(
        points, body, _bend_inner_edges(points, body, unsound_among(points, body), inner), entities
    )


def curved_tetrahedra(gmsh: Gmsh, *, thin: bool = False) -> Cells:
    """Raise the linear mesh in the session `gmsh` to second order, and mend what that folds.

    Gmsh places the surface's mid-side nodes; the inner ones are added here, much faster. If the
    solid may be `thin`, no cell is removed that has all its edges on the surface: it spans a wall.
    """
    mesh = gmsh.model.mesh
    tags = [tag for _, tag in gmsh.model.getEntities(3)]
    blocks = [mesh.getElementsByType(_LINEAR_TETRAHEDRON, tag)[1].reshape(-1, 4) for tag in tags]
    corners = np.vstack(blocks).astype(np.int64)
    volumes = np.repeat(tags, [len(block) for block in blocks])
    linear = node_positions(gmsh)
    mesh.clear(gmsh.model.getEntities(3))
    surface, entities, triangles = _raise_order(gmsh)

    # Renumber the inner nodes past the surface's, whose new mid-side nodes may have their tags.
    offset = len(surface)
    inner = np.ones(len(linear), dtype=bool)
    inner[triangles[:, :3]] = False
    corners += offset * inner[corners]
    points = np.vstack([surface, linear])

    def edge_keys(ends: Indices) -> Indices:
        """One integer for each pair of end nodes, whatever their order."""
        first, second = ends[..., 0].ravel(), ends[..., 1].ravel()
        return np.asarray(np.minimum(first, second) * len(points) + np.maximum(first, second))

    edges, places = np.unique(edge_keys(corners[:, EDGES]), return_inverse=True)
    surface_edges = edge_keys(triangles[:, EDGES[:3]])
    found = np.searchsorted(edges, surface_edges).clip(max=len(edges) - 1)
    if not len(edges) or np.any(edges[found] != surface_edges):
        raise MeshError(
            "Gmsh left part of the volume unmeshed", remedy="change a dimension slightly"
        )
    middles = len(points) + np.arange(len(edges))
    middles[found] = triangles[:, 3:].ravel()
    straight = points[np.stack(np.divmod(edges, len(points)))].mean(axis=0)
    points = np.vstack([points, straight])
    body = np.hstack([corners, middles[places].reshape(-1, 6)])

    bowed = np.abs(points[middles] - straight).max(axis=1) > _STRAIGHT
    unsound = unsound_among(points, body[bowed[places].reshape(-1, 6).any(axis=1)])
    return _mend_tetrahedra(
        gmsh, Cells(points, body, unsound, entities, volumes), offset, thin=thin
    )


def _mend_tetrahedra(gmsh: Gmsh, cells: Cells, first_inner: int, *, thin: bool) -> Cells:
    """Remove or bend the unsound cells. Nodes from `first_inner` on lie inside the solid."""
    points, body, unsound, entities, volumes = cells
    assert volumes is not None
    inner = np.arange(len(points)) >= first_inner
    face_at = np.zeros(len(points), dtype=int)
    for (dimension, tag), triangles in entities.items():
        if dimension == 2 and len(gmsh.model.getAdjacencies(2, tag)[0]) < 2:  # no bond may open
            face_at[triangles[:, 3:]] = tag
    near = np.isin(body[:, 4:], unsound[:, 4:]).any(axis=1)
    kept = np.ones(len(unsound), dtype=bool)
    for place, cell in enumerate(unsound):
        if thin and not inner[cell[4:]].any():
            continue
        exposed = _remove_flat_cell(gmsh, points, entities, cell, face_at)
        if exposed is not None:
            inner[exposed] = False
            kept[place] = False
    if not kept.all():
        removed = set(map(tuple, unsound[~kept].tolist()))
        gone = [place for place in np.flatnonzero(near) if tuple(body[place].tolist()) in removed]
        body = np.delete(body, gone, axis=0)
        near = np.delete(near, gone)
        volumes = np.delete(volumes, gone)
        unsound = unsound_among(points, body[near])
    return Cells(points, body, _bend_inner_edges(points, body, unsound, inner), entities, volumes)


def _bend_inner_edges(
    points: Floats, body: Indices, unsound: Indices, inner: NDArray[np.bool_]
) -> Indices:
    """Move the unsound cells' `inner` mid-side nodes, and return those still unsound."""
    corner_count = 4 if body.shape[1] == 10 else 3
    middles = np.unique(unsound[:, corner_count:])
    free = middles[inner[middles]]
    if not len(free):
        return unsound
    touched = body[np.isin(body, free).any(axis=1)]
    untangle(points, touched, free)
    return unsound_among(points, np.vstack([touched, unsound]))


def _remove_flat_cell(
    gmsh: Gmsh, points: Floats, entities: dict[Entity, Indices], cell: Indices, face_at: Indices
) -> int | None:
    """Remove a `cell` with two facets on one smooth face, which curving flattens beyond repair.

    Its two other facets take their place. `face_at` is the tag of a face at each mid-side node.
    Returns the mid-side node that comes to the surface, or None if the cell is not of that sort.
    """
    tags = face_at[cell[4:]]
    if np.count_nonzero(tags) < 5:  # two facets have five edges
        return None
    member = np.zeros(len(points), dtype=bool)
    member[cell] = True
    for tag in set(tags.tolist()) - {0}:
        triangles = entities[2, tag]
        own = member[triangles].all(axis=1)
        if own.sum() == 2:
            (exposed,) = set(cell.tolist()) - set(triangles[own].ravel().tolist())
            triangles[own] = [facet for facet in cell[FACETS] if exposed in facet]
            points[exposed] = gmsh.model.getClosestPoint(2, tag, points[exposed])[0]
            face_at[exposed] = tag
            return int(exposed)
    return None
