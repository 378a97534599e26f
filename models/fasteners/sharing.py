"""How a thread's load is shared among its teeth."""

import numpy as np
from numpy.typing import NDArray

from models.equation import Equation, Scalar
from models.fasteners.threads import Thread
from models.laminate import Constants
from models.materials import STEEL
from models.polynomial import polynomial, terms

# Yamamoto's kb and kn: a tooth's axial deflection is k times its line load over its modulus.
_BOLT_TOOTH = 3.51
_NUT_TOOTH = 4.96
_E_OVER_G = STEEL.modulus / STEEL.shear_modulus  # of the steel that those constants hold for


def yamamoto_shares(
    thread: Thread, teeth: int, bolt_modulus: float, nut_stiffness: float, nut_tooth_modulus: float
) -> NDArray[np.float64]:
    """Each tooth's share, from the loaded face on, for a bolt in tension and a nut in compression.

    The force left at x from the free end is F sinh λx / sinh λL, with
    λ² = (1/(Ab Eb) + 1/(An En)) / ((kb/Eb + kn/En) tan β).

    Args:
        thread: The thread.
        teeth: The number of whole teeth that are engaged.
        bolt_modulus: The bolt's Young's modulus, Eb [Pa].
        nut_stiffness: The nut's cross-section times its axial modulus, An En [N].
        nut_tooth_modulus: The Young's modulus with which the nut's teeth bend, En [Pa].
    """
    stretch = 4 / (np.pi * thread.minor_diameter**2 * bolt_modulus) + 1 / nut_stiffness
    tan_lead = thread.pitch / (np.pi * thread.pitch_diameter)
    bending = (_BOLT_TOOTH / bolt_modulus + _NUT_TOOTH / nut_tooth_modulus) * tan_lead
    force_left = np.sinh(np.sqrt(stretch / bending) * thread.pitch * np.arange(teeth, -1, -1))
    return np.asarray(-np.diff(force_left) / force_left[0])


def plate_shares(
    thread: Thread, teeth: int, bolt_modulus: float, plate: Constants, bearing_diameter: float
) -> NDArray[np.float64]:
    """Yamamoto's shares for a tapped plate, which is taken as a nut as wide as the bolt's head.

    The plate's teeth deflect as those of a metal with the same shear modulus would.

    Args:
        thread: The thread.
        teeth: The number of whole teeth that are engaged.
        bolt_modulus: The bolt's Young's modulus [Pa].
        plate: The tapped plate's elastic constants.
        bearing_diameter: Outer diameter of the ring under the head [m].
    """
    nut_stiffness = plate.e3 * np.pi / 4 * (bearing_diameter**2 - thread.diameter**2)
    return yamamoto_shares(thread, teeth, bolt_modulus, nut_stiffness, _E_OVER_G * plate.g13)


def shear_modulus_ratio(bolt_modulus: float, plate: Constants) -> float:
    """The shear modulus of a steel bolt over that of the tapped plate, out of its plane.

    Args:
        bolt_modulus: The bolt's Young's modulus [Pa].
        plate: The tapped plate's elastic constants.
    """
    return bolt_modulus / _E_OVER_G / plate.g13


def fitted_share(
    teeth: Scalar,
    fineness: Scalar,
    stiffness_ratio: Scalar,
    hole_ratio: Scalar,
    **coefficients: float,
) -> Scalar:
    """One tooth's share s of the load, as a polynomial in logarithms that is fitted to FEM.

    ln s = Σ cijkl lnⁱ(n/7) lnʲ(d/P / 8) lnᵏ(Gb/G / 6) lnˡ((dh − d)/(2P) + 0.3). The numbers centre
    the fit. (dh − d)/(2P) is the width, in pitches, over which the first tooth lies under the hole.

    Args:
        teeth: The number of whole teeth that are engaged, n.
        fineness: Major diameter over pitch, d/P.
        stiffness_ratio: The bolt's shear modulus over the tapped part's, Gb/G.
        hole_ratio: Diameter of the clamped part's hole over the thread's, dh/d.
        coefficients: The cijkl, by name.

    >>> float(fitted_share(7.0, 8.0, 6.0, 1.1, c0000=0.0, c1000=1.0))
    1.0
    """
    ratios = teeth / 7, fineness / 8, stiffness_ratio / 6, (hole_ratio - 1) * fineness / 2 + 0.3
    share: Scalar = np.exp(polynomial(coefficients, *map(np.log, ratios)))
    return share


# Under a wide hole the first tooth gives way, and the second carries most.
EQUATIONS = {
    (tooth, family): Equation(
        name=f"fitted-{tooth}-share-{family}",
        source=f"a fit for the {tooth} tooth's share in a {family}",
        formula=r"s = \exp\left(\sum c_{ijkl}\, \left(\ln{\frac{n}{7}}\right)^i "
        r"\left(\ln{\frac{f}{8}}\right)^j \left(\ln{\frac{g}{6}}\right)^k "
        r"\left(\ln\left(\frac{f\, (h - 1)}{2} + 0.3\right)\right)^l\right)",
        symbols={"n": "teeth", "f": "fineness", "g": "stiffness_ratio", "h": "hole_ratio"},
        function=fitted_share,
        inputs=dict.fromkeys(("teeth", "fineness", "stiffness_ratio", "hole_ratio"), ""),
        unit="",
        coefficients=terms(4, 2),
        published=False,
        conditions=("insert", "thread_friction"),
    )
    for tooth in ("first", "second")
    for family in ("laminate", "metal")
}
