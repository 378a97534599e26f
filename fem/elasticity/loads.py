"""Loads on named regions. Each turns itself into nodal forces."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from fem.arrays import Field, Floats, evaluate
from fem.elasticity.axes import Vector
from fem.elasticity.body_loads import BodyLoad
from fem.elasticity.formulations import MOTIONS, Formulation
from fem.elements import derivatives, quadrature
from fem.errors import ModelError
from fem.mesh import Mesh, Surface

_LEAST_LEVER = 1e-6  # of the mesh's extent: a pressure with a shorter lever exerts no torque


class Load(Protocol):
    """Anything that gives nodal forces."""

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """The load as forces [N], with a row for each node of `mesh`, in a `formulation`."""
        ...


@dataclass(frozen=True)
class SurfaceLoad(ABC):
    """A load spread over the face whose name is `face`."""

    face: str

    @abstractmethod
    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        """Force per area [Pa] at the points `at` of the face of `mesh`, in a `formulation`."""

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """The load as forces [N], with a row for each node of `mesh`, in a `formulation`."""
        surface = mesh.surface(self.face)
        areas = surface.areas * formulation.depth(surface.points)
        shares = self.traction(mesh, formulation, surface) * areas[..., None]
        forces = np.zeros((len(mesh.points), formulation.components))
        np.add.at(forces, surface.facets, surface.rule.values.T @ shares)
        return forces


@dataclass(frozen=True)
class Traction(SurfaceLoad):
    """A force per area on a face, in any direction.

    Attributes:
        face: The name of the face.
        value: A vector [Pa], or a function that gives one for each row of positions [m].
    """

    value: Field

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        return evaluate(self.value, at.points, formulation.components)


@dataclass(frozen=True)
class Pressure(SurfaceLoad):
    """A pressure on a face.

    Attributes:
        face: The name of the face.
        value: A number [Pa], or a function that gives one for each row of positions [m].
            A positive pressure pushes on the face, and a negative one pulls.
    """

    value: Field

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        traction = np.zeros((*at.areas.shape, formulation.components))
        traction[..., : mesh.dimension] = -evaluate(self.value, at.points)[..., None] * at.normals
        return traction


@dataclass(frozen=True)
class TorquePressure(SurfaceLoad):
    """A pressure of a given shape, scaled to exert a given torque about z.

    Attributes:
        face: The name of the face.
        shape: The pressure to any scale: a number, or a function of positions [m].
        torque: The size of the torque [N·m]. The shape decides its direction.
    """

    shape: Field
    torque: float

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        pressure = Pressure(self.face, self.shape)
        forces = pressure.forces(mesh, formulation)
        torque = abs(np.vdot(forces, formulation.rigid("rz", mesh.points)))
        if not torque > _LEAST_LEVER * np.abs(forces).sum() * mesh.extent:
            raise ModelError(f"the pressure on {self.face!r} exerts no torque about z")
        return np.asarray(pressure.traction(mesh, formulation, at) * (self.torque / torque))


@dataclass(frozen=True)
class Resultant(SurfaceLoad):
    """A force and a moment, spread over a face.

    The traction is uniform for the force and linear for the moment, which is exact on the end of
    a round bar in tension, bending and torsion.

    Attributes:
        face: The name of the face.
        force: Along x, y and z [N], through the face's centroid or `at`.
        moment: About x, y and z [N·m].
        at: A point [m] on the force's line, as at the end of a lever that is not modelled. The
            face then takes the force's moment too. For a 3D solid only.
    """

    force: Vector = (0.0, 0.0, 0.0)
    moment: Vector = (0.0, 0.0, 0.0)
    at: Vector | None = None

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
            centroid[0] = 0  # the centroid of a revolved face lies on the axis
        if self.at is not None:
            if mesh.dimension != 3:
                raise ModelError("a remote force needs a 3D mesh; give its moment instead")
            moment = self.moment + np.cross(self.at - centroid, self.force)
            wanted |= zip(MOTIONS[3:], moment, strict=True)

        # The traction is a sum of the face's rigid motions, each scaled to give its resultant.
        def modes(points: Floats) -> Floats:
            return np.array([formulation.rigid(m, points - centroid) for m in formulation.motions])

        work = np.einsum("mfqi,nfqi,fq->mn", modes(surface.points), modes(surface.points), areas)
        amplitudes = np.linalg.solve(work, [wanted[motion] for motion in formulation.motions])
        return np.tensordot(amplitudes, modes(at.points), 1)


@dataclass(frozen=True)
class PointForce:
    """A force on single points. The stress there is singular.

    Attributes:
        points: The name of a region of points.
        force: The force [N] on each of them, with a value for each displacement component.
    """

    points: str
    force: tuple[float, ...]

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """The load as forces [N], with a row for each node of `mesh`, in a `formulation`."""
        if mesh.region(self.points).dimension:
            raise ModelError(f"region {self.points!r} is not a point; load it with a Resultant")
        forces = np.zeros((len(mesh.points), formulation.components))
        forces[mesh.nodes(self.points)] = self.force
        return forces


@dataclass(frozen=True)
class EdgeForce:
    """A force, spread evenly along edges of a solid. The stress there is singular.

    Attributes:
        edges: The name of a region of edges.
        force: The total force along x, y and z [N].
    """

    edges: str
    force: Vector

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        """The load as forces [N], with a row for each node of `mesh`, in a `formulation`."""
        dimension, segments = mesh.region(self.edges)
        if (dimension, mesh.dimension) != (1, 3):
            raise ModelError(f"region {self.edges!r} is no edge of a solid; use a Resultant")
        rule = quadrature(1, 6)
        tangents = derivatives(mesh.points[segments], rule)[..., 0]
        lengths = (np.linalg.norm(tangents, axis=-1) * rule.weights) @ rule.values
        shares = np.bincount(segments.ravel(), lengths.ravel(), len(mesh.points))
        return np.outer(shares / shares.sum(), self.force)


@dataclass(frozen=True)
class _NegatedTraction(SurfaceLoad):
    load: SurfaceLoad

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        return -self.load.traction(mesh, formulation, at)


@dataclass(frozen=True)
class _NegatedForces:
    load: Load

    def forces(self, mesh: Mesh, formulation: Formulation) -> Floats:
        return -self.load.forces(mesh, formulation)


def negated(load: Load) -> Load:
    """The load that cancels `load` at every point. A pin that pushes the other way does not."""
    if isinstance(load, Pressure) and isinstance(load.value, int | float):
        return Pressure(load.face, -load.value)  # so that a step in it is still known for one
    if isinstance(load, SurfaceLoad):
        return _NegatedTraction(load.face, load)
    if isinstance(load, BodyLoad):
        return replace(load, density=-load.density)
    return _NegatedForces(load)
