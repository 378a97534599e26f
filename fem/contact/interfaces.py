"""Faces of two bodies that touch: which point meets which, and along what normal."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fem.arrays import Field, Floats, Indices, Mask
from fem.elements import at_points
from fem.errors import ModelError
from fem.mesh import Mesh


@dataclass(frozen=True)
class Contact:
    """The nodes of `face` may not enter the `other` face, and slide on it with Coulomb friction.

    Slip must be small beside the elements. `gap` [m] adds to the distance between the faces; a
    negative one is an interference. A `closed` contact cannot open, and is linear if it has no
    friction or infinite friction. Pressure is smoothest where the two meshes match.
    """

    face: str
    other: str
    friction: float = 0.0
    gap: Field = 0.0
    closed: bool = False

    def __post_init__(self) -> None:
        if not self.friction >= 0:
            raise ModelError(f"friction is {self.friction} on {self.face!r}; give 0 or more")


def bonded(face: str, other: str, gap: Field = 0.0) -> Contact:
    """Two faces that neither part nor slide."""
    return Contact(face, other, np.inf, gap, closed=True)


class Pairing(NamedTuple):
    """For each node of a face: the other face's shape functions there, its normal, the distance."""

    nodes: Indices
    shapes: sparse.csr_array  # (node of the face, node of the mesh)
    normals: Floats
    distances: Floats


def pair(mesh: Mesh, contact: Contact, fixed: Mask) -> Pairing:
    """Project the face's nodes onto the other face.

    Nodes that pass it by are left out, and so are those that are `fixed` along its normal.
    """
    nodes, facets = mesh.nodes(contact.face), mesh.boundary[mesh.face(contact.other)]
    axes, tries = mesh.dimension - 1, min(12, len(facets))
    _, near = KDTree(mesh.points[facets].mean(axis=1)).query(
        mesh.points[nodes], range(1, tries + 1)
    )
    candidates = facets[near].reshape(-1, facets.shape[1])
    corners, targets = mesh.points[candidates], np.repeat(mesh.points[nodes], tries, axis=0)
    local = np.full((len(targets), axes), 1 / mesh.dimension)
    for _ in range(8):  # Gauss-Newton
        rule = at_points(local)
        tangents = corners.swapaxes(1, 2) @ rule.gradients
        offsets = targets - np.einsum("pn,pni->pi", rule.values, corners)
        local = (local + (np.linalg.pinv(tangents) @ offsets[..., None])[..., 0]).clip(-1, 2)
    outside = np.maximum(np.maximum(-local.min(axis=1), local.sum(axis=1) - 1), 0)
    sizes = np.linalg.norm(tangents, axis=1).max(axis=1)
    misses = (np.linalg.norm(offsets, axis=1) + outside * sizes).reshape(-1, tries)
    best = misses.argmin(axis=1) + tries * np.arange(len(nodes))
    if axes == 2:
        normals = np.cross(tangents[best, :, 0], tangents[best, :, 1])
    else:
        normals = tangents[best, ::-1, 0] * [1, -1]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    free = np.linalg.norm(normals * ~fixed[nodes, : mesh.dimension], axis=1) > 0.5
    met = free & (outside[best] < 0.02)
    if not met.any():
        raise ModelError(f"{contact.face!r} is held, or does not lie opposite {contact.other!r}")
    best, normals = best[met], normals[met]
    weights = rule.values[best] * (np.abs(rule.values[best]) > 1e-9)
    starts = np.arange(0, weights.size + 1, weights.shape[1])
    shapes = sparse.csr_array(
        (weights.ravel(), candidates[best].ravel(), starts), shape=(len(best), len(mesh.points))
    )
    shapes.eliminate_zeros()
    distances = (offsets[best] * normals).sum(axis=1)
    distances[np.abs(distances) < 1e-9 * mesh.extent] = 0  # the CAD kernel's round-off
    return Pairing(nodes[met], shapes, normals, distances)
