"""The server's side of a child process, in which a crash or a cancel costs only one task."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

Message = dict[str, Any]
"""From a child: a "step" or an "early" answer, and at last an "answer" or an "error"."""

_CRASHED = (
    "the calculation crashed, ran out of memory or took too long; the case is unharmed. "
    "Try again, with a larger tolerance if it ran FEM"
)


class Child:
    """A process that works on the files under `root`, on one task at a time."""

    def __init__(self, root: Path) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "notchwork.app.tasks.worker", str(root)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._killing = threading.Lock()

    @property
    def is_alive(self) -> bool:
        """Whether it still runs."""
        return self._process.poll() is None

    def ask(
        self, task: str, arguments: Mapping[str, Any], listen: Callable[[Message], None]
    ) -> Message:
        """The last message of a `task` with these `arguments`. `listen` gets those before it."""
        assert self._process.stdin
        assert self._process.stdout
        with suppress(OSError, ValueError):  # it may be killed at any moment
            self._process.stdin.write(json.dumps([task, arguments]).encode() + b"\n")
            self._process.stdin.flush()
            for line in self._process.stdout:
                message: Message = json.loads(line)
                if "answer" in message or "error" in message:
                    return message
                listen(message)
        self.kill()
        return {"error": _CRASHED}

    def kill(self) -> None:
        """End it and all that it has started, whatever they are doing."""
        with self._killing:
            for member in _halted_family(self._process.pid) if self.is_alive else ():
                with suppress(psutil.Error):
                    member.kill()
            self._process.wait()
            for pipe in self._process.stdin, self._process.stdout:
                assert pipe
                with suppress(OSError):
                    pipe.close()


def _halted_family(pid: int) -> list[psutil.Process]:
    """A process and its descendants. Each is halted first, so that it can start no more."""
    family = []
    with suppress(psutil.Error):
        family.append(psutil.Process(pid))
    for member in family:
        with suppress(psutil.Error):
            member.suspend()
            family += member.children()
    return family


class Standby:
    """A child for short tasks. It keeps its imports, and is replaced if it ends.

    Args:
        root: The app's folder.
        time_limit: How long one task may take [s].
    """

    def __init__(self, root: Path, time_limit: float) -> None:
        self._root = root
        self._time_limit = time_limit
        self._child: Child | None = None
        self._turn = threading.Lock()
        self._is_closed = False

    def ask(self, task: str, arguments: Mapping[str, Any]) -> Message:
        """Wait for the answer or the error of a `task` with these `arguments`."""
        with self._turn:
            if self._is_closed:
                return {"error": "the app is stopping; start it again"}
            if self._child is None or not self._child.is_alive:
                self._child = Child(self._root)
            timer = threading.Timer(self._time_limit, self._child.kill)
            timer.start()
            try:
                return self._child.ask(task, arguments, lambda _: None)
            finally:
                timer.cancel()

    def close(self) -> None:
        """End the child, and start no other."""
        self._is_closed = True
        if self._child:
            self._child.kill()
