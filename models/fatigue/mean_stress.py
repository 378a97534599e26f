"""The classic limits on a stress amplitude that is accompanied by a tensile mean stress."""

from typing import Literal

from models.equation import Scalar

Criterion = Literal["goodman", "gerber", "asme-elliptic", "soderberg"]

ENDS_AT_YIELD: tuple[Criterion, ...] = "asme-elliptic", "soderberg"
"""The criteria whose mean stress counts against the yield strength, and not the tensile one."""


def share_of_strength(criterion: Criterion, amplitude: Scalar, mean: Scalar) -> Scalar:
    """The inverse 1/n of the safety factor, if amplitude and mean stress rise together.

    Goodman, Soderberg: n a + n m = 1. Gerber: n a + (n m)² = 1. ASME: (n a)² + (n m)² = 1.

    Args:
        criterion: The shape of the limit.
        amplitude: The stress amplitude over the endurance limit, a.
        mean: The mean stress over the tensile strength, m; see `ENDS_AT_YIELD` for the exceptions.

    >>> share_of_strength("goodman", 0.3, 0.4), share_of_strength("asme-elliptic", 0.3, 0.4)
    (0.7, 0.5)
    """
    share: Scalar = amplitude + mean
    if criterion == "gerber":
        share = amplitude / 2 + (amplitude**2 / 4 + mean**2) ** 0.5
    elif criterion == "asme-elliptic":
        share = (amplitude**2 + mean**2) ** 0.5
    return share
