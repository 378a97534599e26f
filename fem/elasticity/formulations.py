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
    """What the formulations share; by itself, the kinematics of a 3D solid."""

    dimension: ClassVar[int] = 3
    components: ClassVar[int] = 3

    @property
    def motions(self) -> tuple[str, ...]:
        """The rigid motions that the model can make."""
        return MOTIONS

    def elasticity(self, material: Material) -> Floats:
        """The 6×6 matrix that turns strain into stress."""
        return np.asarray(np.linalg.inv(material.compliance()), dtype=float)

    def depth(self, points: Floats) -> Floats:
        """Volume of the body for each unit of the mesh's own measure."""
        return np.ones(points.shape[:-1])

    def strain(self, displacement: Floats, gradient: Floats, points: Floats) -> Floats:
        """Strain vectors from displacements (..., i) and their gradients (..., i, axis)."""
        strain = np.zeros((*gradient.shape[:-2], 6))
        for i, j in np.ndindex(self.components, self.dimension):
            strain[..., VOIGT[i, j]] += gradient[..., i, j]
        return strain

    def rigid(self, motion: str, points: Floats) -> Floats:
        """The displacement of `points` in a unit rigid motion about the origin."""
        position = np.zeros((*points.shape[:-1], 3))
        position[..., : self.dimension] = points
        axis = np.eye(3)[MOTIONS.index(motion) % 3]
        moved = np.cross(axis, position) if motion[0] == "r" else axis + 0 * position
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

    Components are radial (x), axial (y) and hoop (z). Harmonic 0 carries tension and torsion.
    Harmonic 1 carries bending in the xy plane: the first two components vary as cos θ and the
    hoop component as sin θ, and the mesh holds their amplitudes.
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
        return (1 if self.harmonic else 2) * np.pi * points[..., 0]  # cos² θ averages 1/2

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
