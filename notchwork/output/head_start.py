"""Draws a case's sketch and typesets its formulas while it is solved, on a core that is idle.

Neither depends on the solution. Nothing waits for the child process that makes them: whatever it
has not finished in time is made in the usual way.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from notchwork.output.reports import typesetting

if TYPE_CHECKING:
    from notchwork.core.results import Result

_COMMAND = [sys.executable, "-P", "-m", "notchwork.output.head_start"]
_NICENESS = 10  # the solve comes first
_JOB = "job.pickle"
_FORMULAS = "formulas.pickle"
_SKETCH = "sketch.png"


class HeadStart:
    """A child process that works ahead. It ends with the `with` block."""

    def __init__(self) -> None:
        self._cleanup = ExitStack()
        self._child: subprocess.Popen[bytes] | None = None
        self._folder = Path()
        self._sketched: object = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._cleanup.close()

    def start(self, result: "Result", lines: list[str], system: str) -> None:
        """Begin the work, if there is any.

        Args:
            result: The case's result without FEM.
            lines: Its formulas, as TeX.
            system: The system of units of its sketch.
        """
        if not lines and "sketch" not in result._exhibits.charts:
            return
        self._sketched = _subject(result, system)
        with suppress(OSError):
            scratch = tempfile.TemporaryDirectory(prefix="notchwork-", ignore_cleanup_errors=True)
            self._folder = Path(self._cleanup.enter_context(scratch))
            (self._folder / _JOB).write_bytes(pickle.dumps((lines, self._sketched)))
            self._child = subprocess.Popen(
                [*_COMMAND, str(self._folder)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its idle threads would spin
                creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
            )
            self._cleanup.enter_context(self._child)

    def stop(self) -> None:
        """Tell the child to end, and give `typesetting` the formulas if they are ready."""
        if self._child:
            self._child.terminate()
            with suppress(OSError):
                typesetting.DRAWINGS.update(pickle.loads((self._folder / _FORMULAS).read_bytes()))

    def sketch_of(self, result: "Result", system: str) -> bytes | None:
        """The PNG file of a `result`'s sketch in a `system` of units, if it has been drawn."""
        if self._child and _subject(result, system) == self._sketched:
            with suppress(OSError):
                return (self._folder / _SKETCH).read_bytes()
        return None


def _subject(result: "Result", system: str) -> tuple[str, dict[str, Any], str]:
    """All on which the sketch of a `result` in a `system` of units depends."""
    return result.kind, dict(result.inputs), system


def _work(folder: Path) -> None:
    """Do the job in `folder`. Each product gets its name only when it is complete."""
    # These are slow to load, and so wait until the priority has been lowered.
    from notchwork.kinds.registry import kind_named, sketch_of
    from notchwork.plotting.figures import save_chart

    lines, (kind, inputs, system) = pickle.loads((folder / _JOB).read_bytes())
    unfinished = folder / "unfinished.png"
    unfinished.write_bytes(pickle.dumps({line: typesetting.typeset(line) for line in lines}))
    unfinished.replace(folder / _FORMULAS)
    if sketch := sketch_of(kind_named(kind), inputs):
        messages = save_chart(sketch, system, unfinished)
        if not messages:  # or else the parent draws it again, and tells the user
            unfinished.replace(folder / _SKETCH)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(_NICENESS)
    # An orderly end releases the lock that Matplotlib holds while it writes its list of fonts.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    _work(Path(sys.argv[1]))
