"""How the surface of a solid mesh hangs together: its bodies, its faces and its sharp edges."""

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.mesh import Mesh
from geometry.meshing.surface import Seams, Surface, component_labels, equal_rows, find_seams

# Degrees by which two facets may turn, and still stand for a smooth surface.
_SMOOTH_FLAT_FACETS = 40.0
_SMOOTH_CURVED_FACETS = 12.0  # their normals are off by a few degrees at most
_COPLANAR = 0.02  # degrees; above the rounding of coordinates to seven digits
_FLAT = 1e-4  # how far points may spread off a plane, as a share of their spread within it


def count_bodies(cells: Indices) -> int:
    """How many bodies the tetrahedra `cells` form. Only a shared facet joins two of them."""
    sides = np.sort(cells[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3), axis=1)
    return int(component_labels(equal_rows(sides) // 4, len(cells)).max()) + 1


def seams(mesh: Mesh | Surface) -> Seams:
    """All edges on the surface of a `mesh`, with the turn at their middles."""
    if isinstance(mesh, Surface):
        return mesh.seams
    smooth = mesh.nodes("smooth edges") if "smooth edges" in mesh.regions else None
    return find_seams(mesh.points, mesh.boundary, smooth)


def reentrant(
    mesh: Mesh | Surface, numbers: Indices, *, faceted: bool, mirrors: Mask | None = None
) -> Seams:
    """The sharp inner edges of a part.

    Args:
        mesh: The part.
        numbers: The face number of each boundary facet.
        faceted: Whether all facets are flat, so that they turn even on a smooth face.
        mirrors: Which boundary facets lie on a mirror plane. An edge on its rim is sharp if the
            face beside it meets its own mirror image in a sharp inner edge.
    """
    found = seams(mesh)
    first, second = numbers[found.facets.T]
    turn = found.turn
    if mirrors is not None:
        on_rim = np.not_equal(*mirrors[found.facets.T])
        turn = np.where(on_rim, 180 + 2 * turn, turn)
    sharp = turn > np.where((first == second) | faceted, _SMOOTH_FLAT_FACETS, _SMOOTH_CURVED_FACETS)
    return Seams(found.facets[sharp], found.nodes[sharp], found.turn[sharp])


def number_faces(mesh: Mesh, tags: Indices, named: list[Mask]) -> Indices:
    """Split the surface of a mesh into faces.

    Faces end at the border of every named set, and where the tag changes. Where the tag is 0,
    they end at sharp edges, and where a flat face runs into a curved one.

    Args:
        mesh: The part.
        tags: The tag of the CAD face of each boundary facet, or 0 if the file gives none.
        named: For each named set, which boundary facets belong to it.

    Returns:
        A face number, from 1, for each boundary facet.
    """
    found, count = seams(mesh), len(mesh.boundary)
    first, second = found.facets.T
    coplanar = np.abs(found.turn) < _COPLANAR
    patches = component_labels(found.facets[coplanar], count)
    # Facets along a cylinder are coplanar too, but only a true flat surrounds a node.
    on_rim = np.isin(mesh.boundary[:, :3], found.nodes[~coplanar])
    flat = np.isin(patches, patches[~on_rim.all(axis=1)])
    smooth = coplanar | ((np.abs(found.turn) < _SMOOTH_FLAT_FACETS) & ~flat[first] & ~flat[second])
    same = (tags[first] == tags[second]) & (smooth | (tags[first] != 0))
    for inside in named:
        same &= inside[first] == inside[second]
    labels = component_labels(found.facets[same], count)
    # Numbered by position, so that a finer mesh of the same part tends to keep the numbers.
    corners = (mesh.points[mesh.boundary[:, :3]] - mesh.points.min(axis=0)) / mesh.extent
    low, high = np.ones((labels.max() + 1, 3)), np.zeros((labels.max() + 1, 3))
    np.minimum.at(low, labels, corners.min(axis=1))
    np.maximum.at(high, labels, corners.max(axis=1))
    order = np.lexsort(np.hstack([low + high, high]).round(3).T[::-1])
    return np.asarray(np.argsort(order)[labels] + 1)


def face_numbers(mesh: Mesh) -> Indices:
    """The number of the face to which each boundary facet belongs, by the regions of `mesh`."""
    places = {frozenset(corners): i for i, corners in enumerate(mesh.boundary[:, :3].tolist())}
    numbers = np.zeros(len(places), dtype=np.int64)
    for name, region in mesh.regions.items():
        if name.isdigit():
            numbers[[places[frozenset(c)] for c in region.cells[:, :3].tolist()]] = int(name)
    return numbers


def is_flat(points: Floats) -> bool:
    """Whether the `points` lie in one plane, but for the rounding of their coordinates."""
    spread = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    return bool(spread[2] < _FLAT * spread[1])
