"""Words that name a choice, in any letter case and in British or American spelling."""

import re
from collections.abc import Iterable

from notchwork.inputs.numerals import normalise

_AMERICAN = {
    "aluminium": "aluminum",
    "fibre": "fiber",
    "centre": "center",
    "metre": "meter",
    "grey": "gray",
    "ised": "ized",
}


def _plain(word: str) -> str:
    text = re.sub("[ _-]+", "-", normalise(word).casefold())
    for british, american in _AMERICAN.items():
        text = text.replace(british, american)
    return text


def as_listed(word: str, choices: Iterable[str]) -> str:
    """The one of the `choices` that a `word` spells, or else the word as it is.

    >>> as_listed("Aluminum", ["steel", "aluminium"]), as_listed("edge loaded", ["edge-loaded"])
    ('aluminium', 'edge-loaded')
    """
    listed = list(choices)
    if word in listed:
        return word
    found = [choice for choice in listed if _plain(choice) == _plain(word)]
    return found[0] if len(found) == 1 else word
