"""The stress along a step in pressure on a smooth face.

It is finite, but it jumps, and the elements next to the step smear that jump by the same amount on
every mesh. The jump itself is known: under a pressure p, a half plane has -p across the step and
normal to the face, and -2νp along the step (Flamant). What is left without it is continuous, and
the smear cancels in a fit over both sides.
"""

from typing import NamedTuple

import numpy as np
import scipy  # its module `spatial` is slow to load, and so loads on first use

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.loads import Pressure
from fem.elasticity.materials import VOIGT, Isotropic
from fem.elasticity.problem import Solution
from fem.elasticity.recovery import known_traction, on_surface
from fem.elasticity.stress import von_mises
from fem.mesh import Mesh

_SMOOTH = np.cos(np.radians(10))  # facets that turn by more meet in an edge, where nothing smears
_POINTS_PER_EDGE = 8
# In lengths of the edges on the step.
_MENDED_WIDTH = 3.5
_FITTED_WIDTHS = 12.0, 8.0  # the gap between the two fits shows their error
_FITTED_LENGTH = 36.0
_SMEAR_REACH = 0.35  # over which the smear falls to 1/e
_GAP_SHARE = 0.6
_BIAS = 0.06  # of the change of stress over one such length is the error that both fits share
_COARSENESS = 0.5  # of the smear is the error on a round patch whose radius is one such length
_SMEAR = 1.2, 1.5  # a and b: at n such lengths, the smear is below a / (1 + b n)² of the step
_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]  # of a stress vector in its tensor


class Mended(NamedTuple):
    """The surface nodes beside the steps.

    Attributes:
        nodes: Their numbers.
        stress: Their stress vectors [Pa].
        errors: The estimated error of each [Pa].
        cells: Which of the mesh's cells lie within the fit, which cancels their error.
        feet: For each node, the nearest one in the middle of an edge on a step. The length of that
            edge sets the width of the fit, and so its error.
    """

    nodes: Indices
    stress: Floats
    errors: Floats
    cells: Mask
    feet: Indices


class _Rim(NamedTuple):
    """Points [m] along the steps, with a row for each.

    Attributes:
        frames: Unit vectors as rows: across the step towards the higher pressure, along it, and
            normal to the face.
        pressures: The lower and the higher pressure [Pa].
        lengths: The length [m] of the mesh's edge there.
        middles: The node in the middle of that edge.
    """

    points: Floats
    frames: Floats
    pressures: Floats
    lengths: Floats
    middles: Indices


def mend_in_place(solution: Solution) -> Mended | None:
    """Like `mend`, and put that stress into the `solution`."""
    if mended := mend(solution):
        solution.stress[mended.nodes] = mended.stress
    return mended


def mend(solution: Solution) -> Mended | None:
    """The stress of a `solution` beside its steps in pressure.

    It is None if there is no such step, or if the solid is not of one isotropic material.
    """
    mesh, problem = solution.mesh, solution.problem
    if problem.materials or problem.expansions or not isinstance(problem.material, Isotropic):
        return None
    pressures = np.zeros(len(mesh.boundary))
    for load in problem.loads:
        if isinstance(load, Pressure) and isinstance(load.value, int | float):
            pressures[mesh.face(load.face)] += load.value
    free = np.flatnonzero(~solution.held[mesh.boundary[:, 3:]].all(axis=1))
    rim = _rim(mesh, free, pressures) if pressures.any() else None
    if rim is None:
        return None
    unit_jump = -np.array([1, 2 * problem.material.poissons_ratio, 1, 0, 0, 0])

    surface = mesh.surface(free, 2)
    formulation, moved = problem.formulation, solution.displacement
    traction = known_traction(mesh, formulation, problem.loads, problem.supports, moved)[free]
    elasticity = formulation.elasticity(problem.material)
    raw = on_surface(mesh.points, formulation, elasticity, moved, surface, traction).reshape(-1, 6)
    nearest, across = _placed(rim, surface.points.reshape(-1, 3))
    continuous = _turned(raw, rim.frames[nearest]) - np.outer(pressures[free].repeat(3), unit_jump)
    # Faces beyond an edge of the part have another stress.
    facing = np.einsum("pi,pi->p", surface.normals.reshape(-1, 3), rim.frames[nearest, 2])
    samples = _Samples(rim, nearest, across, surface.areas.ravel() * (facing > 0.5), continuous)

    nodes = np.unique(mesh.boundary[free])
    nearest, across = _placed(rim, mesh.points[nodes])
    beside = np.abs(across) < _MENDED_WIDTH * rim.lengths[nearest]
    nodes, nearest, across = nodes[beside], nearest[beside], across[beside]
    fits = np.zeros((3, len(nodes), 6))
    edges = nearest // _POINTS_PER_EDGE
    for edge in np.unique(edges):
        own = edges == edge
        fits[:, own] = samples.fitted(edge * _POINTS_PER_EDGE + _POINTS_PER_EDGE // 2, across[own])

    low, high = (fits[0] + np.outer(side, unit_jump) for side in rim.pressures[nearest].T)
    # A node on the step belongs to both sides, and takes the worse.
    in_high = np.zeros((2, len(mesh.points)), dtype=bool)
    middle = np.full(len(mesh.points), np.nan)
    middle[nodes] = rim.pressures[nearest].mean(axis=1)
    is_higher = pressures[:, None] > middle[mesh.boundary]
    in_high[is_higher.astype(int), mesh.boundary] = True
    touches_low, touches_high = in_high[:, nodes]
    take_high = touches_high & (~touches_low | (von_mises(high) > von_mises(low)))
    stress = _turned(np.where(take_high[:, None], high, low), rim.frames[nearest].swapaxes(1, 2))
    # The narrow fit scatters most, and so leaves only a share of the gap to the wide one.
    errors = _GAP_SHARE * np.abs(fits[0] - fits[1]).max(axis=1) + _BIAS * np.abs(
        fits[0] - fits[2]
    ).max(axis=1)

    height, decay = _SMEAR
    steps = np.ptp(rim.pressures[nearest], axis=1)
    smear = height * steps / (1 + decay * np.abs(across) / rim.lengths[nearest]) ** 2
    # Both fits fail alike while the elements are large beside the patch.
    radius = rim.lengths.sum() / _POINTS_PER_EDGE / (2 * np.pi)
    errors += _COARSENESS * smear * np.minimum(rim.lengths[nearest] / radius, 1) ** 2
    # A greater change than the smear explains means that the fit has flattened a real peak.
    kept = np.abs(stress - solution.stress[nodes]).max(axis=1) < smear
    feet = rim.middles[nearest[kept]]
    nearest, distances = _placed(rim, mesh.points[mesh.cells[:, :4]].mean(axis=1))
    cells = np.abs(distances) < max(_FITTED_WIDTHS) * rim.lengths[nearest]
    return Mended(nodes[kept], stress[kept], errors[kept], cells, feet)


class _Samples:
    """Values at the Gauss points of the surface, placed against a `rim`.

    Args:
        rim: The steps.
        nearest: For each point, the nearest one of the rim.
        across: Its distance from there [m], positive on the side of the higher pressure.
        areas: The area that it stands for [m²].
        values: Its stress vector [Pa] in the rim's frame, without the jump.
    """

    def __init__(
        self, rim: _Rim, nearest: Indices, across: Floats, areas: Floats, values: Floats
    ) -> None:
        kept = np.abs(across) < 2 * max(_FITTED_WIDTHS) * rim.lengths[nearest]
        self._rim = rim
        self._feet = scipy.spatial.KDTree(rim.points[nearest[kept]])
        self._across = across[kept]
        self._areas = areas[kept]
        self._values = values[kept]

    def fitted(self, point: int, wanted: Floats) -> Floats:
        """Fit round a `point` of the rim, for the distances `wanted` [m] across it.

        Returns:
            The wide fit, the narrow one, and the wide one an edge's length further from the step.
        """
        centre, size = self._rim.points[point], self._rim.lengths[point]
        near = np.array(self._feet.query_ball_point(centre, _FITTED_LENGTH * size))
        offsets = (self._feet.data[near] - centre) / (_FITTED_LENGTH * size)
        along = offsets @ self._rim.frames[point, 1]
        lengthwise = self._areas[near] * (1 - (offsets**2).sum(axis=1)) ** 2
        # This term takes up the smear, which would tilt the fit, and is then left out.
        lengths = self._across[near, None] / size
        smears = np.sign(lengths) * np.exp(-np.abs(lengths) / _SMEAR_REACH)

        def fit(width: float, *places: Floats) -> list[Floats]:
            across = self._across[near] / (width * size)
            roots = (np.sqrt(lengthwise) * np.maximum(1 - across**2, 0))[:, None]
            system = np.hstack([_terms(across, along), smears]) * roots, self._values[near] * roots
            coefficients = np.linalg.lstsq(*system, rcond=1e-6)[0][:-1]
            return [_terms(at / (width * size), 0 * at) @ coefficients for at in places]

        wide, further = fit(_FITTED_WIDTHS[0], wanted, wanted + np.copysign(size, wanted))
        return np.array([wide, *fit(_FITTED_WIDTHS[1], wanted), further])


def _terms(across: Floats, along: Floats) -> Floats:
    """The terms of the fit. It may have a kink at the step."""
    kink = np.abs(across)
    return np.column_stack(
        [1 + 0 * across, across, kink, across**2, across * kink, along, along**2]
    )


def _rim(mesh: Mesh, facets: Indices, pressures: Floats) -> _Rim | None:
    """The steps between the boundary `facets` of a `mesh`, by each boundary facet's `pressures`."""
    turned = [[0, 1, 3], [1, 2, 4], [2, 0, 5]]
    edges = mesh.boundary[facets][:, turned].reshape(-1, 3)
    owners = np.arange(len(facets)).repeat(3)
    order = np.lexsort([pressures[facets][owners], edges[:, 2]])
    twins = np.flatnonzero(np.diff(edges[order, 2]) == 0)
    low, high = order[twins], order[twins + 1]
    normals = mesh.surface(facets, 2).normals.mean(axis=1)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    sides = pressures[facets][np.column_stack([owners[low], owners[high]])]
    is_smooth = np.einsum("ei,ei->e", normals[owners[low]], normals[owners[high]]) > _SMOOTH
    is_step = is_smooth & (sides[:, 0] != sides[:, 1])
    if not is_step.any():
        return None
    low, high = low[is_step], high[is_step]

    start, end, middle = mesh.points[edges[high].T][:, :, None]
    t = ((np.arange(_POINTS_PER_EDGE) + 0.5) / _POINTS_PER_EDGE)[:, None]
    points = start * (1 - t) * (1 - 2 * t) + end * t * (2 * t - 1) + 4 * middle * t * (1 - t)
    along = _unit(start * (4 * t - 3) + end * (4 * t - 1) + middle * (4 - 8 * t))
    across = _unit(np.cross((normals[owners[low]] + normals[owners[high]])[:, None], along))
    frames = np.stack([across, along, np.cross(along, across)], axis=-2)
    lengths = np.linalg.norm(end - start, axis=2).repeat(_POINTS_PER_EDGE)
    each = sides[is_step].repeat(_POINTS_PER_EDGE, axis=0)
    middles = edges[high, 2].repeat(_POINTS_PER_EDGE)
    return _Rim(points.reshape(-1, 3), frames.reshape(-1, 3, 3), each, lengths, middles)


def _placed(rim: _Rim, points: Floats) -> tuple[Indices, Floats]:
    """For each of the `points`, the nearest one of the `rim`, and the signed distance [m]."""
    nearest = np.asarray(scipy.spatial.KDTree(rim.points).query(points)[1], dtype=np.int64)
    across, along, off = np.einsum("pij,pj->ip", rim.frames[nearest], points - rim.points[nearest])
    beyond_end = np.maximum(np.abs(along) - rim.lengths[nearest] / _POINTS_PER_EDGE, 0)
    return nearest, np.copysign(np.sqrt(across**2 + off**2 + beyond_end**2), across)


def _turned(stress: Floats, frames: Floats) -> Floats:
    """Each `stress` vector along the rows of its frame in `frames`."""
    return np.asarray((frames @ stress[:, VOIGT] @ frames.swapaxes(1, 2))[:, _ROWS, _COLUMNS])


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))
