"""The keys that a study or a search changes: finding them, and writing their values."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from notchwork.core.kind import Kind
from notchwork.core.nested_keys import Key, find_key, value_at
from notchwork.core.schema import Quantity
from notchwork.inputs.errors import InputError, quoted

Keys = dict[str, Any]


def key_named(kind: Kind, name: str, place: str) -> Key:
    """The key of a `kind` with this `name`. A refusal starts with the `place` where it stands."""
    try:
        return find_key(kind.schema, str(name))
    except InputError as error:
        raise InputError(f"{place}: {quoted(name)} is not a key of {kind.name}; {error}") from None


def quantity_in(key: Key, place: str) -> Quantity:
    """The unit and limits of a `key`, which must hold a real number to stand in this `place`."""
    if key.quantity is None:
        raise InputError(f"{place}: {key.name} takes no real number; list its values under vary")
    return key.quantity


def dotted(kind: Kind, table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The entries of a `table` under the names of the keys of a `kind`, after a `prefix`.

    TOML reads `clutch.gain = 2` as a table within a table, unless the name is in quotes.
    """
    for name, value in table.items():
        holds_keys = False
        with suppress(InputError):  # the caller words the refusal
            holds_keys = find_key(kind.schema, f"{prefix}{name}").table is not None
        if holds_keys and isinstance(value, Mapping):
            yield from dotted(kind, value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def as_typed(value: float, unit: str) -> Any:
    """A `value` in an SI `unit` as a case gives it, rounded to the digits that the table keeps."""
    return f"{value:.10g} {unit}" if unit else float(f"{value:.10g}")


def number_given(key: Key, keys: Mapping[str, Any]) -> float | None:
    """The value in SI units that the `keys` of a case give for a `key`. None if they give none."""
    given = value_at(keys, key.name)
    if given is None:
        return None
    if key.quantity is None:
        if isinstance(given, bool) or not isinstance(given, int | float):
            raise InputError(f"{key.name} is {quoted(given)}, and not a number; use another key")
        return float(given)
    return read_as(key.quantity, key.name, given)


def read_as(quantity: Quantity, name: str, given: Any) -> float:
    """The SI value of a `quantity` that is `given` for the key `name`, which a refusal names."""
    try:
        return quantity.read(given)
    except InputError as error:
        raise InputError(f"{name} is {quoted(given)}: {error}") from None
