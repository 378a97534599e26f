"""The stress in the cells of fourth order, at their nodes and between those on the surface.

As on quadratic facets, it follows from the strain along the surface and the known traction. A
quartic fit round each corner then removes the scatter from one facet to the next.
"""

from dataclasses import dataclass, fields
from functools import cache
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.problem import Solution, ZoneStress
from fem.elasticity.recovery import on_surface, summing, tangents_of
from fem.elements import Rule, at_nodes, derivatives, inverse
from fem.enrichment.facets import facet_rule
from fem.enrichment.shapes import tabulate
from fem.enrichment.solving import Enrichment, Fields
from fem.mesh import Surface

_DIVISIONS = 6  # of a facet's edge; a peak between two such points is missed by about 0.1 %
_SMOOTH = np.cos(np.radians(20))  # facets that turn by more meet in an edge, which no fit crosses
_JUMP = 0.5  # of the curvature; it changes by less from one facet of a face to the next
_LEAST_BEND = 0.02  # rad; a change of curvature that bends a facet by less does not count
_POWERS = np.array([(i, degree - i) for degree in range(5) for i in range(degree + 1)])
# Keeps the quartic terms at zero where a patch has too few facets to determine them.
_DAMPING = np.diag(1e-6 * (_POWERS.sum(axis=1) == 4) + 1e-12)


class Samples(NamedTuple):
    """The stress [Pa] on a lattice of points on each of some facets. Arrays begin with the facet.

    Attributes:
        facets: The six nodes of each.
        nearest: The node that is nearest to each point.
        cubic: The fitted stress vectors at third order.
        quartic: Those at fourth order.
        raw: The stress vectors at the Gauss points at fourth order, before the fit.
        fitted: The same, after it.
        rims: The nodes at which a smooth part of these facets ends, so that its fit is one-sided.
    """

    facets: Indices
    nearest: Indices
    cubic: Floats
    quartic: Floats
    raw: Floats
    fitted: Floats
    rims: Indices


class Recovered(NamedTuple):
    """The stress [Pa] at the `nodes` that only whole cells of fourth order touch.

    Attributes:
        nodes: Their numbers.
        cubic: Their stress vectors at third order.
        quartic: Those at fourth order.
        samples: The stress between them, where the traction is known.
    """

    nodes: Indices
    cubic: Floats
    quartic: Floats
    samples: Samples


@dataclass(frozen=True, eq=False)
class EnrichedSolution(Solution):
    """A solution whose stress is `recovered` at fourth order where it can be."""

    recovered: Recovered

    order: ClassVar[int] = 4

    def _recover(self) -> list[ZoneStress]:
        zones = super()._recover()
        for _, nodes, stress in zones:
            _, own, given = np.intersect1d(nodes, self.recovered.nodes, True, return_indices=True)
            stress[own] = self.recovered.quartic[given]
        return zones

    def set_stress(self, node: int, stress: Floats) -> None:
        """Replace the `stress` vector [Pa] of a `node` that lies within one material."""
        self.stress[node] = stress
        for _, nodes, own in self._by_zone:
            own[nodes == node] = stress


@cache
def _lattice() -> Rule:
    steps = range(_DIVISIONS + 1)
    return facet_rule(
        np.array([(i, j) for i in steps for j in steps[: len(steps) - i]]) / steps[-1]
    )


@cache
def _at_cell_nodes() -> Rule:
    return tabulate(at_nodes(3).points)


def recover(enrichment: Enrichment, found: Fields) -> EnrichedSolution:
    """The solution of an `enrichment` with its stress, from the displacements that it `found`."""
    solution, modes, facets = found.solution, enrichment.modes, enrichment.facets
    mesh, problem = solution.mesh, solution.problem
    zones = problem.zones(mesh)
    in_zones = sum(
        np.bincount(mesh.cells[z.cells].ravel(), minlength=modes.count) > 0 for z in zones
    )
    is_whole = modes.is_whole & (np.asarray(in_zones)[modes.cells[:, :10]] == 1).all(axis=1)
    is_known = ~solution.held[facets.surface.facets[:, 3:6]].all(axis=1) & is_whole[facets.owners]
    known = np.flatnonzero(is_known)
    surface = facets.part(known)
    tractions = enrichment.tractions(problem)[known]

    cells = modes.cells[is_whole].astype(np.int64)
    rule = _at_cell_nodes()
    inverses = inverse(derivatives(modes.points[cells], rule))
    in_cells = np.zeros((len(cells), 10, 2, 6))
    on_facets = np.zeros((*surface.areas.shape, 2, 6))
    for zone in zones:
        elasticity = problem.formulation.elasticity(zone.material)
        own = zone.cells[modes.chosen[is_whole]]
        outer = zone.cells[modes.chosen[facets.owners[known]]]
        for level, field in enumerate((found.cubic, found.quartic)):
            moved = field.copy()
            moved[: len(mesh.points)] -= zone.free_growth(mesh.points)
            gradient = derivatives(moved[cells[own]], rule) @ inverses[own]
            in_cells[own, :, level] = (
                problem.formulation.strain(moved, gradient, moved) @ elasticity
            )
            part = facets.part(known[outer])
            on_facets[outer, :, level] = on_surface(
                modes.points, problem.formulation, elasticity, moved, part, tractions[outer]
            )

    count = len(mesh.points)
    lattice = _lattice()
    parts = _smooth_parts(surface)
    between, fitted = _patch_fits(
        modes.points, surface, parts, on_facets.reshape(*surface.areas.shape, 12)
    )
    closeness = lattice.points[:, None] - at_nodes(2).points
    distances = (closeness**2).sum(axis=-1) + closeness.prod(axis=-1)  # as on an even triangle
    nodal = _means(cells[:, :10], in_cells.reshape(-1, 12), count)
    on_nodes = _means(surface.facets[:, :6], between[:, distances.argmin(axis=0)], count)
    nodal[surface.facets[:, :6]] = on_nodes[surface.facets[:, :6]]

    whole_at = np.bincount(cells[:, :10].ravel(), minlength=count)
    nodes = np.flatnonzero(whole_at == np.bincount(mesh.cells.ravel()))
    samples = Samples(
        surface.facets[:, :6],
        surface.facets[:, distances.argmin(axis=1)],
        between[..., :6],
        between[..., 6:],
        on_facets[:, :, 1],
        fitted[..., 6:],
        _rims(surface.facets, parts),
    )
    recovered = Recovered(nodes, nodal[nodes, :6], nodal[nodes, 6:], samples)
    own_fields = {field.name: getattr(solution, field.name) for field in fields(solution)}
    return EnrichedSolution(**own_fields, recovered=recovered)


def _means(nodes: Indices, values: Floats, count: int) -> Floats:
    """For each of `count` nodes, the mean of the `values` of its entries in `nodes`."""
    counts = np.bincount(nodes.ravel(), minlength=count).clip(min=1)
    return np.asarray(summing(nodes, count) @ values.reshape(-1, 12) / counts[:, None])


def _curvatures(surface: Surface) -> Floats:
    """The sum of the principal curvatures [1/m] of each facet of a `surface`."""
    frames = tangents_of(surface.normals.mean(axis=1))
    offsets, turns = (
        (vectors - vectors.mean(axis=1, keepdims=True)) @ frames
        for vectors in (surface.points, surface.normals)
    )
    slopes = inverse(offsets.swapaxes(1, 2) @ offsets) @ offsets.swapaxes(1, 2) @ turns
    return np.asarray(slopes[:, 0, 0] + slopes[:, 1, 1])


def _smooth_parts(surface: Surface) -> Indices:
    """For each facet of a `surface`, the number of its part between sharp edges.

    The parts also end where the curvature jumps, as the stress has a kink where a fillet runs out.
    """
    middles = surface.facets[:, 3:6].ravel()
    order = np.argsort(middles, kind="stable")
    shared = np.flatnonzero(np.diff(middles[order]) == 0)
    first, second = order[shared], order[shared + 1]
    # Taken at the point nearest to the edge, so that curvature is not mistaken for a kink.
    normals = surface.normals[:, surface.rule.values[:, 3:6].argmax(axis=0)].reshape(-1, 3)
    is_smooth: Mask = (normals[first] * normals[second]).sum(axis=1) > _SMOOTH
    pairs = _curvatures(surface)[[first // 3, second // 3]]
    least_jump = _LEAST_BEND / np.sqrt(surface.areas.sum(axis=1))[first // 3]
    is_smooth &= np.ptp(pairs, axis=0) < np.maximum(_JUMP * np.abs(pairs).max(axis=0), least_jump)
    links = first[is_smooth] // 3, second[is_smooth] // 3
    graph = sparse.coo_array((np.ones(len(links[0])), links), (len(surface.facets),) * 2)
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def _rims(facets: Indices, parts: Indices) -> Indices:
    """The nodes of the edges that only one of the `facets` of any of their `parts` has."""
    keys = facets[:, 3:6] * len(facets) + parts[:, None]
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    edges = np.stack([facets[:, :3], facets[:, [1, 2, 0]], facets[:, 3:6]], axis=-1)
    return np.unique(edges[counts[places.reshape(keys.shape)] == 1])


def _patch_fits(
    points: Floats, surface: Surface, parts: Indices, samples: Floats
) -> tuple[Floats, Floats]:
    """Fit the `samples` at the Gauss points of a `surface` round each corner, and blend the fits.

    Its nodes lie at the `points` [m], and each of its smooth `parts` has fits of its own.

    Returns:
        The blend at the lattice's points, and at the Gauss points.
    """
    lattice = _lattice()
    corners = surface.facets[:, :3]
    keys = corners * len(corners) + parts[:, None]
    names, patches = np.unique(keys, return_inverse=True)
    patches = patches.reshape(-1, 3)
    add = summing(patches, len(names))
    normals = add @ surface.normals.mean(axis=1).repeat(3, axis=0)
    frames = tangents_of(normals / np.linalg.norm(normals, axis=1, keepdims=True))
    # Measured by their own spread, the points of a long and narrow patch fit as well as any.
    wanted = np.hstack([lattice.values @ points[surface.facets], surface.points])
    local = (wanted[:, None] - points[corners, None]) @ frames[patches]  # (facet, corner, point, 2)
    gauss = slice(len(lattice.points), None)
    spreads = add @ (local[:, :, gauss].swapaxes(2, 3) @ local[:, :, gauss]).reshape(-1, 4)
    counts = np.bincount(patches.ravel()) * len(surface.rule.weights)
    roots = np.linalg.cholesky(spreads.reshape(-1, 2, 2) / counts[:, None, None])
    x, y = np.moveaxis(local @ inverse(np.asarray(roots, float)).swapaxes(1, 2)[patches], -1, 0)
    basis = np.empty((len(_POWERS), *x.shape))
    basis[0] = 1
    for term, (i, j) in enumerate(_POWERS[1:].tolist(), 1):
        np.multiply(basis[term - i - j - (i > 0)], x if i else y, out=basis[term])
    basis = np.moveaxis(basis, 0, -1)

    terms = len(_POWERS)
    at_gauss = np.ascontiguousarray(basis[:, :, gauss])
    weighted = at_gauss.swapaxes(2, 3) * surface.rule.weights
    matrices = add @ (weighted @ at_gauss).reshape(-1, terms * terms)
    sides = add @ (weighted @ samples[:, None]).reshape(len(keys) * 3, -1)
    coefficients = np.linalg.solve(
        matrices.reshape(-1, terms, terms) + _DAMPING, sides.reshape(len(names), terms, -1)
    )
    positions = np.vstack([lattice.points, surface.rule.points])
    hats = np.insert(positions, 0, 1 - positions.sum(axis=1), axis=1).T
    blended = (basis * hats[..., None]).swapaxes(1, 2).reshape(len(keys), -1, 3 * terms)
    blend = blended @ coefficients[patches].reshape(len(keys), 3 * terms, -1)
    return blend[:, : gauss.start], blend[:, gauss]
