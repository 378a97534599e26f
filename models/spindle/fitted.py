"""The forms of the spindle's equations that are calibrated to FEM, with the radii included."""

from dataclasses import replace

import numpy as np

from models.equation import Equation, Scalar, defaults
from models.polynomial import polynomial, terms
from models.spindle import coupling, yoke


def groove_stress(
    outer_diameter: Scalar,
    bore_diameter: Scalar,
    groove_radius: Scalar,
    torque: Scalar,
    **coefficients: float,
) -> Scalar:
    """ln(σ D³/T) = Σ cij uⁱ vʲ, with u = ln(r/D / 0.008) and v = ln(Ds/D / 0.5). σ is in Pa.

    Args:
        outer_diameter: Of the spindle, D [m].
        bore_diameter: Of the slippers' seat, Ds [m].
        groove_radius: In the corners of the groove, r [m].
        torque: T [N·m].
        coefficients: Each cij, by a name such as c10.

    >>> float(groove_stress(1.0, 0.5, 0.008, 3.0, c00=0.0, c10=-0.3))
    3.0
    """
    u = np.log(groove_radius / outer_diameter / 0.008)
    v = np.log(2 * bore_diameter / outer_diameter)
    stress: Scalar = np.exp(polynomial(coefficients, u, v)) * torque / outer_diameter**3
    return stress


def jaw_stress(
    outer_diameter: Scalar, bore_diameter: Scalar, torque: Scalar, **coefficients: float
) -> Scalar:
    """The stress [Pa] at a peak of the yoke that the groove's radius hardly moves.

    ln(σ D³/T) = Σ cj vʲ, with v = ln(Ds/D / 0.5).

    Args:
        outer_diameter: Of the spindle, D [m].
        bore_diameter: Of the slippers' seat, Ds [m].
        torque: T [N·m].
        coefficients: Each cj, by a name such as c1.

    >>> float(jaw_stress(1.0, 0.5, 3.0, c0=0.0, c1=2.0))
    3.0
    """
    v = np.log(2 * bore_diameter / outer_diameter)
    stress: Scalar = np.exp(polynomial(coefficients, v)) * torque / outer_diameter**3
    return stress


def root_stress(
    outer_diameter: Scalar,
    fork_thickness: Scalar,
    root_radius: Scalar,
    load_distance: Scalar,
    hole_distance: Scalar,
    torque: Scalar,
    *,
    factor: float = 1.0,
    thickness_exponent: float = 0.0,
    radius_exponent: float = 0.0,
    arm_exponent: float = 0.0,
    hole_exponent: float = 0.0,
) -> Scalar:
    """σ = K L'^a B'^b l'^c F'^d · T/D³ [Pa] at the coupling's root or hole; a prime divides by D.

    Args:
        outer_diameter: Of the spindle, D [m].
        fork_thickness: B [m].
        root_radius: Of the fillets at the fork's root, F [m].
        load_distance: From the root face to the slipper's centre line, L [m].
        hole_distance: From the root face to the near end of the pin's opening, l [m].
        torque: T [N·m].
        factor: K.
        thickness_exponent: b.
        radius_exponent: d.
        arm_exponent: a.
        hole_exponent: c.

    >>> root_stress(1.0, 0.25, 0.1, 0.4, 0.2, 3.0, thickness_exponent=-1.0)
    12.0
    """
    stress = factor * torque / outer_diameter**3
    for length, exponent in [
        (fork_thickness, thickness_exponent),
        (root_radius, radius_exponent),
        (load_distance, arm_exponent),
        (hole_distance, hole_exponent),
    ]:
        stress = stress * (length / outer_diameter) ** exponent
    return stress


EQUATIONS = {
    design: Equation(
        name=f"fitted-yoke-{design}",
        source=f"a fit for the {design} yoke with its groove radius",
        formula=r"\sigma = \frac{T}{D^3}\, \exp\left(\sum c_{ij}\, "
        r"\left(\ln{\frac{r/D}{0.008}}\right)^i \left(\ln{\frac{D_s/D}{0.5}}\right)^j\right)",
        symbols={**yoke.SYMBOLS, "r": "groove_radius"},
        function=groove_stress,
        inputs={**yoke.INPUTS, "groove_radius": "m"},
        unit="Pa",
        coefficients=terms(2, 2),
        published=False,
        scale="outer_diameter",
        load="torque",
    )
    for design in yoke.EQUATIONS
}
EQUATIONS["coupling"] = Equation(
    name="fitted-coupling",
    source="a power law for the coupling's root",
    formula=r"\sigma = K\, (L/D)^a\, (B/D)^b\, (l/D)^c\, (F/D)^d\, T/D^3",
    symbols={**coupling.SYMBOLS, "d": "radius_exponent"},
    function=root_stress,
    inputs=coupling.EQUATIONS["original"].inputs,
    unit="Pa",
    coefficients=defaults(root_stress),
    published=False,
    scale="outer_diameter",
    load="torque",
)
EQUATIONS["coupling-hole"] = replace(
    EQUATIONS["coupling"], name="fitted-coupling-hole", source="a power law for the pin's opening"
)
EQUATIONS |= {
    f"{design}-{place}": Equation(
        name=f"fitted-yoke-{design}-{place}",
        source=f"a fit for the {place} of the {design} yoke",
        formula=r"\sigma = \frac{T}{D^3}\, \exp\left(\sum c_{j}\, "
        r"\left(\ln{\frac{D_s/D}{0.5}}\right)^j\right)",
        symbols=yoke.SYMBOLS,
        function=jaw_stress,
        inputs=yoke.INPUTS,
        unit="Pa",
        coefficients=terms(1, 2),
        published=False,
        scale="outer_diameter",
        load="torque",
    )
    for design, place in [("original", "bore"), ("new", "lip")]
}
