"""Curved quadratic cells of the model that is open in Gmsh, as plain arrays."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Entity, Floats
from geometry.errors import MeshError
from geometry.meshing.untangle import EDGES, Indices, quality, untangle

_TYPES = {0: (15, 1), 1: (8, 3), 2: (9, 6)}  # Gmsh's quadratic types, and their nodes
_TETRA4 = 4
_FACETS = np.array([[0, 1, 2, 4, 5, 6], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 2, 3, 6, 9, 7]])
_LEAST_JACOBIAN = 0.1  # of the straight-sided element's; below it, stresses are unreliable


class Cells(NamedTuple):
    """Nodes, the body's cells, those that are inverted or nearly so, and each entity's cells."""

    points: Floats
    body: Indices
    unsound: Indices
    entities: dict[Entity, Indices]


def generate(
    gmsh: Gmsh, *, fast: bool, bulky: bool = True, meanwhile: Callable[[], None] | None = None
) -> Cells:
    """Mesh with a fixed seed, by the `fast` algorithms or by the more forgiving ones.

    Gmsh leaves the interpreter and the other cores idle; `meanwhile` runs in a thread then.
    """
    dimension, mesh = gmsh.model.getDimension(), gmsh.model.mesh
    gmsh.option.setNumber("Mesh.Algorithm", 6 if fast else 1)  # frontal-Delaunay, or MeshAdapt
    gmsh.option.setNumber("Mesh.Algorithm3D", 10 if fast and bulky else 1)  # HXT, or Delaunay
    # HXT's last, slow round of mending changes neither the stresses nor the solver's iterations.
    gmsh.option.setNumber("Mesh.OptimizeThreshold", 0.2 if fast and bulky else 0.3)
    gmsh.option.setNumber("Mesh.RandomSeed", 1)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    gmsh.option.setNumber("Mesh.Renumber", 0)
    with ThreadPoolExecutor(1) as pool:
        if meanwhile:
            pool.submit(meanwhile)
        mesh.generate(dimension)
    cells = _tetrahedra(gmsh) if dimension == 3 else _triangles(gmsh)
    if not len(cells.body):
        raise MeshError("Gmsh gave no elements; change a dimension slightly")
    return cells


def _points(gmsh: Gmsh) -> Floats:
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def _unsound(points: Floats, cells: Indices) -> Indices:
    chunks = np.array_split(cells, 1 + len(cells) // 500)
    return cells[~(np.concatenate([quality(points, chunk) for chunk in chunks]) > _LEAST_JACOBIAN)]


def _raise_order(gmsh: Gmsh) -> tuple[Floats, dict[Entity, Indices], Indices]:
    """Add mid-side nodes. Returns all nodes, each entity's cells, and all triangles."""
    gmsh.model.mesh.setOrder(2)
    faces = gmsh.model.getEntities(2)
    curves = gmsh.model.getEntities(1)
    entities = {}
    for dimension, tag in {*faces, *curves, *gmsh.model.getBoundary(curves, False, False)}:
        element, width = _TYPES[dimension]
        _, nodes = gmsh.model.mesh.getElementsByType(element, tag)
        entities[dimension, tag] = np.asarray(nodes, dtype=np.int64).reshape(-1, width)
    return _points(gmsh), entities, np.vstack([entities[face] for face in faces])


def _triangles(gmsh: Gmsh) -> Cells:
    points, entities, body = _raise_order(gmsh)
    sides = points[body[:, 1:3]] - points[body[:, :1]]
    clockwise = np.cross(sides[:, 0], sides[:, 1])[:, 2] < 0
    body[clockwise] = body[clockwise][:, [0, 2, 1, 5, 4, 3]]
    inner = np.bincount(body[:, 3:].ravel(), minlength=len(points)) == 2
    return Cells(points, body, _bend(points, body, _unsound(points, body), inner), entities)


def _tetrahedra(gmsh: Gmsh) -> Cells:
    """Gmsh places the surface's mid-side nodes; the inner ones are added here, much faster."""
    mesh = gmsh.model.mesh
    corners = np.asarray(mesh.getElementsByType(_TETRA4)[1], dtype=np.int64).reshape(-1, 4)
    linear = _points(gmsh)
    mesh.clear(gmsh.model.getEntities(3))
    surface, entities, triangles = _raise_order(gmsh)

    # Inner nodes move up past the surface's, which may have taken their tags.
    offset = len(surface)
    inner = np.ones(len(linear), dtype=bool)
    inner[triangles[:, :3]] = False
    corners += offset * inner[corners]
    points = np.vstack([surface, linear])

    def keys(ends: Indices) -> Indices:
        first, second = ends[..., 0].ravel(), ends[..., 1].ravel()
        return np.asarray(np.minimum(first, second) * len(points) + np.maximum(first, second))

    edges, places = np.unique(keys(corners[:, EDGES]), return_inverse=True)
    outer = keys(triangles[:, EDGES[:3]])
    found = np.searchsorted(edges, outer).clip(max=len(edges) - 1)
    if not len(edges) or np.any(edges[found] != outer):
        raise MeshError("Gmsh left part of the volume unmeshed; change a dimension slightly")
    middles = len(points) + np.arange(len(edges))
    middles[found] = triangles[:, 3:].ravel()
    straight = points[np.stack(np.divmod(edges, len(points)))].mean(axis=0)
    points = np.vstack([points, straight])
    body = np.hstack([corners, middles[places].reshape(-1, 6)])

    bowed = np.abs(points[middles] - straight).max(axis=1) > 1e-9
    unsound = _unsound(points, body[bowed[places].reshape(-1, 6).any(axis=1)])
    return _mend(gmsh, Cells(points, body, unsound, entities), offset)


def _mend(gmsh: Gmsh, cells: Cells, first_inner: int) -> Cells:
    points, body, unsound, entities = cells
    inner = np.arange(len(points)) >= first_inner
    face_at = np.zeros(len(points), dtype=int)
    for (dimension, tag), triangles in entities.items():
        if dimension == 2:
            face_at[triangles[:, 3:]] = tag
    near = np.isin(body[:, 4:], unsound[:, 4:]).any(axis=1)
    kept = np.ones(len(unsound), dtype=bool)
    for place, cell in enumerate(unsound):
        if (bared := _peel(gmsh, points, entities, cell, face_at)) is not None:
            inner[bared] = kept[place] = False
    if not kept.all():
        peeled = set(map(tuple, unsound[~kept].tolist()))
        gone = [place for place in np.flatnonzero(near) if tuple(body[place].tolist()) in peeled]
        body, near = np.delete(body, gone, axis=0), np.delete(near, gone)
        unsound = _unsound(points, body[near])
    return Cells(points, body, _bend(points, body, unsound, inner), entities)


def _bend(points: Floats, body: Indices, unsound: Indices, inner: NDArray[np.bool_]) -> Indices:
    """Move the unsound cells' `inner` mid-side nodes, and return those still unsound."""
    free = np.unique(unsound[:, 4 if body.shape[1] == 10 else 3 :])
    if not len(free := free[inner[free]]):
        return unsound
    touched = body[np.isin(body, free).any(axis=1)]
    untangle(points, touched, free)
    return _unsound(points, np.vstack([touched, unsound]))


def _peel(
    gmsh: Gmsh, points: Floats, entities: dict[Entity, Indices], cell: Indices, face_at: Indices
) -> int | None:
    """Take off a cell with two facets on one smooth face, which curving flattens beyond repair.

    Its two other facets take their place. `face_at` is the tag of a face at each mid-side node.
    Returns the mid-side node that comes to the surface.
    """
    tags = face_at[cell[4:]]
    if np.count_nonzero(tags) < 5:
        return None
    member = np.zeros(len(points), dtype=bool)
    member[cell] = True
    for tag in set(tags.tolist()) - {0}:
        triangles = entities[2, tag]
        own = member[triangles].all(axis=1)
        if own.sum() == 2:
            (bared,) = set(cell.tolist()) - set(triangles[own].ravel().tolist())
            triangles[own] = [facet for facet in cell[_FACETS] if bared in facet]
            points[bared] = gmsh.model.getClosestPoint(2, tag, points[bared])[0]
            face_at[bared] = tag
            return int(bared)
    return None
