"""The keys of a case: their types, units, limits and defaults."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    PrivateAttr,
    ValidationInfo,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import CoreSchema, core_schema

import fem
from models.materials import STEEL
from notchwork.core.calibrations import built_in
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, UnreadableValueError
from notchwork.inputs.keyword_files import included_files
from notchwork.inputs.words import as_listed


class NoQuantityError(InputError):
    """A value is not the quantity that its key takes, for a `reason`. It gives the `remedy`."""

    def __init__(self, reason: str, remedy: str) -> None:
        super().__init__(f"{reason}; {remedy}")
        self.reason = reason


def as_toml(value: Any) -> str:
    """A value as it is written in a case file.

    >>> as_toml({"name": "a", "sizes": [1, 2.5]})
    '{ name = "a", sizes = [1, 2.5] }'
    """
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{name} = {as_toml(v)}' for name, v in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(as_toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def as_toml_lines(value: Any) -> str:
    """Like `as_toml`, but each table of a list has a line of its own."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
        return "[\n" + "".join(f"  {as_toml(entry)},\n" for entry in value) + "]"
    return as_toml(value)


@dataclass(frozen=True)
class Quantity:
    """Marks a key as a number, and reads it from text.

    Attributes:
        unit: Its SI unit.
        example: A typical value, with its unit.
        low: The least value that it may have, in SI units.
        high: The greatest.
        is_generic: Whether keys of very different sizes share it, so that only the unit of the
            example suits them all.
    """

    unit: str
    example: str
    low: float
    high: float
    is_generic: bool = False

    def __get_pydantic_core_schema__(self, _: Any, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    @property
    def sample(self) -> str | float:
        """The example as a case file holds it: text if it has a unit, and otherwise a number."""
        try:
            return float(self.example)
        except ValueError:
            return self.example

    @property
    def usual_unit(self) -> str:
        """The unit of the example, as a user types it. Empty if it has none."""
        unit = self.example.partition(" ")[2]
        return f"1{unit}".replace("/ ", "/") if unit.startswith("/") else unit

    @property
    def remedy(self) -> str:
        """What to give in place of a value that is no such quantity."""
        if self.is_generic:
            return f"give a number and a unit such as {self.usual_unit}"
        return f"give one such as {as_toml(self.sample)}"

    def as_given(self, given: object) -> "Quantity":
        """The quantity that a user has `given`: this one, unless the key also takes another."""
        return self

    def read(self, given: object) -> float:
        """The value in SI units of what a user has `given`."""
        if isinstance(given, str):
            try:
                value = units.parse(given, self.unit)
            except UnreadableValueError as error:
                raise NoQuantityError(str(error), self.remedy) from None
        elif isinstance(given, bool) or not isinstance(given, Real):
            raise NoQuantityError("it is not a number", self.remedy)
        elif self.unit:
            raise NoQuantityError("it has no unit", self.remedy)
        else:
            value = float(str(given))  # which turns a huge integer into infinity
        if not self.low <= value <= self.high:
            low, high = (units.format_quantity(limit, self.unit) for limit in (self.low, self.high))
            raise InputError(f"it must lie between {low} and {high}")
        return value


Length = Annotated[float, Quantity("m", "250 mm", 1e-7, 1e3, is_generic=True)]
Force = Annotated[float, Quantity("N", "35 kN", 1e-6, 1e12, is_generic=True)]
Torque = Annotated[float, Quantity("N*m", "40 kN*m", 1e-9, 1e12, is_generic=True)]
Stress = Annotated[float, Quantity("Pa", "300 MPa", 1.0, 1e11, is_generic=True)]
Modulus = Annotated[float, Quantity("Pa", "206 GPa", 1e5, 2e12)]


def key(description: str, default: Any = ..., *, sample: Any = None) -> Any:
    """Declare a key of a case.

    Args:
        description: What it is, in words that stand alone.
        default: Its value if it is left out. Without one, the key is required.
        sample: A typical value as a user would type it, for templates and messages.
    """
    return Field(default, description=description, examples=None if sample is None else [sample])


def assumed(description: str, rule: str, value: Callable[[dict[str, Any]], Any]) -> Any:
    """Declare a key whose value is assumed, and listed as such, if it is left out.

    Args:
        description: What it is, in words that stand alone.
        rule: How the value is assumed, in words.
        value: Gives it in SI units, from the keys that are declared before it.
    """
    return Field(default_factory=value, description=description, json_schema_extra={"rule": rule})


def rule_of(field: FieldInfo) -> str | None:
    """The rule, in words, by which the key `field` is assumed. None if it is not assumed."""
    extra = field.json_schema_extra
    return str(extra["rule"]) if isinstance(extra, dict) else None


def quantity_of(field: FieldInfo) -> Quantity | None:
    """The unit and limits of the key `field`. None if it holds no single number."""
    optional = [mark for part in get_args(field.annotation) for mark in get_args(part)]
    return next((m for m in [*field.metadata, *optional] if isinstance(m, Quantity)), None)


def sample_of(field: FieldInfo) -> Any:
    """A typical value of the key `field` as a user would type it. None if none is known."""
    if field.examples:
        return field.examples[0]
    quantity = quantity_of(field)
    return quantity.sample if quantity else None


def units_of(schema: type[BaseModel]) -> dict[str, str]:
    """The SI unit of each key of a `schema`. It is empty for a key that has none."""
    return {
        n: q.unit if (q := quantity_of(field)) else "" for n, field in schema.model_fields.items()
    }


def _existing(name: object, info: ValidationInfo) -> Path:
    """A file, named relative to the case's own."""
    if not isinstance(name, str | Path):
        raise InputError("give a file's name, in quotes")
    path = Path((info.context or {}).get("folder", ""), name)
    if not os.path.isfile(path):
        raise InputError(f"there is no file {path}; check the path")
    return path


File = Annotated[Path, BeforeValidator(_existing)]


def _calibrations(names: object, info: ValidationInfo) -> list[Path]:
    listed = names if isinstance(names, list | tuple) else [names]
    return [
        built_in(name)
        if isinstance(name, str) and os.path.isfile(built_in(name))
        else _existing(name, info)
        for name in listed
    ]


class Table(BaseModel):
    """A group of keys. Unknown keys are refused, and none can be changed afterwards."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _spell_words(cls, given: Any) -> Any:
        """Give each word that names a choice the spelling of the schema."""
        if not isinstance(given, dict):
            return given
        choices = _choices(cls)
        return {
            name: choices[name].get(as_listed(value, choices[name]), value)
            if name in choices and isinstance(value, str)
            else value
            for name, value in given.items()
        }


@cache
def _choices(schema: type[Table]) -> dict[str, dict[str, object]]:
    """The choices that each key of a schema offers, if it offers any, by their spelling."""
    found = {}
    for name, field in keys_of(schema).items():
        literals = (part for part in parts_of(field.annotation) if get_origin(part) is Literal)
        if choices := {str(choice): choice for part in literals for choice in get_args(part)}:
            found[name] = choices
    return found


def keys_of(schema: type[Table]) -> dict[str, FieldInfo]:
    """The keys of a `schema`, by the names that users write."""
    return {field.alias or name: field for name, field in schema.model_fields.items()}


def parts_of(annotation: Any) -> Iterator[Any]:
    """Yield a type `annotation`, and every type and marker that is nested in it."""
    yield annotation
    for argument in get_args(annotation):
        yield from parts_of(argument)


def holds_list(field: FieldInfo) -> bool:
    """Whether the key `field` may hold a list."""
    return any(get_origin(part) in (tuple, list) for part in parts_of(field.annotation))


def table_in(field: FieldInfo) -> type[Table] | None:
    """The schema of the table, or list of tables, that the key `field` holds. Else None."""
    classes = (part for part in parts_of(field.annotation) if not get_origin(part))
    return next((c for c in classes if isinstance(c, type) and issubclass(c, Table)), None)


class Case(Table):
    """The keys of every case."""

    title: str = key("Name of the case, shown on its results", "")
    calibration: Annotated[tuple[Path, ...], BeforeValidator(_calibrations)] = key(
        "Calibration files, or built-in ones by name, that replace an equation's coefficients",
        (),
    )
    required_safety_factor: Annotated[float, Quantity("", "1.5", 1, 100)] = key(
        "Least safety factor with which a check passes", 1.0
    )

    _folder: Path = PrivateAttr()

    def model_post_init(self, context: Any, /) -> None:
        """Keep the folder that the `context` of the validation gives."""
        self._folder = Path((context or {}).get("folder", ""))

    @property
    def folder(self) -> Path:
        """The folder to which the names of the case's files are relative."""
        return self._folder

    def files(self) -> list[Path]:
        """The files that the case names, and those that they include."""
        pending, found = list(vars(self).values()), []
        for value in pending:
            if isinstance(value, Path):
                found += [value, *included_files(value, self.folder)]
            elif isinstance(value, Table | tuple | list):
                pending += vars(value).values() if isinstance(value, Table) else value
        return found


class MeshedCase(Case):
    """The keys of every case that is solved by finite elements."""

    tolerance: Annotated[float, Quantity("", "0.01", 1e-4, 0.2)] = key(
        "Relative mesh error at which FEM results count as converged", 0.01
    )
    max_unknowns: Annotated[float, Quantity("", "2e6", 100, 1e8)] = key(
        "Most unknowns that a mesh may have", 2e6
    )
    max_memory: Annotated[float, Quantity("B", "4 GB", 1e6, 1e14)] | None = key(
        "Most memory that a solve may take; by default 80 % of what is free", None
    )


class ElasticCase(MeshedCase):
    """The keys of a part of one isotropic material."""

    youngs_modulus: Modulus = assumed(
        "Young's modulus, which bears on displacements only", "steel", lambda _: STEEL.modulus
    )
    poissons_ratio: Annotated[float, Quantity("", "0.3", 0, 0.49)] = assumed(
        "Poisson's ratio", "steel", lambda _: STEEL.poissons_ratio
    )

    @property
    def isotropic(self) -> "fem.Isotropic":
        """The part's material, for FEM."""
        return fem.Isotropic(self.youngs_modulus, self.poissons_ratio)
