"""What the commands share. They import all else only when they run, so that --help is quick."""

from enum import IntEnum
from typing import Literal

Units = Literal["mm", "SI", "kgf", "US"]


class ExitStatus(IntEnum):
    """What a command tells the shell."""

    DONE = 0
    BAD_INPUT = 2
    NOT_CONVERGED = 3  # or a solve or a verification failed
    NOT_PASSED = 4  # only with --strict
    INTERRUPTED = 130
