"""The program `notchwork`: its commands, whose docstrings are their help, and its errors."""

import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence

from cyclopts import App, CycloptsError, Parameter

from fem.errors import ModelError, SolverError
from geometry.errors import DimensionError, MeshError
from notchwork.cli.calculating import calibrate, run, view
from notchwork.cli.listing import equations, examples, faces, kinds, new, verify
from notchwork.cli.options import ExitStatus
from notchwork.cli.serving import serve
from notchwork.cli.studying import size, sweep
from notchwork.inputs.errors import InputError


def _version() -> str:
    from importlib.metadata import version

    return version("notchwork")


app = App(
    name="notchwork",
    help="Handbook equations beside converged finite-element values, for sizing machine parts.",
    version=_version,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)
_COMMANDS: list[Callable[..., int | None]] = [
    run,
    size,
    sweep,
    calibrate,
    view,
    new,
    kinds,
    equations,
    examples,
    faces,
    verify,
]
for _command in _COMMANDS:
    app.command(_command)
app.command(serve, name="app")


def _complain(message: str) -> None:
    from notchwork.output.terminal import say  # Rich is slow to load

    say(f"Error: {message}", "red", stderr=True)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments`, by default the process's own, and return its exit status."""
    if arguments is None:  # the process is ours
        # Imports make many objects and little garbage; searching them takes a sixth of a short run.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a narrow code page must not end the run
    try:
        status = int(app(arguments, exit_on_error=False) or 0)
        sys.stdout.flush()  # or a full disk would show only as Python shuts down
        return status
    except CycloptsError:
        return ExitStatus.BAD_INPUT
    except (InputError, DimensionError, ModelError, MeshError, SolverError) as error:
        _complain(str(error))
        return ExitStatus.BAD_INPUT if isinstance(error, ValueError) else ExitStatus.NOT_CONVERGED
    except MemoryError:
        _complain("there is not enough free memory; close other programs, or make the job smaller")
        return ExitStatus.NOT_CONVERGED
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        # What is still in the buffer must not be tried again as Python shuts down.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        _complain(
            f"the output cannot be written: {error.strerror}; free some space, or send it elsewhere"
        )
        return ExitStatus.BAD_INPUT
    except KeyboardInterrupt:
        return ExitStatus.INTERRUPTED
