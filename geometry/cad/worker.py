"""A child process for work on users' CAD files, on which the kernel can crash or never return.

The child is started once and kept for later calls. It can be killed, which a thread cannot, so a
time limit and Ctrl-C both work. Requests and answers are pickled through its standard streams.
"""

import atexit
import contextlib
import gc
import importlib
import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import IO, Any, Literal, TypeVar

import psutil

from geometry.errors import MeshError
from geometry.processes import end_with, private_pipes

Answer = TypeVar("Answer")
_Message = tuple[Literal["step", "answer", "error", "ended"], Any]

_POLL = 0.2  # s
_REMINDER = 10.0  # s; how often a long step is reported again
_STALLED = 30  # times its limit, by the clock: a child that waits so long without working is stuck
_LOCK = threading.Lock()
_to_parent: IO[bytes] | None = None  # set in the child only
_deadline = math.inf  # the child's processor time at which its present call is stopped


class CrashError(MeshError):
    """The child process ended without an answer."""


class TimeLimitError(MeshError):
    """The child process was stopped at its time limit."""


class _Child:
    """The parent's end of the child process, which first imports some `modules`."""

    def __init__(self, modules: tuple[str, ...] = ()) -> None:
        self.parent = os.getpid()
        start = f"from geometry.cad.worker import serve; serve({self.parent}, {modules!r})"
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", start],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        self.messages: queue.SimpleQueue[_Message] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        atexit.register(self.stop)

    def _listen(self) -> None:
        """Pass the child's messages on. Windows cannot wait on a pipe with a time limit."""
        assert self.process.stdout
        try:
            with self.process.stdout as stream:
                while True:
                    self.messages.put(pickle.load(stream))
        except Exception:  # the stream may break off anywhere
            self.messages.put(("ended", None))

    def _family(self) -> list[psutil.Process]:
        """The child and its own children: on Windows, a venv's Python only starts the real one."""
        with contextlib.suppress(psutil.Error):
            child = psutil.Process(self.process.pid)
            return [child, *child.children(recursive=True)] if os.name == "nt" else [child]
        return []

    def processor_time(self) -> float:
        """How long the child has worked [s]. Unlike the clock, it ignores a busy computer."""
        with contextlib.suppress(psutil.Error):
            return float(sum(sum(member.cpu_times()[:2]) for member in self._family()))
        return 0.0

    @property
    def is_usable(self) -> bool:
        """Whether it still runs, and was not inherited through a fork."""
        return self.parent == os.getpid() and self.process.poll() is None

    def send(self, request: object) -> None:
        """Send a `request`. If the child has died, its listener tells."""
        assert self.process.stdin
        with contextlib.suppress(OSError):
            self.process.stdin.write(pickle.dumps(request))
            self.process.stdin.flush()

    def stop(self) -> None:
        """Kill the child, whatever it is doing."""
        atexit.unregister(self.stop)
        if self.is_usable:
            for member in self._family():
                with contextlib.suppress(psutil.Error):
                    member.kill()
            self.process.wait()
        assert self.process.stdin
        with contextlib.suppress(OSError):
            self.process.stdin.close()


_child: _Child | None = None


def start(*modules: str) -> None:
    """Start the child, unless it runs. It imports these `modules` while the caller goes on."""
    global _child
    with _LOCK:
        if _child is None or not _child.is_usable:
            _child = _Child(modules)


def call(
    function: Callable[..., Answer],
    *arguments: object,
    time_limit: float,
    progress: Callable[[str], None] = lambda _: None,
) -> Answer:
    """Call a function in the child process, and raise what it raises.

    Args:
        function: A function that the child can import.
        arguments: Its arguments.
        time_limit: The most processor time that it may take [s].
        progress: Is called with each step that the function passes to `report`.

    Raises:
        CrashError: The child ended. The next call starts a new one.
        TimeLimitError: It ran out of time, and was stopped.
    """
    global _child
    with _LOCK:
        if _child is None or not _child.is_usable:
            _child = _Child()
        try:
            _child.send((function, arguments, time_limit))
            sort, content = _wait(_child, time_limit, progress)
        except BaseException:  # Ctrl-C too
            _child.stop()
            raise
    if sort == "error":
        raise content
    answer: Answer = content
    return answer


def _wait(child: _Child, time_limit: float, progress: Callable[[str], None]) -> _Message:
    """Wait for the `child`'s answer or error."""
    worked_before = child.processor_time()
    started = reported = time.monotonic()
    step = "reading the file"
    while True:
        with contextlib.suppress(queue.Empty):
            sort, content = child.messages.get(timeout=_POLL)
            if sort == "ended":
                raise CrashError(f"the CAD kernel crashed or ran out of memory while {step}")
            if sort != "step":
                return sort, content
            step = content
            reported = time.monotonic()
            progress(step)
        now = time.monotonic()
        worked = child.processor_time() - worked_before
        if worked > time_limit or now - started > _STALLED * time_limit:
            raise TimeLimitError(f"it was still {step} at the time limit of {time_limit:.0f} s")
        if now - reported > _REMINDER:
            reported = now
            progress(f"{step} ({worked:.0f} s of at most {time_limit:.0f} s)")


def report(step: str) -> None:
    """In the child, tell the parent of a new `step`, such as "meshing the volume"."""
    if _to_parent:
        _send(("step", step))


def time_left() -> float:
    """In the child, the processor time [s] that the present call may still take."""
    return _deadline - time.process_time()


def _send(message: _Message) -> None:
    assert _to_parent
    _to_parent.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    _to_parent.flush()


def serve(parent: int, modules: tuple[str, ...]) -> None:
    """The child's main loop: import `modules`, and answer the `parent` until it hangs up."""
    global _to_parent, _deadline
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C stops
    requests, _to_parent = private_pipes()
    end_with(parent)
    gc.set_threshold(100_000)  # imports make many objects and little garbage
    for module in modules:
        with contextlib.suppress(Exception):  # the call that needs it will tell
            importlib.import_module(module)
    while requests.peek(1):
        try:
            function, arguments, time_limit = pickle.load(requests)
            _deadline = time.process_time() + time_limit
            _send(("answer", function(*arguments)))
        except Exception as error:
            _send(("error", error))
