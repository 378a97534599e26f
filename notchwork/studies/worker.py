"""A child process that runs cases, so that a crash or a hang costs one of them and no more.

Jobs and records travel as lines of JSON. The child watches its parent, and never outlives it.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from fem.refinement.limits import MEMORY_VARIABLE
from geometry.processes import end_with, private_pipes
from notchwork.inputs.errors import InputError
from notchwork.kinds.running import run_keys
from notchwork.studies.records import Record, failure, record_of, refusal

_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",  # Apple's BLAS
)


class Job(NamedTuple):
    """A case's keys, the folder that its files lie relative to, and the seconds it may take."""

    keys: dict[str, Any]
    folder: str
    fem: bool
    timeout: float


class _Watchdog:
    """Kills a child that has not answered for so many seconds."""

    def __init__(self, child: subprocess.Popen[bytes], seconds: float) -> None:
        self._child, self._seconds, self._closed = child, seconds, threading.Event()
        self.expired = False
        self.reset()
        threading.Thread(target=self._watch, daemon=True).start()

    def reset(self) -> None:
        self._deadline = time.monotonic() + self._seconds

    def close(self) -> None:
        self._closed.set()

    def _watch(self) -> None:
        while (left := self._deadline - time.monotonic()) > 0:
            if self._closed.wait(left):
                return
        self.expired = True
        self._child.kill()


class Worker:
    """Runs jobs one at a time, with so many threads and bytes. A new child follows a lost one."""

    def __init__(self, threads: int, memory: float) -> None:
        self._environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, str(threads))
        self._environment[MEMORY_VARIABLE] = str(memory)
        self._child: subprocess.Popen[bytes] | None = None
        self._lock, self._closed = threading.Lock(), False
        self._log = tempfile.TemporaryFile()  # noqa: SIM115  (it lives as long as the worker)

    def run(self, jobs: Iterable[Job]) -> Iterator[Record]:
        """The records of some jobs of one study, in order, until the worker is closed."""
        pending = deque(jobs)
        while pending:
            with self._lock:
                if self._closed:
                    return
                child, fresh = self._child, False
                if child is None or child.poll() is not None:
                    child, fresh = self._start(), True
                self._child = child
            assert child.stdout
            if fresh:
                child.stdout.readline()  # start-up does not count against the job's time
            yield from self._exchange(child, pending)

    def _exchange(self, child: subprocess.Popen[bytes], pending: deque[Job]) -> Iterator[Record]:
        """Send all jobs at once. If the child is lost, the first unanswered one takes the blame."""
        assert child.stdin
        assert child.stdout
        timeout = pending[0].timeout
        # The errors are a broken pipe, and half a line.
        with closing(_Watchdog(child, timeout)) as watchdog, suppress(OSError, ValueError):
            child.stdin.write(json.dumps(list(pending), default=str).encode() + b"\n")
            child.stdin.flush()
            while pending:
                record = json.loads(child.stdout.readline())
                watchdog.reset()
                pending.popleft()
                yield record
            return
        pending.popleft()
        code = _end(child)
        if watchdog.expired:
            yield failure(f"it was stopped after {timeout:g} s; raise timeout if it needs more")
        else:
            self._log.seek(0)
            last = self._log.read()[-300:].decode(errors="replace").strip().splitlines()[-1:]
            cause = f"{signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
            yield failure(f"its process crashed ({'; '.join([cause, *last])})")

    def _start(self) -> subprocess.Popen[bytes]:
        self._log.seek(0)
        self._log.truncate()
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=self._environment,
            # Ctrl-C is for the parent to handle; the first is for POSIX, the second for Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def close(self) -> None:
        """End the child, even in the middle of a job."""
        with self._lock:
            self._closed = True
            if self._child:
                self._child.kill()
                self._child.wait()


def _end(child: subprocess.Popen[bytes]) -> int:
    with suppress(subprocess.TimeoutExpired):
        child.wait(2)
    child.kill()
    return child.wait()


def _answer(job: Job) -> str:
    """A job's record, as JSON."""
    try:
        result = run_keys(job.keys, Path(job.folder), fem=job.fem)
        return json.dumps(record_of(result, in_full=job.fem))
    except InputError as error:
        return json.dumps(refusal(error))
    except Exception as error:  # a fault of ours, which still must cost only this row
        return json.dumps(failure(f"{type(error).__name__}: {error}"))


def _serve(parent: int) -> None:
    """Answer the jobs of the process `parent`."""
    batches, answers = private_pipes(printing_to=2)
    end_with(parent)

    def send(line: str) -> None:
        answers.write(f"{line}\n".encode())
        answers.flush()

    send("ready")
    for batch in batches:
        for entries in json.loads(batch):
            send(_answer(Job(*entries)))


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
