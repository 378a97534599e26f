"""Polynomials with named coefficients, for equations that are fitted to FEM."""

from collections.abc import Mapping
from itertools import product

from models.equation import Scalar


def terms(variables: int, degree: int) -> dict[str, float]:
    """Name the coefficients of a complete polynomial.

    Args:
        variables: The number of variables.
        degree: The highest sum of powers in a term, at most 9.

    Returns:
        Zero for each coefficient. Its name is "c" and the power of each variable in its term.

    >>> terms(2, 1)
    {'c00': 0.0, 'c01': 0.0, 'c10': 0.0}
    """
    powers = product(range(degree + 1), repeat=variables)
    return {f"c{''.join(map(str, term))}": 0.0 for term in powers if sum(term) <= degree}


def polynomial(coefficients: Mapping[str, float], *variables: Scalar) -> Scalar:
    """Evaluate a polynomial.

    Args:
        coefficients: Each term's coefficient, named as by `terms`: c21 multiplies x²y.
        variables: The value of each variable, as a number or an array.

    >>> polynomial({"c00": 1.0, "c21": 0.5}, 2.0, 3.0)
    7.0
    """
    total: Scalar = 0.0
    for name, coefficient in coefficients.items():
        term: Scalar = coefficient
        for power, variable in zip(name[1:], variables, strict=True):
            term = term * variable ** int(power)
        total = total + term
    return total
