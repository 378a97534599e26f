"""Recovers the inputs of the cases that release 0.1.0 stored, which it did under a digest alone."""

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from notchwork.core.schema import Case, Table
from notchwork.inputs.errors import InputError
from notchwork.kinds.running import check_case
from notchwork.studies.plan import Plan

_CODE_VERSION = "32ab49d612997e88"  # of 0.1.0, with Gmsh 4.15.2 and scikit-fem 12.0.2
# What 0.1.0 assumed where later releases assume otherwise, as shares of outer_diameter.
_SPINDLE_DEFAULTS = {"jaw_length": 0.22, "hole_width": 0.24}
_SPINDLE_KINDS = "spindle-yoke", "roll-coupling", "spindle-balance"


def first_release_inputs(plan: Plan) -> dict[str, dict[str, Any]]:
    """The inputs of the cases of a `plan`, by the digests that 0.1.0 stored them under."""
    listed = json.loads(Path(__file__).with_name("first_release_keys.json").read_text())
    keys = set(listed.get(plan.kind.name, "").split()) - {"title"}
    found = {}
    for change in plan.changes:
        with suppress(InputError):
            case = check_case(plan.base | change, plan.folder)[1]
            if plan.kind.name in _SPINDLE_KINDS:
                case = _with_first_defaults(case)
            digest = hashlib.sha256(f"{_CODE_VERSION} {plan.kind.name} {plan.fem}".encode())
            digest.update(case.model_dump_json(exclude=_later_keys(case, keys)).encode())
            for path in case.files():
                digest.update(path.read_bytes())
            found[digest.hexdigest()] = case.model_dump(mode="json", by_alias=True)
    return found


def _with_first_defaults(case: Case) -> Case:
    """A `case` of the spindle, with the dimensions that it leaves out as 0.1.0 assumed them."""
    keys = vars(case)
    left_out = (_SPINDLE_DEFAULTS.keys() & keys.keys()) - case.model_fields_set
    assumed = {name: _SPINDLE_DEFAULTS[name] * keys["outer_diameter"] for name in left_out}
    return case.model_copy(update=assumed)


def _later_keys(table: Table, keys: Collection[str], prefix: str = "") -> dict[str, Any]:
    """The keys of a table that are not among the dotted `keys`, as pydantic's `exclude`."""
    later: dict[str, Any] = {}
    for name, field in type(table).model_fields.items():
        dotted = prefix + (field.alias or name)
        value = getattr(table, name)
        if dotted not in keys:
            later[name] = True
        elif isinstance(value, Table):
            later[name] = _later_keys(value, keys, f"{dotted}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], Table):
            later[name] = {"__all__": _later_keys(value[0], keys, f"{dotted}.")}
    return later
