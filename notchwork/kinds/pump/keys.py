"""The keys of a fluid, of its restrictors, and of a swash-plate pump."""

import math
from typing import Annotated, Any

from pydantic import Field, StrictInt

from geometry.parts.checks import require_at_most
from models.pump import water
from models.pump.machine import Machine
from models.pump.restrictors import Restrictor, Style
from notchwork.core.notices import Code
from notchwork.core.schema import MeshedCase, Quantity, assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity

Size = Annotated[float, Quantity("m", "25 mm", 1e-4, 10.0)]
Thickness = Annotated[float, Quantity("m", "5 um", 1e-7, 5e-3)]
Bore = Annotated[float, Quantity("m", "0.25 mm", 1e-6, 0.1)]
Pressure = Annotated[float, Quantity("Pa", "14 MPa", 1e3, 1e9)]
Speed = Annotated[float, Quantity("rad/s", "1500 rpm", math.tau / 6000, 1e4 * math.pi / 3)]
Angle = Annotated[float, Quantity("rad", "40 deg", 0, 6.2832)]
Friction = Annotated[float, Quantity("", "0.02", 0, 1)]


def _density(case: dict[str, Any]) -> float:
    is_water = case["viscosity"] == water.viscosity(case["temperature"])
    return float(water.density(case["temperature"])) if is_water else 870.0


class FluidCase(MeshedCase):
    """Water at a temperature, or any other liquid by its viscosity."""

    temperature: Annotated[float, Quantity("K", "30 degC", 273.15, 373.15)] = assumed(
        "of water; it has no effect if viscosity is given", "20 °C", lambda _: 293.15
    )
    viscosity: Annotated[float, Quantity("Pa*s", "30 mPa*s", 1e-5, 1e3)] = assumed(
        "dynamic", "water's at the temperature", lambda c: water.viscosity(c["temperature"])
    )
    density: Annotated[float, Quantity("kg/m^3", "870 kg/m^3", 100, 2e4)] = assumed(
        "bears on restrictors and on Reynolds numbers",
        "water's, or mineral oil's if viscosity is given",
        _density,
    )


class FedCase(FluidCase):
    """The keys of every bearing with a restrictor."""

    capillary_length: Size = assumed("of each capillary", "100 mm", lambda _: 0.1)
    discharge_coefficient: Annotated[float, Quantity("", "0.6", 0.1, 1)] = assumed(
        "of each orifice", "a sharp edge", lambda _: 0.6
    )

    def bore(self, style: Style, diameter: float | None = None) -> Restrictor:
        """A restrictor for this fluid; without a diameter, one that is yet to be sized."""
        return Restrictor(
            style,
            diameter or 1e-3,
            self.capillary_length,
            self.discharge_coefficient,
            self.viscosity,
            self.density,
        )


class MachineCase(FluidCase):
    """The keys of every part of a pump."""

    pistons: Annotated[StrictInt, Field(ge=2, le=50)] = key("z, their number")
    piston_diameter: Size = key("2R")
    pitch_radius: Size = key("Rc, of the cylinders and of the ports")
    swash_angle: Annotated[float, Quantity("rad", "13 deg", math.radians(0.1), math.pi / 4)] = key(
        "δ"
    )
    pressure: Pressure = key("of delivery, above that of the inlet and the casing")
    speed: Speed = key("of the shaft")
    transition_angle: Annotated[float, Quantity("rad", "10 deg", 0.01745, math.pi / 3)] = assumed(
        "in which a cylinder's pressure rises or falls", "10°", lambda _: math.radians(10)
    )
    roughness: Annotated[float, Quantity("m", "0.3 um", 1e-8, 1e-4)] = assumed(
        "of both faces together; a thinner film touches", "lapped faces", lambda _: 0.3e-6
    )
    contact_friction: Friction = assumed(
        "where the block or a slipper touches", "a polymer on steel in water", lambda _: 0.1
    )
    cavitation_pressure: Annotated[float, Quantity("Pa", "-0.1 MPa", -1e9, 0)] = assumed(
        "above that of the casing", "a vacuum, in a casing at 1 bar", lambda _: -1e5
    )

    def machine(self) -> Machine:
        """The pump, once its pistons are known to fit."""
        room = 2 * self.pitch_radius * math.sin(math.pi / self.pistons)
        require_at_most("piston_diameter", self.piston_diameter, "the pistons' spacing", room)
        return Machine(
            self.pistons,
            self.piston_diameter / 2,
            self.pitch_radius,
            self.swash_angle,
            self.pressure,
            self.speed,
            self.viscosity,
            self.transition_angle,
        )


def check_fluid(case: FluidCase, sheet: Sheet) -> None:
    """Warn of a temperature that is ignored, or outside the range of water's equation."""
    if {"viscosity", "temperature"} <= case.model_fields_set:
        sheet.warn(
            Code.MODEL_LIMIT, "temperature has no effect, since viscosity is given; remove one"
        )
    elif not 10 <= round(case.temperature - water.FREEZING, 6) <= 70:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"temperature is {format_quantity(case.temperature, 'K')}, but water's viscosity is checked "
            "for 10 to 70 °C; give viscosity",
        )


def check_laminar(case: FluidCase, sheet: Sheet, flow_per_width: float, sliding: float) -> None:
    """Warn if a film is not laminar. `sliding` is its speed times its thickness [m²/s]."""
    reynolds = case.density * max(flow_per_width, sliding) / case.viscosity
    if reynolds > 1000:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film's Reynolds number is {reynolds:.0f}, but laminar theory holds up to about "
            "1000; flow is overstated and friction understated. Make the film thinner",
        )


# The prototype of Yamaguchi (1997) at its design point.
EXAMPLE = {
    "pistons": 6,
    "piston_diameter": "17 mm",
    "pitch_radius": "22.5 mm",
    "swash_angle": "13 deg",
    "pressure": "14 MPa",
    "speed": "1500 rpm",
    "temperature": "30 degC",
}
