"""Linear elastic materials.

Stress and strain are vectors in the order xx, yy, zz, xy, yz, xz, with engineering shear strains.
"""

import math
from dataclasses import dataclass

import numpy as np

from fem.arrays import Floats
from fem.errors import ModelError

VOIGT = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
"""The place of tensor component (i, j) in a stress vector."""


@dataclass(frozen=True)
class Orthotropic:
    """A material whose axes lie along x, y and z; in axisymmetry: radial, axial and hoop.

    Attributes:
        e_x: Young's modulus along x [Pa].
        e_y: Young's modulus along y [Pa].
        e_z: Young's modulus along z [Pa].
        nu_xy: Poisson's ratio for the contraction along y under a stress along x.
        nu_xz: Poisson's ratio for the contraction along z under a stress along x.
        nu_yz: Poisson's ratio for the contraction along z under a stress along y.
        g_xy: Shear modulus in the xy plane [Pa].
        g_xz: Shear modulus in the xz plane [Pa].
        g_yz: Shear modulus in the yz plane [Pa].
    """

    e_x: float
    e_y: float
    e_z: float
    nu_xy: float
    nu_xz: float
    nu_yz: float
    g_xy: float
    g_xz: float
    g_yz: float

    def __post_init__(self) -> None:
        for name in "e_x", "e_y", "e_z", "g_xy", "g_xz", "g_yz":
            _require_modulus(name, getattr(self, name))
        compliance = self.compliance()
        if not (np.isfinite(compliance).all() and np.linalg.eigvalsh(compliance)[0] > 0):
            raise ModelError(
                f"nu_xy {self.nu_xy}, nu_xz {self.nu_xz} and nu_yz {self.nu_yz} give a negative "
                "strain energy with these moduli; check that nu_ij belongs to a stress along i"
            )

    def compliance(self) -> Floats:
        """The 6×6 matrix [1/Pa] that turns stress into strain."""
        moduli = np.array([self.e_x, self.e_y, self.e_z, self.g_xy, self.g_yz, self.g_xz])
        matrix = np.diag(1 / moduli)
        matrix[0, 1] = matrix[1, 0] = -self.nu_xy / self.e_x
        matrix[0, 2] = matrix[2, 0] = -self.nu_xz / self.e_x
        matrix[1, 2] = matrix[2, 1] = -self.nu_yz / self.e_y
        return matrix


@dataclass(frozen=True)
class Isotropic:
    """A material that is equally stiff in all directions.

    Attributes:
        youngs_modulus: Young's modulus [Pa].
        poissons_ratio: Poisson's ratio, above -1 and below 0.5.
    """

    youngs_modulus: float
    poissons_ratio: float

    def __post_init__(self) -> None:
        _require_modulus("youngs_modulus", self.youngs_modulus)
        if not -1 < self.poissons_ratio < 0.5:
            raise ModelError(f"poissons_ratio is {self.poissons_ratio}; give one in (-1, 0.5)")

    def compliance(self) -> Floats:
        """The 6×6 matrix [1/Pa] that turns stress into strain."""
        e, nu = self.youngs_modulus, self.poissons_ratio
        g = e / (2 * (1 + nu))
        return Orthotropic(e, e, e, nu, nu, nu, g, g, g).compliance()


Material = Isotropic | Orthotropic


def _require_modulus(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise ModelError(f"{name} is {value} Pa; give a positive modulus")
