"""The keys that give a notched shaft its shape."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from models.notches import sizes
from models.notches.proportions import Notch, Shape
from notchwork.core.schema import ElasticCase, Length, Quantity, assumed, key, sample_of
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity

_STEP = "large_diameter", "small_diameter", "radius"
DIMENSIONS: dict[Notch, tuple[str, ...]] = {
    "shoulder": _STEP,
    "groove": _STEP,
    "ring-groove": (*_STEP, "width"),
    "relief-groove": (*_STEP, "width", "depth"),
    "keyway": ("diameter", "radius", "width", "depth", "length"),
    "cross-hole": ("diameter", "hole_diameter"),
}
"""The lengths that each notch takes, besides the bore."""

STANDARDS: dict[str, tuple[sizes.SizeTable, str]] = {
    "ring-groove": (sizes.RING_GROOVE, "large_diameter"),
    "relief-groove": (sizes.RELIEF_GROOVE, "small_diameter"),
    "keyway": (sizes.KEYWAY, "diameter"),
}
"""The table of a notch's standard sizes, and the key by which it is read."""

_EVERY_DIMENSION = tuple(dict.fromkeys(name for names in DIMENSIONS.values() for name in names))
_KEYWAY_LENGTH = 1.5  # diameters
_STANDARD = "the standard size for the shaft's diameter"


def _standard_sizes(keys: dict[str, Any]) -> sizes.Sizes | None:
    if keys["notch"] not in STANDARDS:
        return None
    table, diameter = STANDARDS[keys["notch"]]
    return table.sizes(keys[diameter]) if keys[diameter] else None


def _standard(name: str) -> Callable[[dict[str, Any]], float | None]:
    """Gives the standard size `name` from the keys, if their notch has one."""

    def size(keys: dict[str, Any]) -> float | None:
        found = _standard_sizes(keys)
        return getattr(found, name) if found and name in DIMENSIONS[keys["notch"]] else None

    return size


def _floor_of_ring_groove(keys: dict[str, Any]) -> float | None:
    found = _standard_sizes(keys) if keys["notch"] == "ring-groove" else None
    return keys["large_diameter"] - 2 * found.depth if found else None


def _keyway_length(keys: dict[str, Any]) -> float | None:
    is_known = keys["notch"] == "keyway" and keys["diameter"]
    return _KEYWAY_LENGTH * keys["diameter"] if is_known else None


def _assumed_length(
    description: str, rule: str, value: Callable[[dict[str, Any]], Any], sample: str
) -> Any:
    """Like `assumed`, with a `sample` for the notches that have no such standard size."""
    field = assumed(description, rule, value)
    return Field(
        default_factory=value,
        description=description,
        json_schema_extra=field.json_schema_extra,
        examples=[sample],
    )


class ShapeKeys(ElasticCase):
    """The notch and its dimensions."""

    notch: Notch = key(
        'The notch: "shoulder", "groove" (round-bottomed), "ring-groove" (flat-bottomed), '
        '"relief-groove" (at a shoulder), "keyway" or "cross-hole"',
        sample="shoulder",
    )
    diameter: Length | None = key(
        "Diameter of a shaft with a keyway or a cross hole", None, sample="50 mm"
    )
    large_diameter: Length | None = key(
        "Diameter of the shoulder, or of the shaft beside a groove (D)", None, sample="50 mm"
    )
    small_diameter: Length | None = _assumed_length(
        "Diameter beside the shoulder, or at the floor of a groove or a ring groove (d)",
        f"for a ring groove, {_STANDARD}",
        _floor_of_ring_groove,
        sample="42 mm",
    )
    radius: Length | None = _assumed_length(
        "Radius of the fillet, or in the corners of a groove or a keyway (r)",
        _STANDARD,
        _standard("radius"),
        sample="1 mm",
    )
    width: Length | None = _assumed_length(
        "Width of a keyway, a ring groove or a relief groove",
        _STANDARD,
        _standard("width"),
        sample="14 mm",
    )
    depth: Length | None = _assumed_length(
        "Depth of a keyway on its centre line, or of a relief groove below small_diameter",
        _STANDARD,
        _standard("depth"),
        sample="5.5 mm",
    )
    length: Length | None = _assumed_length(
        "Length of a keyway, over its round ends",
        f"{_KEYWAY_LENGTH} × diameter",
        _keyway_length,
        sample="70 mm",
    )
    hole_diameter: Length | None = key("Diameter of a cross hole", None, sample="8 mm")
    bore_diameter: Annotated[float, Quantity("m", "20 mm", 0, 1e3)] = key(
        "Inner diameter of a hollow shaft; 0 mm for a solid one", 0.0
    )

    @property
    def shape(self) -> Shape:
        """The shaft's dimensions, for the models."""
        diameter = self.diameter or self.small_diameter or 0.0
        return Shape(
            notch=self.notch,
            diameter=diameter,
            large_diameter=self.large_diameter or diameter,
            radius=self.radius or (self.hole_diameter or 0.0) / 2,
            bore_diameter=self.bore_diameter,
            width=self.width or 0.0,
            depth=self.depth or 0.0,
            length=self.length or 0.0,
        )

    def _not_assumed(self, names: Iterable[str]) -> None:
        """Keep keys that play no part in this case out of its list of assumptions."""
        self.model_fields_set.update(names)

    @model_validator(mode="after")
    def _dimensions_suit_the_notch(self) -> Self:
        wanted = DIMENSIONS[self.notch]
        others = [name for name in _EVERY_DIMENSION if name not in wanted]
        for name in others:
            if getattr(self, name) is not None:
                raise InputError(
                    f'{name} does not apply to notch = "{self.notch}", which takes '
                    f"{', '.join(wanted)}; remove or rename it"
                )
        if missing := [name for name in wanted if getattr(self, name) is None]:
            raise InputError(self._request(missing))
        self._not_assumed(others)
        return self

    def _request(self, missing: list[str]) -> str:
        """The message for dimensions that are neither given nor standard."""
        table, diameter = STANDARDS.get(self.notch, (None, ""))
        if table and diameter not in missing and not table.sizes(getattr(self, diameter)):
            return (
                f"{diameter} is {format_quantity(getattr(self, diameter), 'm')}, for which our "
                f"table of {table.source} has no sizes; give {', '.join(missing)}"
            )
        name = missing[0]
        field = type(self).model_fields[name]
        return (
            f'{name} is missing ({field.description}); notch = "{self.notch}" needs it, '
            f'as in {name} = "{sample_of(field)}"'
        )
