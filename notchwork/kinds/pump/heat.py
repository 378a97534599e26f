"""A film's heat balance on a sheet: its results, their FEM values, and its warnings."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from models.pump import water
from models.pump.heating import Heat, balance
from models.pump.machine import Machine
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import Entry, best_number
from notchwork.kinds.pump.fluid import checked_range
from notchwork.kinds.pump.fluid_keys import FluidCase

Found = TypeVar("Found")

WARMING = {
    "temperature_rise": Entry("Warming of the film", "kelvin"),
    "film_temperature": Entry("Temperature of the film", "K"),
    "film_viscosity": Entry("Viscosity in the film", "Pa*s"),
}
SHARES = {
    "pumping_power": Entry("Power lost to leakage", "W"),
    "loss_share": Entry("Leakage and friction loss over the ideal power"),
}
FLOORS = {"temperature_rise": 10.0}  # K; a tenth of a kelvin changes no viscosity by 1 %
_MOST_WARMING = 30  # K; water loses about half its viscosity in that, and an oil more
# With a constant viscosity, the film may warm only so far before a check is doubtful:
_MOST_UNKNOWN_WARMING = 10  # K, where the viscosity is given as that of the film
_MOST_IGNORED_WARMING = 1  # K, where it is known to fall, and heating is switched off
_TOLERANCE_SHARE = 0.05  # of the case's tolerance, for the viscosity on each mesh


def fem_warming(case: FluidCase) -> dict[str, Entry]:
    """Those of the `WARMING` that have an FEM value."""
    return WARMING if case.thins else {"temperature_rise": WARMING["temperature_rise"]}


def warming_of(case: FluidCase, rise: float) -> dict[str, float]:
    """The values of the `WARMING` for a `rise` [K]. A constant viscosity has no temperature."""
    values = {"temperature_rise": rise, "film_viscosity": case.liquid().viscosity_after(rise)}
    return values | ({"film_temperature": case.temperature + rise} if case.thins else {})


def shares_of(machine: Machine, leakage: float, friction: float) -> dict[str, float]:
    """The values of the `SHARES`, for an interface's `leakage` [m³/s] and `friction` loss [W]."""
    return {
        "pumping_power": machine.pressure * leakage,
        "loss_share": machine.loss_share(leakage, friction),
    }


class FemBalance:
    """Balances a film's heat on one mesh after another, each time from the last rise [K]."""

    def __init__(self, case: FluidCase, rise: float) -> None:
        self._case = case
        self._rise = rise

    def __call__(
        self, solve: Callable[[float], tuple[Found, Mapping[str, float], Heat]]
    ) -> tuple[Found, dict[str, float]]:
        """The solution in balance, and its results with those of the `WARMING`.

        `solve` takes a viscosity [Pa·s], and gives the solution, its results and its heat.
        """

        def with_heat(viscosity: float) -> tuple[tuple[Found, Mapping[str, float]], Heat]:
            found, values, heat = solve(viscosity)
            return (found, values), heat

        tolerance = _TOLERANCE_SHARE * self._case.tolerance
        (found, values), self._rise = balance(self._case.liquid(), with_heat, self._rise, tolerance)
        return found, {**values, **warming_of(self._case, self._rise)}


def review_heat(case: FluidCase, sheet: Sheet, *, about: str) -> None:
    """Warn if the film warms too much for its viscosity, and so the result `about`, to be trusted.

    A viscosity that is held constant is also listed as not checked.
    """
    remedy = "set heating = true" if case.is_known else "give fluid and temperature"
    if not case.thins:
        sheet.checks.skip(
            "film_heating",
            f"The viscosity is held constant; {remedy} to let it fall.",
            keys=["heating"] if case.is_known else ["fluid", "temperature"],
        )
    if (rise := best_number(sheet, "temperature_rise")) is None:
        return
    warms = f"the losses warm the film by {rise:.0f} K"
    cool = "raise the flow, or lower the speed"
    if not case.heat_transfer:
        warms += " if its walls take no heat"
        cool = "give heat_transfer, or " + cool.replace(",", "")
    greatest_rise = case.liquid().greatest_rise
    coldest, warmest = checked_range(case)
    supplied = case.temperature - water.FREEZING
    most_held = _MOST_IGNORED_WARMING if case.is_known else _MOST_UNKNOWN_WARMING
    if not case.thins and rise > most_held:
        text = f"{warms}, but its viscosity is held constant; {remedy}"
    elif case.thins and rise > greatest_rise:
        limit = format_quantity(case.temperature + greatest_rise, "K")
        text = f"{warms}, so it has no heat balance below {limit}; {cool}"
    elif rise > _MOST_WARMING:
        text = f"{warms}, which is too much for one viscosity to hold throughout; {cool}"
    elif case.thins and coldest <= supplied <= warmest < supplied + rise:
        text = f"{warms}, to above {warmest} °C, where its viscosity is extrapolated; {cool}"
    else:
        return
    sheet.warn(Code.MODEL_LIMIT, text, about=about)
