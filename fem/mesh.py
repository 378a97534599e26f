"""A checked mesh of curved quadratic triangles or tetrahedra, with named regions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple

import meshio
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fem.arrays import Floats, Indices, Mask
from fem.elements import (
    CELL_TYPES,
    EDGES,
    FACETS,
    Rule,
    at_nodes,
    derivatives,
    determinant,
    quadrature,
)
from fem.errors import ModelError


class Region(NamedTuple):
    """Points, edges, faces or cells that share a name."""

    dimension: int
    cells: Indices


class Surface(NamedTuple):
    """Quadrature points on a named face; each array starts with (facet, point)."""

    facets: Indices
    points: Floats
    normals: Floats
    areas: Floats
    rule: Rule


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes [m], cells in VTK's node order, and regions by name."""

    points: Floats
    cells: Indices
    regions: Mapping[str, Region]

    @classmethod
    def from_meshio(cls, source: meshio.Mesh) -> "Mesh":
        """Take the `tetra10` cells, or else the `triangle6` cells in the xy plane, and the sets."""
        blocks = source.cells_dict
        dimension = 3 if CELL_TYPES[3] in blocks else 2
        if CELL_TYPES[dimension] not in blocks:
            raise ModelError(
                f"the mesh holds {', '.join(blocks) or 'no'} cells; "
                "mesh it with second-order triangles or tetrahedra"
            )
        regions = {}
        for name, members in source.cell_sets_dict.items():
            for size, cell_type in CELL_TYPES.items():
                if len(members.get(cell_type, ())):
                    cells = blocks[cell_type][members[cell_type]]
                    regions[name] = Region(size, cells.astype(np.int64))
        points = np.ascontiguousarray(source.points[:, :dimension], dtype=float)
        return cls(points, blocks[CELL_TYPES[dimension]].astype(np.int64), regions)

    def __post_init__(self) -> None:
        unused = np.count_nonzero(np.bincount(self.cells.ravel(), minlength=len(self.points)) == 0)
        if unused:
            raise ModelError(f"{unused} nodes belong to no element; remove them from the mesh")
        # scikit-fem integrates with |det J|, so an inverted cell would pass without a sign.
        fine = [at_nodes(self.dimension), quadrature(self.dimension, 5)]
        for chosen, rules in (self.curved, fine), (~self.curved, [quadrature(self.dimension, 2)]):
            for cells in chunks(self.cells[chosen]):
                coordinates = self.points[cells]
                for rule in rules:
                    sound = determinant(derivatives(coordinates, rule)).min(axis=1) > 0
                    if not sound.all():
                        where = place(coordinates[~sound][0].mean(axis=0))
                        raise ModelError(f"the element near {where} is inverted; mesh finer there")

    @property
    def dimension(self) -> int:
        """2 or 3."""
        return int(self.points.shape[1])

    @cached_property
    def extent(self) -> float:
        """The longest side of the bounding box [m]."""
        return float(np.ptp(self.points, axis=0).max())

    @cached_property
    def ends(self) -> Indices:
        """For each mid-side node the two ends of its edge, and for a corner itself twice."""
        ends = np.repeat(np.arange(len(self.points))[:, None], 2, axis=1)
        middles = self.cells[:, self.dimension + 1 :]
        ends[middles] = self.cells[:, EDGES[: middles.shape[1]]]
        return ends

    @cached_property
    def curved(self) -> Mask:
        """Which cells have a mid-side node away from the middle of its edge."""
        bow = 2 * self.points - self.points[self.ends[:, 0]] - self.points[self.ends[:, 1]]
        return np.asarray((np.abs(bow).max(axis=1) > 1e-12 * self.extent)[self.cells].any(axis=1))

    @cached_property
    def boundary(self) -> Indices:
        """The facets of the whole surface, with their nodes ordered for an outward normal."""
        facets = self.cells[:, FACETS[self.dimension]]
        facets = facets.reshape(-1, facets.shape[-1])
        keys = self._keys(facets)
        order = np.argsort(keys)
        differs = np.concatenate([[True], np.diff(keys[order]) > 0, [True]])
        return np.asarray(facets[order[differs[:-1] & differs[1:]]])

    def _keys(self, facets: Indices) -> Indices:
        """A number for each facet; two mid-side nodes are enough to tell it from all others."""
        middles = list(facets[:, self.dimension :].T)
        least, most = reduce(np.minimum, middles), reduce(np.maximum, middles)
        return np.asarray(least * len(self.points) + most)

    def region(self, name: str) -> Region:
        """The region of that name."""
        if name not in self.regions:
            raise ModelError(f"the mesh has no region {name!r}; it has {sorted(self.regions)}")
        return self.regions[name]

    def nodes(self, name: str) -> Indices:
        """The nodes of a region."""
        return np.flatnonzero(np.bincount(self.region(name).cells.ravel()))

    def body(self, name: str) -> tuple["Mesh", Indices]:
        """The connected parts that a region touches, as a mesh of their own, and their nodes."""
        nodes = np.flatnonzero(np.isin(self._parts, self._parts[self.nodes(name)]))
        number = np.full(len(self.points), -1)
        number[nodes] = np.arange(len(nodes))

        def own(cells: Indices) -> Indices:
            return number[cells[number[cells[:, 0]] >= 0]]

        regions = {n: Region(r.dimension, own(r.cells)) for n, r in self.regions.items()}
        kept = {n: region for n, region in regions.items() if len(region.cells)}
        return Mesh(self.points[nodes], own(self.cells), kept), nodes

    @cached_property
    def _parts(self) -> Indices:
        """The number of each node's connected part."""
        links = np.repeat(self.cells[:, 0], self.cells.shape[1]), self.cells.ravel()
        graph = sparse.coo_array((np.ones(self.cells.size), links), (len(self.points),) * 2)
        return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)

    def face(self, name: str) -> Indices:
        """The places of a named face's facets in `boundary`."""
        dimension, named = self.region(name)
        if dimension != self.dimension - 1:
            raise ModelError(f"region {name!r} is not a face, so it cannot carry a surface load")
        known, wanted = self._keys(self.boundary), self._keys(named)
        if not np.isin(wanted, known).all():
            raise ModelError(f"region {name!r} does not lie on the boundary of the mesh")
        return np.searchsorted(known, wanted)

    def surface(self, face: str | Indices, order: int = 6) -> Surface:
        """Quadrature over a named face, or over the facets at these places in `boundary`.

        scikit-fem's `FacetBasis` inverts the mapping by Newton's method, which fails on small
        curved facets far from the origin; integrating on the facets themselves needs no inverse.
        """
        facets = self.boundary[self.face(face) if isinstance(face, str) else face]
        rule = quadrature(self.dimension - 1, order)
        coordinates = self.points[facets]
        tangents = derivatives(coordinates, rule)
        if self.dimension == 3:
            normals = np.cross(tangents[..., 0], tangents[..., 1])
        else:
            normals = tangents[..., ::-1, 0] * [1, -1]
        lengths = np.linalg.norm(normals, axis=-1)
        return Surface(
            facets,
            rule.values @ coordinates,
            normals / lengths[..., None],
            lengths * rule.weights,
            rule,
        )


def chunks(cells: Indices) -> Iterator[Indices]:
    """The cells, a few thousand at a time, which keeps temporaries in the cache."""
    for start in range(0, len(cells), 4096):
        yield cells[start : start + 4096]


def place(point: Floats) -> str:
    """A position for a message.

    >>> place(np.array([0.0125, -0.003]))
    '(12.5, -3) mm'
    """
    return f"({', '.join(f'{round(1e3 * float(x), 6) + 0:.4g}' for x in point)}) mm"
