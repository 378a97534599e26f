"""The 3D elastic constants of a thick laminate, from its plies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
# Strains are in the order 11, 22, 12 (in the plane), then 33, 13, 23.
_IN = slice(0, 3)
_OUT = slice(3, 6)


class Constants(NamedTuple):
    """An orthotropic material. Directions 1 and 2 lie in the plane, and 3 through the thickness.

    Attributes:
        e1, e2, e3: Young's moduli [Pa].
        g12, g13, g23: Shear moduli [Pa].
        nu12, nu13, nu23: Poisson's ratios; the first digit is the direction of the stress.
    """

    e1: float
    e2: float
    e3: float
    g12: float
    g13: float
    g23: float
    nu12: float
    nu13: float
    nu23: float

    def compliance(self) -> Matrix:
        """The matrix [1/Pa] that turns stress into strain, in the order 11, 22, 12, 33, 13, 23."""
        matrix = np.diag(1 / np.array([self.e1, self.e2, self.g12, self.e3, self.g13, self.g23]))
        matrix[0, 1] = matrix[1, 0] = -self.nu12 / self.e1
        matrix[0, 3] = matrix[3, 0] = -self.nu13 / self.e1
        matrix[1, 3] = matrix[3, 1] = -self.nu23 / self.e2
        return matrix

    def scaled(self, factor: float) -> "Constants":
        """The same material with every modulus multiplied by `factor`."""
        moduli = "e1", "e2", "e3", "g12", "g13", "g23"
        return self._replace(**{name: factor * getattr(self, name) for name in moduli})


WOVEN_CFRP = Constants(61.34e9, 61.34e9, 6.9e9, 3.3e9, 2.7e9, 2.7e9, 0.04, 0.3, 0.3)
"""A stand-in: a commercial material library's woven carbon/epoxy ply, and not IMS60/133."""


def isotropic(modulus: float, poissons_ratio: float) -> Constants:
    """The constants of an isotropic material with Young's `modulus` [Pa] and `poissons_ratio`."""
    nu = poissons_ratio
    shear = modulus / (2 + 2 * nu)
    return Constants(modulus, modulus, modulus, shear, shear, shear, nu, nu, nu)


def _turned(compliance: Matrix, angle: float) -> Matrix:
    """The `compliance` of a ply that is laid at `angle` [rad], in the laminate's axes."""
    c, s = np.cos(angle), np.sin(angle)
    stress = np.zeros((6, 6))  # from the laminate's axes to the ply's
    stress[_IN, _IN] = [
        [c * c, s * s, 2 * c * s],
        [s * s, c * c, -2 * c * s],
        [-c * s, c * s, c * c - s * s],
    ]
    stress[_OUT, _OUT] = [[1, 0, 0], [0, c, s], [0, -s, c]]
    return stress.T @ compliance @ stress


def _partly_inverted(matrix: Matrix) -> Matrix:
    """Invert `matrix` for its in-plane components only; doing so twice gives the matrix back.

    A compliance then acts on the in-plane strains and the out-of-plane stresses. All plies have
    those in common, so their matrices can be averaged.
    """
    inverse = np.linalg.inv(matrix[_IN, _IN])
    right, below = inverse @ matrix[_IN, _OUT], matrix[_OUT, _IN]
    return np.block([[inverse, -right], [below @ inverse, matrix[_OUT, _OUT] - below @ right]])


def homogenise(ply: Constants, angles: Sequence[float]) -> Constants:
    """The constants of a thick stack of equally thick plies.

    The plies share their strains in the plane, and their stresses across it.

    Args:
        ply: The constants of one ply.
        angles: The direction of each ply in the repeating stack [rad].

    >>> round(homogenise(WOVEN_CFRP, [0, np.pi / 4]).e1 / 1e9, 1)
    43.3
    """
    mean = np.mean([_partly_inverted(_turned(ply.compliance(), angle)) for angle in angles], axis=0)
    s = _partly_inverted(mean)
    e1, e2, g12, e3, g13, g23 = (1 / s.diagonal()).tolist()
    return Constants(e1, e2, e3, g12, g13, g23, -s[0, 1] * e1, -s[0, 3] * e1, -s[1, 3] * e2)


def round_average(ply: Constants) -> Constants:
    """The laminate of this `ply` that is isotropic in its plane, as an axisymmetric model needs."""
    return homogenise(ply, [0, np.pi / 3, 2 * np.pi / 3])


def anisotropy(ply: Constants, angles: Sequence[float]) -> float:
    """The largest relative gap between a lay-up's in-plane modulus and its `round_average`.

    Args:
        ply: The constants of one ply.
        angles: The direction of each ply in the repeating stack [rad].
    """
    moduli = [
        homogenise(ply, np.add(angles, turn).tolist()).e1 for turn in np.radians(range(0, 180, 15))
    ]
    return float(np.abs(np.divide(moduli, round_average(ply).e1) - 1).max())
