"""Stress in the yoke of a mill spindle."""

import math

from models.equation import Equation, Scalar, defaults, ratio
from models.torsion import rectangle_stress, segment_area

SCATTER = 0.015
"""The most by which Eqs. 2 and 3 lie below the paper's measurements, as a share of those."""

_TESTED_RADIUS = 0.004  # r/D of Eq. 3
# The paper's FEM gives 39.9 kgf/mm² at r = 1 mm, and 27.0 kgf/mm² at r = 7 mm.
_RADIUS_EXPONENT = math.log(27.0 / 39.9) / math.log(7)


def original_stress(
    outer_diameter: Scalar,
    bore_diameter: Scalar,
    torque: Scalar,
    *,
    factor: float = 680.0,
    exponent: float = 2.29,
) -> Scalar:
    """The largest principal stress [Pa] in the original yoke, with r/D near 0.004.

    σ = 680 (Ds/D)^2.29 T/D³; Inoue et al. (1984), Eq. 3.

    Args:
        outer_diameter: Of the spindle, D [m].
        bore_diameter: Of the slippers' seat, Ds [m].
        torque: T [N·m].
        factor: The equation's leading constant.
        exponent: That of Ds/D.

    >>> round(original_stress(0.250, 0.135, 4 * 9806.65) / 9.80665e6, 2)  # kgf/mm²
    42.46
    """
    return factor * (bore_diameter / outer_diameter) ** exponent * torque / outer_diameter**3


def new_stress(
    outer_diameter: Scalar,
    bore_diameter: Scalar,
    torque: Scalar,
    *,
    factor: float = 340.0,
    exponent: float = 2.29,
) -> Scalar:
    """The largest principal stress [Pa] in the new yoke.

    σ = 340 (Ds/D)^2.29 T/D³; Inoue et al. (1984), Eq. 2.

    Args:
        outer_diameter: Of the spindle, D [m].
        bore_diameter: Of the slippers' seat, Ds [m].
        torque: T [N·m].
        factor: The equation's leading constant.
        exponent: That of Ds/D.

    >>> round(new_stress(0.250, 0.110, 4 * 9806.65) / 9.80665e6, 2)  # kgf/mm²
    13.28
    """
    return original_stress(outer_diameter, bore_diameter, torque, factor=factor, exponent=exponent)


def radius_factor(outer_diameter: Scalar, groove_radius: Scalar) -> Scalar:
    """The original yoke's groove stress over that at r/D = 0.004, for which Eq. 3 was made.

    It is the power law through the two FEM results that Inoue et al. (1984) print in section 3.1.

    Args:
        outer_diameter: Of the spindle, D [m].
        groove_radius: In the corners of the groove, r [m].

    >>> round(39.9 * radius_factor(0.250, 0.007), 1)
    27.0
    """
    factor: Scalar = (groove_radius / outer_diameter / _TESTED_RADIUS) ** _RADIUS_EXPONENT
    return factor


def groove_reach(floor_diameter: float, jaw_opening: float) -> float:
    """How far [m] beyond the bore's axis the groove leaves the jaw, through the jaws' opening.

    In a shorter jaw, the groove breaks out through the end face and leaves a thin wedge.

    Args:
        floor_diameter: Of the groove's floor [m].
        jaw_opening: The gap between the jaws' tips [m].

    >>> round(groove_reach(0.100, 0.060), 6)
    0.04
    """
    return math.sqrt(max(floor_diameter**2 - jaw_opening**2, 0.0)) / 2


def nominal_stress(outer_diameter: Scalar, bore_diameter: Scalar, torque: Scalar) -> Scalar:
    """The shear stress [Pa] in one jaw without its groove, twisted by half the torque.

    The jaw's section through the bore's axis, a circular segment, is taken as the rectangle of the
    same thickness and area. The paper does not define its own nominal stress.

    Args:
        outer_diameter: Of the spindle, D [m].
        bore_diameter: Of the slippers' seat, Ds [m].
        torque: T [N·m].

    >>> round(float(nominal_stress(0.250, 0.135, 4 * 9806.65)) / 1e6)
    154
    """
    thickness = (outer_diameter - bore_diameter) / 2
    width = segment_area(outer_diameter, bore_diameter / 2) / thickness
    return rectangle_stress(torque / 2, width, thickness)


INPUTS = {"outer_diameter": "m", "bore_diameter": "m", "torque": "N*m"}
SYMBOLS = {"D": "outer_diameter", "D_s": "bore_diameter", "T": "torque"}
_ORIGINAL_BORES = ratio("bore_diameter", "outer_diameter", 0.54, 0.54)  # the paper's Table 1
_NEW_BORES = ratio("bore_diameter", "outer_diameter", 0.44, 0.49)
_USUAL_RADII = ratio("groove_radius", "outer_diameter", 0.0022, 0.0061)  # its section 3.1

EQUATIONS = {
    design: Equation(
        name=f"yoke-{design}",
        source=f"Inoue et al. (1984), Eq. {number}",
        formula=r"\sigma = K\, (D_s/D)^a\, T/D^3",
        symbols={**SYMBOLS, "K": "factor", "a": "exponent"},
        function=function,
        inputs=INPUTS,
        unit="Pa",
        validity=validity,
        coefficients=defaults(function),
        scale="outer_diameter",
        load="torque",
    )
    for design, number, function, validity in [
        ("original", 3, original_stress, [_ORIGINAL_BORES, _USUAL_RADII]),
        ("new", 2, new_stress, [_NEW_BORES]),
    ]
}
