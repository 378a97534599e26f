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
    rows = [row for row in _rows(kind.schema, "") if row[0].strip("`") not in shared]
    return table(Grid(("Key", "Meaning", "Takes", "If left out"), rows))


def _rows(schema: type[Table], prefix: str) -> Iterator[tuple[str, ...]]:
    for name, field in keys_of(schema).items():
        yield f"`{prefix}{name}`", plain(field.description or ""), _takes(field), _default(field)
        if nested := table_in(field):
            yield from _rows(nested, f"{prefix}{name}{'[n]' if _is_list(field) else ''}.")


def _is_list(field: FieldInfo) -> bool:
    return any(get_origin(part) in (tuple, list) for part in parts_of(field.annotation))


def _takes(field: FieldInfo) -> str:
    if table_in(field):
        return "A list of tables" if _is_list(field) else "A table"
    literals = (part for part in parts_of(field.annotation) if get_origin(part) is Literal)
    if choices := [choice for literal in literals for choice in get_args(literal)]:
        return ", ".join(f"`{as_toml(choice)}`" for choice in choices)
    if bool in parts_of(field.annotation):
        return "`true`, `false`"
    sample = sample_of(field)
    return "" if sample is None else f"Such as `{as_toml(sample)}`"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "**Required**"
    if rule := rule_of(field):
        return f"Assumed: {plain(rule)}"
    if field.default_factory or field.default in (None, (), ""):
        return "Optional"
    if quantity := quantity_of(field):
        return format_quantity(field.default, quantity.unit)
    if isinstance(field.default, Table):
        return "Its keys' defaults"
    return f"`{as_toml(field.default)}`"
