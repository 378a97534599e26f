"""Runs jobs on this machine's cores."""

import time
from collections.abc import Generator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

from fem.linear.threads import cores
from fem.refinement.limits import available_memory
from notchwork.studies.records import Record
from notchwork.studies.worker import Job, Worker

_LEAST_MEMORY = 2e9  # bytes for each worker by default: enough for a million unknowns
_PAUSE = 0.05  # seconds in which records gather, to be stored together
_T = TypeVar("_T")


def _next(queue: SimpleQueue[_T]) -> _T:
    """Wait for an entry in short spells, since on Windows Ctrl-C cannot end a wait."""
    while True:
        with suppress(Empty):
            return queue.get(timeout=0.2)


def _batches(jobs: Mapping[str, Job], workers: int) -> list[list[str]]:
    """The jobs' keys. FEM goes singly; closed forms take less time than sending them singly."""
    keys = list(jobs)
    size = 1 if jobs[keys[0]].fem else max(1, min(200, len(keys) // (8 * workers)))
    return [keys[start : start + size] for start in range(0, len(keys), size)]


def run_jobs(jobs: Mapping[str, Job], count: int | None) -> Generator[dict[str, Record]]:
    """Run `jobs` in at most `count` processes; yield their records by key as they finish.

    The processes share the cores and the memory evenly.
    """
    memory = available_memory()
    count = max(1, min(count or int(memory / _LEAST_MEMORY), cores(), len(jobs)))
    workers = [Worker(cores() // count, memory / count) for _ in range(count)]
    batches = iter(_batches(jobs, count))
    finished: SimpleQueue[tuple[str, Record] | Exception] = SimpleQueue()

    def feed(worker: Worker) -> None:
        try:
            for keys in batches:
                for entry in zip(keys, worker.run(jobs[key] for key in keys), strict=True):
                    finished.put(entry)
        except Exception as error:  # raised below, or nobody would end the wait
            finished.put(error)

    with ThreadPoolExecutor(count) as pool:
        try:
            for worker in workers:
                pool.submit(feed, worker)
            left = len(jobs)
            while left:
                records = {}
                for _ in range(max(1, finished.qsize())):
                    if isinstance(entry := _next(finished), Exception):
                        raise entry
                    records[entry[0]] = entry[1]
                left -= len(records)
                yield records
                time.sleep(_PAUSE if left else 0)
        finally:
            for worker in workers:
                worker.close()
