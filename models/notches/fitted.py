"""The form of the Kt equations that are calibrated to FEM."""

import numpy as np

from models.equation import Equation, Scalar
from models.notches import pilkey
from models.polynomial import polynomial, terms

_TYPICAL_RADIUS = 0.05  # r/d
_TYPICAL_STEP = 0.3  # D/d − 1


def kt(
    large_diameter: Scalar, small_diameter: Scalar, radius: Scalar, **coefficients: float
) -> Scalar:
    """Stress concentration factor of a notched round bar, in the form that is fitted to FEM.

    ln(Kt − 1) = Σ cij uⁱ vʲ, with u = ln(r/d / 0.05) and v = ln((D/d − 1) / 0.3).

    Kt − 1 is nearly a power of both ratios, so few terms suffice; 0.05 and 0.3 centre their range.

    Args:
        large_diameter: The bar's diameter beside the notch, D [m].
        small_diameter: The diameter at the root of the notch, d [m].
        radius: The radius of the notch, r [m].
        coefficients: Each cij, named as `models.polynomial.terms` names it.

    >>> float(kt(0.052, 0.040, 0.002, c00=0.0, c10=-0.5))
    2.0
    """
    u = np.log(radius / small_diameter / _TYPICAL_RADIUS)
    v = np.log((large_diameter / small_diameter - 1) / _TYPICAL_STEP)
    factor: Scalar = 1 + np.exp(polynomial(coefficients, u, v))
    return factor


EQUATIONS = {
    (notch, loading): Equation(
        name=f"fitted-{notch}-{loading}",
        source=f"a fit for a {notch} in {loading}",
        formula=r"K_t = 1 + \exp\left(\sum c_{ij}\, "
        r"\left(\ln{\frac{r/d}{0.05}}\right)^i \left(\ln{\frac{D/d - 1}{0.3}}\right)^j\right)",
        symbols=pilkey.SYMBOLS,
        function=kt,
        inputs=pilkey.INPUTS,
        unit="",
        coefficients=terms(2, 3),
        published=False,
        scale="small_diameter",
    )
    for notch, loading in pilkey.EQUATIONS
}
