"""The heat balance of a film: one temperature, at which its losses are carried away.

The film is taken as well mixed, so all of it has the temperature at which the liquid leaves. That
is the safe side for its thickness, since the liquid enters cooler.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from models.equation import Scalar

_Found = TypeVar("_Found")

WATER_SPECIFIC_HEAT = 4180.0  # J/(kg·K)
OIL_SPECIFIC_HEAT = 1900.0  # J/(kg·K), typical of a mineral oil
_LONGEST_STEP = 15.0  # K; a longer one could pass the coolest balance, and end in a runaway
_SECANT_STEPS = 25  # after these, the search only bisects
_EFOLDING = 10.0  # K; no viscosity changes by more than a factor e in so few


def adiabatic_rise(power: Scalar, flow: Scalar, density: Scalar, specific_heat: Scalar) -> Scalar:
    """The mean rise of temperature [K] of a flow that carries all the heat away.

    Args:
        power: The power that friction and throttling turn into heat [W].
        flow: The flow through the film [m³/s].
        density: The fluid's density [kg/m³].
        specific_heat: Its specific heat [J/(kg·K)].
    """
    return power / (flow * density * specific_heat)


class Heat(NamedTuple):
    """What heats a film, and what can cool it.

    Attributes:
        power: The power that friction and throttling turn into heat [W].
        flow: The flow that passes through the film [m³/s].
        area: The film's area [m²].
    """

    power: float
    flow: float
    area: float


@dataclass(frozen=True)
class Liquid:
    """The liquid that is supplied to a film, and that surrounds its parts.

    Attributes:
        viscosity: Gives the dynamic viscosity [Pa·s] after a rise of temperature [K].
        density: Its density [kg/m³].
        specific_heat: Its specific heat [J/(kg·K)].
        heat_transfer: The heat that the walls take from the film, over its area and its rise of
            temperature [W/(m²·K)].
        greatest_rise: The rise [K] beyond which the viscosity is not followed, as where it boils.
    """

    viscosity: Callable[[float], float]
    density: float
    specific_heat: float
    heat_transfer: float = 0.0
    greatest_rise: float = math.inf

    def rise(self, heat: Heat) -> float:
        """The rise of temperature [K] at which the flow and the walls carry the `heat` away."""
        if heat.power <= 0:
            return 0.0
        by_flow = self.density * self.specific_heat * max(heat.flow, 0.0)
        cooling = by_flow + self.heat_transfer * heat.area
        return heat.power / cooling if cooling else math.inf

    def viscosity_after(self, rise: float) -> float:
        """The viscosity [Pa·s] after a `rise` [K], or after the `greatest_rise` if that is less."""
        return self.viscosity(min(rise, self.greatest_rise))


def balance(
    liquid: Liquid,
    solve: Callable[[float], tuple[_Found, Heat]],
    start: float = 0.0,
    tolerance: float = 1e-9,
) -> tuple[_Found, float]:
    """Find the viscosity at which a film's losses warm it to just that viscosity.

    Of several balances, it finds the one that the film reaches from the `start`.

    Args:
        liquid: The liquid.
        solve: Solves the film for a viscosity [Pa·s]. It returns the solution and its heat.
        start: The first guess of the rise of temperature [K].
        tolerance: The relative error of the viscosity at which the search ends.

    Returns:
        The solution, and the rise of temperature [K] that its heat causes. If that is above the
        liquid's `greatest_rise`, there is no balance, and the solution has the viscosity there.
    """
    guess = min(start, liquid.greatest_rise)
    too_cool, too_warm = 0.0, math.inf
    earlier: list[tuple[float, float]] = []
    while True:
        viscosity = liquid.viscosity_after(guess)
        found, heat = solve(viscosity)
        rise = liquid.rise(heat)
        is_balanced = abs(liquid.viscosity_after(rise) / viscosity - 1) <= tolerance
        # Where the losses jump, as when a face touches, the bracket closes on the jump.
        if is_balanced or too_warm - too_cool < tolerance * _EFOLDING:
            return found, rise
        excess = min(rise, liquid.greatest_rise) - guess
        if excess > 0:
            too_cool = guess
        else:
            too_warm = guess
        step = excess
        if earlier and guess != earlier[-1][0]:
            slope = (excess - earlier[-1][1]) / (guess - earlier[-1][0])
            step = -excess / slope if slope < 0 else math.copysign(_LONGEST_STEP, excess)
        earlier.append((guess, excess))
        guess = min(guess + min(step, _LONGEST_STEP), liquid.greatest_rise)
        is_bracketed = too_warm < math.inf
        if is_bracketed and (not too_cool < guess < too_warm or len(earlier) > _SECANT_STEPS):
            guess = (too_cool + too_warm) / 2
