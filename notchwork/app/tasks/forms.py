"""Describes the kinds, and the form of each, from their schemas alone."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from notchwork.app.tasks.context import Context
from notchwork.core.nested_keys import Key, find_key
from notchwork.core.schema import Quantity, Table, keys_of, parts_of, rule_of, sample_of, table_in
from notchwork.inputs.units import scale_for
from notchwork.kinds.registry import kind_named, kinds
from notchwork.output.reports.inputs import input_text


def gallery(_: Context) -> list[dict[str, Any]]:
    """The subjects, each with its kinds. A kind that is a subject by itself comes first."""
    subjects: dict[str, list[dict[str, str]]] = {}
    for kind in sorted(kinds().values(), key=lambda kind: (kind.package.count("."), kind.package)):
        subject = import_module(".".join(kind.package.split(".")[:3]))
        title = (subject.__doc__ or "").splitlines()[0].rstrip(".")
        title = "Your own part" if subject.__name__ == kind.package else title
        subjects.setdefault(title, []).append({"name": kind.name, "summary": kind.summary})
    return [{"title": title, "kinds": members} for title, members in subjects.items()]


def form(_: Context, kind: str) -> dict[str, Any]:
    """All that the page needs to edit a case of a `kind`."""
    found = kind_named(kind)
    return {
        "kind": found.name,
        "summary": found.summary,
        "hasFem": found.description.has_fem,
        "example": {"kind": found.name, **found.example},
        "fields": fields_of(found.schema, found.example),
    }


def fields_of(schema: type[Table], example: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A field for each key of a `schema`. Those of its `example` come first, in that order."""
    order = {name: place for place, name in enumerate(example)}
    names = sorted(keys_of(schema), key=lambda name: order.get(name, len(order)))
    return [_field(find_key(schema, name), example.get(name)) for name in names]


def _field(key: Key, example: Any) -> dict[str, Any]:
    field = key.field
    is_list = any(get_origin(form) in (tuple, list, dict) for form in key.forms)
    parts = [*field.metadata, *parts_of(field.annotation)]
    quantity = next((part for part in parts if isinstance(part, Quantity)), None)
    literals = [part for part in parts if get_origin(part) is Literal]
    choices = [True, False] if bool in parts else [c for part in literals for c in get_args(part)]
    sample = sample_of(field) if example is None else example
    if sample is None and quantity:
        sample = [quantity.sample]
    has_default = not (field.is_required() or field.default_factory or field.default in (None, ()))
    described = {
        "name": key.name,
        "label": field.description or key.name,
        "required": field.is_required(),
        "common": field.is_required() or example is not None,
        "rule": rule_of(field),
        "default": input_text(field.default, field, "mm") if has_default else "",
        "sample": sample,
        # Whether one value may stand in place of a list, as in axis = "z".
        "bare": bool(field.examples) and not isinstance(sample_of(field), list | tuple),
        "choices": choices,
        "numeric": bool(quantity) or any(part in (int, float) for part in parts),
        "quantity": bool(quantity),
        "unit": scale_for(0.0, quantity.unit).unit if quantity and quantity.unit else "",
        "file": Path in parts,
    }
    nested = table_in(field)
    if nested and str not in parts:
        first = example[0] if isinstance(example, list | tuple) and example else example
        inner = fields_of(nested, first if isinstance(first, Mapping) else {})
        return described | {"widget": "tables" if is_list else "table", "fields": inner}
    if is_list:
        return described | {"widget": "vector" if _is_vector(field, sample) else "list"}
    is_open = described["numeric"] or str in parts
    return described | {"widget": "choice" if choices and not is_open else "text"}


def _is_vector(field: FieldInfo, sample: Any) -> bool:
    """Whether a key takes three values like its `sample`, and neither two nor four."""
    if not isinstance(sample, list | tuple) or len(sample) != 3:
        return False
    annotation: Any = field.annotation
    adapter: TypeAdapter[Any] = TypeAdapter(Annotated[annotation, *field.metadata, None])

    def takes(values: list[Any]) -> bool:
        try:
            adapter.validate_python(values)
        except ValidationError:
            return False
        return True

    return not takes(list(sample[:2])) and not takes([*sample, sample[0]])
