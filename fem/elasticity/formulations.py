"""How a mesh stands for a body: solid, plane or axisymmetric.

Each formulation gives its strains, its material matrix, its volume element and its rigid motions.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fem.arrays import Floats
from fem.elasticity.materials import VOIGT, Material
from fem.errors import ModelError

MOTIONS = ("x", "y", "z", "rx", "ry", "rz")
"""Translations along the axes and rotations about them, in the order of force and moment."""


class Formulation:
    """What the formulations share. Its own methods are those of a 3D solid.

    Attributes:
        dimension: The number of coordinates of a node.
        components: The number of displacement components of a node.
    """

    dimension: ClassVar[int] = 3
    components: ClassVar[int] = 3

    @property
    def motions(self) -> tuple[str, ...]:
        """The rigid motions that the model can make, as named in `MOTIONS`."""
        return MOTIONS

    def elasticity(self, material: Material) -> Floats:
        """The 6×6 matrix [Pa] that turns strain into stress in a `material`."""
        return np.asarray(np.linalg.inv(material.compliance()), dtype=float)

    def depth(self, points: Floats) -> Floats:
        """The body's depth [m] at `points` [m] of a 2D mesh: its volume per area. 1 in 3D."""
        return np.ones(points.shape[:-1])

    def strain(self, displacement: Floats, gradient: Floats, points: Floats) -> Floats:
        """Strain vectors in the order xx, yy, zz, xy, yz, xz, with engineering shear strains.

        Args:
            displacement: The displacements [m], as (..., component).
            gradient: Their gradients, as (..., component, axis).
            points: Their positions [m], as (..., axis).
        """
        strain = np.zeros((*gradient.shape[:-2], 6))
        for i, j in np.ndindex(self.components, self.dimension):
            strain[..., VOIGT[i, j]] += gradient[..., i, j]
        return strain

    def rigid(self, motion: str, points: Floats) -> Floats:
        """The displacements [m] in a rigid motion of 1 m, or per radian about the origin.

        Args:
            motion: "x", "y" or "z" for a translation; "rx", "ry" or "rz" for a rotation.
            points: The positions [m], as (..., axis).
        """
        position = np.zeros((*points.shape[:-1], 3))
        position[..., : self.dimension] = points
        axis = np.eye(3)[MOTIONS.index(motion) % 3]
        is_rotation = motion.startswith("r")
        moved = np.cross(axis, position) if is_rotation else np.full_like(position, axis)
        return moved[..., : self.components]


@dataclass(frozen=True)
class Solid(Formulation):
    """A body meshed in three dimensions."""


@dataclass(frozen=True)
class PlaneStrain(Formulation):
    """A slice of a long prism, `thickness` [m] deep, that cannot stretch along z."""

    thickness: float = 1.0
    dimension: ClassVar[int] = 2
    components: ClassVar[int] = 2

    def __post_init__(self) -> None:
        if not self.thickness > 0:
            raise ModelError(f"thickness is {self.thickness} m; give a positive one")

    @property
    def motions(self) -> tuple[str, ...]:
        return "x", "y", "rz"

    def depth(self, points: Floats) -> Floats:
        return np.full(points.shape[:-1], self.thickness)


@dataclass(frozen=True)
class PlaneStress(PlaneStrain):
    """A thin plate, `thickness` [m] thick, loaded in its plane."""

    def elasticity(self, material: Material) -> Floats:
        in_plane = np.ix_([0, 1, 3], [0, 1, 3])
        matrix = np.zeros((6, 6))
        matrix[in_plane] = np.linalg.inv(material.compliance()[in_plane])
        return matrix


@dataclass(frozen=True)
class Axisymmetric(Formulation):
    """A body of revolution about y, meshed on its half section x ≥ 0.

    Components are radial (x), axial (y) and hoop (z).

    Attributes:
        harmonic: 0 for tension and torsion, or 1 for bending in the xy plane. In bending, the
            radial and axial components vary round the axis as cos θ and the hoop component as
            sin θ, and the solution holds their amplitudes.
    """

    harmonic: int = 0
    dimension: ClassVar[int] = 2

    def __post_init__(self) -> None:
        if self.harmonic not in (0, 1):
            raise ModelError(
                f"harmonic is {self.harmonic}; use 0 (tension, torsion) or 1 (bending)"
            )

    @property
    def motions(self) -> tuple[str, ...]:
        return ("x", "rz") if self.harmonic else ("y", "ry")

    def depth(self, points: Floats) -> Floats:
        angle = np.pi if self.harmonic else 2 * np.pi  # the integral of cos² θ, or of 1
        return angle * points[..., 0]

    def strain(self, displacement: Floats, gradient: Floats, points: Floats) -> Floats:
        radial, axial, hoop = np.moveaxis(displacement, -1, 0) / points[..., 0]
        strain = super().strain(displacement, gradient, points)
        strain[..., 2] += radial + self.harmonic * hoop
        strain[..., 4] -= self.harmonic * axial
        strain[..., 5] -= hoop + self.harmonic * radial
        return strain

    def rigid(self, motion: str, points: Floats) -> Floats:
        moved = super().rigid(motion, points)
        if self.harmonic:
            moved[..., 2] = -moved[..., 0]
        return moved
