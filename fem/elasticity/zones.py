"""The parts of a bonded solid that differ in material or in thermal strain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.axes import Vector
from fem.elasticity.materials import Material
from fem.errors import ModelError
from fem.mesh import Mesh


@dataclass(frozen=True)
class Expansion:
    """The strain that a uniform change of temperature would give a free solid.

    Attributes:
        region: The name of the cells that expand; "body" for all.
        strain: Along x, y and z: the coefficient of expansion times the change of temperature.
    """

    region: str
    strain: Vector


class Zone(NamedTuple):
    """The `cells` of a mesh that share a `material` and a thermal `strain` along x, y and z."""

    cells: Mask
    material: Material
    strain: Floats

    def free_growth(self, points: Floats) -> Floats:
        """A displacement [m] of `points` [m] that has the thermal strain, and so no stress."""
        return np.asarray((points - points.mean(axis=0)) * self.strain)


def cells_of(mesh: Mesh, name: str) -> Mask:
    """Which cells of a 3D `mesh` belong to the region called `name`."""
    region = mesh.region(name)
    if region.dimension != 3:
        raise ModelError(f"region {name!r} is no 3D body, so it has no material of its own")

    def keys(cells: Indices) -> Indices:  # the middles of two opposite edges
        return np.asarray(cells[:, 4] * len(mesh.points) + cells[:, 9])

    return np.isin(keys(mesh.cells), keys(region.cells))


def split(
    mesh: Mesh,
    material: Material,
    materials: Mapping[str, Material],
    expansions: Sequence[Expansion] = (),
) -> list[Zone]:
    """Sort the cells of a mesh into zones.

    Args:
        mesh: The mesh.
        material: That of the cells outside the regions of `materials`.
        materials: Other materials, by the name of their cells.
        expansions: Thermal strains, which add up where their regions overlap.
    """
    if not (materials or expansions):
        return [Zone(np.ones(len(mesh.cells), dtype=bool), material, np.zeros(3))]
    distinct = list(dict.fromkeys([material, *materials.values()]))
    which = np.zeros(len(mesh.cells), dtype=np.int64)
    for name, own in materials.items():
        which[cells_of(mesh, name)] = distinct.index(own)
    strains = np.zeros((len(mesh.cells), 3))
    for expansion in expansions:
        strains[cells_of(mesh, expansion.region)] += expansion.strain
    if not np.isfinite(strains).all():
        raise ModelError("a thermal strain is not a finite number")

    zones = []
    left = np.ones(len(mesh.cells), dtype=bool)
    while left.any():
        first = left.argmax()
        cells = (which == which[first]) & (strains == strains[first]).all(axis=1)
        zones.append(Zone(cells, distinct[which[first]], strains[first]))
        left &= ~cells
    return zones


class Piece(NamedTuple):
    """Some cells of a mesh, as a mesh of their own.

    Attributes:
        mesh: The piece.
        nodes: The number that each of its nodes has in the whole mesh.
        facets: The row of the whole mesh's `boundary` for each row of its own; -1 on a bond.
    """

    mesh: Mesh
    nodes: Indices
    facets: Indices


def cut_out(whole: Mesh, cells: Mask) -> Piece:
    """The piece of a `whole` 3D mesh that these `cells` make up."""
    if cells.all():
        return Piece(whole, np.arange(len(whole.points)), np.arange(len(whole.boundary)))
    nodes, renumbered = np.unique(whole.cells[cells], return_inverse=True)
    piece = Mesh(whole.points[nodes], renumbered.reshape(-1, whole.cells.shape[1]), {})

    def keys(facets: Indices) -> Indices:  # the middles of two edges
        middles = facets[:, 3:]
        return np.asarray(middles.min(axis=1) * len(whole.points) + middles.max(axis=1))

    _, own, outer = np.intersect1d(
        keys(nodes[piece.boundary]), keys(whole.boundary), return_indices=True
    )
    facets = np.full(len(piece.boundary), -1)
    facets[own] = outer
    return Piece(piece, nodes, facets)
