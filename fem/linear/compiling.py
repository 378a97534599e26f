"""Compiles loops with Numba, which caches them after the first run.

Indices in such loops are unsigned, which spares Numba a test for negative ones.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ParamSpec, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
_P = ParamSpec("_P")
_R = TypeVar("_R")


class _OptionalCache(FunctionCache):
    """Numba's cache, except that a full disk or an unreadable file only costs time.

    It also loads a function without Numba's tables of types, which take a third of a second and
    serve only to compile one.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def compiled(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Compile `function` so that it releases the interpreter's lock.

    Where no folder for the cache can be written, each process compiles it anew.
    """
    # Fused multiply-add only: the other fast-math flags would hide a NaN.
    loop: Any = numba.njit(nogil=True, error_model="numpy", fastmath={"contract"})(function)
    with suppress(RuntimeError):  # Numba found no writable folder
        loop._cache = _OptionalCache(function)  # type: ignore[no-untyped-call]
    return cast(Callable[_P, _R], loop)
