"""How far the rule of uniform shear may be relied on, for a thread that is tapped in CFRP.

The rule takes every engaged tooth to carry the same shear when the thread strips. While all is
elastic they do not, so the rule needs a material that yields in shear before it breaks. Ogasawara,
Yoshimura and Kamita (2011) showed that for one woven CFRP, over the ranges below.
"""

from models.fasteners.threads import Thread

TESTED_ENGAGEMENT = 0.006, 0.012
"""The shortest and the longest engagement that was tested [m]."""

TESTED_DIAMETER = 0.006, 0.010
"""The major diameters of the smallest and the largest bolt that was tested [m]."""

TESTED_PITCH = 0.001, 0.0015
"""The finest and the coarsest pitch that was tested [m]."""

_ROUNDING = 1e-9  # m


def credited_engagement(engagement: float) -> float:
    """The part [m] of an `engagement` [m] in CFRP that counts against stripping.

    Teeth beyond the longest tested engagement carry little, and no test shows that they ever do.

    >>> credited_engagement(0.009), credited_engagement(0.020)
    (0.009, 0.012)
    """
    return min(engagement, TESTED_ENGAGEMENT[1])


def is_tested(thread: Thread, engagement: float) -> bool:
    """Whether the tests cover a bolt's `thread` over the credited part of `engagement` [m]."""
    sizes = (
        (credited_engagement(engagement), TESTED_ENGAGEMENT),
        (thread.diameter, TESTED_DIAMETER),
        (thread.pitch, TESTED_PITCH),
    )
    return all(low - _ROUNDING <= size <= high + _ROUNDING for size, (low, high) in sizes)
