"""The discretisation error of a value, judged from a series of ever finer meshes.

Each refinement halves the elements at a peak, so that the error of quadratic elements' stress falls
to a quarter. What is left is then a third of the last change. The estimate is the whole last
change, and no less than a quarter of the one before, in case the last was small by luck.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from fem.arrays import Floats

_CONTRACTION = 0.25
_SLOWEST = 0.8  # the highest ratio of successive steps for which a limit is extrapolated
_FITTED_NODES = 80  # about 40 facets have so many
_RANK_TOLERANCE = 1e-6  # on a flat face, the terms along the normal drop out of the fit
_SINGULAR_RISE = 0.02  # a singular peak rises by more than this share on each mesh,
_SINGULAR_RATIO = 0.9  # and its last step is more than this share of the earlier ones


def relative_error(values: Sequence[float], size: float = 0.0) -> float | None:
    """The error of the last of the `values`, relative to itself or to `size` if that is larger.

    It is None for fewer than three values.

    >>> round(relative_error([96.0, 99.0, 99.75]), 5)
    0.00752
    >>> relative_error([96.0, 99.0]) is None
    True
    """
    if len(values) < 3:
        return None
    before = values[-2] - values[-3]
    last = values[-1] - values[-2]
    error = max(abs(last), _CONTRACTION * abs(before))
    if before * last > 0:
        # Further steps in the same direction would add up to the tail of a geometric series.
        ratio = min(last / before, _SLOWEST)
        error = max(error, abs(last) * ratio / (1 - ratio))
    return error / (max(abs(values[-1]), size) or 1.0)


def scatter(points: Floats, values: Floats) -> float:
    """Estimate how much mesh scatter has raised a surface peak, in the unit of the values.

    Nodal stresses scatter on irregular tetrahedra, and the highest of many nodes picks up the
    worst of it, so that two meshes may agree by luck. A quadratic fit over the nearest nodes keeps
    up to half of that excess, so the excess is at most twice the peak's height above the fit.

    Args:
        points: The positions of the surface nodes [m].
        values: The value at each of them.
    """
    offsets = points - points[values.argmax()]
    near = np.argsort(np.linalg.norm(offsets, axis=1))[:_FITTED_NODES]
    linear = np.insert(offsets[near] / (np.abs(offsets[near]).max() or 1), 0, 1, axis=1)
    first, second = np.triu_indices(linear.shape[1])
    terms = linear[:, first] * linear[:, second]
    fitted = terms @ np.linalg.lstsq(terms, values[near], rcond=_RANK_TOLERANCE)[0]
    return 2 * max(float(values.max() - fitted.max()), 0.0)


def grows_without_limit(values: Sequence[float]) -> bool:
    """Whether a peak's `values` rose by over 2 % three times, in steps that did not shrink.

    >>> grows_without_limit([100, 137, 188, 257])
    True
    >>> grows_without_limit([50, 80, 94, 98.5])
    False
    """
    steps = [after - before for before, after in pairwise(values[-4:])]
    if len(steps) < 3 or min(steps) <= _SINGULAR_RISE * abs(values[-4]):
        return False
    return steps[2] > _SINGULAR_RATIO * max(steps[:2])
