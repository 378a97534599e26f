"""Fatigue of notched steel parts at infinite life.

`din743` and `shigley` hold two whole methods for a shaft.
"""

import numpy as np

from models.equation import Scalar
from models.fatigue.mean_stress import share_of_strength

_KSI = 6.894757e6  # Pa
_INCH = 0.0254  # m
_LEAST_SENSITIVITY = 0.8


def notch_sensitivity(radius: Scalar, tensile_strength: Scalar) -> Scalar:
    """Peterson's q = 1/(1 + a/r), with a = 0.001 in · (300 ksi/Su)^1.8 for wrought steel.

    Args:
        radius: At the root of the notch, r [m].
        tensile_strength: Su [Pa].

    >>> round(notch_sensitivity(0.001 * 0.0254, 300 * 6.894757e6), 3)
    0.5
    """
    return 1 / (1 + 0.001 * _INCH * (300 * _KSI / tensile_strength) ** 1.8 / radius)


def cautious_sensitivity(radius: Scalar, tensile_strength: Scalar) -> Scalar:
    """Peterson's q, but at least 0.8, so that a sharper notch is never the safer one.

    As the radius r shrinks, q falls as r^(1 − q). Below q = 0.8 that would outweigh a peak stress
    that grows as r^−0.2.

    Args:
        radius: At the root of the notch [m].
        tensile_strength: Su [Pa].

    >>> float(cautious_sensitivity(0.0001, 400e6))
    0.8
    """
    return np.maximum(notch_sensitivity(radius, tensile_strength), _LEAST_SENSITIVITY)


def notch_factor(kt: Scalar, sensitivity: Scalar) -> Scalar:
    """The fatigue notch factor, Kf = 1 + q (Kt − 1).

    Args:
        kt: The elastic stress concentration factor.
        sensitivity: The notch sensitivity q, from 0 to 1.

    >>> notch_factor(3.0, 0.75)
    2.5
    """
    return 1 + sensitivity * (kt - 1)


def effective_stress(peak: Scalar, nominal: Scalar, sensitivity: Scalar) -> Scalar:
    """The stress [Pa] that counts in fatigue: Kf times the nominal one, and at most the peak.

    Args:
        peak: The elastic stress at the root of the notch [Pa].
        nominal: The stress without the notch [Pa].
        sensitivity: The notch sensitivity q, from 0 to 1.

    >>> float(effective_stress(300e6, 100e6, 0.75)) / 1e6
    250.0
    """
    return np.minimum(peak, nominal * notch_factor(peak / nominal, sensitivity))


def goodman_safety_factor(
    peak: Scalar, load_ratio: Scalar, endurance_limit: Scalar, tensile_strength: Scalar
) -> Scalar:
    """The safety factor n on Goodman's line, 1/n = σa/Se + σm/Su.

    Args:
        peak: The highest stress of a cycle [Pa].
        load_ratio: Its lowest stress over its highest, from −1 (reversed) to 1 (steady).
        endurance_limit: Under reversed stress, Se [Pa].
        tensile_strength: Su [Pa].

    >>> goodman_safety_factor(200e6, 0.0, 250e6, 1000e6)
    2.0
    """
    amplitude = peak * (1 - load_ratio) / 2
    mean = peak * (1 + load_ratio) / 2
    return 1 / share_of_strength("goodman", amplitude / endurance_limit, mean / tensile_strength)
