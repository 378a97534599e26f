"""Writes the page's case as an ordinary case file. An opened file keeps its comments."""

import tomllib
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from notchwork.app.tasks.context import Context, Keys
from notchwork.app.workspace import writing
from notchwork.inputs.errors import InputError, quoted
from notchwork.inputs.textfiles import read_text


def _update(held: Any, old: Any, new: Any) -> bool:
    """Change what a document has `held` from `old` to `new`. False if it must be replaced whole."""
    if old == new and isinstance(old, bool) == isinstance(new, bool) and not _is_nested(old):
        return True
    if isinstance(held, MutableMapping) and isinstance(new, Mapping):
        for name in old.keys() - new.keys():
            del held[name]
        for name, value in new.items():
            if name not in old or not _update(held[name], old[name], value):
                held[name] = _inline(value)
        return True
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, value in enumerate(new):
            if not _update(held[place], old[place], value):
                held[place] = _inline(value)
        return True
    return False


def _is_nested(value: Any) -> bool:
    return isinstance(value, Mapping | list)


def _inline(value: Any) -> Any:
    """A `value` that stands after its key's equals sign, with a line for each table of a list."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({name: _inline(entry) for name, entry in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array.multiline(len(value) > 1 and isinstance(value[0], Mapping))
    return value


def _edited(source: str, keys: Keys) -> str | None:
    """The text `source` with these `keys`. None unless it reads back as exactly those."""
    with suppress(TOMLKitError, ValueError, TypeError):
        document = tomlkit.parse(source)
        _update(document, tomllib.loads(source), keys)
        text = document.as_string()
        if tomllib.loads(text.encode().decode()) == keys:
            return text
    return None


def case_text(_: Context, keys: Keys, source: str | None) -> str:
    """The `keys` as TOML, in the layout of the text `source` if the case came from a file."""
    text = _edited(source or "", keys) or _edited("", keys)
    if text is None:
        raise InputError("a value cannot be written as TOML; correct the fields that are marked")
    return text


def save(context: Context, keys: Keys, source: str | None, name: str, replace: bool) -> str:
    """Write the `keys` to the file `name` in the case's folder, and return its text.

    Unless the user has agreed to `replace` it, a file is changed only if it still holds the text
    `source`, from which the case came, and only if its comments can be kept.
    """
    if Path(name).suffix.lower() != ".toml":
        raise InputError(f"the name is {quoted(name)}; give one that ends in .toml")
    path = context.workspace.target(str(Path.cwd()), name)
    text = case_text(context, keys, source)
    with suppress(InputError):
        if source and read_text(path, 1)[0] == source and _edited(source, keys):
            replace = True
    with writing(path, replace=replace) as file:
        file.write(text.encode())
    return text
