"""The error for bad input, and help with its messages."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """What the user gave cannot be used. The message names the key, the value and the remedy."""


class UnreadableValueError(InputError):
    """A value cannot be read. The message has no remedy yet: the caller knows a good example."""


def quoted(value: object) -> str:
    """A user's value for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def suggestion(name: str, known: Iterable[str]) -> str:
    """The remedy for a name that is not known.

    >>> suggestion("Radious", ["radius", "torque"])
    "did you mean 'radius'?"
    """
    names = {choice.casefold(): choice for choice in known}
    close = get_close_matches(name[:100].casefold(), names, n=1)
    return (
        f"did you mean {names[close[0]]!r}?" if close else f"use one of {', '.join(names.values())}"
    )
