"""A support that gives way: a bed of springs under a face."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices
from fem.elasticity.formulations import Solid
from fem.elasticity.supports import Constraints, Fixed, Frictionless, SpringBlocks
from fem.errors import ModelError
from fem.mesh import Mesh, Surface

_ORDER = 6  # of the quadrature, as for loads


class _Bed(NamedTuple):
    """Rows of `Mesh.boundary`, points on them, and the 3×3 stiffness per area [N/m³] at each."""

    rows: Indices
    surface: Surface
    moduli: Floats


@dataclass(frozen=True)
class Elastic:
    """Springs, spread evenly under faces of a solid. They pull as well as push.

    Attributes:
        supports: The faces, each as the rigid support along whose directions the springs act.
        stiffness: That of all springs together [N/m], as a rigid part would feel it when it is
            moved in their stiffest direction. In a bore, that is any direction across the axis.
    """

    supports: Sequence[Fixed | Frictionless]
    stiffness: float

    def __post_init__(self) -> None:
        if not 0 < self.stiffness < math.inf:
            raise ModelError(f"stiffness is {self.stiffness} N/m; give a positive one")

    def constrain(self, mesh: Mesh, constraints: Constraints) -> None:
        if mesh.dimension != 3:
            raise ModelError("an elastic support needs a 3D mesh")
        as_if_rigid = Constraints(mesh, Solid(), self.supports)
        if as_if_rigid.prescribed.any():
            raise ModelError("an elastic support takes no displacement; remove it")
        constraints.yielding.append(as_if_rigid)
        for _, surface, moduli in self._beds(mesh, _ORDER):
            shapes = surface.rule.values
            weighted = moduli * surface.areas[..., None, None]
            blocks = np.einsum("qa,qb,fqij->fabij", shapes, shapes, weighted, optimize=True)
            rows, columns = np.broadcast_arrays(surface.facets[:, :, None], surface.facets[:, None])
            constraints.springs.append(
                SpringBlocks(rows.ravel(), columns.ravel(), blocks.reshape(-1, 3, 3))
            )

    def tractions(
        self, mesh: Mesh, displacement: Floats, order: int
    ) -> Iterator[tuple[Indices, Floats]]:
        """Rows of `mesh.boundary`, each with the springs' force per area [Pa] on them.

        Args:
            mesh: The mesh.
            displacement: The nodal displacements [m].
            order: That of the quadrature at whose points the traction is wanted.
        """
        for rows, surface, moduli in self._beds(mesh, order):
            moved = surface.rule.values @ displacement[surface.facets]
            yield rows, -(moduli @ moved[..., None])[..., 0]

    def _beds(self, mesh: Mesh, order: int) -> list[_Bed]:
        """The springs of each face, at the points of the quadrature of an `order`."""
        fine = [_unit_bed(support, mesh, _ORDER) for support in self.supports]
        total = sum(np.einsum("fq,fqij->ij", bed.surface.areas, bed.moduli) for bed in fine)
        modulus = self.stiffness / np.linalg.eigvalsh(total)[-1]
        beds = fine if order == _ORDER else [_unit_bed(s, mesh, order) for s in self.supports]
        return [bed._replace(moduli=modulus * bed.moduli) for bed in beds]


def _unit_bed(support: Fixed | Frictionless, mesh: Mesh, order: int) -> _Bed:
    """Springs of 1 N/m³ along each direction that a `support` holds."""
    rows = mesh.face(support.region if isinstance(support, Fixed) else support.face)
    surface = mesh.surface(rows, order)
    if isinstance(support, Fixed):
        held = np.diag([float(axis in (support.axes or "xyz")) for axis in "xyz"])
        return _Bed(rows, surface, np.broadcast_to(held, (*surface.areas.shape, 3, 3)))
    normals = support.normals(mesh, surface.points)
    return _Bed(rows, surface, normals[..., :, None] * normals[..., None, :])
