"""Capillaries and orifices that feed a pocket, and their size for the stiffest film."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from models.equation import Scalar

Style = Literal["capillary", "orifice"]
EXPONENTS: dict[Style, float] = {"capillary": 1.0, "orifice": 0.5}

_LEAST_ORIFICE_REYNOLDS = 200  # below this, the discharge coefficient is not constant
_MOST_CAPILLARY_REYNOLDS = 2000  # above this, pipe flow is not laminar
_INLET_HEADS = 2.3  # velocity heads that are lost in speeding the flow up and forming its profile
_MOST_INLET_SHARE = 0.1  # of the laminar pressure drop
_SHORTEST_CAPILLARY = 10  # diameters


def stiffness_factor(pressure_ratio: Scalar, exponent: float) -> Scalar:
    """A pad's stiffness, over (supply pressure × effective area / film thickness).

    The feed goes as (1 − β)ⁿ and the outflow as β h³. Equating their logarithmic derivatives gives
    −h dβ/dh = 3 β (1 − β) / (1 − β + n β).

    Args:
        pressure_ratio: The pocket's pressure over the supply's, β.
        exponent: n, which is 1 for a capillary and 0.5 for an orifice.

    >>> stiffness_factor(0.5, 1.0)
    0.75
    """
    rest = 1 - pressure_ratio
    return 3 * pressure_ratio * rest / (rest + exponent * pressure_ratio)


def stiffest_ratio(exponent: float) -> float:
    """Pocket over supply pressure at the film where a pad with a given restrictor is stiffest.

    That film goes as ((1 − β)ⁿ/β)^(1/3), so the stiffness goes as β^(4/3) (1 − β)^(1 − n/3) over
    1 − m β, with m = 1 − n. Its derivative vanishes at m (4 − n) β² − (7 − n + m) β + 4 = 0.

    Args:
        exponent: n, which is 1 for a capillary and 0.5 for an orifice.

    >>> round(stiffest_ratio(1.0), 4), round(stiffest_ratio(0.5), 4)
    (0.6667, 0.6907)
    """
    square, linear = (1 - exponent) * (4 - exponent), 8 - 2 * exponent
    return 8 / (linear + math.sqrt(linear**2 - 16 * square))


@dataclass(frozen=True)
class Restrictor:
    """A round bore that throttles the flow into a pocket, with its fluid.

    Attributes:
        style: "capillary" or "orifice".
        diameter: The bore's diameter [m].
        length: A capillary's length [m]. An orifice ignores it.
        discharge_coefficient: An orifice's C_d. A capillary ignores it.
        viscosity: The fluid's dynamic viscosity [Pa·s].
        density: The fluid's density [kg/m³].
    """

    style: Style
    diameter: float
    length: float
    discharge_coefficient: float
    viscosity: float
    density: float

    @property
    def exponent(self) -> float:
        """The power of the pressure drop to which the flow is proportional."""
        return EXPONENTS[self.style]

    @property
    def conductance(self) -> float:
        """The flow [m³/s] over drop [Pa]^exponent: π d⁴/(128 μ l), or C_d (π d²/4) √(2/ρ)."""
        if self.style == "capillary":
            return math.pi * self.diameter**4 / (128 * self.viscosity * self.length)
        area = math.pi * self.diameter**2 / 4
        return self.discharge_coefficient * area * math.sqrt(2 / self.density)

    def flow(self, drop: Scalar) -> Scalar:
        """The flow [m³/s] under a positive pressure `drop` [Pa]."""
        flow: Scalar = self.conductance * drop**self.exponent
        return flow

    def sized(self, flow: float, drop: float) -> "Restrictor":
        """A copy with the diameter that passes a `flow` [m³/s] under a pressure `drop` [Pa]."""
        factor = (flow / self.flow(drop)) ** (1 / (4 * self.exponent))
        return replace(self, diameter=float(self.diameter * factor))

    def stiffest(self, supply: float, outflow: float) -> "Restrictor":
        """A copy with the diameter for which a pad is stiffest at its present film.

        Args:
            supply: The pressure ahead of the restrictor [Pa].
            outflow: The flow over the pad's lands for each pascal in the pocket [m³/(s·Pa)].
        """
        pocket = stiffest_ratio(self.exponent) * supply
        return self.sized(pocket * outflow, supply - pocket)

    def pocket_pressure(self, supply: Scalar, outflow: Scalar) -> Scalar:
        """The pocket's pressure [Pa] at which inflow and outflow are equal; Eqs. 2.1-5, 2.1-5′.

        Args:
            supply: The pressure ahead of the restrictor [Pa].
            outflow: The flow over the pad's lands for each pascal in the pocket [m³/(s·Pa)].
        """
        ratio = outflow / self.conductance
        if self.style == "capillary":
            return supply / (1 + ratio)
        pressure: Scalar = 2 * supply / (1 + np.sqrt(1 + 4 * supply * ratio**2))
        return pressure

    def doubts(self, flow: float) -> list[str]:
        """A sentence for each reason why the flow law may not hold at a `flow` [m³/s]."""
        reynolds = 4 * self.density * abs(flow) / (math.pi * self.diameter * self.viscosity)
        if self.style == "orifice":
            slow = (
                f"the orifice's Reynolds number is {reynolds:.3g}, but a constant discharge "
                "coefficient holds above about 200; use a capillary"
            )
            return [slow] if reynolds < _LEAST_ORIFICE_REYNOLDS else []
        if reynolds > _MOST_CAPILLARY_REYNOLDS:
            return [
                f"the capillary's Reynolds number is {reynolds:.0f}, but its laminar law holds up "
                "to 2000, and a real one would pass less; use an orifice or a thinner film"
            ]
        inlet = _INLET_HEADS * reynolds * self.diameter / (64 * self.length)
        if inlet > _MOST_INLET_SHARE or self.length < _SHORTEST_CAPILLARY * self.diameter:
            return [
                f"the capillary is {self.length / self.diameter:.3g} diameters long, and its inlet "
                f"adds about {100 * inlet:.0f} % to the drop computed; raise capillary_length"
            ]
        return []
