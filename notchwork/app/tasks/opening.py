"""Opens a case, a stored result or a part, as the keys of a case."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from notchwork.app.tasks import answers
from notchwork.app.tasks.cases import checked, fingerprint
from notchwork.app.tasks.context import Context, Keys
from notchwork.app.workspace import MOST_MEGABYTES, PART_SUFFIXES, RUNS
from notchwork.core.checks import Check, Verdict
from notchwork.core.nested_keys import find_key
from notchwork.core.results import FORMAT, Result, Value
from notchwork.core.schema import Case
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import read_text, read_toml
from notchwork.inputs.units import scale_for
from notchwork.kinds.registry import kind_named

_UNCHECKED = "This result was stored without a verdict; run its case again."


def open_file(context: Context, name: str) -> dict[str, Any]:
    """The "folder", "name", "keys" and "source" text of a case, from the file of this `name`.

    A result gives its inputs as the keys, and is itself the "result".
    """
    path = context.workspace.path(name)
    if path.is_dir():
        path = context.workspace.path(path, "result.json")
    suffix = path.suffix.lower()
    if suffix == ".json":
        return _open_result(context, path)
    opened = {"folder": context.workspace.name_of(path.parent), "name": f"{path.stem}.toml"}
    if suffix in PART_SUFFIXES:
        return opened | {"keys": {"kind": "solid", "file": path.name}, "source": None}
    if suffix != ".toml":
        raise InputError(f"{path.name} is no case, result or part; choose it in a case's form")
    keys, warnings = read_toml(path)
    if "case" in keys and "kind" not in keys:
        raise InputError(f"{path.name} is a study; open its base case, or use `notchwork sweep`")
    keys["kind"] = kind_named(keys.get("kind")).name
    # JSON has no dates and no infinity. As text, the form shows them and refuses them.
    plain = json.loads(json.dumps(keys, default=str), parse_constant=str)
    return opened | {"keys": plain, "source": read_text(path, 1)[0], "warnings": warnings}


def read_result(path: Path) -> tuple[Result, dict[str, Any]]:
    """The result in the file `path`, and the entries of its fields."""
    text = read_text(path, MOST_MEGABYTES[".json"])[0]
    try:
        stored = json.loads(text)
        number = stored["format"]
        result = Result(
            stored["kind"],
            dict(stored["inputs"]),
            stored["converged"],
            {name: Value.from_dict(value) for name, value in stored["results"].items()},
            tuple(stored["warnings"]),
            tuple(stored["notes"]),
            dict(stored["assumed"]),
            verdict=Verdict(**stored.get("verdict", {"summary": _UNCHECKED})),
            checks={name: Check.from_dict(c) for name, c in stored.get("checks", {}).items()},
            not_checked=stored.get("not_checked", {}),
        )
        fields = dict(stored.get("fields", {}))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{path.name} is not a result of Notchwork; choose a result.json"
        ) from None
    if number != FORMAT:
        raise InputError(
            f"{path.name} has format {number!r}, and this Notchwork reads {FORMAT}; upgrade it"
        )
    return result, fields


def _open_result(context: Context, path: Path) -> dict[str, Any]:
    result, fields = read_result(path)
    kind = kind_named(result.kind)
    keys = {"kind": kind.name, **_as_typed(kind.schema, result, result.inputs, "")}
    # The case's files lie beside the app's runs. Of any other result, that is not known.
    is_ours = path.relative_to(context.workspace.root).parts[-3:-2] == (RUNS,)
    folder = path.parents[2] if is_ours else context.workspace.root
    context.enter(folder)
    shown = answers.presented(result, _digest_if_current(context, keys, result, path))
    if path.name == "result.json":
        shown |= answers.saved_files(context, path.parent, fields)
    return {
        "folder": context.workspace.name_of(folder),
        "name": f"{kind.name}.toml",
        "keys": keys,
        "source": None,
        "result": shown | {"stored": context.workspace.name_of(path)},
    }


def _as_typed(schema: type[Case], result: Result, value: Any, name: str) -> Any:
    """The input `name` of a `result` as a user would type it. None if it would be left out."""
    if name in result.assumed:
        return None
    if isinstance(value, Mapping):
        inner = {
            n: _as_typed(schema, result, v, f"{name}.{n}".lstrip(".")) for n, v in value.items()
        }
        return {n: typed for n, typed in inner.items() if typed is not None}
    if isinstance(value, list) and value:
        return [_as_typed(schema, result, v, f"{name}[{n}]") for n, v in enumerate(value, 1)]
    key = find_key(schema, name)
    default = [] if key.field.default == () else key.field.default
    if value is None or (value == default and not name.endswith("]")):
        return None
    if isinstance(value, float) and key.unit:
        scale = scale_for(value, key.unit)
        return f"{scale.express(value):.12g} {scale.unit}".strip()
    if isinstance(value, str) and Path in key.forms and Path(value).is_absolute():
        path = Path(value)
        if "notchwork" in path.parts and path.parent.name in ("calibrations", "solid"):
            return path.stem  # it comes with Notchwork, wherever that was installed
        if path.is_relative_to(Path.cwd()):
            return path.relative_to(Path.cwd()).as_posix()
    return value


def _digest_if_current(context: Context, keys: Keys, result: Result, path: Path) -> str | None:
    """The fingerprint of `keys`, if they and their files are those of the `result` at `path`."""
    try:
        case = checked(context, keys)
    except InputError:
        return None
    is_older = all(file.stat().st_mtime <= path.stat().st_mtime for file in case.files())
    is_same = _agree(result.inputs, case.model_dump(mode="json", by_alias=True))
    return fingerprint(case) if is_older and is_same else None


def _agree(stored: Any, present: Any) -> bool:
    """Whether inputs are the same, but for rounding and for keys that a later release added."""
    if isinstance(stored, Mapping) and isinstance(present, Mapping):
        return all(_agree(value, present.get(name)) for name, value in stored.items())
    if isinstance(stored, list) and isinstance(present, list):
        return len(stored) == len(present) and all(map(_agree, stored, present))
    if isinstance(stored, float) and isinstance(present, float):
        return math.isclose(stored, present, rel_tol=1e-9)
    if isinstance(stored, str) and isinstance(present, str) and Path(stored).is_absolute():
        return Path(stored).name == Path(present).name
    return bool(stored == present)
