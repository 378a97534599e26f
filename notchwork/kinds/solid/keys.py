"""The keys of the kind `solid`."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from notchwork.core.schema import ElasticCase, File, Quantity, Stress, Table, key
from notchwork.inputs.errors import InputError
from notchwork.kinds.solid.files import EXAMPLE_PART, located, require_format
from notchwork.kinds.solid.length_units import LengthUnit

_MOST_ENTRIES = 50  # in each of supports, loads and watch


def _with_example_part(name: object) -> object:
    return located(Path(EXAMPLE_PART)) if name == EXAMPLE_PART else name


def _faces(given: object) -> tuple[str, ...]:
    listed = given if isinstance(given, list | tuple) else [given]
    if not listed or not all(type(face) in (int, str) for face in listed):
        raise InputError("give numbers or names from `notchwork faces FILE`, as in [3, 4]")
    return tuple(dict.fromkeys(str(face).strip() for face in listed))


def _axes(given: object) -> str:
    if not isinstance(given, str) or not re.fullmatch("[xyz]{1,3}", given.lower()):
        raise InputError('give the axes along which the faces are held, as in "xyz" or "z"')
    return "".join(sorted(set(given.lower())))


def _name(given: object) -> str:
    if not isinstance(given, str) or not re.fullmatch("[a-z][a-z0-9_]{0,39}", given):
        raise InputError('use up to 40 small letters, digits and _, as in "left_fillet"')
    return given


def _three_components(given: object) -> object:
    if not isinstance(given, list | tuple) or len(given) != 3:
        raise InputError("give a list of three values with units, for x, y and z")
    return given


Faces = Annotated[tuple[str, ...], BeforeValidator(_faces)]
_Force = Annotated[float, Quantity("N", "-2 kN", -1e12, 1e12)]
_Moment = Annotated[float, Quantity("N*m", "40 N*m", -1e12, 1e12)]


class Support(Table):
    """Faces that are held."""

    faces: Faces = key("Faces that are held, by number or name", sample=[1])
    hold: Annotated[str, BeforeValidator(_axes)] = key(
        "Axes along which the faces cannot move", "xyz"
    )


class Load(Table):
    """A pressure, a force and a moment on faces."""

    faces: Faces = key("Faces that share the load, by number or name", sample=[2])
    pressure: Annotated[float, Quantity("Pa", "5 MPa", -1e11, 1e11)] | None = key(
        "Pressure on the faces; a positive one pushes", None
    )
    force: Annotated[tuple[_Force, ...], BeforeValidator(_three_components)] | None = key(
        "Total force along x, y and z, spread evenly over the faces",
        None,
        sample=["0 N", "-2 kN", "0 N"],
    )
    moment: Annotated[tuple[_Moment, ...], BeforeValidator(_three_components)] | None = key(
        "Total moment about x, y and z, through the faces' centroid",
        None,
        sample=["0 N*m", "0 N*m", "40 N*m"],
    )

    @model_validator(mode="after")
    def _is_not_zero(self) -> Self:
        if not any([self.pressure, *(self.force or ()), *(self.moment or ())]):
            raise InputError("give it a pressure, a force or a moment that is not zero")
        return self


class Watch(Table):
    """Faces whose peak stress is wanted."""

    name: Annotated[str, BeforeValidator(_name)] = key(
        "Name of the peak, whose result is NAME_stress", sample="fillet"
    )
    faces: Faces = key("Faces on which the peak stress is sought, by number or name", sample=[3])


class SolidCase(ElasticCase):
    """The keys of a user's own part."""

    file: Annotated[File, BeforeValidator(_with_example_part)] = key(
        "STEP file or mesh (.msh, .inp, .vtu); `notchwork faces FILE` numbers its faces",
        sample="part.step",
    )
    length_unit: LengthUnit | None = key(
        "Unit of the file's lengths; a mesh needs it, and a STEP file must agree", None, sample="mm"
    )
    supports: tuple[Support, ...] = key("Faces that are held, and along which axes")
    loads: tuple[Load, ...] = key("Faces with a pressure, a force or a moment on them")
    watch: tuple[Watch, ...] = key(
        "Faces whose peak stress is converged; by default the whole part", ()
    )
    measure: Literal["principal", "von_mises"] = key(
        'Stress whose peaks are sought: the largest "principal" one, or "von_mises"', "principal"
    )
    allowable_stress: Stress | None = key(
        "Highest stress that the part may have anywhere, notches included", None, sample="235 MPa"
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        require_format(self.file, self.length_unit)
        if not self.loads:
            raise InputError('loads is empty; add one such as { faces = [2], pressure = "5 MPa" }')
        for name in "supports", "loads", "watch":
            if (count := len(getattr(self, name))) > _MOST_ENTRIES:
                raise InputError(
                    f"{name} has {count} entries, above the limit of {_MOST_ENTRIES}; join some"
                )
        names = [watch.name for watch in self.watch]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"watch has the name {name!r} twice; rename one")
        return self


EXAMPLE = {
    "file": EXAMPLE_PART,
    "length_unit": "mm",
    "supports": [{"faces": [1], "hold": "xyz"}],
    "loads": [{"faces": [8], "force": ["0 N", "-2 kN", "0 N"]}],
    "watch": [{"name": "fillet", "faces": [10]}],
    "allowable_stress": "235 MPa",
}
