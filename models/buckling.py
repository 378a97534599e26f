"""Elastic buckling of slender members."""

import math

from models.equation import Scalar


def cantilever_buckling_stress(youngs_modulus: Scalar, length: Scalar, thickness: Scalar) -> Scalar:
    """The compressive stress [Pa] at which a strip buckles that is clamped at one end only.

    Euler's σ = π² E i² / (2 L)², with the radius of gyration i = t/√12.

    Args:
        youngs_modulus: Young's modulus, E [Pa].
        length: The length along the load, L [m].
        thickness: The smaller side of the rectangular section, t [m].

    >>> round(cantilever_buckling_stress(210e9, length=1.0, thickness=0.01) / 1e6, 2)
    4.32
    """
    return math.pi**2 * youngs_modulus * (thickness**2 / 12) / (2 * length) ** 2
