"""Warnings about the fluid, which every film shares."""

from models.pump import heating, water
from models.pump.inertia import reynolds_number
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.keys import FluidCase

_COLDEST_WATER, _WARMEST_WATER = 10, 70  # °C, the range of the equation for its viscosity
_LAMINAR_REYNOLDS = 1000
_MOST_WARMING = 30  # K; water loses about half its viscosity in that, and an oil more


def warn_of_temperature(case: FluidCase, sheet: Sheet, *, about: str | None) -> None:
    """Warn of a temperature that is ignored, or that puts the result `about` out of range."""
    celsius = round(case.temperature - water.FREEZING, 6)
    if {"viscosity", "temperature"} <= case.model_fields_set:
        sheet.warn(
            Code.IDLE_INPUT, "temperature has no effect, since viscosity is given; remove one"
        )
    elif not _COLDEST_WATER <= celsius <= _WARMEST_WATER:
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"temperature is {format_quantity(case.temperature, 'K')}, but water's viscosity is "
            f"checked for {_COLDEST_WATER} to {_WARMEST_WATER} °C; give viscosity",
            about=about,
        )


def warn_if_turbulent(
    case: FluidCase, sheet: Sheet, flow_per_width: float, sliding: float, *, about: str
) -> None:
    """Warn if a film is not laminar.

    Args:
        case: Has the fluid.
        sheet: Takes the warning.
        flow_per_width: The flow that pressure drives, over the film's width [m²/s].
        sliding: The sliding speed times the film's thickness [m²/s].
        about: The result that turbulence would make wrong.
    """
    reynolds = reynolds_number(max(flow_per_width, sliding), case.density, case.viscosity)
    if reynolds > _LAMINAR_REYNOLDS:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film's Reynolds number is {reynolds:.0f}, but laminar theory holds up to about "
            f"{_LAMINAR_REYNOLDS}; flow is overstated and friction understated. "
            "Make the film thinner",
            about=about,
        )


def warn_if_hot(case: FluidCase, sheet: Sheet, power: float, flow: float, *, about: str) -> None:
    """Warn if a film may warm so much that its constant viscosity cannot be trusted.

    Args:
        case: Has the fluid.
        sheet: Takes the warning.
        power: The power that friction and throttling turn into heat [W].
        flow: The flow that can carry it away [m³/s].
        about: The result that a thinner fluid would make wrong.
    """
    is_water = "viscosity" not in case.model_fields_set
    specific_heat = heating.WATER_SPECIFIC_HEAT if is_water else heating.OIL_SPECIFIC_HEAT
    rise = heating.adiabatic_rise(power, flow, case.density, specific_heat)
    if rise > _MOST_WARMING:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the losses would warm the fluid by {rise:.0f} K if the walls took no heat (at "
            f"{specific_heat:.0f} J/(kg·K)), but its viscosity is taken as constant",
            about=about,
        )
