"""Stress in the roll coupling of a mill spindle."""

import numpy as np

from models.equation import Equation, Scalar, defaults, ratio
from models.torsion import rectangle_stress, segment_area

SCATTER = 0.084
"""The most by which Eq. 4 differs from the paper's measurements, as a share of those."""


def torsion_stress(outer_diameter: Scalar, fork_thickness: Scalar, torque: Scalar) -> Scalar:
    """The shear stress [Pa] in the fork, taken as the rectangle D1 × B of the same area.

    τ = T/(α D1 B²); Inoue et al. (1984), Eq. 1. Their α = 0.271 is Saint-Venant's coefficient at
    D1/B = 3.2; here it follows the actual ratio.

    Args:
        outer_diameter: Of the spindle, D [m].
        fork_thickness: B [m].
        torque: T [N·m].

    >>> round(float(torsion_stress(0.250, 0.0775, 4 * 9806.65)) / 9.80665e6, 1)  # kgf/mm²
    10.0
    """
    area = np.pi * outer_diameter**2 / 4 - 2 * segment_area(outer_diameter, fork_thickness / 2)
    return rectangle_stress(torque, area / fork_thickness, fork_thickness)


def largest_stress(
    outer_diameter: Scalar,
    fork_thickness: Scalar,
    root_radius: Scalar,
    load_distance: Scalar,
    hole_distance: Scalar,
    torque: Scalar,
    *,
    factor: float = 6.27,
    radius_share: float = 0.75,
    arm_exponent: float = 0.5,
    thickness_exponent: float = 1.5,
    hole_exponent: float = 0.84,
) -> Scalar:
    """The largest principal stress [Pa], which the paper finds alike at the root and the hole.

    σ = K (L' − 0.75 F')^0.5 / (B'^1.5 l'^0.84) · T/D³, where a prime divides by D; Inoue et al.
    (1984), Eq. 4. K is 6.27 with the original yoke, and 6.81 with the new one.

    Args:
        outer_diameter: Of the spindle, D [m].
        fork_thickness: B [m].
        root_radius: Of the fillets at the fork's root, F [m].
        load_distance: From the root face to the slipper's centre line, L [m].
        hole_distance: l [m]. The paper's text does not define it. Our guess is the distance from
            the root face to the near end of the pin's opening.
        torque: T [N·m].
        factor: K.
        radius_share: The share of F by which the arm is shortened.
        arm_exponent: That of L' − 0.75 F'.
        thickness_exponent: That of B'.
        hole_exponent: That of l'.

    >>> round(largest_stress(0.250, 0.070, 0.020, 0.095, 0.040, 4 * 9806.65) / 9.80665e6, 2)
    28.57
    """
    arm = (load_distance - radius_share * root_radius) / outer_diameter
    thickness = fork_thickness / outer_diameter
    hole = hole_distance / outer_diameter
    shape = arm**arm_exponent / (thickness**thickness_exponent * hole**hole_exponent)
    return factor * shape * torque / outer_diameter**3


# The paper's Table 1.
_TESTED = {
    "fork_thickness": (0.28, 0.34),
    "root_radius": (0.056, 0.12),
    "load_distance": (0.29, 0.51),
    "hole_distance": (0.16, 0.28),
}

SYMBOLS = {
    "D": "outer_diameter",
    "B": "fork_thickness",
    "F": "root_radius",
    "L": "load_distance",
    "l": "hole_distance",
    "T": "torque",
    "K": "factor",
    "a": "arm_exponent",
    "b": "thickness_exponent",
    "c": "hole_exponent",
}

EQUATIONS = {
    design: Equation(
        name=f"coupling-{design}",
        source="Inoue et al. (1984), Eq. 4",
        formula=r"\sigma = K\, \frac{((L - s F)/D)^a}{(B/D)^b\, (l/D)^c}\, \frac{T}{D^3}",
        symbols={**SYMBOLS, "s": "radius_share"},
        function=largest_stress,
        inputs={"outer_diameter": "m", **dict.fromkeys(_TESTED, "m"), "torque": "N*m"},
        unit="Pa",
        validity=[ratio(name, "outer_diameter", *bounds) for name, bounds in _TESTED.items()],
        coefficients=defaults(largest_stress) | changed,
        scale="outer_diameter",
        load="torque",
    )
    for design, changed in [("original", {}), ("new", {"factor": 6.81})]
}
