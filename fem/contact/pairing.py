"""Finds, for each node of a contact's face, the point opposite on the other face."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices, Mask
from fem.contact.caching import once_per_mesh
from fem.contact.interfaces import Contact
from fem.elements import at_points, facet_normals
from fem.errors import ModelError
from fem.mesh import Mesh

_CANDIDATES = 12  # the nearest facets, onto each of which a node is projected
_MOST_PAIRS = 300_000  # of a node and a facet, up to which all are compared
_PROJECTION_STEPS = 8
_REFERENCE_RANGE = -1, 2  # keeps a projection onto the wrong facet from running away
_EDGE_TOLERANCE = 0.02  # of a facet's size: how far beyond the other face a node may lie
_LEAST_FREE_NORMAL = 0.5  # the share of the unit normal that the supports must leave free
_ROUND_OFF = 1e-9  # of a shape function, and of the CAD kernel relative to the mesh's extent


class Pairing(NamedTuple):
    """The nodes of a face that have a point opposite. Each array has a row for each of them.

    Attributes:
        nodes: Their numbers in the mesh.
        shapes: The other face's shape functions at that point, with a column for each mesh node.
        normals: The other face's outward unit normal there.
        distances: From that point to the node, along the normal [m].
    """

    nodes: Indices
    shapes: sparse.csr_array
    normals: Floats
    distances: Floats


class _Projection(NamedTuple):
    """Points projected onto facets, with a row for each point."""

    facets: Indices  # the nodes of its facet
    shapes: Floats  # the facet's shape functions at the projection
    tangents: Floats
    offsets: Floats  # from the projection to the point [m]
    outside: Floats  # how far the projection lies beyond the facet, relative to the facet's size


def pair(mesh: Mesh, contact: Contact, fixed: Mask) -> Pairing:
    """Project the nodes of a contact's face onto its other face.

    Nodes beyond the edge of the other face are left out, and so are those that a support holds
    along its normal.

    Args:
        mesh: The mesh of all bodies.
        contact: The two faces.
        fixed: Which displacement components are held, with a row for each node of the mesh.
    """
    nodes = mesh.nodes(contact.face)
    found = _nearest_projection(mesh, contact.face, contact.other)
    normals = facet_normals(found.tangents)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    free_share = np.linalg.norm(normals * ~fixed[nodes, : mesh.dimension], axis=1)
    paired = (free_share > _LEAST_FREE_NORMAL) & (found.outside < _EDGE_TOLERANCE)
    if not paired.any():
        raise ModelError(f"{contact.face!r} is held, or does not lie opposite {contact.other!r}")

    weights = found.shapes[paired] * (np.abs(found.shapes[paired]) > _ROUND_OFF)
    starts = np.arange(0, weights.size + 1, weights.shape[1])
    shapes = sparse.csr_array(
        (weights.ravel(), found.facets[paired].ravel(), starts),
        shape=(len(weights), len(mesh.points)),
    )
    shapes.eliminate_zeros()
    distances = (found.offsets * normals)[paired].sum(axis=1)
    distances[np.abs(distances) < _ROUND_OFF * mesh.extent] = 0
    return Pairing(nodes[paired], shapes, normals[paired], distances)


@once_per_mesh
def _nearest_projection(mesh: Mesh, face: str, other: str) -> _Projection:
    """Project each node of a `face` onto the nearest facet of the `other`."""
    points = mesh.points[mesh.nodes(face)]
    facets = mesh.boundary[mesh.face(other)]
    tries = min(_CANDIDATES, len(facets))
    near = _nearest(mesh.points[facets].mean(axis=1), points, tries)
    candidates = facets[near].reshape(-1, facets.shape[1])
    tried = _project(mesh, np.repeat(points, tries, axis=0), candidates)
    sizes = np.linalg.norm(tried.tangents, axis=1).max(axis=1)
    distances = np.linalg.norm(tried.offsets, axis=1) + tried.outside * sizes
    best = distances.reshape(-1, tries).argmin(axis=1) + tries * np.arange(len(points))
    return _Projection._make(array[best] for array in tried)


def _nearest(centres: Floats, points: Floats, count: int) -> Indices:
    """For each of the `points`, the numbers of the nearest `count` of the `centres`, in order."""
    if len(centres) * len(points) <= _MOST_PAIRS:
        squares = ((points[:, None] - centres) ** 2).sum(axis=2)
        return np.argsort(squares, axis=1, kind="stable")[:, :count]
    from scipy.spatial import KDTree  # slow to load, and sections do without

    return np.asarray(KDTree(centres).query(points, range(1, count + 1))[1])


def _project(mesh: Mesh, points: Floats, facets: Indices) -> _Projection:
    """Project each of the `points` [m] onto its own row of `facets`, by Gauss-Newton steps."""
    coordinates = mesh.points[facets]
    reference = np.full((len(points), mesh.dimension - 1), 1 / mesh.dimension)  # the centres
    for _ in range(_PROJECTION_STEPS):
        rule = at_points(reference)
        tangents = coordinates.swapaxes(1, 2) @ rule.gradients
        offsets = points - np.einsum("pn,pni->pi", rule.values, coordinates)
        metric = tangents.swapaxes(1, 2) @ tangents
        # Far outside a curved facet, the tangents may fall together.
        metric += _ROUND_OFF * metric.max(axis=(1, 2), keepdims=True) * np.eye(mesh.dimension - 1)
        step = np.linalg.solve(metric, tangents.swapaxes(1, 2) @ offsets[..., None])[..., 0]
        reference = (reference + step).clip(*_REFERENCE_RANGE)
    outside = np.maximum(np.maximum(-reference.min(axis=1), reference.sum(axis=1) - 1), 0)
    return _Projection(facets, rule.values, tangents, offsets, outside)
