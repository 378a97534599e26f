"""The nominal stress of a round bar, to which its Kt refers."""

import math

from models.equation import Scalar
from models.notches.pilkey import Loading


def load_at(
    loading: Loading, diameter: Scalar, nominal_stress: Scalar, bore_diameter: Scalar = 0.0
) -> Scalar:
    """The load that gives a round bar a nominal stress of 4F/(πd²), 32M/(πd³) or 16T/(πd³).

    Args:
        loading: "tension", "bending" or "torsion".
        diameter: The diameter at the root of the notch, d [m].
        nominal_stress: The normal stress, or in torsion the shear stress [Pa].
        bore_diameter: Of a hole along the axis [m]. The section is then a ring.

    Returns:
        The axial force F [N], the bending moment M [N·m] or the torque T [N·m].

    >>> round(load_at("bending", diameter=0.04, nominal_stress=100e6), 1)
    628.3
    """
    power, divisor = {"tension": (2, 4), "bending": (3, 32), "torsion": (3, 16)}[loading]
    ring = 1 - (bore_diameter / diameter) ** (2 if loading == "tension" else 4)
    return nominal_stress * ring * math.pi * diameter**power / divisor
