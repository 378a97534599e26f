"""Keeps BLAS to one thread where it is called on many small blocks.

Its idle threads spin, and NumPy and SciPy each have their own. On a busy machine that has made
such work ten times slower. One thread also gives the same round-off on any number of cores.
"""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import scipy.linalg  # noqa: F401  (its BLAS must be loaded before the pools are listed)

from fem.linear.iteration import thread_pools

_P = ParamSpec("_P")
_R = TypeVar("_R")


def in_one_thread(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Run `function` with one thread for BLAS."""

    @wraps(function)
    def limited(*arguments: _P.args, **keywords: _P.kwargs) -> _R:
        with thread_pools().limit(limits=1, user_api="blas"):
            return function(*arguments, **keywords)

    return limited
