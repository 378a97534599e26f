"""The errors for bad input, and help with their messages."""

import re
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_LONG_WORD = 6  # letters; a shorter word easily becomes another word


class InputError(ValueError):
    """What the user gave cannot be used. The message names the key, the value and the remedy."""


class UnreadableValueError(InputError):
    """A value cannot be read. The message has no remedy yet: the caller knows a good example."""


def quoted(value: object) -> str:
    """A user's `value` for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 3]}..."


def suggestion(name: str, known: Iterable[str]) -> str:
    """The remedy for a `name` that is not among the `known` ones.

    >>> suggestion("Radious", ["radius", "torque"])
    "did you mean 'radius'?"
    >>> suggestion("inner_diameter", ["large_diameter", "small_diameter"])
    'use one of large_diameter, small_diameter'
    """
    names = list(dict.fromkeys(known))
    meant = likely_meant(name, names)
    return f"did you mean {meant!r}?" if meant else f"use one of {', '.join(names)}"


def likely_meant(name: str, known: Iterable[str]) -> str | None:
    """The one of the `known` names of which `name` is a slip of the keyboard, if there is one.

    A name with other digits or another word is another size, grade or thing, and is not offered.
    """
    typed = _words(name[: 2 * _LONGEST_QUOTE])
    choices = {choice: _words(choice) for choice in known}
    same = [c for c, words in choices.items() if "".join(words) == "".join(typed)]
    reordered = [c for c, words in choices.items() if sorted(words) == sorted(typed)]
    mistyped = [c for c, words in choices.items() if _is_slip(typed, words)]
    has_digits = any(word[0].isdigit() for word in typed)
    found = [c for c in same if not has_digits or choices[c] == typed]
    found = found or ([] if has_digits else reordered) or mistyped
    return found[0] if len(found) == 1 else None


def _words(name: str) -> list[str]:
    return re.findall(r"\d+(?:\.\d+)?|[^\W\d_]+", name.casefold())


def _is_slip(typed: list[str], known: list[str]) -> bool:
    """Whether two names differ in one word only, and in that by a slip."""
    if len(typed) != len(known):
        return False
    differing = [(a, b) for a, b in zip(typed, known, strict=True) if a != b]
    if len(differing) != 1:
        return False
    first, second = differing[0]
    if first[0].isdigit() or second[0].isdigit() or min(len(first), len(second)) < 3:
        return False
    edits = _edits(first, second)
    is_long = min(len(first), len(second)) >= _LONG_WORD
    if edits == 1:
        is_replaced = len(first) == len(second) and sorted(first) != sorted(second)
        return is_long or not is_replaced or first[:2] == second[:2]
    return edits == 2 and first[:2] == second[:2] and (is_long or len(known) > 1)


def _edits(first: str, second: str) -> int:
    """How many letters must be added, dropped, replaced or swapped to turn one into the other."""
    table = [
        [i + j if 0 in (i, j) else 0 for j in range(len(second) + 1)] for i in range(len(first) + 1)
    ]
    for i, letter in enumerate(first, 1):
        for j, other in enumerate(second, 1):
            ways = [
                table[i - 1][j] + 1,
                table[i][j - 1] + 1,
                table[i - 1][j - 1] + (letter != other),
            ]
            if i > 1 and j > 1 and letter == second[j - 2] and other == first[i - 2]:
                ways.append(table[i - 2][j - 2] + 1)
            table[i][j] = min(ways)
    return table[-1][-1]
