"""Compiles loops with Numba, which caches them after the first run.

Indices in such loops are unsigned, which spares Numba a test for negative ones.
"""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
_P = ParamSpec("_P")
_R = TypeVar("_R")


def compiled(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile `function` so that it releases the interpreter's lock."""
    # Fused multiply-add only: the other fast-math flags would hide a NaN.
    jit = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"contract"})
    return cast(Callable[_P, _R], jit(function))
