"""Threads for the compiled loops, which release the interpreter's lock.

Nothing that calls SuperLU or BLAS belongs here: run in two threads, they have crashed the process.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

_MAX_THREADS = 8  # beyond this, the rows between the threads' shares outweigh the gain
_T = TypeVar("_T")
_R = TypeVar("_R")


def cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def count() -> int:
    """The threads to use: one for each core, or `OMP_NUM_THREADS` if that is set."""
    wanted = os.environ.get("OMP_NUM_THREADS", "")
    return max(1, min(int(wanted) if wanted.isdecimal() else cores(), _MAX_THREADS))


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(_MAX_THREADS - 1)


def each(work: Callable[[_T], _R], shares: Sequence[_T]) -> list[_R]:
    """Call `work` on all `shares` at once, the first in this thread, and return the results."""
    if len(shares) == 1 or count() == 1:
        return [work(share) for share in shares]
    others = [_pool(os.getpid()).submit(work, share) for share in shares[1:]]
    return [work(shares[0]), *(other.result() for other in others)]
