"""Warnings about the fluid, which every film shares."""

from models.pump import water
from models.pump.inertia import reynolds_number
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import best_number
from notchwork.kinds.pump.fluid_keys import FluidCase

_WATER_RANGE = 10, 70  # °C, that of the equation for its viscosity
_OIL_RANGE = 0, 100  # °C, from above a usual cloud point to the hotter point of a data sheet
_FURTHEST_VISCOSITY = 2  # times the named fluid's, or its inverse; a judgement
_LAMINAR_REYNOLDS = 1000


def checked_range(case: FluidCase) -> tuple[int, int]:
    """The temperatures [°C] between which the fluid's viscosity is trusted."""
    return _OIL_RANGE if case.is_oil else _WATER_RANGE


def warn_of_temperature(case: FluidCase, sheet: Sheet, *, about: str | None) -> None:
    """Warn of a temperature that is ignored, or that puts the result `about` out of range."""
    celsius = round(case.temperature - water.FREEZING, 6)
    coldest, warmest = checked_range(case)
    if not case.is_known:
        if "temperature" in case.model_fields_set:
            sheet.warn(
                Code.IDLE_INPUT,
                "temperature has no effect, since viscosity is given; remove one, or give fluid",
            )
        return
    if not coldest <= celsius <= warmest:
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"temperature is {format_quantity(case.temperature, 'K')}, but the viscosity of "
            f"{case.fluid or 'water'} is trusted for {coldest} to {warmest} °C; "
            "give viscosity alone",
            about=about,
        )
    if not 1 / _FURTHEST_VISCOSITY <= case.viscosity / case.usual_viscosity <= _FURTHEST_VISCOSITY:
        given, usual = (format_quantity(v, "Pa*s") for v in (case.viscosity, case.usual_viscosity))
        sheet.warn(
            Code.SUSPECT_DATA,
            f"viscosity is {given}, but {case.fluid} has {usual} at this temperature; "
            "remove viscosity, or name a nearer fluid",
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
    viscosity = best_number(sheet, "film_viscosity") or case.viscosity
    reynolds = reynolds_number(max(flow_per_width, sliding), case.density, viscosity)
    if reynolds > _LAMINAR_REYNOLDS:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film's Reynolds number is {reynolds:.0f}, but laminar theory holds up to about "
            f"{_LAMINAR_REYNOLDS}; flow is overstated and friction understated. "
            "Make the film thinner",
            about=about,
        )
