"""The table of a kind's keys, from its schema."""

from collections.abc import Iterator
from typing import Literal, get_args, get_origin

from markup import plain, table
from pydantic.fields import FieldInfo

from notchwork.core.kind import Kind
from notchwork.core.schema import (
    MeshedCase,
    Table,
    as_toml,
    holds_list,
    keys_of,
    parts_of,
    quantity_of,
    rule_of,
    sample_of,
    table_in,
)
from notchwork.inputs.units import format_quantity
from notchwork.output.tables import Grid


def key_table(kind: Kind) -> str:
    """Each key of a `kind`, but for those that all cases have."""
    shared = keys_of(MeshedCase)
    rows = [row for row in _rows(kind.schema, "", {}) if row[0].strip("`") not in shared]
    return table(Grid(("Key", "Meaning", "Takes", "If left out"), rows))


def _rows(schema: type[Table], prefix: str, shown: dict[type, str]) -> Iterator[tuple[str, ...]]:
    """A row for each key. A table that is among those `shown` refers to its first place."""
    required_first = sorted(keys_of(schema).items(), key=lambda item: not item[1].is_required())
    for name, field in required_first:
        key, nested, takes = f"{prefix}{name}", table_in(field), _takes(field)
        if nested in shown:
            takes += f", as in `{shown[nested]}`"
        yield f"`{key}`", plain(field.description or ""), takes, _default(field)
        if nested and nested not in shown:
            shown[nested] = key
            yield from _rows(nested, f"{key}{'[n]' if holds_list(field) else ''}.", shown)


def _takes(field: FieldInfo) -> str:
    if table_in(field):
        if not holds_list(field):
            return "A table"
        return "A list" if str in parts_of(field.annotation) else "A list of tables"
    literals = (part for part in parts_of(field.annotation) if get_origin(part) is Literal)
    if choices := [choice for literal in literals for choice in get_args(literal)]:
        return ", ".join(f"`{as_toml(choice)}`" for choice in choices)
    if bool in parts_of(field.annotation):
        return "`true`, `false`"
    if int in parts_of(field.annotation) and not holds_list(field) and not field.examples:
        return "A whole number"
    quantity = quantity_of(field)
    if quantity and not field.examples:
        # A quantity's own sample shows the unit, but its size need not suit this key.
        unit = quantity.usual_unit
        return f"A number and a unit, such as `{unit}`" if unit else "A number"
    sample = sample_of(field)
    return "Text" if sample is None else f"Such as `{as_toml(sample)}`"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "**Required**"
    if rule := rule_of(field):
        value = _constant(field)
        if value and not rule[0].isdigit():
            return f"Assumed: {value}; {plain(rule)}"
        return f"Assumed: {plain(rule)}"
    if field.default_factory or field.default in (None, (), ""):
        return "Optional"
    if isinstance(field.default, Table):
        return "Its keys' defaults"
    return _formatted(field.default, field)


def _constant(field: FieldInfo) -> str:
    """The value of an assumed key. Empty if it depends on other keys."""
    try:
        value = field.default_factory({})
    except KeyError:
        return ""
    return "" if value is None else _formatted(value, field)


def _formatted(value: object, field: FieldInfo) -> str:
    if quantity := quantity_of(field):
        return format_quantity(value, quantity.unit)
    return f"`{as_toml(value)}`"
