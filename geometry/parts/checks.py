"""Checks on dimensions, whose messages name the dimension, its value and the remedy."""

import math
import re

from geometry.errors import DimensionError


def mm(length: float) -> str:
    """A length [m] for a message.

    >>> mm(0.0125)
    '12.5 mm'
    """
    return f"{1e3 * length:.6g} mm"


def _dimensions_in(formula: str) -> list[str]:
    """The names in a limit's formula, such as "fork_length − 0.04 D"."""
    return re.findall(r"[a-z_]+", formula)


def require_positive(**lengths: float) -> None:
    """Refuse a length that is zero, negative or not finite."""
    for name, length in lengths.items():
        if not 0 < length < math.inf:
            raise DimensionError(
                f"{name} is {mm(length)}; give a positive length", dimensions=[name]
            )


def require_at_most(name: str, length: float, limit_name: str, limit: float) -> None:
    """Refuse a length above its limit."""
    if length > limit * (1 + 1e-9):
        raise DimensionError(
            f"{name} {mm(length)} exceeds {limit_name} {mm(limit)}; make it {mm(limit)} or less",
            dimensions=[name, *_dimensions_in(limit_name)],
        )


def require_at_least(name: str, length: float, limit_name: str, limit: float) -> None:
    """Refuse a length below its limit."""
    if length < limit * (1 - 1e-9):
        raise DimensionError(
            f"{name} {mm(length)} is below {limit_name} {mm(limit)}; make it {mm(limit)} or more",
            dimensions=[name, *_dimensions_in(limit_name)],
        )
