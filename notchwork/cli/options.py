"""What the commands share. They import all else only when they run, so that --help is quick."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Annotated, Literal, get_args

from cyclopts import Parameter, Token

from notchwork.inputs.errors import suggestion
from notchwork.inputs.words import as_listed

_System = Literal["mm", "SI", "kgf", "US"]


def _system(_: type, tokens: Sequence[Token]) -> str:
    """The system of units that was typed, in any letter case."""
    typed = as_listed(tokens[0].value, get_args(_System))
    if typed not in get_args(_System):
        raise ValueError(suggestion(typed, get_args(_System)))
    return typed


Units = Annotated[_System, Parameter(converter=_system)]


class ExitStatus(IntEnum):
    """What a command tells the shell."""

    DONE = 0
    BAD_INPUT = 2
    NOT_CONVERGED = 3  # or a solve or a verification failed
    NOT_PASSED = 4  # only with --strict
    INTERRUPTED = 130
