"""Draws a case's sketch and typesets its formulas while it is solved, on a core that is idle.

Neither depends on the solution. If the child process that makes them is done in time, it also
draws one plot after the solve, since it has Matplotlib loaded. Whatever it does not deliver is
made in the usual way.
"""

import gc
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
    from notchwork.core.exhibits import Chart
    from notchwork.core.results import Result

_COMMAND = [sys.executable, "-P", "-m", "notchwork.output.head_start"]
_NICENESS = 10  # the solve comes first
_JOB = "job.pickle"
_FORMULAS = "formulas.pickle"
_SKETCH = "sketch.png"
_READY = "ready"
_PLOT_JOB = "plot.pickle"
_PLOT = "plot.png"
_PATIENCE = 5  # seconds for the plot; on a busy machine, the child's low priority may starve it


class HeadStart:
    """A child process that works ahead. It ends with the `with` block."""

    def __init__(self) -> None:
        self._cleanup = ExitStack()
        self._child: subprocess.Popen[bytes] | None = None
        self._folder = Path()
        self._sketched: object = None
        self._has_plot = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._child:
            self._child.terminate()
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
                stdin=subprocess.PIPE,  # it carries nothing; closing it is the signal to go on
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # its idle threads would spin
                creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
            )
            self._cleanup.enter_context(self._child)

    def hand_over(self, chart: "Chart | None", system: str) -> None:
        """Give the child a `chart` that can be pickled, to draw in a `system` of units.

        If it is still at its earlier work, or there is no chart, it is told to end.
        """
        if not (self._child and self._child.stdin):
            return
        with suppress(OSError):
            if chart and (self._folder / _READY).exists():
                (self._folder / _PLOT_JOB).write_bytes(pickle.dumps((chart, system)))
                self._child.stdin.close()
                self._has_plot = True
        if not self._has_plot:
            self._child.terminate()

    def formulas(self) -> dict[str, str | None]:
        """The drawing of each line of TeX, if they are ready."""
        if self._child:
            with suppress(OSError):
                return dict(pickle.loads((self._folder / _FORMULAS).read_bytes()))
        return {}

    def plot(self) -> bytes | None:
        """The PNG file of the chart that was handed over, unless the child fails to draw it."""
        if self._child and self._has_plot:
            with suppress(OSError, subprocess.TimeoutExpired):
                self._child.wait(_PATIENCE)
                return (self._folder / _PLOT).read_bytes()
        return None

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
    from notchwork.kinds.registry import kind_named, sketch_of  # slow, so at the low priority

    lines, (kind, inputs, system) = pickle.loads((folder / _JOB).read_bytes())
    unfinished = folder / "unfinished.pickle"
    unfinished.write_bytes(pickle.dumps({line: typesetting.typeset(line) for line in lines}))
    unfinished.replace(folder / _FORMULAS)
    if sketch := sketch_of(kind_named(kind), inputs):
        _draw(sketch, system, folder / _SKETCH)
    (folder / _READY).touch()
    sys.stdin.buffer.read()  # until the parent closes the pipe, or ends
    if (folder / _PLOT_JOB).exists():
        chart, system = pickle.loads((folder / _PLOT_JOB).read_bytes())
        _draw(chart, system, folder / _PLOT)


def _draw(chart: "Chart", system: str, path: Path) -> None:
    from notchwork.plotting.figures import save_chart  # slow, so at the low priority

    unfinished = path.with_stem("unfinished")
    messages = save_chart(chart, system, unfinished)
    if not messages:  # or else the parent draws it again, and tells the user
        unfinished.replace(path)


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(_NICENESS)
    # An orderly end releases the lock that Matplotlib holds while it writes its list of fonts.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    gc.disable()  # a short life, with many objects and little garbage
    _work(Path(sys.argv[1]))
    os._exit(0)  # the parent is waiting, and taking Matplotlib down is slow
