"""The words on a study's plots and in its report: what a key or a result is, and its unit."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from notchwork.core.nested_keys import Key
from notchwork.inputs.units import Scale, scale_for
from notchwork.output.reports.inputs import input_text
from notchwork.output.tables import text_of

_LETTERS_ON_AXIS = 40


def scale_of(numbers: Iterable[float], unit: str, system: str) -> Scale:
    """The unit of a `system` that suits all these `numbers`, which are in an SI `unit`."""
    return scale_for(max(map(abs, numbers), default=0.0), unit, system)


def axis_text(label: str, scale: Scale | None = None, width: int = _LETTERS_ON_AXIS) -> str:
    """A `label` with the unit of a `scale`, in lines of at most `width` letters."""
    return textwrap.fill(scale.label(label) if scale else label, width)


def key_text(key: Key, value: Any, system: str) -> str:
    """The `value` of a `key`, in SI units or as it was typed, in a `system` of units."""
    if isinstance(value, Mapping | list | tuple):
        return input_text(value, key.field, system)
    return text_of(value, key.unit, system)


def inline(label: str) -> str:
    """A `label` inside a sentence. An abbreviation or a symbol keeps its capitals."""
    is_word = label[1:3].islower() and label[1:3].isalpha() and len(label) > 2
    return label[0].lower() + label[1:] if is_word else label
