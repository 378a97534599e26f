"""The keys of a fluid, of its restrictors, and of a swash-plate pump."""

import math
from typing import Annotated, Any

from pydantic import Field, StrictInt, model_validator

from geometry.parts.checks import require_at_most
from models.pump import water
from models.pump.machine import Machine
from models.pump.restrictors import Restrictor, Style
from notchwork.core.schema import MeshedCase, Quantity, assumed, key
from notchwork.inputs import units
from notchwork.inputs.errors import InputError, quoted

Size = Annotated[float, Quantity("m", "25 mm", 1e-4, 10.0)]
Thickness = Annotated[float, Quantity("m", "5 um", 1e-7, 5e-3)]
Roughness = Annotated[float, Quantity("m", "0.3 um", 1e-8, 1e-4)]
Bore = Annotated[float, Quantity("m", "0.25 mm", 1e-6, 0.1)]
Pressure = Annotated[float, Quantity("Pa", "14 MPa", 1e3, 1e9)]
Speed = Annotated[float, Quantity("rad/s", "1500 rpm", math.tau / 6000, 1e4 * math.pi / 3)]
Angle = Annotated[float, Quantity("rad", "40 deg", 0, 6.2832)]
Friction = Annotated[float, Quantity("", "0.02", 0, 1)]

ROUGHNESS = "Film thickness at which the faces touch: the sum of their roughness depths (Rz)"
_OIL_DENSITY = 870.0  # kg/m³, of a mineral oil
_TRIAL_DIAMETER = 1e-3  # m, of a restrictor that is yet to be sized
_VISCOSITY = Quantity("Pa*s", "30 mPa*s", 1e-5, 1e3)
_DENSITY = Quantity("kg/m^3", "870 kg/m^3", 100, 2e4)


def _kinematic(given: object) -> float | None:
    """The kinematic viscosity [m²/s] that a user has `given`; None if it is anything else."""
    try:
        return units.parse(given, "m^2/s") if isinstance(given, str) else None
    except InputError:
        return None


def _density(case: dict[str, Any]) -> float:
    is_water = case["viscosity"] == water.viscosity(case["temperature"])
    return float(water.density(case["temperature"])) if is_water else _OIL_DENSITY


class FluidCase(MeshedCase):
    """Water at a temperature, or any other liquid by its viscosity."""

    temperature: Annotated[float, Quantity("K", "30 degC", 273.15, 373.15)] = assumed(
        "Temperature of the water; it has no effect if viscosity is given",
        "20 °C",
        lambda _: 293.15,
    )
    viscosity: Annotated[float, _VISCOSITY] = assumed(
        "Dynamic viscosity of the fluid, at the temperature of the film",
        "water's at the temperature",
        lambda c: water.viscosity(c["temperature"]),
    )
    density: Annotated[float, _DENSITY] = assumed(
        "Density of the fluid, for orifices and Reynolds numbers",
        "water's, or mineral oil's if viscosity is given",
        _density,
    )

    @model_validator(mode="before")
    @classmethod
    def _make_viscosity_dynamic(cls, given: Any) -> Any:
        """Multiply a kinematic viscosity, such as "46 cSt", by the density."""
        if not isinstance(given, dict) or (kinematic := _kinematic(given.get("viscosity"))) is None:
            return given
        named = f"viscosity is {quoted(given['viscosity'])}"
        if "density" not in given:
            raise InputError(
                f"{named}, which is kinematic and needs a density; add one, as in "
                f'density = "{_DENSITY.example}", or give the dynamic viscosity in mPa*s'
            )
        try:
            density = _DENSITY.read(given["density"])
        except InputError:  # the key's own check words that
            return {name: value for name, value in given.items() if name != "viscosity"}
        dynamic = f"{kinematic * density!r} Pa*s"
        try:
            _VISCOSITY.read(dynamic)
        except InputError as error:
            raise InputError(f"{named}; times the density, {error}") from None
        return given | {"viscosity": dynamic}


class FedCase(FluidCase):
    """The keys of every bearing with a restrictor."""

    capillary_length: Size = assumed("Length of each capillary", "100 mm", lambda _: 0.1)
    discharge_coefficient: Annotated[float, Quantity("", "0.6", 0.1, 1)] = assumed(
        "Discharge coefficient of each orifice", "a sharp edge", lambda _: 0.6
    )

    def restrictor_of(self, style: Style, diameter: float | None = None) -> Restrictor:
        """A restrictor of a `style` and `diameter` [m]; without one, it is yet to be sized."""
        return Restrictor(
            style,
            diameter or _TRIAL_DIAMETER,
            self.capillary_length,
            self.discharge_coefficient,
            self.viscosity,
            self.density,
        )


class MachineCase(FluidCase):
    """The keys of every part of a pump."""

    pistons: Annotated[StrictInt, Field(ge=2, le=50)] = key("Number of pistons (z)")
    piston_diameter: Size = key("Diameter of a piston (2R)", sample="17 mm")
    pitch_radius: Size = key("Radius of the circle on which the cylinders and the ports lie (Rc)")
    swash_angle: Annotated[float, Quantity("rad", "13 deg", math.radians(0.1), math.pi / 4)] = key(
        "Tilt of the swash plate (δ)"
    )
    pressure: Pressure = key("Delivery pressure, above that of the inlet and the casing")
    speed: Speed = key("Speed of the shaft")
    transition_angle: Annotated[float, Quantity("rad", "10 deg", 0.01745, math.pi / 3)] = assumed(
        "Shaft angle in which a cylinder's pressure rises or falls",
        "10°",
        lambda _: math.radians(10),
    )
    roughness: Roughness = assumed(ROUGHNESS, "two lapped faces", lambda _: 0.3e-6)
    contact_friction: Friction = assumed(
        "Coefficient of friction where the cylinder block or a slipper touches",
        "a polymer on steel in water",
        lambda _: 0.1,
    )
    cavitation_pressure: Annotated[float, Quantity("Pa", "-0.1 MPa", -1e9, 0)] = assumed(
        "Pressure at which a film ruptures, relative to that in the casing",
        "a vacuum, in a casing at 1 bar",
        lambda _: -1e5,
    )

    def machine(self) -> Machine:
        """The pump, once its pistons are known to fit."""
        machine = Machine(
            self.pistons,
            self.piston_diameter / 2,
            self.pitch_radius,
            self.swash_angle,
            self.pressure,
            self.speed,
            self.viscosity,
            self.transition_angle,
        )
        spacing = machine.piston_spacing
        require_at_most("piston_diameter", self.piston_diameter, "the pistons' spacing", spacing)
        return machine


# The prototype of Yamaguchi (1997) at its design point.
MACHINE_EXAMPLE = {
    "pistons": 6,
    "piston_diameter": "17 mm",
    "pitch_radius": "22.5 mm",
    "swash_angle": "13 deg",
    "pressure": "14 MPa",
    "speed": "1500 rpm",
    "temperature": "30 degC",
}
