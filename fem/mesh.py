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
    facet_normals,
    quadrature,
)
from fem.errors import ModelError

_STRAIGHT = 1e-12  # of the mesh's extent: an edge that bows less is straight
_CHUNK_SIZE = 4096  # cells; few enough to keep temporary arrays in the processor's cache


class Region(NamedTuple):
    """Points, edges, faces or cells that share a name.

    Attributes:
        dimension: 0 for points, 1 for edges, 2 for triangles and 3 for tetrahedra.
        cells: The nodes of each of them.
    """

    dimension: int
    cells: Indices


class Surface(NamedTuple):
    """Quadrature points on a face. The arrays of floats start with the axes (facet, point).

    Attributes:
        facets: The nodes of each facet.
        points: The points' positions [m].
        normals: The outward unit normals there.
        areas: The area [m²] that each point stands for; on a 2D mesh, the length [m].
        rule: The shape functions at the points.
    """

    facets: Indices
    points: Floats
    normals: Floats
    areas: Floats
    rule: Rule


@dataclass(frozen=True, eq=False)
class Mesh:
    """Six-node triangles or ten-node tetrahedra, none of which is inverted.

    Attributes:
        points: The nodes' positions [m], with two or three columns.
        cells: The nodes of each cell, in VTK's order: corners first.
        regions: The named parts of the mesh, to which supports and loads refer.
    """

    points: Floats
    cells: Indices
    regions: Mapping[str, Region]

    @classmethod
    def from_meshio(cls, source: meshio.Mesh) -> "Mesh":
        """Convert a meshio mesh. Its cell sets become the regions.

        Args:
            source: A mesh [m] of `tetra10` cells, or else of `triangle6` cells in the xy plane.
        """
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
        self._require_not_inverted()

    def _require_not_inverted(self) -> None:
        """Refuse an inverted cell, which scikit-fem would hide: it integrates with |det J|."""
        fine = [at_nodes(self.dimension), quadrature(self.dimension, 5)]
        for chosen, rules in (self.curved, fine), (~self.curved, [quadrature(self.dimension, 2)]):
            for cells in chunks(self.cells[chosen]):
                coordinates = self.points[cells]
                for rule in rules:
                    sound = determinant(derivatives(coordinates, rule)).min(axis=1) > 0
                    if not sound.all():
                        where = format_point(coordinates[~sound][0].mean(axis=0))
                        raise ModelError(f"the element near {where} is inverted; mesh finer there")

    @property
    def dimension(self) -> int:
        """2 for triangles, 3 for tetrahedra."""
        return int(self.points.shape[1])

    @cached_property
    def extent(self) -> float:
        """The longest side of the bounding box [m]."""
        return float(np.ptp(self.points, axis=0).max())

    @cached_property
    def ends(self) -> Indices:
        """For each node, the two ends of its edge; for a corner node, its own number twice."""
        ends = np.repeat(np.arange(len(self.points))[:, None], 2, axis=1)
        middles = self.cells[:, self.dimension + 1 :]
        ends[middles] = self.cells[:, EDGES[: middles.shape[1]]]
        return ends

    @cached_property
    def curved(self) -> Mask:
        """Which cells have a mid-side node away from the middle of its edge."""
        bow = 2 * self.points - self.points[self.ends[:, 0]] - self.points[self.ends[:, 1]]
        return np.asarray(
            (np.abs(bow).max(axis=1) > _STRAIGHT * self.extent)[self.cells].any(axis=1)
        )

    @cached_property
    def boundary(self) -> Indices:
        """The facets of the whole surface, with their nodes ordered for an outward normal."""
        facets = self.cells[:, FACETS[self.dimension]]
        facets = facets.reshape(-1, facets.shape[-1])
        keys = self._facet_keys(facets)
        order = np.argsort(keys)
        differs = np.concatenate([[True], np.diff(keys[order]) > 0, [True]])
        # A facet inside the body belongs to two cells, and so its key appears twice.
        return np.asarray(facets[order[differs[:-1] & differs[1:]]])

    def _facet_keys(self, facets: Indices) -> Indices:
        """A unique number for each of the `facets`, made from two of its mid-side nodes."""
        middles = list(facets[:, self.dimension :].T)
        least = reduce(np.minimum, middles)
        most = reduce(np.maximum, middles)
        return np.asarray(least * len(self.points) + most)

    def region(self, name: str) -> Region:
        """The region called `name`. If there is none, the error lists those that exist."""
        if name not in self.regions:
            raise ModelError(f"the mesh has no region {name!r}; it has {sorted(self.regions)}")
        return self.regions[name]

    def nodes(self, name: str) -> Indices:
        """The numbers of the nodes of the region called `name`, in rising order."""
        return np.flatnonzero(np.bincount(self.region(name).cells.ravel()))

    def body(self, name: str) -> tuple["Mesh", Indices]:
        """Take out the connected parts that the region called `name` touches.

        Returns:
            A mesh of those parts, and the numbers that its nodes have in this mesh.
        """
        nodes = np.flatnonzero(np.isin(self._part_of_node, self._part_of_node[self.nodes(name)]))
        number = np.full(len(self.points), -1)
        number[nodes] = np.arange(len(nodes))

        def renumbered(cells: Indices) -> Indices:
            return number[cells[number[cells[:, 0]] >= 0]]

        regions = {n: Region(r.dimension, renumbered(r.cells)) for n, r in self.regions.items()}
        kept = {n: region for n, region in regions.items() if len(region.cells)}
        return Mesh(self.points[nodes], renumbered(self.cells), kept), nodes

    @cached_property
    def _part_of_node(self) -> Indices:
        """The number of each node's connected part."""
        links = np.repeat(self.cells[:, 0], self.cells.shape[1]), self.cells.ravel()
        graph = sparse.coo_array((np.ones(self.cells.size), links), (len(self.points),) * 2)
        return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)

    def face(self, name: str) -> Indices:
        """The rows of `boundary` that make up the face called `name`."""
        dimension, named = self.region(name)
        if dimension != self.dimension - 1:
            raise ModelError(f"region {name!r} is not a face, so it cannot carry a surface load")
        rows = self.boundary_rows(named)
        if (rows < 0).any():
            raise ModelError(f"region {name!r} does not lie on the boundary of the mesh")
        return rows

    @cached_property
    def _boundary_keys(self) -> Indices:
        return self._facet_keys(self.boundary)

    def boundary_rows(self, facets: Indices) -> Indices:
        """The row of `boundary` for each of the `facets`, or -1 for one that is not there."""
        known, wanted = self._boundary_keys, self._facet_keys(facets)
        rows = np.searchsorted(known, wanted).clip(max=len(known) - 1)
        return np.where(known[rows] == wanted, rows, -1)

    def surface(self, face: str | Indices, order: int = 6) -> Surface:
        """Quadrature points on a face.

        scikit-fem's `FacetBasis` inverts the mapping by Newton's method, which fails on small
        curved facets far from the origin; integrating on the facets themselves needs no inverse.

        Args:
            face: The face's name, or rows of `boundary`.
            order: The order of the polynomials that are integrated exactly.
        """
        facets = self.boundary[self.face(face) if isinstance(face, str) else face]
        rule = quadrature(self.dimension - 1, order)
        coordinates = self.points[facets]
        tangents = derivatives(coordinates, rule)
        normals = facet_normals(tangents)
        lengths = np.linalg.norm(normals, axis=-1)
        return Surface(
            facets,
            rule.values @ coordinates,
            normals / lengths[..., None],
            lengths * rule.weights,
            rule,
        )


def chunks(cells: Indices) -> Iterator[Indices]:
    """The `cells`, a few thousand at a time."""
    for start in range(0, len(cells), _CHUNK_SIZE):
        yield cells[start : start + _CHUNK_SIZE]


def format_point(point: Floats) -> str:
    """A `point` [m], for a message.

    >>> format_point(np.array([0.0125, -0.003]))
    '(12.5, -3) mm'
    """
    return f"({', '.join(f'{round(1e3 * float(x), 6) + 0:.4g}' for x in point)}) mm"
