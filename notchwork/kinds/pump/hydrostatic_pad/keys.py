"""The keys of a hydrostatic pad, and the shape that they describe."""

import math
from dataclasses import fields
from typing import Annotated, Any, Literal

from pydantic import model_validator

from geometry.parts.films import AnnularPad, CircularPad, FilmPart, RectangularPad, SectorPad
from models.pump.pad_shapes import Annulus, Rectangle
from models.pump.pads import Circle, Sector
from models.pump.restrictors import Style
from notchwork.core.schema import Quantity, assumed, key
from notchwork.inputs.errors import InputError, quoted
from notchwork.kinds.pump.keys import (
    ROUGHNESS,
    Angle,
    Bore,
    FedCase,
    Pressure,
    Roughness,
    Size,
    Thickness,
)

Shape = Circle | Sector | Annulus | Rectangle
_RING = "inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"
_DIMENSIONS = {
    "circular": ("outer_radius", "pocket_radius"),
    "annular": _RING,
    "sector": (*_RING, "pocket_angle", "land_angle"),
    "rectangular": tuple(field.name for field in fields(Rectangle)),
}
_KEYS_OF_RESULTS = {"load": "applied_load", "flow": "supply_flow", "film": "film_thickness"}


class PadCase(FedCase):
    """The keys of a pad. Two of these fix its state: the film, the load and the feed."""

    shape: Literal["circular", "sector", "annular", "rectangular"] = key(
        'Shape of the pad: "circular", "annular", "sector" or "rectangular"', "circular"
    )
    outer_radius: Size | None = key("Outer radius of the pad", None, sample="50 mm")
    pocket_radius: Size | None = key("Outer radius of the pocket", None, sample="30 mm")
    film_thickness: Thickness | None = key(
        "Thickness of the parallel film under the pad (h)", None, sample="30 um"
    )
    pocket_pressure: Pressure | None = key(
        "Pressure in the pocket; by default the load or the feed sets it", None, sample="5 MPa"
    )
    applied_load: Annotated[float, Quantity("N", "60 kN", 1e-3, 1e10)] | None = key(
        "Force that the pad must carry, in place of pocket_pressure", None
    )
    supply_flow: Annotated[float, Quantity("m^3/s", "0.25 L/min", 1e-14, 10)] | None = key(
        "Flow into the pocket; without supply_pressure, it is held constant", None
    )
    supply_pressure: Pressure | None = key(
        "Pressure ahead of the restrictor", None, sample="20 MPa"
    )
    restrictor: Style = key('Type of the restrictor: "capillary" or "orifice"', "capillary")
    restrictor_diameter: Bore | None = key(
        "Bore of the restrictor; by default sized for the given state, or for most stiffness",
        None,
        sample="0.8 mm",
    )
    speed: Annotated[float, Quantity("rad/s", "1500 rpm", 0, 1e4 * math.pi / 3)] = key(
        "Speed of the runner, which turns about the centre of the radii", 0.0, sample="100 rpm"
    )
    inner_radius: Size | None = key(
        "Inner radius of an annular or a sector pad", None, sample="15 mm"
    )
    pocket_inner_radius: Size | None = key(
        "Inner radius of an annular or a sector pad's pocket", None, sample="20 mm"
    )
    pocket_angle: Angle | None = key("Angle that a sector pad's pocket spans (β0)", None)
    land_angle: Angle | None = key(
        "Angle of the land on either side of a sector pad's pocket (β′)", None, sample="15 deg"
    )
    length: Size | None = key(
        "Length of a rectangular pad, along which it slides", None, sample="120 mm"
    )
    width: Size | None = key("Width of a rectangular pad", None, sample="80 mm")
    pocket_length: Size | None = key("Length of a rectangular pad's pocket", None, sample="80 mm")
    pocket_width: Size | None = key("Width of a rectangular pad's pocket", None, sample="40 mm")
    sliding_speed: Annotated[float, Quantity("m/s", "0.5 m/s", 0, 500)] = key(
        "Speed at which a rectangular pad slides", 0.0
    )
    roughness: Roughness = assumed(ROUGHNESS, "two ground faces of Rz 3.2 µm", lambda _: 6.4e-6)

    @model_validator(mode="before")
    @classmethod
    def _refuse_results(cls, given: Any) -> Any:
        """A key cannot have a result's name, since a sweep's table has a column for both."""
        for result, name in _KEYS_OF_RESULTS.items():
            if isinstance(given, dict) and result in given:
                raise InputError(
                    f"{result} is {quoted(given[result])}, but {result} is the name of a result; "
                    f"write {name}"
                )
        return given


def _dimensions(case: PadCase) -> dict[str, float]:
    """The dimensions of the case's shape, once it has all of them and no others."""
    known = dict.fromkeys(name for names in _DIMENSIONS.values() for name in names)
    given = {name: value for name in known if (value := getattr(case, name)) is not None}
    own = _DIMENSIONS[case.shape]
    if foreign := [name for name in given if name not in own]:
        fitting = [shape for shape, names in _DIMENSIONS.items() if set(given) <= set(names)]
        remedy = f'add shape = "{fitting[0]}"' if fitting else f"give only {', '.join(own)}"
        raise InputError(f"shape is {case.shape!r}, which has no {', '.join(foreign)}; {remedy}")
    if missing := [name for name in own if name not in given]:
        sample = (PadCase.model_fields[missing[0]].examples or ["40 deg"])[0]
        raise InputError(
            f"shape is {case.shape!r}, but it lacks {', '.join(missing)}; add each, as in "
            f'{missing[0]} = "{sample}"'
        )
    return given


def build(case: PadCase) -> tuple[Shape, FilmPart]:
    """The pad's closed-form model, and its outline for FEM."""
    given = _dimensions(case)
    if case.shape == "rectangular":
        if case.speed:
            raise InputError("shape is 'rectangular', which has no speed; give sliding_speed")
        rectangle = Rectangle(**given)
        return rectangle, RectangularPad(rectangle)
    if case.sliding_speed:
        raise InputError(f"shape is {case.shape!r}, which has no sliding_speed; give speed")
    if case.shape == "circular":
        return Circle(**given), CircularPad(**given)
    if case.shape == "annular":
        ring = Annulus(**given)
        return ring, AnnularPad(ring)
    sector = Sector(**given)
    return sector, SectorPad(sector)


EXAMPLE = {
    "outer_radius": "50 mm",
    "pocket_radius": "28.5 mm",
    "film_thickness": "30 um",
    "pocket_pressure": "12.72 MPa",
    "viscosity": "0.08 Pa*s",
}
