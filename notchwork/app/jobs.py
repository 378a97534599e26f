"""A long task, such as a run with FEM, which the page watches and can cancel."""

import secrets
import shutil
import threading
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from notchwork.app.children import Child, Message

_KEPT_STEPS = 200


class Job:
    """Starts a task in a child process of its own.

    Args:
        root: The app's folder.
        task: The task's name.
        arguments: Its arguments, other than `out`.
        out: A new, empty folder for its files.
    """

    def __init__(self, root: Path, task: str, arguments: Mapping[str, Any], out: Path) -> None:
        self.name = secrets.token_hex(8)
        self._task = task
        self._out = out
        self._started = time.monotonic()
        self._steps: deque[str] = deque(maxlen=_KEPT_STEPS)
        self._outcome: Message = {}
        self._is_cancelled = False
        self._child = Child(root)
        self._thread = threading.Thread(target=self._work, args=[{**arguments, "out": str(out)}])
        self._thread.start()

    @property
    def is_running(self) -> bool:
        """Whether it has yet to end."""
        return self._thread.is_alive()

    def _listen(self, message: Message) -> None:
        if "step" in message:
            self._steps.append(message["step"])
        else:
            self._outcome = message

    def _work(self, arguments: Mapping[str, Any]) -> None:
        last = self._child.ask(self._task, arguments, self._listen)
        self._child.kill()
        if "error" in last:
            for scratch in self._out.glob(".notchwork-*"):
                shutil.rmtree(scratch, ignore_errors=True)
            with suppress(OSError):
                self._out.rmdir()  # only if it is empty: a study's finished cases stay
            if self._is_cancelled:
                last = {"cancelled": True}
        self._outcome = self._outcome | last

    def cancel(self) -> None:
        """End it at once, with every process that it has started."""
        self._is_cancelled = True
        self._child.kill()
        self._thread.join()

    def to_dict(self) -> dict[str, Any]:
        """Its state, its steps so far, and whatever it has answered."""
        return {
            "name": self.name,
            "task": self._task,
            "running": self.is_running,  # before the outcome, which is then complete
            "seconds": round(time.monotonic() - self._started),
            "steps": list(self._steps),
            **self._outcome,
        }
