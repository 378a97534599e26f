"""Moves a case away from its folder: to a cluster's worker, or into a case file of its own."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from notchwork.core.nested_keys import Steps, name_of, value_at, with_changes
from notchwork.core.schema import Case, Table, as_toml_lines
from notchwork.studies.keys import Keys


def _paths(value: Any, steps: Steps = ()) -> Iterator[tuple[str, Path]]:
    """Each file in the checked `value`, with the name of its key."""
    if isinstance(value, Path):
        yield name_of(steps), value
    elif isinstance(value, Table):
        for name, field in type(value).model_fields.items():
            yield from _paths(getattr(value, name), (*steps, field.alias or name))
    elif isinstance(value, tuple | list):
        for number, entry in enumerate(value, 1):
            yield from _paths(entry, (*steps, number))


def with_files_renamed(keys: Keys, case: Case, rename: Callable[[Path], str]) -> Keys:
    """The `keys` of a checked `case`, with the name that `rename` gives to each user's file.

    Built-in calibrations and parts keep their names.
    """
    changes = {}
    for name, path in _paths(case):
        if value_at(keys, name) is None:  # one file may stand in place of a list
            name = name.removesuffix("[1]")
        typed = value_at(keys, name)
        if isinstance(typed, str | Path) and Path(case.folder, typed) == path:
            changes[name] = rename(path)
    return with_changes(keys, changes)


def absolute(path: Path) -> Path:
    """The full `path` of a file, which keeps its own name even if it is a link."""
    return path.parent.resolve() / path.name


def name_from(folder: Path, path: Path) -> str:
    """The name by which a case in `folder` finds the file at `path`."""
    try:
        return Path(os.path.relpath(absolute(path), folder.resolve())).as_posix()
    except ValueError:  # it lies on another drive
        return absolute(path).as_posix()


def _plain(value: Any) -> Any:
    """A value in the types that TOML has. A program may have given None, or NumPy's numbers."""
    if isinstance(value, Mapping):
        return {name: _plain(entry) for name, entry in value.items() if entry is not None}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return value.item() if hasattr(value, "item") else value


def case_text(keys: Keys) -> str:
    """The `keys` of a case as a TOML file.

    >>> print(case_text({"clutch": {"gain": 2}, "kind": "shaft-line"}), end="")
    kind = "shaft-line"
    <BLANKLINE>
    [clutch]
    gain = 2
    """

    def line(name: str, value: Any) -> str:
        return f"{name} = {as_toml_lines(value)}\n"

    plain = _plain(keys)
    tables = {name: value for name, value in plain.items() if isinstance(value, dict)}
    lines = [line(name, value) for name, value in plain.items() if name not in tables]
    for name, table in tables.items():
        lines += [f"\n[{name}]\n", *(line(*entry) for entry in table.items())]
    return "".join(lines).replace("\x7f", r"\u007f")  # JSON leaves this control character bare
