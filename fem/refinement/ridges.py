"""Removes mesh scatter from a ridge of stress, such as that along a slender fillet.

The highest of a ridge's many nodes picks up the worst of their scatter, and so settles slowly. The
true stress changes slowly along the ridge, so that a fit over all its nodes is far more accurate.
"""

import numpy as np
from numpy.polynomial import chebyshev

from fem.arrays import Floats

_HALF_WIDTH = np.radians(25)  # of the strip that is fitted, round the fillet
_DEGREE_ACROSS = 4
_NODES_PER_TERM = 2  # with fewer, a fit would follow the scatter


def smoothed(values: Floats, along: Floats, across: Floats, degree: int) -> Floats:
    """The `values` at some nodes, with those near the crest of their ridge replaced by a fit.

    Args:
        values: A stress at each node.
        along: Each node's position along the fillet, in any unit. NaN for a node that is not on it.
        across: Its angle round the fillet's own radius [rad].
        degree: Of the polynomial along the fillet.
    """
    on_fillet = np.isfinite(along)
    if not on_fillet.any():
        return values
    crest = across[on_fillet][values[on_fillet].argmax()]
    strip = on_fillet & (np.abs(across - crest) <= _HALF_WIDTH)
    if strip.sum() < _NODES_PER_TERM * (degree + 1) * (_DEGREE_ACROSS + 1):
        return values
    scaled = [2 * (x - x.min()) / (np.ptp(x) or 1.0) - 1 for x in (along[strip], across[strip])]
    terms = chebyshev.chebvander2d(scaled[0], scaled[1], [degree, _DEGREE_ACROSS])
    fitted = values.copy()
    fitted[strip] = terms @ np.linalg.lstsq(terms, values[strip])[0]
    return fitted
