"""Loads on named regions. Each turns itself into nodal forces."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from fem.arrays import Field, Floats, evaluate
from fem.elasticity.formulations import MOTIONS, Formulation
from fem.errors import ModelError
from fem.mesh import Mesh, Surface

Vector = tuple[float, float, float]


class Load(Protocol):
    """Anything that gives nodal forces."""

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """Forces [N], a row for each node."""
        ...


@dataclass(frozen=True)
class SurfaceLoad(ABC):
    """A load spread over a named face."""

    face: str

    @abstractmethod
    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        """Force per area [Pa] at points of the face."""

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """Forces [N], a row for each node."""
        surface = mesh.surface(self.face)
        areas = surface.areas * formulation.depth(surface.points)
        shares = self.traction(mesh, formulation, surface) * areas[..., None]
        forces = np.zeros((len(mesh.points), formulation.components))
        np.add.at(forces, surface.facets, surface.rule.values.T @ shares)
        return forces


@dataclass(frozen=True)
class Traction(SurfaceLoad):
    """A force per area [Pa] on a face: a vector, or a function that gives one for each point."""

    value: Field

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        return evaluate(self.value, at.points, formulation.components)


@dataclass(frozen=True)
class Pressure(SurfaceLoad):
    """A pressure [Pa] pushing on a face: a number, or a function of position."""

    value: Field

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        traction = np.zeros((*at.areas.shape, formulation.components))
        traction[..., : mesh.dimension] = -evaluate(self.value, at.points)[..., None] * at.normals
        return traction


@dataclass(frozen=True)
class TorquePressure(SurfaceLoad):
    """A pressure of a given shape, scaled to exert a torque of this size [N·m] about z."""

    shape: Field
    torque: float

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        pressure = Pressure(self.face, self.shape)
        forces = pressure.forces(mesh, formulation)
        torque = abs(np.vdot(forces, formulation.rigid("rz", mesh.points)))
        if not torque > 1e-6 * np.abs(forces).sum() * mesh.extent:
            raise ModelError(f"the pressure on {self.face!r} exerts no torque about z")
        return np.asarray(pressure.traction(mesh, formulation, at) * (self.torque / torque))


@dataclass(frozen=True)
class Resultant(SurfaceLoad):
    """A force [N] through the centroid of a face, and a moment [N·m].

    The traction is uniform for the force and linear for the moment, which is exact on the end of
    a round bar in tension, bending and torsion.
    """

    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        wanted = dict(zip(MOTIONS, (*self.force, *self.moment), strict=True))
        for motion, size in wanted.items():
            if size and motion not in formulation.motions:
                kind = "moment about" if motion[0] == "r" else "force along"
                raise ModelError(f"{formulation} cannot carry a {kind} {motion[-1]}")
        surface = mesh.surface(self.face)
        areas = surface.areas * formulation.depth(surface.points)
        centroid = np.einsum("fq,fqi->i", areas, surface.points) / areas.sum()
        if formulation.components > formulation.dimension:
            centroid[0] = 0  # that of a revolved face lies on the axis

        def modes(points: Floats) -> Floats:
            return np.array([formulation.rigid(m, points - centroid) for m in formulation.motions])

        work = np.einsum("mfqi,nfqi,fq->mn", modes(surface.points), modes(surface.points), areas)
        amplitudes = np.linalg.solve(work, [wanted[motion] for motion in formulation.motions])
        return np.tensordot(amplitudes, modes(at.points), 1)


@dataclass(frozen=True)
class PointForce:
    """A force [N] on each of the named points. The stress there is singular."""

    points: str
    force: tuple[float, ...]

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """Forces [N], a row for each node."""
        if mesh.region(self.points).dimension:
            raise ModelError(f"region {self.points!r} is not a point; load it with a Resultant")
        forces = np.zeros((len(mesh.points), formulation.components))
        forces[mesh.nodes(self.points)] = self.force
        return forces
