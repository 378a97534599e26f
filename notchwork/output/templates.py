"""A case file to start from, written from a kind's keys."""

from collections.abc import Mapping
from typing import Any

from pydantic.fields import FieldInfo

from notchwork.core.kind import Kind
from notchwork.core.schema import (
    Table,
    as_toml,
    as_toml_lines,
    holds_list,
    keys_of,
    quantity_of,
    rule_of,
    sample_of,
    table_in,
)
from notchwork.core.validation import check
from notchwork.inputs.units import scale_for


def _is_section(field: FieldInfo) -> bool:
    """Whether a key holds one table."""
    return bool(table_in(field)) and not holds_list(field)


def _offer(name: str, field: FieldInfo, default: Any) -> str:
    """A key that the example leaves out, as a comment with its default or a sample."""
    quantity, rule, value = quantity_of(field), rule_of(field), default
    if value is None or (field.examples and value in ([], (), "")):
        value = sample_of(field)
    elif quantity and quantity.unit and isinstance(value, float | int):
        scale = scale_for(value, quantity.unit)
        value = f"{scale.express(value):.6g} {scale.unit}"
    remark = f"{field.description}; assumed: {rule}" if rule else field.description
    return f"# {name} = {'…' if value is None else as_toml(value)}  # {remark}"


def _default(field: FieldInfo) -> Any:
    return None if field.is_required() or field.default_factory else field.default


def _legend(field: FieldInfo) -> list[str]:
    """The keys of each table in a list, if the field is such a list."""
    nested = table_in(field)
    return [
        "#   " + _offer(name, inner, _default(inner)).removeprefix("# ")
        for name, inner in (keys_of(nested) if nested else {}).items()
    ]


def _keys(
    schema: type[Table], example: Mapping[str, Any], defaults: Mapping[str, Any]
) -> list[str]:
    """A table's own keys: those of the example, then the others as comments."""
    fields = {name: field for name, field in keys_of(schema).items() if not _is_section(field)}
    lines = []
    for name, value in example.items():
        if name in fields:
            lines += [f"{name} = {as_toml_lines(value)}  # {fields[name].description}"]
            lines += _legend(fields[name])
    others = sorted((n for n in fields if n not in example), key=lambda n: not rule_of(fields[n]))
    if example and others:
        lines += ["", "# Optional"]
    for name in others:
        lines += [_offer(name, fields[name], defaults.get(name, _default(fields[name])))]
        lines += _legend(fields[name])
    return lines


def _sections(
    schema: type[Table], example: Mapping[str, Any], defaults: Mapping[str, Any], prefix: str = ""
) -> list[str]:
    """A section for each nested table; it is a comment if the example has none."""
    lines = []
    for name, field in keys_of(schema).items():
        if _is_section(field) and (nested := table_in(field)):
            inner = nested, example.get(name, {}), defaults.get(name) or {}
            lines += [
                "",
                f"{'' if name in example else '# '}[{prefix}{name}]  # {field.description}",
            ]
            lines += _keys(*inner) + _sections(*inner, f"{prefix}{name}.")
    return lines


def template(kind: Kind) -> str:
    """A case file for a `kind`: its example, then the optional keys as comments, then tables."""
    defaults = check(kind.schema, kind.example).model_dump(mode="json", by_alias=True)
    whole = kind.schema, kind.example, defaults
    lines = [f"# {kind.summary}.", f'kind = "{kind.name}"', *_keys(*whole), *_sections(*whole)]
    return "\n".join(lines) + "\n"
