"""Pilkey's fits to Peterson's charts, for a round bar with a shoulder fillet or a U-groove.

Kt is the largest principal stress over the nominal stress on the small diameter. The coefficients
are those of public copies of Pilkey, "Formulas for Stress, Strain, and Structural Matrices".
Several copies have wrong signs; the groove in tension has those that join its two branches.
"""

from functools import partial
from typing import Literal

import numpy as np

from models.equation import Equation, Range, Scalar

Notch = Literal["shoulder", "groove"]
Loading = Literal["tension", "bending", "torsion"]

# The range of x = h/r, then a, b, c of C1 to C4: one row for x up to 2, and one for x above it.
# fmt: off
_FITS: dict[tuple[Notch, Loading], tuple[float, float, list[list[float]]]] = {
    ("shoulder", "tension"): (0.1, 20, [
        [0.926, 1.157, -0.099, 0.012, -3.036, 0.961, -0.302, 3.977, -1.744, 0.365, -2.098, 0.878],
        [1.200, 0.860, -0.022, -1.805, -0.346, -0.038, 2.198, -0.486, 0.165, -0.593, -0.028, -.106],
    ]),
    ("shoulder", "bending"): (0.1, 20, [
        [0.947, 1.206, -0.131, 0.022, -3.405, 0.915, 0.869, 1.777, -0.555, -0.810, 0.422, -0.260],
        [1.232, 0.832, -0.008, -3.813, 0.968, -0.260, 7.423, -4.868, 0.869, -3.839, 3.070, -0.600],
    ]),
    ("shoulder", "torsion"): (0.25, 4, [
        [0.905, 0.783, -0.075, -0.437, -1.969, 0.553, 1.557, 1.073, -0.578, -1.061, 0.171, 0.086],
    ]),
    ("groove", "tension"): (0.1, 50, [
        [0.890, 2.208, -0.094, -0.923, -6.678, 1.638, 2.893, 6.448, -2.516, -1.912, -1.944, 0.963],
        [1.037, 1.967, 0.002, -2.679, -2.980, -0.053, 3.090, 2.124, 0.165, -0.424, -1.153, -0.106],
    ]),
    ("groove", "bending"): (0.25, 50, [
        [0.594, 2.958, -0.520, 0.422, -10.545, 2.692, 0.501, 14.375, -4.486, -0.613, -6.573, 2.177],
        [0.965, 1.926, 0.0, -2.773, -4.414, -0.017, 4.785, 4.681, 0.096, -1.995, -2.241, -0.074],
    ]),
    ("groove", "torsion"): (0.25, 50, [
        [0.966, 1.056, -0.022, -0.192, -4.037, 0.674, 0.808, 5.321, -1.231, -0.567, -2.364, 0.566],
        [1.089, 0.924, 0.018, -1.504, -2.141, -0.047, 2.486, 2.289, 0.091, -1.056, -1.104, -0.059],
    ]),
}
# fmt: on

INPUTS = {"large_diameter": "m", "small_diameter": "m", "radius": "m"}
SYMBOLS = {"D": "large_diameter", "d": "small_diameter", "r": "radius"}


def kt(
    notch: Notch,
    loading: Loading,
    large_diameter: Scalar,
    small_diameter: Scalar,
    radius: Scalar,
    *,
    factor: float = 1.0,
) -> Scalar:
    """Stress concentration factor of a notched round bar, by Pilkey's fit.

    Kt = C1 + C2 y + C3 y² + C4 y³, with Ci = a + b √x + c x, x = h/r and y = 2h/D.

    h = (D − d)/2 is the notch's depth. The range of x is in `EQUATIONS`; it is not checked here.

    Args:
        notch: "shoulder" or "groove".
        loading: "tension", "bending" or "torsion".
        large_diameter: The bar's diameter beside the notch, D [m].
        small_diameter: The diameter at the root of the notch, d [m].
        radius: The radius of the notch, r [m].
        factor: Multiplies the result; a calibration fits it.

    >>> round(float(kt("shoulder", "tension", 0.060, 0.040, 0.004)), 3)
    1.86
    """
    depth = (large_diameter - small_diameter) / 2
    x, y = depth / radius, 2 * depth / large_diameter
    branches = [
        sum(
            (a + b * np.sqrt(x) + c * x) * y**i
            for i, (a, b, c) in enumerate(np.reshape(row, (4, 3)))
        )
        for row in _FITS[notch, loading][2]
    ]
    return factor * np.where(x <= 2, branches[0], branches[-1])


def _constants(rows: list[list[float]]) -> dict[str, str]:
    """The coefficients a, b and c in the `rows` of a fit, as text for the formula's legend."""
    texts = {}
    for first, letter in enumerate("abc"):
        up_to, *above = (", ".join(f"{number:g}" for number in row[first::3]) for row in rows)
        beyond = f", or {above[0]} where D − d > 4r" if above else ""
        texts[f"{letter}_i"] = f"from i = 0 on: {up_to}{beyond}"
    return texts


EQUATIONS = {
    (notch, loading): Equation(
        name=f"pilkey-{notch}-{loading}",
        source=f"Pilkey's fit for a {notch} in {loading}",
        formula=r"K_t = f \sum \left(a_i + b_i \sqrt{\frac{D - d}{2 r}} + c_i\, \frac{D - d}{2 r}"
        r"\right) \left(1 - \frac{d}{D}\right)^i",
        symbols={**SYMBOLS, "f": "factor", **_constants(rows)},
        function=partial(kt, notch, loading),
        inputs=INPUTS,
        unit="",
        validity=[
            Range(
                "(large_diameter − small_diameter)/(2 radius)",
                lambda v: (v["large_diameter"] - v["small_diameter"]) / (2 * v["radius"]),
                low,
                high,
            )
        ],
        coefficients={"factor": 1.0},
        scale="small_diameter",
    )
    for (notch, loading), (low, high, rows) in _FITS.items()
}
