"""Published fits for the Kt of notched shafts, other than Pilkey's for shoulders and U-grooves.

Each is taken from public copies of its source, and gives Kt as `notched-shaft` defines it: the
largest principal stress over the nominal stress on the small diameter, or on the whole section.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from models.equation import Equation, Range, Scalar, ratio
from models.notches import pilkey
from models.notches.pilkey import Loading

# Kt = a + b q^c + x^d √((n0 + n2 q² + n4 q⁴)/(1 + m2 q² + m4 q⁴)), as a, b, c, d, n0 … m4.
_TIPTON: dict[Loading, tuple[float, ...]] = {
    "tension": (0.493, 0.48, -2.43, -0.48, 3.43, -3.41, -0.0232, -8.85, -0.078),
    "bending": (0.632, 0.377, -4.4, -0.5, -0.14, -0.363, 0.503, -2.39, 3.368),
    "torsion": (0.78, 0.2, -10, -0.46, 0.002, -0.125, 0.123, -2.75, 2.55),
}
# Kt = c0 + c1 u + c2 u², and the largest r/d.
_KEYWAY: dict[Loading, tuple[tuple[float, float, float], float]] = {
    "bending": ((1.426, 0.1643, -0.0019), 0.04),
    "torsion": ((1.953, 0.1434, -0.0021), 0.07),
}


def tipton(
    loading: Loading,
    large_diameter: Scalar,
    small_diameter: Scalar,
    radius: Scalar,
    *,
    factor: float = 1.0,
) -> Scalar:
    """Kt of a shoulder on a solid shaft, by the fits to FEM of Tipton, Sorem and Rolovic (1996).

    The fit for torsion is published in the same form, without an author's name.

    Args:
        loading: "tension", "bending" or "torsion".
        large_diameter: D [m].
        small_diameter: d [m].
        radius: Of the fillet [m].
        factor: Multiplies the result; a calibration fits it.

    >>> round(float(tipton("bending", 0.060, 0.040, 0.004)), 3)
    1.815
    """
    a, b, c, d, n0, n2, n4, m2, m4 = _TIPTON[loading]
    q = large_diameter / small_diameter
    root = np.sqrt((n0 + n2 * q**2 + n4 * q**4) / (1 + m2 * q**2 + m4 * q**4))
    kt: Scalar = factor * (a + b * q**c + (radius / small_diameter) ** d * root)
    return kt


def keyway(loading: Loading, diameter: Scalar, radius: Scalar, *, factor: float = 1.0) -> Scalar:
    """Kt in the fillet of a keyway d/4 wide and d/8 deep, by Pilkey's fit to Peterson's charts.

    Args:
        loading: "bending" or "torsion".
        diameter: Of the shaft, d [m].
        radius: Of the fillet [m].
        factor: Multiplies the result; a calibration fits it.

    >>> round(keyway("torsion", 0.100, 0.002), 3)
    2.617
    """
    c0, c1, c2 = _KEYWAY[loading][0]
    u = 0.1 * diameter / radius
    return factor * (c0 + c1 * u + c2 * u**2)


def cross_hole(
    loading: Loading,
    diameter: Scalar,
    hole_diameter: Scalar,
    bore_diameter: Scalar,
    *,
    factor: float = 1.0,
) -> Scalar:
    """Kt of a cross hole in a bar or a tube, by Pilkey's fits to Peterson's charts.

    Args:
        loading: "tension", "bending" or "torsion".
        diameter: Of the shaft [m].
        hole_diameter: Of the cross hole [m].
        bore_diameter: Of the tube [m], or zero.
        factor: Multiplies the result; a calibration fits it.

    >>> round(cross_hole("tension", 0.050, 0.010, 0.0), 2)
    3.54
    """
    x = hole_diameter / diameter
    y = bore_diameter / diameter
    if loading == "tension":
        first = 0.427 - 6.770 * y + 22.698 * y**2 - 16.670 * y**3
        second = 11.357 + 15.665 * y - 60.929 * y**2 + 41.501 * y**3
        return factor * (3 + first * x + second * x**2)
    if loading == "bending":
        first = -6.25 - 0.585 * y + 3.115 * y**2
        second = 41 - 1.071 * y - 6.746 * y**2
        third = -45 + 1.389 * y + 13.889 * y**2
        return factor * (3 + first * x + second * x**2 + third * x**3)
    first = -6.055 + 3.184 * y - 3.461 * y**2
    second = 32.764 - 30.121 * y + 39.887 * y**2
    third = -38.33 + 51.542 * y**0.5 - 27.483 * y
    return factor * (4 + first * x + second * x**2 + third * x**3)


_CROSS_HOLE_TEX: dict[Loading, str] = {
    "tension": "3 + (0.427 - 6.770 y + 22.698 y^2 - 16.670 y^3) x"
    " + (11.357 + 15.665 y - 60.929 y^2 + 41.501 y^3) x^2",
    "bending": "3 + (-6.25 - 0.585 y + 3.115 y^2) x + (41 - 1.071 y - 6.746 y^2) x^2"
    " + (-45 + 1.389 y + 13.889 y^2) x^3",
    "torsion": "4 + (-6.055 + 3.184 y - 3.461 y^2) x + (32.764 - 30.121 y + 39.887 y^2) x^2"
    r" + (-38.33 + 51.542 \sqrt{y} - 27.483 y) x^3",
}


def published_fit(
    name: str,
    source: str,
    formula: str,
    function: Callable[..., Scalar],
    symbols: dict[str, str],
    validity: list[Range],
) -> Equation:
    """A published Kt whose inputs are lengths, and which a calibration may only scale by f.

    Args:
        name: As `notchwork equations` lists it.
        source: Who published it.
        formula: In TeX.
        function: Takes the lengths and the `factor` by name.
        symbols: The length that each letter stands for. That of "d" is the scale.
        validity: The ranges in which it holds.
    """
    return Equation(
        name=name,
        source=source,
        formula=formula,
        function=function,
        inputs=dict.fromkeys(symbols.values(), "m"),
        unit="",
        validity=validity,
        coefficients={"factor": 1.0},
        scale=symbols["d"],
        symbols=symbols | {"f": "factor"},
    )


def for_solid_shafts(equation: Equation) -> Equation:
    """The same `equation`, which counts as extrapolated on a shaft with a `bore_diameter`."""
    assert equation.scale
    solid = ratio("bore_diameter", equation.scale, 0, 0)
    return replace(equation, validity=[*equation.validity, solid])


def _tipton_tex(loading: Loading) -> str:
    a, b, c, d, n0, n2, n4, m2, m4 = _TIPTON[loading]
    root = rf"\frac{{{n0:g} {n2:+g} q^2 {n4:+g} q^4}}{{1 {m2:+g} q^2 {m4:+g} q^4}}"
    kt = rf"{a:g} + {b:g} q^{{{c:g}}} + (r/d)^{{{d:g}}} \sqrt{{{root}}}"
    return rf"K_t = f \left({kt}\right),\quad q = D/d"


EQUATIONS = {
    ("shoulder", loading): published_fit(
        f"tipton-shoulder-{loading}",
        f"Tipton's fit for a shoulder in {loading}",
        _tipton_tex(loading),
        partial(tipton, loading),
        pilkey.SYMBOLS,
        [
            ratio("radius", "small_diameter", 0.002, 0.3),
            ratio("large_diameter", "small_diameter", 1.01, 6),
        ],
    )
    for loading in _TIPTON
}
EQUATIONS |= {
    ("keyway", loading): published_fit(
        f"pilkey-keyway-{loading}",
        f"Pilkey's fit for a keyway in {loading}",
        rf"K_t = f ({c0:g} {c1:+g} u {c2:+g} u^2),\quad u = 0.1\, d/r",
        partial(keyway, loading),
        {"d": "diameter", "r": "radius"},
        [ratio("radius", "diameter", 0.005, bluntest)],
    )
    for loading, ((c0, c1, c2), bluntest) in _KEYWAY.items()
}
EQUATIONS |= {
    ("cross-hole", loading): published_fit(
        f"pilkey-cross-hole-{loading}",
        f"Pilkey's fit for a cross hole in {loading}",
        rf"K_t = f \left({tex}\right),\quad x = h/d,\quad y = b/d",
        partial(cross_hole, loading),
        {"d": "diameter", "h": "hole_diameter", "b": "bore_diameter"},
        # Our copy states no range; this is the one in which we set it beside FEM.
        [ratio("hole_diameter", "diameter", 0, 0.3), ratio("bore_diameter", "diameter", 0, 0.7)],
    )
    for loading, tex in _CROSS_HOLE_TEX.items()
}
