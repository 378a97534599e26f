"""Gives output the description of a result's kind."""

from notchwork.core.exhibits import Description
from notchwork.core.results import Result
from notchwork.kinds.registry import kind_named


def description_of(result: Result) -> Description:
    """The description that a result carries. Only one that a program built itself has none."""
    return result._exhibits.description or kind_named(result.kind).description
