"""Starts VTK in a child process, because a machine that cannot render may make it crash."""

import json
import os
import pickle
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, Self

from notchwork.core.results import FORMAT
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import decode, read_bytes
from notchwork.inputs.units import display_unit
from notchwork.output.scenes import Scene

_TIMEOUT = 600  # seconds for all pictures of a result
_LARGEST_RESULT = 50  # megabytes of result.json
_LONGEST_REASON = 200  # letters of VTK's last line
_REMEDY = (
    "the numbers and the report's 3D view do not need them. To render without a display, install "
    "OSMesa; on Debian or Ubuntu, run: sudo apt-get install libosmesa6"
)


def _command(action: str) -> list[str]:
    """The child's command for the `action` "save" or "show"."""
    return [sys.executable, "-P", "-m", "notchwork.output.pictures", action]


def _has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def _last_line(text: str) -> str:
    """The last line of the child's output `text`, as the reason why it failed."""
    plain = re.sub(r"\x1b\[\d*m", "", text)  # VTK colours its log
    return (plain.strip().splitlines() or ["VTK crashed"])[-1][-_LONGEST_REASON:]


class Renderer:
    """A child process that draws scenes in the background. It ends with the `with` block.

    Args:
        action: "save" writes each scene to its file; "show" opens one window on them all.
    """

    def __init__(self, action: str = "save") -> None:
        self._action = action
        self._child: subprocess.Popen[bytes] | None = None
        self._cleanup = ExitStack()
        # A pipe blocks until the child reads it, and so a thread fills it.
        self._sender = ThreadPoolExecutor(1)
        self._log: IO[bytes]
        self._has_work = False
        self._failure: str | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.kill()
            self._child.wait()
        self._sender.shutdown(cancel_futures=True)
        with suppress(OSError):  # the pipe may hold bytes that nobody will read
            self._cleanup.close()

    def start(self) -> None:
        """Let the child load VTK and make ready to draw, unless it has been started already."""
        if self._child or self._failure:
            return
        try:
            self._log = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            self._child = subprocess.Popen(
                _command(self._action),
                stdin=subprocess.PIPE,
                stdout=self._log,
                stderr=subprocess.STDOUT,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its idle threads would spin
            )
        except OSError as error:
            self._failure = f"VTK could not be started: {error.strerror}"
        else:
            self._cleanup.enter_context(self._child)

    def draw(self, scene: Scene, path: Path) -> None:
        """Queue a `scene`, whose picture is the PNG file `path`."""
        self.start()
        self._has_work = True
        if self._child and self._child.stdin:
            # If the child has died, the write fails unheard, and `wait` says why it died.
            self._sender.submit(self._child.stdin.write, pickle.dumps((scene, path.absolute())))

    def wait(self, timeout: float | None = None) -> str | None:
        """Wait at most `timeout` [s] for the child to end. Return the reason, if it failed."""
        if not (self._child and self._child.stdin):
            return self._failure
        self._sender.submit(self._child.stdin.close)
        try:
            if self._child.wait(timeout) == 0:
                return None
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
            return "VTK did not finish"
        self._log.seek(0)
        return _last_line(self._log.read().decode(errors="replace"))

    def finish(self) -> list[str]:
        """Wait for the queued pictures, and return a message if they could not be made."""
        reason = self.wait(_TIMEOUT) if self._has_work else None
        return [f"no pictures were made ({reason}); {_REMEDY}"] if reason else []


def _whole_scene(path: Path, stored: dict[str, Any], system: str) -> Scene:
    """The scene of the VTU file `path`, in a `system` of units; `stored` is its result.json."""
    # SciPy and meshio are slow to load.
    from notchwork.output.staging import Stage
    from notchwork.output.surfaces import Stored

    try:
        return Stage(Stored(path, stored["fields"][path.stem]), stored["results"], system).whole()
    except Exception:  # meshio raises errors of many types
        raise InputError(
            f"{path} is damaged, or does not match the result.json beside it; run the case again"
        ) from None


def view(folder: Path, system: str) -> None:
    """Show a result's fields in a window, until it is closed.

    Args:
        folder: A folder that `run --out` wrote.
        system: The system of units: "mm", "SI", "kgf" or "US".

    Raises:
        InputError: If the folder holds no field, or no window can be opened.
    """
    display_unit("", system)  # refuses an unknown system before the child starts
    path = folder / "result.json"
    if not path.is_file():
        raise InputError(
            f"{folder} holds no result.json; make one with: notchwork run CASE --out {folder}"
        )
    try:
        stored = json.loads(decode(read_bytes(path, _LARGEST_RESULT), path))
        number = stored["format"]
        names = list(stored.get("fields", ()))
    except (ValueError, LookupError, TypeError):
        raise InputError(f"{path} is not a result of Notchwork; run the case again") from None
    if number != FORMAT:
        raise InputError(
            f"{path} has format {number!r}, and this Notchwork reads {FORMAT}; upgrade it"
        )
    if not names or not all((folder / f"{name}.vtu").is_file() for name in names):
        raise InputError(
            f"{folder} holds no FEM field; run the case with --out and without --no-fem"
        )
    if not _has_screen():
        raise InputError(
            f"there is no display to open a window on; open report.html in {folder}, "
            "or its VTU files in ParaView"
        )
    with Renderer("show") as window:
        window.start()
        for name in names:
            window.draw(
                _whole_scene(folder / f"{name}.vtu", stored, system), folder / f"{name}.png"
            )
        reason = window.wait()
    if reason:
        raise InputError(f"the window failed ({reason}); open the VTU files in ParaView")
