"""Checks on dimensions, whose messages name the dimension, its value and the remedy."""

import math
import re
from collections.abc import Iterable

from geometry.errors import DimensionError

_ROUND_OFF = 1e-9  # relative; a dimension that equals its limit passes


def mm(length: float) -> str:
    """A `length` [m] as text for a message.

    >>> mm(0.0125)
    '12.5 mm'
    """
    return f"{1e3 * length:.6g} mm"


def require_positive(**lengths: float) -> None:
    """Refuse any of the named `lengths` [m] that is zero, negative or not finite."""
    for name, length in lengths.items():
        if not 0 < length < math.inf:
            raise DimensionError(
                f"{name} is {mm(length)}; give a positive length", dimensions=[name]
            )


def require_at_most(
    name: str,
    length: float,
    limit_name: str,
    limit: float,
    depends_on: Iterable[str] | None = None,
) -> None:
    """Refuse a length above its limit.

    Args:
        name: The dimension's name.
        length: Its value [m].
        limit_name: The limit as a formula of dimensions, such as "0.1 × outer_diameter", or in
            words.
        limit: The limit's value [m].
        depends_on: The dimensions that set a limit which is given in words.

    Raises:
        DimensionError: With `name` and the dimensions that set the limit.
    """
    if length > limit * (1 + _ROUND_OFF):
        raise DimensionError(
            f"{name} {mm(length)} exceeds {limit_name} {mm(limit)}; make it {mm(limit)} or less",
            dimensions=_in_conflict(name, limit_name, depends_on),
        )


def require_at_least(
    name: str,
    length: float,
    limit_name: str,
    limit: float,
    depends_on: Iterable[str] | None = None,
) -> None:
    """Refuse a length below its limit. The arguments are those of `require_at_most`."""
    if length < limit * (1 - _ROUND_OFF):
        raise DimensionError(
            f"{name} {mm(length)} is below {limit_name} {mm(limit)}; make it {mm(limit)} or more",
            dimensions=_in_conflict(name, limit_name, depends_on),
        )


def _in_conflict(name: str, formula: str, depends_on: Iterable[str] | None) -> list[str]:
    return [name, *(re.findall(r"[a-z_]+", formula) if depends_on is None else depends_on)]
