"""The pressure of a pin in a hole, or of a bearing on a journal."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats
from fem.elasticity.axes import Axis, Vector
from fem.elasticity.formulations import Formulation
from fem.elasticity.loads import SurfaceLoad
from fem.errors import ModelError
from fem.mesh import Mesh, Surface

_MOST_STEPS = 30  # of Newton's method, which needs two on a whole hole
_EXACT = 1e-10  # of the force
_AXIAL_SHARE = 1e-3  # of the force; less along the axis is the rounding of its components
# The sum of the pressure's size over its resultant is 4/π on a whole hole. Far more is a wedge.
_MOST_WEDGING = 3.0


@dataclass(frozen=True)
class Bearing(SurfaceLoad):
    """A force that a close-fitting cylinder passes to a hole or a journal, without friction.

    The pressure is p₀ cos θ on the half that the force pushes on, and even along the axis. On a
    whole hole of diameter d and length t, p₀ = 4 F / (π d t). If the face is only part of a
    cylinder, the cosine turns until its resultant is the force.

    Attributes:
        face: The name of the cylindrical face.
        axis: The cylinder's axis.
        force: The force on the face along x, y and z [N]. It must be at right angles to the axis.
        halved: Whether a mirror plane through the axis and along the force cuts the face. That
            plane then takes the sideways force of the pressure.
    """

    axis: Axis
    force: Vector
    halved: bool = False

    def traction(self, mesh: Mesh, formulation: Formulation, at: Surface) -> Floats:
        if mesh.dimension != 3:
            raise ModelError("a bearing load needs a 3D mesh")
        inward = self._inward(at)
        pressure = np.maximum(inward @ self._crest(mesh.surface(self.face)), 0)
        return np.asarray(pressure[..., None] * inward)

    def _inward(self, surface: Surface) -> Floats:
        """The true cylinder's normals into the material, which exert no torque about its axis."""
        radial = self.axis.radial(surface.points)
        return np.asarray(-radial * np.sign((radial * surface.normals).sum(-1, keepdims=True)))

    def _crest(self, surface: Surface) -> Floats:
        """The highest pressure [Pa] of the cosine, times the direction in which it acts."""
        force = self.axis.across(np.array(self.force, dtype=float))
        size = float(np.linalg.norm(force))
        if np.linalg.norm(force - self.force) > _AXIAL_SHARE * size:
            raise ModelError(
                f"the bearing force on {self.face} has a part along the cylinder's axis, which a "
                "pressure cannot exert; give that part as a force on a shoulder"
            )
        if not size:
            return force
        along = force / size
        basis = np.array([along] if self.halved else [along, np.cross(self.axis.unit, along)])
        normals = self._inward(surface).reshape(-1, 3) @ basis.T
        areas = surface.areas.ravel()
        wanted = basis @ force
        crest = wanted
        for _ in range(_MOST_STEPS):
            pressed = normals * (areas * (normals @ crest > 0))[:, None]
            crest = np.asarray(np.linalg.lstsq(pressed.T @ normals, wanted)[0], dtype=float)
            forces = np.maximum(normals @ crest, 0) * areas
            is_exact = np.linalg.norm(forces @ normals - wanted) < _EXACT * size
            if is_exact and forces.sum() < _MOST_WEDGING * size:
                return np.asarray(crest @ basis)
        raise ModelError(
            f"the faces of {self.face} do not reach round the side that its bearing force pushes "
            "on; list all faces of the hole or journal, and check the force's sign"
        )
