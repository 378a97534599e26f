"""DIN 743's form factors and stress gradients, for solid shafts.

They are those of public implementations; the standard itself was not read.
"""

import math
from functools import partial

import numpy as np

from models.equation import Range, Scalar, ratio
from models.notches import pilkey
from models.notches.handbook import published_fit
from models.notches.pilkey import Loading
from models.notches.proportions import Shape

# A, B, C and z.
_ROUND: dict[tuple[pilkey.Notch, Loading], tuple[float, float, float, float]] = {
    ("shoulder", "tension"): (0.62, 3.5, 0, 0),
    ("shoulder", "bending"): (0.62, 5.8, 0.2, 3),
    ("shoulder", "torsion"): (3.4, 19, 1, 2),
    ("groove", "tension"): (0.22, 1.37, 0, 0),
    ("groove", "bending"): (0.2, 2.75, 0, 0),
    ("groove", "torsion"): (0.7, 10.3, 0, 0),
}
# α = a + b x + c √x on a section that has lost the share s x; then what turns α into our Kt.
_CROSS_HOLE: dict[Loading, tuple[float, float, float, float, int]] = {
    "tension": (3, -1, 0, 4 / math.pi, 1),
    "bending": (3, 1.4, -2.8, 16 / (3 * math.pi), 1),
    "torsion": (2.023, 0, -1.125, 8 / (3 * math.pi), 2),
}
_LOST_SHARE_TEX = {"tension": "4 x/π", "bending": "16 x/(3 π)", "torsion": "8 x/(3 π)"}

HOLE_SHEAR_SHARE = 0.5
"""The standard's peak in a twisted cross hole, a shear stress, over the principal stress."""


def round_notch(
    notch: pilkey.Notch,
    loading: Loading,
    large_diameter: Scalar,
    small_diameter: Scalar,
    radius: Scalar,
    *,
    factor: float = 1.0,
) -> Scalar:
    """The form factor of a shoulder or a round-bottomed groove.

    α = 1 + [A r/t + 2B (r/d)(1 + 2r/d)² + C (r/t)^z d/D]^(−1/2), with t = (D − d)/2.

    Args:
        notch: "shoulder" or "groove".
        loading: "tension", "bending" or "torsion".
        large_diameter: D [m].
        small_diameter: d [m].
        radius: r [m].
        factor: Multiplies the result; a calibration fits it.

    >>> round(float(round_notch("shoulder", "bending", 0.050, 0.042, 0.005)), 3)
    1.557
    """
    a, b, c, z = _ROUND[notch, loading]
    by_step = 2 * radius / (large_diameter - small_diameter)
    by_diameter = radius / small_diameter
    total = a * by_step + 2 * b * by_diameter * (1 + 2 * by_diameter) ** 2
    total = total + c * by_step**z * small_diameter / large_diameter
    kt: Scalar = factor * (1 + 1 / np.sqrt(total))
    return kt


def cross_hole(
    loading: Loading, diameter: Scalar, hole_diameter: Scalar, *, factor: float = 1.0
) -> Scalar:
    """The form factor of a cross hole, as the largest principal stress over the gross nominal one.

    The standard refers it to the net section, and in torsion takes the shear stress.

    Args:
        loading: "tension", "bending" or "torsion".
        diameter: Of the shaft [m].
        hole_diameter: Of the cross hole [m].
        factor: Multiplies the result; a calibration fits it.

    >>> round(float(cross_hole("tension", 0.050, 0.010)), 2)
    3.76
    """
    a, b, c, lost, to_principal = _CROSS_HOLE[loading]
    x = hole_diameter / diameter
    kt: Scalar = factor * to_principal * (a + b * x + c * np.sqrt(x)) / (1 - lost * x)
    return kt


def gradient(loading: Loading, shape: Shape) -> float | None:
    """The standard's relative stress gradient [1/m] in a `shape` under a `loading`, if it has one.

    >>> round(gradient("bending", Shape("shoulder", 0.042, 0.050, 0.005)))
    542
    """
    if shape.notch in ("keyway", "ring-groove"):
        return None
    steepness = (2.0 if shape.notch == "groove" else 2.3) / shape.radius
    if loading == "torsion":
        steepness /= 2
    if shape.notch == "cross-hole":
        return steepness + (0 if loading == "tension" else 2 / shape.diameter)
    if loading != "torsion" and shape.root_diameter > 0.67 * shape.large_diameter:
        return steepness * (1 + 1 / (4 * math.sqrt(shape.step / shape.radius) + 2))
    return steepness


def _round_tex(a: float, b: float, c: float, z: float) -> str:
    total = rf"{a:g}\, r/t + {2 * b:g}\, (r/d) (1 + 2 r/d)^2"
    if c:
        total += rf" + {c:g}\, (r/t)^{z:g}\, d/D"
    return rf"K_t = f \left(1 + \frac{{1}}{{\sqrt{{{total}}}}}\right),\quad t = (D - d)/2"


def _cross_hole_tex(loading: Loading) -> str:
    a, b, c, _, to_principal = _CROSS_HOLE[loading]
    terms = [f"{a:g}", f"{b:+g} x" if b else "", rf"{c:+g} \sqrt{{x}}" if c else ""]
    doubled = "2 " if to_principal == 2 else ""
    fraction = rf"\frac{{{' '.join(terms)}}}{{1 - {_LOST_SHARE_TEX[loading]}}}"
    return rf"K_t = {doubled}f\, {fraction},\quad x = h/d"


def _round_ranges(notch: pilkey.Notch, loading: Loading) -> list[Range]:
    return [
        Range(
            "2 radius/(large_diameter − small_diameter)",
            lambda v: 2 * v["radius"] / (v["large_diameter"] - v["small_diameter"]),
            0.03,
            math.inf,
        ),
        ratio("small_diameter", "large_diameter", 0, 0.98),
        Range(
            "the form factor",
            lambda v: float(round_notch(notch, loading, *(v[name] for name in pilkey.INPUTS))),
            1,
            6,
        ),
    ]


EQUATIONS = {
    (str(notch), loading): published_fit(
        f"din743-{notch}-{loading}",
        f"DIN 743's form factor for a {notch} in {loading}",
        _round_tex(*constants),
        partial(round_notch, notch, loading),
        pilkey.SYMBOLS,
        _round_ranges(notch, loading),
    )
    for (notch, loading), constants in _ROUND.items()
}
EQUATIONS |= {
    ("cross-hole", loading): published_fit(
        f"din743-cross-hole-{loading}",
        f"DIN 743's form factor for a cross hole in {loading}",
        _cross_hole_tex(loading),
        partial(cross_hole, loading),
        {"d": "diameter", "h": "hole_diameter"},
        [ratio("hole_diameter", "diameter", 0, 0.3)],
    )
    for loading in _CROSS_HOLE
}
