"""Permissible torsional vibration stress in propulsion shafts, after IACS UR M68.

The limits apply to the nominal stress of forged intermediate, thrust and propeller shafts, and not
to crankshafts or the shafts of gears, generators and turbines.
"""

import numpy as np

from models.equation import Scalar

HIGHEST_SPEED_RATIO = 1.05
HIGHEST_BARRED_RATIO = 0.8
CARBON_STEEL_STRENGTH = 600e6  # Pa; only alloy-steel intermediate shafts may count more


def size_factor(diameter: Scalar) -> Scalar:
    """cD = 0.35 + 0.93 d^−0.2, with d in mm.

    Args:
        diameter: Outer diameter, d [m].

    >>> round(size_factor(0.243), 6)
    0.66
    """
    factor: Scalar = 0.35 + 0.93 * (1e3 * diameter) ** -0.2
    return factor


def continuous_limit(
    strength: Scalar, design_factor: Scalar, diameter: Scalar, speed_ratio: Scalar
) -> Scalar:
    """τC = (σB + 160 MPa)/18 · cK · cD · (3 − 2λ²) [Pa]; from λ = 0.9 the last factor is 1.38.

    Args:
        strength: Tensile strength, σB [Pa].
        design_factor: Factor for the shaft's design features, cK.
        diameter: Outer diameter, d [m].
        speed_ratio: Speed over rated speed, λ.

    >>> round(float(continuous_limit(560e6, 1.0, 0.243, 0.5)) / 1e6, 6)
    66.0
    """
    by_speed = 3 - 2 * np.minimum(speed_ratio, 0.9) ** 2
    limit: Scalar = (strength + 160e6) / 18 * design_factor * size_factor(diameter) * by_speed
    return limit


def transient_limit(continuous: Scalar, design_factor: Scalar) -> Scalar:
    """τT = 1.7 τC/√cK [Pa], for passing through a barred range.

    Args:
        continuous: The continuous limit, τC [Pa].
        design_factor: Factor for the shaft's design features, cK.
    """
    limit: Scalar = 1.7 * continuous / np.sqrt(design_factor)
    return limit
