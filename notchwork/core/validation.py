"""Checks the keys that a user gave against a schema, and words the refusals."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from notchwork.core.schema import NoQuantityError, Table, as_toml, keys_of, sample_of, table_in
from notchwork.inputs.errors import InputError, quoted, suggestion

_MOST_ERRORS = 20
_T = TypeVar("_T", bound=Table)


def check(schema: type[_T], given: Mapping[str, Any], folder: Path = Path()) -> _T:
    """Check the keys that a user has `given` against a `schema`, and convert them to SI units.

    Files lie relative to `folder`. The `InputError` lists everything that is wrong.
    """
    try:
        return schema.model_validate(dict(given), context={"folder": folder})
    except ValidationError as failure:
        raise _refusal(schema, failure.errors()) from None


def check_keys(
    schema: type[Table], base: Mapping[str, Any], changes: Sequence[Mapping[str, Any]], folder: Path
) -> None:
    """Refuse a study in which some value is wrong whatever the other keys are.

    Values that only conflict with each other are let through, since they cost single rows.

    Args:
        schema: The keys of the study's kind.
        base: The keys of the base case.
        changes: Each case's changes to them.
        folder: Where named files lie.
    """
    seen: set[str] = set()
    for change in changes:
        values = {repr(item) for item in change.items()} | {repr(list(change))}
        if values <= seen:
            continue
        seen |= values
        given = {name: value for name, value in {**base, **change}.items() if name != "kind"}
        try:
            schema.model_validate(given, context={"folder": folder})
        except ValidationError as failure:
            if errors := [error for error in failure.errors() if error["loc"]]:
                raise _refusal(schema, errors) from None


def _refusal(schema: type[Table], errors: list[ErrorDetails]) -> InputError:
    errors = [error for error in errors if error["type"] != "default_factory_not_called"]
    # A misspelt key comes first, since it explains the missing one.
    errors.sort(key=lambda error: error["type"] != "extra_forbidden")
    return InputError("\n".join(refusal_text(schema, error) for error in errors[:_MOST_ERRORS]))


def _fields(schema: type[Table], place: tuple[int | str, ...]) -> dict[str, FieldInfo]:
    """The keys of the table, perhaps a nested one, that holds the key at this place."""
    fields = keys_of(schema)
    if len(place) > 1 and place[0] in fields and (nested := table_in(fields[str(place[0])])):
        return _fields(nested, place[2:] if isinstance(place[1], int) else place[1:])
    return fields


def refusal_text(schema: type[Table], error: ErrorDetails) -> str:
    """One `error` that pydantic found against a `schema`, with its key, value and remedy."""
    place = error["loc"]
    name = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in place).lstrip(".")
    fields = _fields(schema, place)
    if error["type"] == "extra_forbidden":
        return f"{name[:60]} is not a known key; {suggestion(str(place[-1]), fields)}"
    if error["type"] == "missing" and (field := fields.get(str(place[-1]))):
        sample = sample_of(field)
        example = "" if sample is None else f", as in {place[-1]} = {as_toml(sample)}"
        return f"{name} is missing ({field.description}); add it{example}"
    reason = error["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    cause = error.get("ctx", {}).get("error")
    field = fields.get(str(place[-1])) if place else None
    if isinstance(cause, NoQuantityError) and field and field.examples:
        reason = f"{cause.reason}; give one such as {as_toml(sample_of(field))}"
    return f"{name} is {quoted(error['input'])}: {reason}" if name else reason
