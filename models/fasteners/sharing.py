"""How a thread's load is shared among its teeth."""

import numpy as np
from numpy.typing import NDArray

from models.equation import Equation, Scalar
from models.fasteners.threads import Thread
from models.polynomial import polynomial, terms

# Yamamoto's axial deflections of a bolt's and a nut's tooth, in line load over modulus.
_BOLT_TOOTH, _NUT_TOOTH = 3.51, 4.96


def yamamoto_shares(
    thread: Thread, teeth: int, bolt_modulus: float, nut_stiffness: float, nut_tooth_modulus: float
) -> NDArray[np.float64]:
    """Each tooth's share, from the loaded face on, for a bolt in tension and a nut in compression.

    The force left at x from the free end is F sinh λx / sinh λL, with
    λ² = (1/(Ab Eb) + 1/(An En)) / ((kb/Eb + kn/En) tan β). `nut_stiffness` is An En [N].
    """
    stretch = 4 / (np.pi * thread.minor_diameter**2 * bolt_modulus) + 1 / nut_stiffness
    lead = thread.pitch / (np.pi * thread.pitch_diameter)
    give = (_BOLT_TOOTH / bolt_modulus + _NUT_TOOTH / nut_tooth_modulus) * lead
    left = np.sinh(np.sqrt(stretch / give) * thread.pitch * np.arange(teeth, -1, -1))
    return np.asarray(-np.diff(left) / left[0])


def fitted_share(
    teeth: Scalar,
    fineness: Scalar,
    stiffness_ratio: Scalar,
    hole_ratio: Scalar,
    **coefficients: float,
) -> Scalar:
    """ln s = Σ cijkl lnⁱ(n/7) lnʲ(d/P / 8) lnᵏ(Gb/G / 6) lnˡ((dh − d)/(2P) + 0.3).

    n is the number of teeth, and G the tapped part's shear modulus out of its plane. The last term
    is how many pitches the clamped part's hole leaves the first tooth unsupported.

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
