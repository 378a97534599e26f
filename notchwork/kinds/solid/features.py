"""The places on a solved part at which its stress needs care: corners, supports and pins."""

from collections import defaultdict
from copy import copy
from enum import StrEnum
from functools import cached_property

import numpy as np
import scipy  # its module `spatial` is slow to load, and so loads on first use

import fem
from fem.arrays import Floats, Indices, Mask
from fem.refinement.indicators import concavity
from notchwork.kinds.solid import topology
from notchwork.kinds.solid.entries import ALONG_NORMALS, Support
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.subjects import cells_of

_LEVEL = 1e-3  # relative; a stress that varies less over the elements round a node is uniform
_IN_PLANE = 1e-5  # of the part's size
_LEAST_BEND = 0.01  # rad; if the edges of facets bend less into the part, they form no notch
_DISTURBED_DEPTH = 0.5  # wall thicknesses round a rigid support or a sharp corner


class Idealisation(StrEnum):
    """A place where the model is sharper than the real part, and its stress may be singular."""

    SUPPORT = "a rigid support"
    POINT_LOAD = "a load on an edge or a corner"
    BOND = "the rim of a bond between two materials"


class Features:
    """Sorts the nodes of a solved part.

    Args:
        case: Its supports and loads.
        mesh: Its finest mesh.
        faceted: Whether all facets of that mesh are flat.

    Attributes:
        cells: The cells over which stress is compared: all, or those of one body.
        numbers: The face number of each boundary facet.
        mirrors: Which boundary facets lie on a mirror plane.
        corners: The sharp inner edges, including those that a mirror plane completes.
        idealised: Which nodes lie at each idealisation. A mirror plane is no rigid support.
        concentrated: Which nodes lie on an edge or a corner that is held or loaded.
        rigid: Which nodes lie at any of them.
        pinned: Which nodes lie where a load or a support that is spread evenly stands for a pin or
            a key, by its region.
    """

    def __init__(self, case: SolidCase, mesh: fem.Mesh, *, faceted: bool) -> None:
        self.mesh = mesh
        self.cells = mesh.cells
        self.numbers = topology.face_numbers(mesh)
        self.idealised = {sort: self.mask([]) for sort in Idealisation}
        self.concentrated = self.mask([])
        self.pinned: dict[str, Mask] = {}
        self.mirrors = mirrors = np.zeros(len(mesh.boundary), dtype=bool)
        for index, support in enumerate(case.supports, 1):
            mirrors[self._add_support(f"supports[{index}]", support)] = True
        self.corners = topology.reentrant(mesh, self.numbers, faceted=faceted, mirrors=mirrors)
        for index, load in enumerate(case.loads, 1):
            if load.force or load.moment:
                nodes = mesh.nodes(f"loads[{index}]")
                if not load.faces:
                    self.idealised[Idealisation.POINT_LOAD][nodes] = True
                    self.concentrated[nodes] = True
                elif not topology.is_flat(mesh.points[nodes]):
                    self.pinned[f"loads[{index}]"] = self.mask(nodes)
        if len(case.bodies) > 1:
            self.idealised[Idealisation.BOND] = self._bonds(case) & self.mask(
                mesh.boundary[~mirrors]
            )
        self.rigid: Mask = np.any(list(self.idealised.values()), axis=0)

    def _add_support(self, region: str, support: Support) -> Indices:
        """Sort the nodes of a `support` on a `region`, and return its facets on mirror planes."""
        mesh, held = self.mesh, self.idealised[Idealisation.SUPPORT]
        if not support.faces:
            held[mesh.nodes(region)] = True
            self.concentrated[mesh.nodes(region)] = True
            return np.arange(0)
        facets = mesh.face(region)
        is_plane = self._on_planes(facets)
        if not is_plane.all():
            self.pinned[region] = self.mask(mesh.boundary[facets[~is_plane]])
            if not (support.stiffness or support.hold in ALONG_NORMALS):
                self.pinned[region] &= self.concavity > _LEAST_BEND  # a held hole may be a pin's
        if support.stiffness:
            return np.arange(0)
        is_mirror = (
            is_plane if support.hold == "normal" else self._is_normal_to(support.hold, facets)
        )
        if support.holes:  # a ring ends within its face
            is_mirror[:] = False
        held[mesh.boundary[facets[~is_mirror]]] = True
        return np.asarray(facets[is_mirror])

    def _on_planes(self, facets: Indices) -> Mask:
        """Which of the `facets` belong to a flat face."""
        numbers = self.numbers[facets]
        points = self.mesh.points
        flat = [n for n in np.unique(numbers).tolist() if topology.is_flat(points[self.faces[n]])]
        return np.isin(numbers, flat)

    def _is_normal_to(self, hold: str, facets: Indices) -> Mask:
        """Which of the `facets` are held along their normal only."""
        if len(hold) > 1:
            return np.zeros(len(facets), dtype=bool)
        along_axis = self.mesh.points[self.mesh.boundary[facets], "xyz".index(hold)]
        return np.asarray(np.ptp(along_axis, axis=1) < _IN_PLANE * self.mesh.extent)

    def _bonds(self, case: SolidCase) -> Mask:
        """Which nodes lie between bodies of a `case` that differ in stiffness or in expansion."""
        is_heated = any(load.temperature_change for load in case.loads)
        of_material: dict[object, Mask] = defaultdict(lambda: self.mask([]))
        for body in case.materials:
            stiffness = body.orthotropic or (body.youngs_modulus, body.poissons_ratio)
            expansion = body.thermal_expansion if is_heated else None
            of_material[stiffness, expansion][self.mesh.nodes(cells_of(body.number))] = True
        return np.asarray(np.sum(list(of_material.values()), axis=0) > 1)

    def of_body(self, body: int) -> "Features":
        """The same, but blind to the stress across the bonds of the `body` of this number."""
        own = copy(self)
        own.cells = self.mesh.region(cells_of(body)).cells
        return own

    def idealisation_at(self, node: int) -> Idealisation | None:
        """The idealisation on which a `node` lies, if there is one."""
        return next((sort for sort, nodes in self.idealised.items() if nodes[node]), None)

    def disturbance_at(self, node: int) -> str:
        """In words, the idealisation or the sharp corner that is nearest to a `node`."""
        sources: dict[str, Mask] = {sort.value: nodes for sort, nodes in self.idealised.items()}
        sources["a sharp corner"] = self.mask(self.corners.nodes)
        distances = np.linalg.norm(self.mesh.points - self.mesh.points[node], axis=1)
        return min(sources, key=lambda words: distances[sources[words]].min(initial=np.inf))

    def mask(self, nodes: Indices | list[int]) -> Mask:
        """True for each of the `nodes`, among all of the mesh."""
        chosen = np.zeros(len(self.mesh.points), dtype=bool)
        chosen[nodes] = True
        return chosen

    @cached_property
    def faces(self) -> dict[int, Indices]:
        """The nodes of each face, by its number."""
        return {
            number: np.unique(self.mesh.boundary[self.numbers == number])
            for number in np.unique(self.numbers).tolist()
        }

    @cached_property
    def curved(self) -> Mask:
        """Which nodes lie on a curved face."""
        curved = self.mask([])
        for nodes in self.faces.values():
            if not topology.is_flat(self.mesh.points[nodes]):
                curved[nodes] = True
        return curved

    @cached_property
    def concavity(self) -> Floats:
        """For each node, the most by which an edge of its facets bends into the part [rad].

        It is positive in fillets, grooves and holes, and shows how coarsely they are meshed.
        """
        return concavity(self.mesh)

    @property
    def in_notches(self) -> Mask:
        """Which nodes lie in a fillet, a groove or a hole that no rigid support holds."""
        return (self.concavity > _LEAST_BEND) & ~self.rigid

    def face_at(self, node: int) -> int | None:
        """The number of a face on which a `node` lies, a curved one first. None inside the part."""
        numbers = np.unique(self.numbers[(self.mesh.boundary == node).any(axis=1)]).tolist()
        return max(numbers, key=lambda number: self.curved[self.faces[number]].all(), default=None)

    @cached_property
    def _volume_and_area(self) -> tuple[float, float]:
        surface = self.mesh.surface(np.arange(len(self.mesh.boundary)), 2)
        offsets = surface.points - self.mesh.points.mean(axis=0)
        volume = np.einsum("fqi,fqi,fq->", offsets, surface.normals, surface.areas) / 3
        return float(volume), float(surface.areas.sum())

    @property
    def volume(self) -> float:
        """The part's volume [m³]."""
        return self._volume_and_area[0]

    @property
    def wall_thickness(self) -> float:
        """Twice the volume over the surface [m]: a plate's thickness, or a bar's radius."""
        volume, area = self._volume_and_area
        return 2 * volume / area

    def highest_nearby(self, values: Floats) -> Floats:
        """For each node, the highest of the nodal `values` in the elements round it."""
        highest = np.full(len(values), -np.inf)
        cells = self.cells
        np.maximum.at(highest, cells.ravel(), values[cells].max(axis=1).repeat(cells.shape[1]))
        return highest

    def level(self, stress: Floats) -> Mask:
        """Which nodes lie in a uniform `stress`, which any mesh gives exactly."""
        spread = self.highest_nearby(stress) + self.highest_nearby(-stress)
        return np.asarray(spread < _LEVEL * np.abs(stress))

    def at_corners(self, stress: Floats) -> Mask:
        """Which nodes lie in a facet on a sharp inner edge, where `stress` has no finite value.

        A uniform stress stays finite, as in a bar that is pulled along the edge.
        """
        boundary = self.mesh.boundary
        on_edge = self.mask(self.corners.nodes)
        return self.mask(boundary[on_edge[boundary].any(axis=1)]) & ~self.level(stress)

    def suspect(self, stress: Floats) -> Mask:
        """Which nodes share an element with a rigid support or a sharp corner.

        The `stress` may be singular there, unless it is uniform.
        """
        cells = self.mesh.cells
        sources = self.rigid | self.mask(self.corners.nodes)
        return self.mask(cells[sources[cells].any(axis=1)]) & ~self.level(stress)

    def undisturbed(self, stress: Floats) -> Mask:
        """Which nodes lie so far from rigid supports and sharp corners that `stress` is sound."""
        sources = self.rigid | self.at_corners(stress)
        if not sources.any():
            return ~sources
        points, cells = self.mesh.points, self.mesh.cells
        depth = _DISTURBED_DEPTH * self.wall_thickness
        distances, _ = scipy.spatial.KDTree(points[sources]).query(
            points, distance_upper_bound=depth
        )
        in_same_element = self.mask(cells[sources[cells].any(axis=1)])
        return np.asarray(np.isinf(distances) & ~in_same_element)
