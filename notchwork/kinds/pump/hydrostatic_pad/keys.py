"""The keys of a hydrostatic pad, and the pad that they describe."""

import math
from typing import Annotated, Literal

from geometry.parts.films import CircularPad, SectorPad
from models.pump import pads
from models.pump.restrictors import Restrictor, Style, stiffest_ratio
from notchwork.core.schema import Quantity, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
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

Shape = pads.Circle | pads.Sector
_SECTOR = "inner_radius", "pocket_inner_radius", "pocket_angle", "land_angle"


class PadCase(FedCase):
    """The keys of a pad. Give the pocket's pressure, the supply's, or both."""

    shape: Literal["circular", "sector"] = key(
        'Shape of the pad: "circular" or "sector"', "circular"
    )
    outer_radius: Size = key("Outer radius of the pad", sample="50 mm")
    pocket_radius: Size = key("Radius of the pocket; for a sector, its outer radius")
    film_thickness: Thickness = key(
        "Thickness of the parallel film under the pad (h)", sample="30 um"
    )
    pocket_pressure: Pressure | None = key(
        "Pressure in the pocket; by default the restrictor sets it", None, sample="5 MPa"
    )
    supply_pressure: Pressure | None = key(
        "Pressure ahead of the restrictor", None, sample="20 MPa"
    )
    restrictor: Style = key('Type of the restrictor: "capillary" or "orifice"', "capillary")
    restrictor_diameter: Bore | None = key(
        "Bore of the restrictor; by default sized for pocket_pressure, or else for most stiffness",
        None,
        sample="0.8 mm",
    )
    speed: Annotated[float, Quantity("rad/s", "1500 rpm", 0, 1e4 * math.pi / 3)] = key(
        "Speed of the runner, which turns about the centre of the radii", 0.0, sample="100 rpm"
    )
    inner_radius: Size | None = key("Inner radius of a sector pad", None, sample="15 mm")
    pocket_inner_radius: Size | None = key(
        "Inner radius of a sector pad's pocket", None, sample="20 mm"
    )
    pocket_angle: Angle | None = key("Angle that a sector pad's pocket spans (β0)", None)
    land_angle: Angle | None = key(
        "Angle of the land on either side of a sector pad's pocket (β′)", None, sample="15 deg"
    )
    roughness: Roughness = assumed(ROUGHNESS, "two ground faces of Rz 3.2 µm", lambda _: 6.4e-6)


def build(case: PadCase) -> tuple[Shape, CircularPad | SectorPad]:
    """The pad's closed-form model, and its outline for FEM."""
    given = {name: value for name in _SECTOR if (value := getattr(case, name)) is not None}
    radii = {"outer_radius": case.outer_radius, "pocket_radius": case.pocket_radius}
    if case.shape == "circular":
        if given:
            raise InputError(
                f"shape is 'circular', which has no {', '.join(given)}; add shape = \"sector\""
            )
        return pads.Circle(**radii), CircularPad(**radii)
    if missing := [name for name in _SECTOR if name not in given]:
        raise InputError(f"shape is 'sector', but it lacks {', '.join(missing)}; add them")
    sector = pads.Sector(**radii, **given)
    return sector, SectorPad(sector)


def feed(case: PadCase, outflow: float) -> tuple[float, Restrictor | None]:
    """The pocket's pressure [Pa], and its restrictor if the case has a supply.

    `outflow` is the flow over the lands for each pascal in the pocket [m³/(s·Pa)].
    """
    pocket, supply, diameter = case.pocket_pressure, case.supply_pressure, case.restrictor_diameter
    if diameter and (pocket or not supply):
        raise InputError(
            f"restrictor_diameter is {format_quantity(diameter, 'm')}, and sets the pocket's "
            "pressure; give supply_pressure with it, and no pocket_pressure"
        )
    if not supply:
        if not pocket:
            raise InputError(
                'pocket_pressure is missing; add it, as in pocket_pressure = "5 MPa", '
                "or add supply_pressure"
            )
        return pocket, None
    bore = case.restrictor_of(case.restrictor, diameter)
    if diameter:
        return float(bore.pocket_pressure(supply, outflow)), bore
    pocket = pocket or stiffest_ratio(bore.exponent) * supply
    if pocket >= supply:
        raise InputError(
            f"pocket_pressure is {format_quantity(pocket, 'Pa')}; "
            f"make it less than supply_pressure, {format_quantity(supply, 'Pa')}"
        )
    return pocket, bore.sized(pocket * outflow, supply - pocket)


EXAMPLE = {
    "outer_radius": "50 mm",
    "pocket_radius": "28.5 mm",
    "film_thickness": "30 um",
    "pocket_pressure": "12.72 MPa",
    "viscosity": "0.08 Pa*s",
}
