"""Threads for compiled loops, factorisations and long array operations, which release
the interpreter's lock.
"""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

_MOST = 8  # beyond this, the rows between the threads' shares outweigh the gain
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
    return max(1, min(int(wanted) if wanted.isdecimal() else cores(), _MOST))


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """A pool for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(_MOST - 1, __name__)


def each(work: Callable[[_T], _R], shares: Sequence[_T]) -> list[_R]:
    """Do the work on all shares at once, the first in this thread."""
    if threading.current_thread().name.startswith(__name__):  # a full pool would wait for itself
        return [work(share) for share in shares]
    others = [_pool(os.getpid()).submit(work, share) for share in shares[1:]]
    return [work(shares[0]), *(other.result() for other in others)]


def spread(work: Callable[[_T], _R], items: Sequence[_T]) -> list[_R]:
    """Do the work on any number of items, shared among the threads."""
    many = max(1, min(count(), len(items)))
    done = each(lambda first: [work(item) for item in items[first::many]], range(many))
    return [done[index % many][index // many] for index in range(len(items))]
