"""The keys of a fluid, of its restrictors, and of a swash-plate pump."""

import math
from typing import Annotated, Literal

from pydantic import Field, StrictInt

from geometry.parts.checks import require_at_most
from models.pump.machine import Machine
from models.pump.restrictors import Restrictor, Style
from notchwork.core.schema import Quantity, assumed, key
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.fluid_keys import FluidCase

Size = Annotated[float, Quantity("m", "25 mm", 1e-4, 10.0)]
Thickness = Annotated[float, Quantity("m", "5 um", 1e-7, 5e-3)]
Roughness = Annotated[float, Quantity("m", "0.3 um", 1e-8, 1e-4)]
Bore = Annotated[float, Quantity("m", "0.25 mm", 1e-6, 0.1)]
Pressure = Annotated[float, Quantity("Pa", "14 MPa", 1e3, 1e9)]
Speed = Annotated[float, Quantity("rad/s", "1500 rpm", math.tau / 6000, 1e4 * math.pi / 3)]
Angle = Annotated[float, Quantity("rad", "40 deg", 0, 6.2832)]
Friction = Annotated[float, Quantity("", "0.02", 0, 1)]
Drag = Annotated[float, Quantity("N", "20 N", 0, 1e7)]

ROUGHNESS = "Film thickness at which the faces touch: the sum of their roughness depths (Rz)"
_TRIAL_DIAMETER = 1e-3  # m, of a restrictor that is yet to be sized


class FedCase(FluidCase):
    """The keys of every bearing with a restrictor."""

    capillary_length: Size = assumed("Length of each capillary", "100 mm", lambda _: 0.1)
    discharge_coefficient: Annotated[float, Quantity("", "0.6", 0.1, 1)] = assumed(
        "Discharge coefficient of each orifice", "a sharp edge", lambda _: 0.6
    )

    def restrictor_of(self, style: Style, diameter: float | None = None) -> Restrictor:
        """A restrictor of a `style` and `diameter` [m]; without one, it is yet to be sized.

        It has the viscosity of the supply. That is safe, since a warm capillary passes more.
        """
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

    mode: Literal["pump", "motor"] = key('How the machine runs: "pump" or "motor"', "pump")
    pistons: Annotated[StrictInt, Field(ge=2, le=50)] = key("Number of pistons (z)")
    piston_diameter: Size = key("Diameter of a piston (2R)", sample="17 mm")
    pitch_radius: Size = key("Radius of the circle on which the cylinders and the ports lie (Rc)")
    swash_angle: Annotated[float, Quantity("rad", "13 deg", math.radians(0.1), math.pi / 4)] = key(
        "Tilt of the swash plate (δ)"
    )
    pressure: Pressure = key(
        "Delivery pressure, or a motor's supply pressure, above that of the casing"
    )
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

    def machine(self, piston_drag: float | None = None) -> Machine:
        """The pump, once its pistons are known to fit, with a `piston_drag` [N] on each."""
        machine = Machine(
            self.pistons,
            self.piston_diameter / 2,
            self.pitch_radius,
            self.swash_angle,
            self.pressure,
            self.speed,
            self.viscosity,
            self.transition_angle,
            self.mode == "motor",
            piston_drag or 0.0,
        )
        spacing = machine.piston_spacing
        require_at_most("piston_diameter", self.piston_diameter, "the pistons' spacing", spacing)
        if machine.thrust <= 0:
            force = format_quantity(self.pressure * machine.piston_area, "N")
            raise InputError(
                f"piston_drag is {format_quantity(machine.piston_drag, 'N')}, but the pressure "
                f"drives a piston with only {force}; raise pressure, or lower speed or the friction"
            )
        return machine


class LoadedCase(FedCase, MachineCase):
    """The keys of a face that the pistons press on its film."""

    piston_drag: Drag | None = key(
        "Mean friction on a piston under pressure, which the kind piston gives as friction_force",
        0.0,
    )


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
