"""DIN 743's fatigue notch factors from tests, for a keyed joint and for a ring groove.

They hold for solid steel shafts. As in `din743`, the source is a public implementation.
"""

import math

from models.fatigue import din743
from models.notches.pilkey import Loading
from models.notches.proportions import Shape

TESTED = "keyway", "ring-groove"
"""The notches for which the standard gives a tested factor, and no form factor."""

_MM = 1e-3
_MPA = 1e6
_GROOVE_ROUGHNESS = 20e-6  # Rz [m] of the specimens


def _for_diameter(factor: float, tested_diameter: float, diameter: float) -> float:
    """A `factor` from specimens of the `tested_diameter` [m], carried to another by K3."""
    tested, own = (
        1 - 0.2 * math.log10(factor) * din743.size_share(size)
        for size in (tested_diameter, diameter)
    )
    return factor * tested / own


def _keyed_joint(loading: Loading, tensile_strength: float) -> float:
    """With one key, on a shaft of 40 mm."""
    factor = 3.0 * float((tensile_strength / (1000 * _MPA)) ** 0.38)
    return 0.56 * factor + 0.1 if loading == "torsion" else factor


def _ring_groove(loading: Loading, shape: Shape, yield_strength: float) -> float:
    """On a shaft of 30 mm."""
    grain = _MM * 10 ** -(0.514 + 0.00152 * yield_strength / _MPA)
    sharpness = math.sqrt(
        shape.step / (shape.radius + (1 if loading == "torsion" else 2.9) * grain)
    )
    factor, most = {
        "tension": (0.9 * (1.27 + 1.17 * sharpness), 4.0),
        "bending": (0.9 * (1.14 + 1.08 * sharpness), 4.0),
        "torsion": (1.48 + 0.45 * sharpness, 2.5),
    }[loading]
    if shape.width < 1.4 * shape.step:
        factor *= 1.08 * (shape.width / shape.step) ** -0.2
    return min(factor, most)


def notch_factor(loading: Loading, shape: Shape, strength: din743.Strength) -> float:
    """The fatigue notch factor β of a keyed joint or a ring groove.

    Args:
        loading: "tension", "bending" or "torsion".
        shape: The shaft, whose notch is among the `TESTED`.
        strength: Of the steel in the part.

    >>> keyed = Shape("keyway", 0.050, 0.050, 0.00025)
    >>> round(notch_factor("bending", keyed, din743.Strength(958e6, 749e6)), 2)
    2.97
    """
    if shape.notch == "keyway":
        return _for_diameter(_keyed_joint(loading, strength.tensile), 40 * _MM, shape.diameter)
    return _for_diameter(_ring_groove(loading, shape, strength.at_yield), 30 * _MM, shape.diameter)


def roughness_factor(
    loading: Loading, shape: Shape, roughness: float, tensile_strength: float
) -> float:
    """The KF that goes with a tested notch factor, which may include the specimens' roughness.

    Args:
        loading: "tension", "bending" or "torsion".
        shape: The shaft.
        roughness: Its Rz [m].
        tensile_strength: In the part [Pa].
    """
    if shape.notch == "keyway":
        return 1.0
    factor = din743.roughness_factor(loading, roughness, tensile_strength)
    if shape.notch == "ring-groove":
        return factor / din743.roughness_factor(loading, _GROOVE_ROUGHNESS, tensile_strength)
    return factor
