"""The forms of the Kt equations of `notched-shaft`, which are calibrated to FEM.

Each is a polynomial for ln(Kt − 1) in a few functions of the ratios that `Shape.ratios` gives.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from models.equation import Equation, Range, Scalar, Values
from models.notches.nominal import load_at
from models.notches.pilkey import Loading
from models.notches.proportions import LOADINGS, Notch


class Variable(NamedTuple):
    """A function of a ratio that is near zero in the middle of the ratio's range.

    Attributes:
        ratio: The ratio's name.
        function: Gives the variable.
        tex: The same in TeX, with x for the ratio.
        degree: Its highest power in the polynomial.
        weight: How much each of its powers counts towards the degree of a term.
    """

    ratio: str
    function: Callable[[Scalar], Scalar]
    tex: str
    degree: int
    weight: float = 1.0


def _logarithm(ratio: str, typical: float, degree: int, weight: float = 1.0) -> Variable:
    return Variable(
        ratio, lambda x: np.log(x / typical) / 2, rf"\ln(x/{typical:g})/2", degree, weight
    )


def _bore(degree: int) -> Variable:
    return Variable("bore_over_diameter", lambda x: x**2 - 0.25, "x^2 - 0.25", degree)


_STEP = (
    _logarithm("radius_over_diameter", 0.035, 4),
    _logarithm("step_over_diameter", 0.25, 4),
    _bore(2),
)
# The variables of each notch, and the highest degree of a term.
FORMS: dict[Notch, tuple[Sequence[Variable], int]] = {
    "shoulder": (_STEP, 4),
    "groove": (_STEP, 4),
    "ring-groove": (
        (
            _logarithm("step_over_diameter", 0.04, 3),
            _logarithm("radius_over_depth", 0.16, 3),
            _logarithm("width_over_depth", 2.6, 3),
            _bore(3),
        ),
        3,
    ),
    "relief-groove": (
        (
            _logarithm("radius_over_diameter", 0.017, 3),
            _logarithm("step_over_diameter", 0.22, 3),
            _logarithm("radius_over_depth", 4, 2),
            _logarithm("floor_over_radius", 2, 1),
            _bore(2),
        ),
        3,
    ),
    "keyway": (
        (
            _logarithm("radius_over_diameter", 0.008, 2),
            _logarithm("width_over_diameter", 0.32, 2, 1.5),
            _logarithm("depth_over_width", 0.45, 2),
            _logarithm("length_over_diameter", 1.4, 2, 1.5),
            Variable("wall_over_solid", lambda x: np.log(x * (2 - x)), r"\ln(x (2 - x))", 3),
        ),
        3,
    ),
    "cross-hole": (
        (Variable("hole_over_diameter", lambda x: 6 * x - 1, "6 x - 1", 3), _bore(3)),
        3,
    ),
}


def _floor_slenderness(keys: Values) -> float:
    thickness = (keys["diameter"] - keys["bore_diameter"]) / 2 - keys["depth"]
    return float(keys["width"] / thickness)


KEYWAY_FLOOR = Range("the keyway's width over the wall beneath it", _floor_slenderness, 0, 7.5)
"""In a thinner floor the peaks move off the fillet, where the fits cannot follow them."""

KEYWAY_TORSION = "torsion_run", "torsion_end", "torsion_wall", "torsion_end_shear"
"""A keyway has a fit for each of its peaks in torsion, since they take turns to be the highest."""


@lru_cache(maxsize=4)  # a calibration asks for the same terms thousands of times
def _terms(notch: Notch, names: tuple[str, ...], ratios: bytes) -> NDArray[np.float64]:
    """The polynomial's terms without their coefficients, with a row for each shape.

    Args:
        notch: The sort of notch.
        names: Those of the coefficients, whose digits are the powers of the variables.
        ratios: The content of an array with a row for each variable and a column for each shape.
    """
    variables = FORMS[notch][0]
    rows = np.frombuffer(ratios).reshape(len(variables), -1)
    values = np.array(
        [variable.function(row) for variable, row in zip(variables, rows, strict=True)]
    )
    powers = np.array([[int(digit) for digit in name[1:]] for name in names])
    return np.asarray(np.prod(values.T[:, None] ** powers, axis=-1))


def kt(notch: Notch, /, **given: Any) -> Scalar:
    """Kt of a notched shaft in the form that is fitted to FEM: ln(Kt − 1) = Σ cij… u1ⁱ u2ʲ ….

    Args:
        notch: The sort of notch, whose variables u1, u2, … are in `FORMS`.
        given: Each variable's ratio by its name, and each coefficient by a name such as c102.
            The ratios are numbers, or arrays of one shape.

    >>> float(kt("cross-hole", hole_over_diameter=0.1, bore_over_diameter=0.5, c00=0.0, c01=3.0))
    2.0
    """
    ratios = np.array([given.pop(variable.ratio) for variable in FORMS[notch][0]], dtype=float)
    logarithms = _terms(notch, tuple(given), ratios.tobytes()) @ np.fromiter(given.values(), float)
    factor: Scalar = 1 + np.exp(logarithms).reshape(ratios.shape[1:])
    return factor


def relief_kt(loading: Loading, /, **given: Any) -> Scalar:
    """Kt of a relief groove under a `loading`, from the same ratios and coefficients `given`.

    The polynomial gives Kt on the groove's floor, which is then carried over to the seat.
    """
    floor = 1 - 2 * given["radius_over_diameter"] / given["radius_over_depth"]
    bore = given["bore_over_diameter"]
    to_seat = load_at(loading, 1.0, 1.0, bore) / load_at(loading, floor, 1.0, bore)
    return to_seat * kt("relief-groove", **given)


def _relief_tex(on_floor: str, loading: str) -> list[str]:
    ring = r"\frac{1 - x_5^2}{f^2 - x_5^2}"
    if loading != "tension":
        ring = r"\frac{f\, (1 - x_5^4)}{f^4 - x_5^4}"
    return [rf"K_t = {ring} \left({on_floor}\right)", "f = 1 - 2 x_1/x_3"]


def _equation(notch: Notch, peak: str) -> Equation:
    variables, degree = FORMS[notch]
    every = product(*(range(variable.degree + 1) for variable in variables))
    weights = [variable.weight for variable in variables]
    kept = (powers for powers in every if np.dot(powers, weights) <= degree)
    exponents = "ijklm"[: len(variables)]
    term = r"\, ".join(f"u_{n}^{exponent}" for n, exponent in enumerate(exponents, 1))
    form = rf"1 + \exp\left(\sum c_{{{exponents}}}\, {term}\right)"
    lines = [f"K_t = {form}"]
    function = partial(kt, notch)
    if notch == "relief-groove":
        lines = _relief_tex(form, peak)
        function = partial(relief_kt, cast(Loading, peak))
    lines += [f"u_{n} = {v.tex.replace('x', f'x_{n}')}" for n, v in enumerate(variables, 1)]
    return Equation(
        name=f"fitted-shaft-{notch}-{peak.replace('_', '-')}",
        source=f"a fit for a {notch.replace('-', ' ')} in a solid or hollow shaft",
        formula=r",\quad ".join(lines),
        symbols={f"x_{n}": variable.ratio for n, variable in enumerate(variables, 1)},
        function=function,
        inputs=dict.fromkeys((variable.ratio for variable in variables), ""),
        unit="",
        coefficients={f"c{''.join(map(str, powers))}": 0.0 for powers in kept},
        validity=[KEYWAY_FLOOR] if notch == "keyway" else [],
        published=False,
        conditions=["poissons_ratio"],
    )


def peaks_of(notch: Notch) -> tuple[str, ...]:
    """The peaks of a `notch` that have a fit, as the names of their results end."""
    return ("tension", "bending", *KEYWAY_TORSION) if notch == "keyway" else LOADINGS


EQUATIONS = {(notch, peak): _equation(notch, peak) for notch in FORMS for peak in peaks_of(notch)}
