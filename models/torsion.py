"""Saint-Venant torsion of solid sections."""

import numpy as np

from models.equation import Scalar

_ODD = np.arange(1.0, 400, 2)  # the slower series falls as 1/n⁵, which leaves 1e-11


def rectangle_coefficient(side_ratio: Scalar) -> Scalar:
    """α in τ = T/(α a b²), for a rectangle of sides a ≥ b, from Saint-Venant's series.

    Args:
        side_ratio: a/b, or its inverse.

    >>> round(float(rectangle_coefficient(2.0)), 5)
    0.24588
    """
    ratio = np.maximum(side_ratio, 1 / side_ratio)
    decay = np.exp(-np.multiply.outer(ratio, _ODD) * np.pi / 2)
    tanh = (1 - decay**2) / (1 + decay**2)
    sech = 2 * decay / (1 + decay**2)
    stiffness = (1 - 192 / np.pi**5 / ratio * (tanh / _ODD**5).sum(axis=-1)) / 3
    coefficient: Scalar = stiffness / (1 - 8 / np.pi**2 * (sech / _ODD**2).sum(axis=-1))
    return coefficient


def rectangle_stress(torque: Scalar, width: Scalar, thickness: Scalar) -> Scalar:
    """The largest shear stress [Pa] in a twisted rectangle, at the middle of its long side.

    Args:
        torque: T [N·m].
        width: One side [m].
        thickness: The other side [m].

    >>> round(float(rectangle_stress(100.0, 0.04, 0.02)) / 1e6, 1)
    25.4
    """
    long, short = np.maximum(width, thickness), np.minimum(width, thickness)
    stress: Scalar = torque / (rectangle_coefficient(long / short) * long * short**2)
    return stress


def segment_area(diameter: Scalar, chord_distance: Scalar) -> Scalar:
    """The area [m²] of a circle beyond a chord.

    Args:
        diameter: Of the circle [m].
        chord_distance: From its centre to the chord [m].

    >>> round(float(segment_area(2.0, 0.0)), 4)
    1.5708
    """
    angle = 2 * np.arccos(2 * chord_distance / diameter)
    area: Scalar = diameter**2 * (angle - np.sin(angle)) / 8
    return area
