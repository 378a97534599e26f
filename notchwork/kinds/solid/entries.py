"""The tables in the lists of a `solid` case: supports, loads, watches and stress ranges."""

import math
import re
from collections.abc import Mapping
from typing import Annotated, Self

from pydantic import BeforeValidator, model_validator

from notchwork.core.schema import Length, Quantity, Stress, Table, key
from notchwork.core.validation import check
from notchwork.inputs.errors import InputError
from notchwork.inputs.numerals import normalise, split_number
from notchwork.inputs.units import conversion

ALONG_NORMALS = "normal", "radial"
"""The values of `hold` that name no axes."""


def _three_components(given: object) -> object:
    if not isinstance(given, list | tuple) or len(given) != 3:
        raise InputError("give a list of three values with units, for x, y and z")
    return given


_THREE = BeforeValidator(_three_components)
_Position = Annotated[tuple[Annotated[float, Quantity("m", "70 mm", -1e6, 1e6)], ...], _THREE]
_Force = Annotated[tuple[Annotated[float, Quantity("N", "-2 kN", -1e12, 1e12)], ...], _THREE]
_Moment = Annotated[tuple[Annotated[float, Quantity("N*m", "40 N*m", -1e12, 1e12)], ...], _THREE]
_Gravity = Annotated[
    tuple[Annotated[float, Quantity("m/s^2", "-9.81 m/s^2", -1e8, 1e8)], ...], _THREE
]
_POINT = ["70 mm", "0 mm", "5 mm"]
_NEAR_SAMPLE = '{ near = ["70 mm", "0 mm", "5 mm"] }'


class Near(Table):
    """Picks the face, edge or corner that is nearest to a point."""

    near: _Position = key("A point on or near it, as x, y and z", sample=_POINT)


def _listed(given: object) -> list[object]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _faces(given: object) -> tuple[str | Near, ...]:
    listed = _listed(given)
    if not listed or not all(type(f) in (int, str) or isinstance(f, Mapping) for f in listed):
        raise InputError(
            "give numbers or names from `notchwork faces FILE`, as in [3, 4], "
            f"or points, as in [{_NEAR_SAMPLE}]"
        )
    picks = (check(Near, f) if isinstance(f, Mapping) else str(f).strip() for f in listed)
    return tuple(dict.fromkeys(picks))


def _by_points(given: object) -> object:
    listed = _listed(given)
    if not listed or not all(isinstance(entry, Mapping) for entry in listed):
        raise InputError(f"give a point near each, as in [{_NEAR_SAMPLE}]")
    return listed


def _hold(given: object) -> str:
    word = given.strip().lower() if isinstance(given, str) else ""
    if word in ALONG_NORMALS:
        return word
    if not re.fullmatch("[xyz]{1,3}", word):
        raise InputError(
            'give the axes along which it is held, as in "xyz" or "z"; '
            'or "normal" or "radial" for a support without friction'
        )
    return "".join(sorted(set(word)))


def _name(given: object) -> str:
    if not isinstance(given, str) or not re.fullmatch("[a-z][a-z0-9_]{0,39}", given):
        raise InputError('use up to 40 small letters, digits and _, as in "left_fillet"')
    return given


def _names(given: object) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_name, _listed(given))))


def _direction(given: object) -> object:
    if isinstance(given, str) and (letter := given.strip().lower()) in ("x", "y", "z"):
        return [float(axis == letter) for axis in "xyz"]
    numbers = [n for n in _listed(given) if isinstance(n, int | float) and not isinstance(n, bool)]
    is_vector = len(numbers) == len(_listed(given)) == 3 and all(abs(n) < 1e12 for n in numbers)
    if not is_vector or math.hypot(*numbers) < 1e-12:
        raise InputError('give "x", "y" or "z", or a direction such as [1, 1, 0]')
    return numbers


class _Difference(Quantity):
    """A change of temperature, in which a degree Celsius is 1 K, and not 274.15 K."""

    def read(self, given: object) -> float:
        Quantity("K", self.example, -math.inf, math.inf).read(given)  # refuses all else
        number, unit = split_number(normalise(str(given)))
        change = number * conversion(unit, "K")[0]
        if not self.low <= change <= self.high:
            raise InputError(f"it must lie between {self.low:g} K and {self.high:g} K")
        return round(change, 9)


# With the blank, output does not take the unit for that of a temperature, and show 80 K as -193 °C.
_TemperatureChange = Annotated[float, _Difference("K ", "80 K", -3000, 3000)]
Faces = Annotated[tuple[str | Near, ...], BeforeValidator(_faces)]
_ByPoints = Annotated[tuple[Near, ...], BeforeValidator(_by_points)]
_Name = Annotated[str, BeforeValidator(_name)]
_Names = Annotated[tuple[str, ...], BeforeValidator(_names)]


class Placed(Table):
    """The keys that say where a support or a load acts."""

    faces: Faces = key("Faces on which it acts: numbers, names or { near = point }", (), sample=[1])
    edges: _ByPoints = key("Edges, in place of faces", (), sample=[{"near": _POINT}])
    points: _ByPoints = key("Corners, in place of faces", (), sample=[{"near": _POINT}])
    holes: Faces = key("Holes round which it acts, on a washer's ring only", (), sample=[7])
    washer_diameter: Length | None = key("Outer diameter of those rings", None, sample="16 mm")

    def given(self, *names: str) -> list[str]:
        """Those of the keys `names` that have a value. A vector of zeros is one."""
        return [name for name in names if getattr(self, name) not in (None, ())]

    def _require_one_place(self) -> None:
        places = self.given("faces", "edges", "points")
        if not places:
            raise InputError("say where it acts, as in faces = [1]; or give edges or points")
        if len(places) > 1:
            raise InputError(f"it has both {places[0]} and {places[1]}; make an entry for each")
        washer = self.given("holes", "washer_diameter")
        if washer and not (len(washer) == 2 and self.faces):
            raise InputError(
                "a washer's ring needs the faces on which it lies, holes and washer_diameter, "
                'as in faces = [5], holes = [7], washer_diameter = "16 mm"'
            )


class Support(Placed):
    """Faces, edges or corners that are held."""

    hold: Annotated[str, BeforeValidator(_hold)] = key(
        'Axes along which it is held; or, without friction, "normal" or "radial"', "xyz"
    )
    stiffness: Annotated[float, Quantity("N/m", "50 kN/mm", 1, 1e15)] | None = key(
        "Total stiffness of a support that gives way; by default it is rigid", None
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self._require_one_place()
        if not self.faces and self.hold in ALONG_NORMALS:
            raise InputError(f'hold = "{self.hold}" needs faces; give axes, as in hold = "z"')
        if not self.faces and self.stiffness:
            raise InputError("stiffness needs faces; an edge or a corner can only be held rigidly")
        return self


class Load(Placed):
    """Loads on faces, edges or corners; or weight, rotation and heat, on the whole part."""

    pressure: Annotated[float, Quantity("Pa", "5 MPa", -1e11, 1e11)] | None = key(
        "Pressure on the faces; a positive one pushes", None
    )
    force: _Force | None = key(
        "Total force along x, y and z, spread evenly", None, sample=["0 N", "-2 kN", "0 N"]
    )
    at: _Position | None = key(
        "Point at which that force acts; by default the faces' centroid", None, sample=_POINT
    )
    moment: _Moment | None = key(
        "Total moment about x, y and z, through the faces' centroid",
        None,
        sample=["0 N*m", "0 N*m", "40 N*m"],
    )
    bearing: _Force | None = key(
        "Force of a pin on a hole, or of a bearing on a journal, along x, y and z",
        None,
        sample=["10 kN", "0 N", "0 N"],
    )
    gravity: _Gravity | None = key(
        "Weight per mass of the whole part along x, y and z",
        None,
        sample=["0 m/s^2", "0 m/s^2", "-9.81 m/s^2"],
    )
    speed: Annotated[float, Quantity("rad/s", "3000 rpm", -1e6, 1e6)] | None = key(
        "Speed at which the whole part rotates", None
    )
    axis: Annotated[tuple[float, ...], BeforeValidator(_direction)] | None = key(
        'Direction of the axis of that rotation: "x", "y", "z" or three numbers', None, sample="z"
    )
    through: _Position | None = key(
        "A point on that axis; by default the origin", None, sample=_POINT
    )
    temperature_change: _TemperatureChange | None = key(
        "Uniform rise in temperature of the whole part, from its stress-free state", None
    )
    cases: _Names = key("Load cases to which it belongs; by default all", (), sample=["lift"])

    @property
    def needs_density(self) -> bool:
        """Whether it acts on the part's mass."""
        return bool(self.given("gravity", "speed"))

    def acts_in(self, load_case: str) -> bool:
        """Whether it belongs to the `load_case` of this name."""
        return not self.cases or load_case in self.cases

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        vectors = self.force, self.moment, self.bearing, self.gravity
        sizes = [self.pressure, self.speed, self.temperature_change]
        if not any([*sizes, *(part for vector in vectors for part in vector or ())]):
            raise InputError(
                "give it a pressure, a force or a moment that is not zero; "
                "or bearing, gravity, speed or temperature_change"
            )
        if self.at and not (self.force and self.faces):
            raise InputError("at is the point of a force on faces; give those, or leave it out")
        if self.speed is not None and not self.axis:
            raise InputError('speed needs the direction of its axis, as in axis = "z"')
        if self.speed is None and (idle := self.given("axis", "through")):
            raise InputError(f'{idle[0]} belongs to a rotation; add one, as in speed = "3000 rpm"')
        self._require_fitting_place()
        return self

    def _require_fitting_place(self) -> None:
        local = self.given("pressure", "force", "moment", "bearing")
        if everywhere := self.given("gravity", "speed", "temperature_change"):
            if places := self.given("faces", "edges", "points", "holes", "washer_diameter") + local:
                raise InputError(
                    f"{everywhere[0]} acts on the whole part; give it an entry without {places[0]}"
                )
            return
        self._require_one_place()
        if not self.faces and (others := [name for name in local if name != "force"]):
            raise InputError(f"{others[0]} needs faces; an edge or a corner takes a force only")
        if self.bearing and self.holes:
            raise InputError("bearing acts in the hole itself; list that in faces, with no washer")


class Watch(Table):
    """Faces whose peak stress is wanted."""

    name: _Name = key("Name of the peak, whose result is NAME_stress", sample="fillet")
    faces: Faces = key(
        "Faces on which the peak is sought: numbers, names or { near = point }", sample=[3]
    )


class Range(Table):
    """The change of stress between two load cases."""

    name: _Name = key("Name of the range, with which its results begin", sample="cycle")
    between: _Names = key("The two load cases", sample=["lift", "lower"])
    allowable_range: Stress | None = key(
        "Highest stress range, from peak to peak, that the part may have anywhere",
        None,
        sample="180 MPa",
    )

    @model_validator(mode="after")
    def _has_two_cases(self) -> Self:
        if len(self.between) != 2:
            raise InputError('between needs two different load cases, as in ["lift", "lower"]')
        return self
