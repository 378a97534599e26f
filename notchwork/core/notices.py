"""Warnings as typed records. Programs decide on the fields; only people read the text."""

from dataclasses import dataclass
from enum import StrEnum, auto

from fem.errors import Stop


class Code(StrEnum):
    """What sort of trouble a warning reports."""

    NOT_CONVERGED = auto()
    """An analysis failed, or ended before a value had settled."""
    SINGULAR = auto()
    """A stress peak grows with every finer mesh."""
    NOT_FINITE = auto()
    """A closed form has no finite value for these inputs."""
    OUT_OF_RANGE = auto()
    """An equation is used outside the range in which it was tested or fitted."""
    MODEL_LIMIT = auto()
    """The case breaks an assumption of the model."""
    UNSAFE_EQUATION = auto()
    """A published equation is on the unsafe side of better evidence."""
    SUSPECT_DATA = auto()
    """The user's measurements or files look damaged, or do not cover the case."""
    IDLE_INPUT = auto()
    """An input has no effect."""
    DESIGN = auto()
    """The numbers are sound, and show a weakness of the part."""


@dataclass(frozen=True)
class Notice:
    """One warning.

    Attributes:
        code: The sort of trouble.
        text: A sentence for people.
        about: The name of the result that it casts doubt on, if there is one.
        stop: Why the analysis ended early, if it did.
        check: The name of the check whose outcome it repeats, if it does.
    """

    code: Code
    text: str
    about: str | None = None
    stop: Stop | None = None
    check: str | None = None
