"""The kinds of case. A module here with a list `KINDS` is served with no more code."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from notchwork.cases import Case
from notchwork.discovery import offered
from notchwork.errors import InputError, shown, suggestion
from notchwork.sheet import Sheet


@dataclass(frozen=True)
class Kind:
    """A name, its keys, a calculation that writes on a sheet, and the keys of an example."""

    name: str
    summary: str
    schema: type[Case]
    calculate: Callable[[Any, Sheet], None]
    example: Mapping[str, Any]


@cache
def kinds() -> Mapping[str, Kind]:
    """Every kind, by name."""
    return dict(sorted((kind.name, kind) for kind in offered(__name__, "KINDS")))


@cache
def _sought(name: str) -> Kind | None:
    """One kind, without importing all the others, which takes longer than its closed forms do."""
    found = offered(__name__, "KINDS", name)
    return next((kind for kind in found if kind.name == name), None)


def kind_named(name: object) -> Kind:
    """The kind of that name."""
    if name is None:
        raise InputError(f'kind is missing; add kind = "…" with one of {", ".join(kinds())}')
    if not isinstance(name, str) or not (kind := _sought(name)):
        raise InputError(f"kind is {shown(name)}; {suggestion(str(name), kinds())}")
    return kind
