"""Loads on the volume of a solid: its weight, and the centrifugal force of a rotation."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats
from fem.elasticity.axes import Axis, Vector
from fem.elasticity.formulations import Formulation
from fem.elements import derivatives, determinant, quadrature
from fem.errors import ModelError
from fem.mesh import Mesh, chunks

_ORDER = 5  # the lowest rule with positive weights that is exact for a linear force


@dataclass(frozen=True)
class BodyLoad(ABC):
    """A load on each part of the mass in the cells called `region`, of this `density` [kg/m³]."""

    region: str
    density: float

    @abstractmethod
    def per_mass(self, points: Floats) -> Floats:
        """The force per mass [N/kg] at `points` [m]."""

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """The load as forces [N], with a row for each node of `mesh`, in a `formulation`."""
        region = mesh.region(self.region)
        if region.dimension != 3:
            raise ModelError(f"region {self.region!r} is no 3D body, so it has no mass")
        rule = quadrature(3, _ORDER)
        forces = np.zeros((len(mesh.points), formulation.components))
        for cells in chunks(region.cells):
            coordinates = mesh.points[cells]
            masses = self.density * determinant(derivatives(coordinates, rule)) * rule.weights
            shares = self.per_mass(rule.values @ coordinates) * masses[..., None]
            np.add.at(forces, cells, rule.values.T @ shares)
        return forces


@dataclass(frozen=True)
class Weight(BodyLoad):
    """The weight of a solid.

    Attributes:
        region: The name of its cells; "body" for all.
        density: Their density [kg/m³].
        gravity: The force per mass along x, y and z [m/s²], such as (0, 0, -9.81).
    """

    gravity: Vector

    def per_mass(self, points: Floats) -> Floats:
        return np.broadcast_to(self.gravity, points.shape)


@dataclass(frozen=True)
class Rotation(BodyLoad):
    """The centrifugal force on a solid that turns steadily.

    Attributes:
        region: The name of its cells; "body" for all.
        density: Their density [kg/m³].
        axis: The axis of rotation.
        speed: The angular speed [rad/s].
    """

    axis: Axis
    speed: float

    def per_mass(self, points: Floats) -> Floats:
        return self.speed**2 * self.axis.offsets(points)
