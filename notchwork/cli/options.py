"""What the commands share. They import all else only when they run, so that --help is quick."""

import tomllib
from collections.abc import Sequence
from enum import IntEnum
from typing import Annotated, Any, Literal, get_args

from cyclopts import Parameter, Token

from notchwork.inputs.errors import InputError, quoted, suggestion
from notchwork.inputs.words import as_listed

_System = Literal["mm", "SI", "kgf", "US"]


def _system(_: type, tokens: Sequence[Token]) -> str:
    """The system of units that was typed, in any letter case."""
    typed = as_listed(tokens[0].value, get_args(_System))
    if typed not in get_args(_System):
        raise ValueError(suggestion(typed, get_args(_System)))
    return typed


Units = Annotated[_System, Parameter(converter=_system)]
Repeated = Annotated[tuple[str, ...], Parameter(show_default=False)]
Settings = Annotated[tuple[str, ...], Parameter(name="--set", show_default=False)]
NOT_PASSED = "fail", "doubtful"


def assignments_in(entries: Sequence[str], flag: str, example: str) -> dict[str, str]:
    """The texts in `entries` of the form KEY=TEXT, by key. A refusal shows `flag` and `example`."""
    found = {}
    for entry in entries:
        name, equals, text = (part.strip() for part in entry.partition("="))
        if not name or not equals:
            raise InputError(f'{flag} is {quoted(entry)}; give KEY=VALUE, as in {flag} "{example}"')
        found[name] = text
    return found


def changes_in(settings: Sequence[str]) -> dict[str, Any]:
    """The values that the `settings` of --set give, by key."""
    found = {}
    for name, text in assignments_in(settings, "--set", "radius=2 mm").items():
        try:
            found[name] = tomllib.loads(f"value = {text}")["value"]
        except ValueError:
            found[name] = text
        if name == "title" and not isinstance(found[name], str):
            found[name] = text
    return found


class ExitStatus(IntEnum):
    """What a command tells the shell."""

    DONE = 0
    BAD_INPUT = 2
    NOT_CONVERGED = 3  # or a solve or a verification failed
    NOT_PASSED = 4  # only with --strict
    INTERRUPTED = 130
