"""Checks the case that the page holds: its keys, its files, and whether a result still fits it."""

import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from geometry.errors import DimensionError
from notchwork.app.tasks.context import Context, Keys
from notchwork.core.nested_keys import name_of
from notchwork.core.schema import Case, Table, keys_of, parts_of, table_in
from notchwork.core.validation import refusal_text
from notchwork.inputs.errors import InputError
from notchwork.kinds.registry import kind_named
from notchwork.kinds.running import check_case

_PACKAGE = Path(__file__).resolve().parents[2]  # holds built-in calibrations and the example part


class KeyedError(InputError):
    """A refusal, with the name of the `key` at whose field it belongs."""

    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


def _typed_files(schema: type[Table], table: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each file that an unchecked `table` names, with its key."""
    for name, field in keys_of(schema).items() if isinstance(table, Mapping) else ():
        value = table.get(name)
        is_list = isinstance(value, list)
        for number, entry in enumerate(value if is_list else [value], 1):
            if nested := table_in(field):
                place = f"{prefix}{name}[{number}]." if is_list else f"{prefix}{name}."
                yield from _typed_files(nested, entry, place)
            elif isinstance(entry, str) and Path in parts_of(field.annotation):
                yield prefix + name, entry


def checked(context: Context, keys: Keys) -> Case:
    """The case of these `keys`, unless one is wrong or names a file outside the app's folder."""
    for key, name in _typed_files(kind_named(keys.get("kind")).schema, keys):
        try:
            context.path(name)
        except InputError as error:
            raise KeyedError(key, f"{key}: {error}") from None
    case = check_case(keys, Path())[1]
    for path in case.files():
        if not path.resolve().is_relative_to(_PACKAGE):
            context.path(path)
    return case


def fingerprint(case: Case) -> str:
    """A digest of all that bears on the numbers of a `case`: its values and its files."""
    files = [(path.stat().st_size, path.stat().st_mtime_ns) for path in case.files()]
    values = case.model_dump(mode="json", exclude={"title"})
    return hashlib.sha256(json.dumps([values, files]).encode()).hexdigest()


def problems(keys: Keys, error: InputError) -> list[dict[str, str]]:
    """The parts of an `error`, each with its "text" and its "key", which may be empty."""
    schema = kind_named(keys.get("kind")).schema
    cause = error.__context__
    found = [("", str(error))]
    if isinstance(error, KeyedError):
        found = [(error.key, str(error))]
    elif isinstance(cause, DimensionError) and cause.dimensions:
        found = [(name, str(error)) for name in cause.dimensions]
    elif isinstance(cause, ValidationError):
        found = [
            (
                name_of(tuple(s + 1 if isinstance(s, int) else s for s in detail["loc"])),
                refusal_text(schema, detail),
            )
            for detail in cause.errors()
            if detail["type"] != "default_factory_not_called"
        ]
    return [{"key": key or _first_named(schema, text), "text": text} for key, text in found]


def _first_named(schema: type[Table], text: str) -> str:
    """The first key that a message on several keys names. That only decides where it is shown."""
    words = re.findall(r"(\w+)((?:\[\d+\]|\.\w+)*)", text)
    return next((word + rest for word, rest in words if word in keys_of(schema)), "")
