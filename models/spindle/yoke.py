"""Stress in the yoke of a mill spindle."""

from models.equation import Equation, Scalar, defaults, ratio
from models.torsion import rectangle_stress, segment_area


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

    >>> round(new_stress(0.250, 0.110, 4 * 9806.65) / 9.80665e6, 2)  # kgf/mm²
    13.28
    """
    return original_stress(outer_diameter, bore_diameter, torque, factor=factor, exponent=exponent)


def nominal_stress(outer_diameter: Scalar, bore_diameter: Scalar, torque: Scalar) -> Scalar:
    """The shear stress [Pa] in one jaw without its groove, twisted by half the torque.

    The jaw's section through the bore's axis, a circular segment, is taken as the rectangle of the
    same thickness and area. The paper does not define its own nominal stress.

    >>> round(float(nominal_stress(0.250, 0.135, 4 * 9806.65)) / 1e6)
    154
    """
    thickness = (outer_diameter - bore_diameter) / 2
    width = segment_area(outer_diameter, bore_diameter / 2) / thickness
    return rectangle_stress(torque / 2, width, thickness)


INPUTS = {"outer_diameter": "m", "bore_diameter": "m", "torque": "N*m"}
SYMBOLS = {"D": "outer_diameter", "D_s": "bore_diameter", "T": "torque"}
_TESTED_BORES = ratio("bore_diameter", "outer_diameter", 0.44, 0.54)  # the paper's Table 1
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
        ("original", 3, original_stress, [_TESTED_BORES, _USUAL_RADII]),
        ("new", 2, new_stress, [_TESTED_BORES]),
    ]
}
