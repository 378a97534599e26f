"""Stress at the nodes, from displacements.

Peaks lie on the surface, where a cell's own stress is least accurate. There the strain along the
surface and the known traction give the whole stress without any derivative into the body, and a
quadratic fit over each patch of facets removes most of what scatter is left.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.formulations import Formulation
from fem.elasticity.loads import Load, SurfaceLoad
from fem.elasticity.materials import VOIGT
from fem.elasticity.springs import Elastic
from fem.elasticity.supports import Support
from fem.elements import EDGES, Rule, at_nodes, derivatives, inverse, quadrature
from fem.mesh import Mesh, Surface, chunks

# A patch whose normals stray more than 25° from their mean has an edge, and is not fitted.
_SMOOTH = np.cos(np.radians(25))
_LEAST_FACETS = {2: 2, 3: 5}  # round a corner, for a quadratic fit; by the mesh's dimension
_SAMPLING_ORDER = 2  # this Gauss rule has just the points that define a linear field
_TINY = 1e-30  # keeps normals that cancel from causing a division by zero


def known_traction(
    mesh: Mesh,
    formulation: Formulation,
    loads: Sequence[Load],
    supports: Sequence[Support],
    displacement: Floats,
) -> Floats:
    """The force per area [Pa] at the sampling points of each boundary facet.

    Args:
        mesh: The mesh.
        formulation: How the mesh stands for the body.
        loads: The loads, of which those on faces count.
        supports: The supports, of which the elastic ones count.
        displacement: The nodal displacements [m].
    """
    traction = np.zeros((len(mesh.boundary), mesh.dimension, formulation.components))
    for load in loads:
        if isinstance(load, SurfaceLoad):
            face = mesh.face(load.face)
            traction[face] += load.traction(mesh, formulation, mesh.surface(face, _SAMPLING_ORDER))
    for support in supports:
        if isinstance(support, Elastic):
            for face, springs in support.tractions(mesh, displacement, _SAMPLING_ORDER):
                traction[face] += springs
    return traction


def recover(
    mesh: Mesh,
    formulation: Formulation,
    elasticity: Floats,
    displacement: Floats,
    traction: Floats,
    known: Mask,
) -> Floats:
    """Nodal stress vectors [Pa] in a body of one material.

    Args:
        mesh: The mesh.
        formulation: How the mesh stands for the body.
        elasticity: The 6×6 matrix that turns strain into stress [Pa].
        displacement: The nodal displacements [m].
        traction: That on each boundary facet [Pa], from `known_traction`.
        known: The boundary facets on which no rigid support, contact or bond adds to it.
    """
    stress = _from_cells(mesh, formulation, elasticity, displacement)
    if not known.any():
        return stress
    surface = mesh.surface(np.flatnonzero(known), _SAMPLING_ORDER)
    samples = on_surface(
        mesh.points, formulation, elasticity, displacement, surface, traction[known]
    )
    _set_means(stress, surface.facets, _extrapolation(surface.rule) @ samples)
    _set_means(stress, *_patch_fits(mesh, surface, samples, mesh.boundary[~known]))
    return stress


def _extrapolation(rule: Rule) -> Floats:
    """The matrix that takes a linear field from the points of a rule to the nodes."""
    nodes = at_nodes(rule.points.shape[1]).points
    return np.asarray(np.insert(nodes, 0, 1, 1) @ np.linalg.inv(np.insert(rule.points, 0, 1, 1)))


def summing(nodes: Indices, count: int) -> sparse.csc_array:
    """The matrix that adds up values by their `nodes`, of which there are `count`."""
    entries = np.ones(nodes.size), nodes.ravel(), np.arange(nodes.size + 1)
    return sparse.csc_array(entries, shape=(count, nodes.size))


def _set_means(stress: Floats, nodes: Indices, values: Floats) -> None:
    """Set the `stress` at each of the `nodes` to the mean of its `values`."""
    counts = np.bincount(nodes.ravel(), minlength=len(stress))[:, None]
    totals = summing(nodes, len(stress)) @ values.reshape(-1, 6)
    np.divide(totals, counts, out=stress, where=counts > 0)


def _from_cells(
    mesh: Mesh, formulation: Formulation, elasticity: Floats, displacement: Floats
) -> Floats:
    """Stress extrapolated from each cell's Gauss points, then averaged."""
    rule = quadrature(mesh.dimension, _SAMPLING_ORDER)
    values = []
    for cells in chunks(mesh.cells):
        coordinates, moved = mesh.points[cells], displacement[cells]
        gradient = derivatives(moved, rule) @ inverse(derivatives(coordinates, rule))
        strain = formulation.strain(rule.values @ moved, gradient, rule.values @ coordinates)
        values.append(_extrapolation(rule) @ strain @ elasticity)
    stress = np.zeros((len(mesh.points), 6))
    _set_means(stress, mesh.cells, np.concatenate(values))
    return stress


def on_surface(
    points: Floats,
    formulation: Formulation,
    elasticity: Floats,
    displacement: Floats,
    surface: Surface,
    traction: Floats,
) -> Floats:
    """Stress [Pa] at the points of a `surface`, whose normal derivatives give the `traction` [Pa].

    The `points` [m] and the `displacement` [m] are those of the nodes, in a `formulation` and a
    material of this `elasticity` [Pa].
    """
    moved, normals = displacement[surface.facets], surface.normals
    tangents = derivatives(points[surface.facets], surface.rule)
    along = inverse(np.concatenate([tangents, normals[..., None]], axis=-1))[..., :-1, :]
    gradient = derivatives(moved, surface.rule) @ along
    stress = formulation.strain(surface.rule.values @ moved, gradient, surface.points) @ elasticity

    # Row i holds the strain of a unit normal derivative of component i; its transpose turns
    # stress into traction.
    across = np.zeros((*normals.shape[:-1], formulation.components, 6))
    for i, j in np.ndindex(formulation.components, points.shape[1]):
        across[..., i, VOIGT[i, j]] = normals[..., j]
    response = (across @ elasticity).swapaxes(-1, -2)
    missing = traction[..., None] - across @ stress[..., None]
    return np.asarray(stress + (response @ inverse(across @ response) @ missing)[..., 0])


def _patch_fits(
    mesh: Mesh, surface: Surface, samples: Floats, left_out: Indices
) -> tuple[Indices, Floats]:
    """Fit the stress `samples` [Pa] on a `surface` round each corner where it is smooth.

    Corners of the `left_out` facets get no fit. Returns nodes, and the fitted stress at each.
    """
    dimension = mesh.dimension
    count = len(mesh.points)
    corners = surface.facets[:, :dimension].ravel()
    facets = np.repeat(np.arange(len(surface.facets)), dimension)
    # Taken at the corner's nearest point, so that curvature is not mistaken for an edge.
    nearest = surface.rule.values[:, :dimension].argmax(axis=0)
    normals = surface.normals[:, nearest].reshape(-1, dimension)
    mean = (summing(corners, count) @ normals)[corners]
    mean /= np.linalg.norm(mean, axis=1, keepdims=True) + _TINY
    usable = np.bincount(corners, minlength=count) >= _LEAST_FACETS[dimension]
    usable[corners[(normals * mean).sum(axis=1) < _SMOOTH]] = False
    usable[left_out] = False

    # A corner's fit serves itself and the middles of the edges that meet there.
    edges = EDGES[: surface.facets.shape[1] - dimension]
    served = [
        [c, *(dimension + np.flatnonzero((edges == c).any(axis=1)))] for c in range(dimension)
    ]
    kept = usable[corners]
    nodes = surface.facets[:, served].reshape(-1, dimension)[kept]
    corners = corners[kept]
    facets = facets[kept]
    mean = mean[kept]

    # Fit a quadratic in each patch's tangent plane, by the normal equations of least squares.
    centres, patch = np.unique(corners, return_inverse=True)
    add = summing(patch, len(centres))
    size = (add @ surface.areas[facets].sum(axis=1))[patch] ** (1 / (dimension - 1))
    frame = tangents_of(mean) / size[:, None, None]

    def monomials(points: Floats) -> Floats:
        local = (points - mesh.points[corners, None]) @ frame
        terms = [np.ones_like(local[..., :1]), local, local**2, local[..., :1] * local[..., 1:]]
        return np.concatenate(terms, axis=-1)

    basis = monomials(surface.points[facets])
    terms = basis.shape[-1]
    products = basis.swapaxes(1, 2) @ np.concatenate([basis, samples[facets]], axis=-1)
    sums = (add @ products.reshape(-1, terms * (terms + 6))).reshape(-1, terms, terms + 6)
    coefficients = np.linalg.solve(sums[..., :terms], sums[..., terms:])
    return nodes, monomials(mesh.points[nodes]) @ coefficients[patch]


def tangents_of(normals: Floats) -> Floats:
    """Unit vectors at right angles to each of the `normals`, as columns."""
    if normals.shape[1] == 2:
        return np.asarray(normals[:, ::-1] * [1, -1])[..., None]
    first = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([first, np.cross(normals, first)], axis=-1)
