"""Keys at any depth of a case, under names such as `clutch.gain` and `shafts[2].diameter`.

The entries of a list are counted from 1.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from notchwork.core.schema import Quantity, Table, keys_of
from notchwork.inputs.errors import InputError, quoted, suggestion

Steps = tuple[str | int, ...]
"""The way to a key: names of keys, and numbers of entries."""

_PART = r"[^.\[\]]+(?:\[[0-9]{1,6}\])*"
_LONGEST_NAME = 200
# In a key's description, what follows one of these explains it, and does not name it.
_EXPLANATION = re.compile(r"[;:]|, (?:such as|which|if|as in|by default)\b")


@dataclass(frozen=True)
class Key:
    """A key of a kind, at any depth.

    Attributes:
        name: As users write it.
        field: Its declaration; for an entry of a list, that of the list.
        forms: The types that it may have, and their markers.
    """

    name: str
    field: FieldInfo
    forms: tuple[Any, ...]

    @property
    def quantity(self) -> Quantity | None:
        """Its unit and limits. None unless it holds one real number."""
        return next((form for form in self.forms if isinstance(form, Quantity)), None)

    @property
    def unit(self) -> str:
        """Its SI unit, or an empty text."""
        return self.quantity.unit if self.quantity else ""

    @property
    def table(self) -> type[Table] | None:
        """The schema of the table that it holds, if it holds one."""
        classes = (form for form in self.forms if isinstance(form, type))
        return next((found for found in classes if issubclass(found, Table)), None)

    @property
    def label(self) -> str:
        """What it is in a few words, for an axis or a column."""
        words = _EXPLANATION.split(self.field.description or "")[0] or self.name
        if not is_nested(self.name):
            return words
        place = self.name if self.name.endswith("]") else self.name.rpartition(".")[0]
        return f"{words}, of {place}"


def is_nested(name: str) -> bool:
    """Whether the key of this `name` lies inside a table or a list."""
    return "." in name or "[" in name


@lru_cache(maxsize=1024)
def steps_of(name: str) -> Steps:
    """The way to the key of this `name`.

    >>> steps_of("shafts[2].diameter")
    ('shafts', 2, 'diameter')
    """
    if len(name) > _LONGEST_NAME or not re.fullmatch(rf"{_PART}(?:\.{_PART})*", name):
        raise InputError(
            f"{quoted(name)} cannot be a key; write one like clutch.gain or shafts[2].diameter"
        )
    found = re.findall(r"\[([0-9]+)\]|([^.\[\]]+)", name)
    return tuple(int(number) if number else word.strip() for number, word in found)


def name_of(steps: Steps) -> str:
    """The name of the key to which these `steps` lead."""
    return "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in steps).lstrip(".")


def _forms(annotation: Any) -> Iterator[Any]:
    """The alternatives of a type and their markers, but not what its lists hold."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        for argument in get_args(annotation):
            yield from _forms(argument)
    else:
        yield annotation


def _entry_of(outer: Key, number: int, name: str) -> Key:
    for form in outer.forms:
        if get_origin(form) in (tuple, list):
            types = [argument for argument in get_args(form) if argument is not ...]
            return Key(name, outer.field, tuple(_forms(types[min(number, len(types)) - 1])))
    raise InputError(f"{outer.name} is not a list; leave out [{number}]")


def _inside(outer: Key, word: str, name: str) -> Key:
    if outer.table:
        return _declared(outer.table, word, name)
    for form in outer.forms:
        if get_origin(form) is dict:
            return Key(name, outer.field, tuple(_forms(get_args(form)[1])))
        if get_origin(form) in (tuple, list):
            raise InputError(f"{outer.name} is a list; say which entry, as in {outer.name}[1]")
    raise InputError(f"{outer.name} is not a table; leave out .{word}")


def _declared(schema: type[Table], word: str, name: str) -> Key:
    fields = keys_of(schema)
    if word not in fields:
        raise InputError(suggestion(word, fields))
    return Key(name, fields[word], (*fields[word].metadata, *_forms(fields[word].annotation)))


@lru_cache(maxsize=1024)
def find_key(schema: type[Table], name: str) -> Key:
    """The key of this `name` in a `schema`. If there is none, the `InputError` gives the remedy."""
    steps = steps_of(name)
    key = _declared(schema, str(steps[0]), str(steps[0]))
    for depth, step in enumerate(steps[1:], 2):
        so_far = name_of(steps[:depth])
        key = _entry_of(key, step, so_far) if isinstance(step, int) else _inside(key, step, so_far)
    return key


def value_at(keys: Mapping[str, Any], name: str) -> Any:
    """The value that the `keys` of a case hold under this `name`, or None."""
    if name in keys or not is_nested(name):
        return keys.get(name)
    value: Any = keys
    for step in steps_of(name):
        if isinstance(step, int):
            is_there = isinstance(value, list | tuple) and 0 < step <= len(value)
            value = value[step - 1] if is_there else None
        else:
            value = value.get(step) if isinstance(value, Mapping) else None
    return value


def with_changes(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of the `keys` of a case, with the values in `changes` under their names.

    >>> with_changes({"plates": [{"thickness": "8 mm"}]}, {"plates[1].thickness": "9 mm"})
    {'plates': [{'thickness': '9 mm'}]}
    """
    nested = [name for name in changes if isinstance(name, str) and is_nested(name)]
    changed = {**keys, **{name: v for name, v in changes.items() if name not in nested}}
    for steps, name in sorted(((steps_of(n), n) for n in nested), key=lambda pair: len(pair[0])):
        changed = _replaced(changed, steps, 0, changes[name])
    return changed


def _replaced(holder: Any, steps: Steps, depth: int, value: Any) -> Any:
    """A copy of `holder`, which lies at this `depth` of the way, with `value` at the way's end."""
    if depth == len(steps):
        return value
    step, outer = steps[depth], name_of(steps[:depth])
    if isinstance(step, str) and (holder is None or isinstance(holder, Mapping)):
        table = holder or {}
        return {**table, step: _replaced(table.get(step), steps, depth + 1, value)}
    is_list = isinstance(holder, list | tuple)
    if isinstance(step, int) and is_list and 0 < step <= len(holder):
        entry = _replaced(holder[step - 1], steps, depth + 1, value)
        return [*holder[: step - 1], entry, *holder[step:]]

    if holder is None or (is_list and not holder):
        reason = f"the case has no list {outer}; check its name, or give the whole list"
    elif is_list and isinstance(step, int):
        reason = f"{outer} is counted from 1 to {len(holder)}; give one of these numbers"
    elif is_list:
        reason = f"{outer} is a list; say which entry, as in {outer}[1].{step}"
    else:
        sort = "list" if isinstance(step, int) else "table"
        reason = f"{outer} is {quoted(holder)}, and not a {sort}; set {outer} as a whole"
    raise InputError(f"{name_of(steps)} cannot be set: {reason}")
