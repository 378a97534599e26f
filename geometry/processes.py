"""What every child process that answers requests on its standard streams does first."""

import contextlib
import os
import threading
import time
from io import BufferedReader, BufferedWriter

_PARENT_CHECK = 0.2  # s


def private_pipes(*, printing_to: int | None = None) -> tuple[BufferedReader, BufferedWriter]:
    """Take standard input and output away from libraries and from this process's own children.

    Libraries print, which would mix with the answers. On Windows, a thread that waits on standard
    input also makes the import of SciPy and the start of any child hang.

    Args:
        printing_to: The file descriptor for whatever is printed; by default that is dropped.

    Returns:
        The pipe of the requests, and that of the answers.
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere if printing_to is None else printing_to, 1)
    return pipes


def end_with(parent: int) -> None:
    """Make this process end as soon as the process `parent` has, even in the middle of a job."""
    import psutil  # slow to load, and only children need it

    def watch() -> None:
        with contextlib.suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_PARENT_CHECK)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
