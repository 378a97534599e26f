"""Runs a case of any kind, from its file or its keys."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import with_changes
from notchwork.core.notices import Code, Notice
from notchwork.core.results import Result
from notchwork.core.running import calculate
from notchwork.core.schema import Case
from notchwork.core.validation import check
from notchwork.inputs.textfiles import read_toml
from notchwork.kinds.registry import kind_named, sketch_of

Source = str | PathLike[str] | Mapping[str, Any]
"""The path of a TOML file, or the keys that one would hold."""


def read_source(source: Source) -> tuple[dict[str, Any], list[str]]:
    """The keys in `source`, a TOML file or a mapping, and any warning about the file."""
    return (dict(source), []) if isinstance(source, Mapping) else read_toml(Path(source))


def read_keys(source: Source) -> dict[str, Any]:
    """The keys in `source`, a TOML file or a mapping."""
    return read_source(source)[0]


def folder_of(source: Source) -> Path:
    """The folder that the files named in `source`, a case or a study, lie relative to."""
    return Path() if isinstance(source, Mapping) else Path(source).parent


def check_case(keys: Mapping[str, Any], folder: Path) -> tuple[Kind, Case]:
    """The kind that the `keys` name, and their checked values; files lie relative to `folder`."""
    kind = kind_named(keys.get("kind"))
    own_keys = {name: value for name, value in keys.items() if name != "kind"}
    return kind, check(kind.schema, own_keys, folder)


def run(
    case: Source,
    *,
    fem: bool = True,
    overrides: Mapping[str, Any] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Run a case.

    Args:
        case: The path of a TOML file, or a mapping of its keys. Dimensional values are text with
            a unit, such as "4 mm".
        fem: If false, only the closed forms are worked out: no FEM, and no simulation in time.
        overrides: Keys that replace the case's own. A nested one has a name such as `clutch.gain`
            or `shafts[2].diameter`, with the entries of a list counted from 1.
        progress: Is called with a line of text at each step of a long analysis.

    Returns:
        The result, in SI units. If the analysis fails or does not settle, it holds what was
        computed, `converged` is false, and a warning says why.

    Raises:
        InputError: The case cannot be used. The message names the key, the value and a remedy.

    >>> bar = {"large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
    >>> round(run({"kind": "u-groove", **bar}, fem=False)["pilkey_kt_torsion"].value, 2)
    1.52
    """
    keys, warnings = read_source(case)
    keys = with_changes(keys, overrides or {})
    result = run_keys(keys, folder_of(case), fem=fem, progress=progress)
    if not warnings:
        return result
    notices = tuple(Notice(Code.SUSPECT_DATA, text) for text in warnings)
    return replace(
        result, warnings=(*warnings, *result.warnings), _notices=notices + result._notices
    )


def run_keys(
    keys: Mapping[str, Any],
    folder: Path,
    *,
    fem: bool,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Like `run` with `fem` and `progress`, for `keys` whose files lie relative to `folder`."""
    kind, case = check_case(keys, folder)
    result = calculate(kind, case, with_fem=fem, progress=progress or (lambda _: None))
    if sketch := sketch_of(kind, result.inputs):
        result._exhibits.add_chart("sketch", sketch)
    return result
