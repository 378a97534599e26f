"""Hydrostatic pads: the exact circular one, and the sector by its equivalent land."""

import math
from dataclasses import dataclass, replace

import numpy as np

from models.equation import Equation, Scalar, bounds, defaults


def mean_radius(inner: Scalar, outer: Scalar) -> Scalar:
    """The root mean square [m] of a land's `inner` and `outer` radius [m]."""
    radius: Scalar = np.sqrt((inner**2 + outer**2) / 2)
    return radius


def land_integral(radii: tuple[float, float, float, float], power: int) -> float:
    """∫ (p/p₀) r^(power − 1) dr over the two lands beside a pocket at the pressure p₀.

    The pressure p falls to zero across each land as ln r.

    Args:
        radii: The edges of the inner and of the outer land, from the inside out [m].
        power: 2 for the force on each radian [m²], or 3 for its moment [m³].
    """
    r1, r2, r3, r4 = radii
    outer = (r4**power - r3**power) / math.log(r4 / r3)
    inner = (r2**power - r1**power) / math.log(r2 / r1)
    return (power * (r2**power - r3**power) + outer - inner) / power**2


@dataclass(frozen=True)
class Circle:
    """A round pad with a round pocket.

    Attributes:
        outer_radius: The pad's radius, Ro [m].
        pocket_radius: The pocket's radius, Ri [m].
    """

    outer_radius: float
    pocket_radius: float

    @property
    def _logarithm(self) -> float:
        return math.log(self.outer_radius / self.pocket_radius)

    @property
    def pocket_area(self) -> float:
        """The area of the pocket [m²]."""
        return math.pi * self.pocket_radius**2

    @property
    def land_area(self) -> float:
        """The area of the land around the pocket [m²]."""
        return math.pi * (self.outer_radius**2 - self.pocket_radius**2)

    @property
    def narrowest_land(self) -> float:
        """The width of the land [m]."""
        return self.outer_radius - self.pocket_radius

    @property
    def pocket_perimeter(self) -> float:
        """The length of the edge over which the flow leaves the pocket [m]."""
        return math.tau * self.pocket_radius

    @property
    def effective_area(self) -> float:
        """The load over the pocket's pressure [m²]: π (Ro² − Ri²) / (2 ln(Ro/Ri)).

        >>> round(Circle(0.05, 0.0285).effective_area * 12.72e6, -2)
        60000.0
        """
        return self.land_area / (2 * self._logarithm)

    def outflow(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """The flow over the pocket's pressure [m³/(s·Pa)]: π h³ / (6 μ ln(Ro/Ri)).

        Args:
            film: The film's thickness, h [m].
            viscosity: The dynamic viscosity, μ [Pa·s].
        """
        return math.pi * film**3 / (6 * viscosity * self._logarithm)

    def drag(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """The friction torque over the angular speed [N·m·s]: π μ (Ro⁴ − Ri⁴) / (2 h).

        Args:
            film: The film's thickness, h [m].
            viscosity: The dynamic viscosity, μ [Pa·s].
        """
        return math.pi * viscosity * (self.outer_radius**4 - self.pocket_radius**4) / (2 * film)

    def tilt_stiffness(self, film: Scalar, pocket_pressure: Scalar) -> Scalar:
        """The righting moment over a small tilt [N·m/rad]; the first-order term of Eq. 2.3-2.

        3π p₀ (Ro⁴ − Ri⁴ − 4 Ro² Ri² ln(Ro/Ri)) / (32 h ln(Ro/Ri)).

        Args:
            film: The film's thickness at the centre, h [m].
            pocket_pressure: p₀ [Pa].
        """
        outer, inner = self.outer_radius**2, self.pocket_radius**2
        shape = (outer**2 - inner**2) / self._logarithm - 4 * outer * inner
        return 3 * math.pi * pocket_pressure * shape / (32 * film)


def equivalent_angle(
    inner_radius: Scalar,
    pocket_inner_radius: Scalar,
    pocket_radius: Scalar,
    outer_radius: Scalar,
    pocket_angle: Scalar,
    land_angle: Scalar,
    *,
    corner: float = 1.0,
    corner_power: float = 0.0,
    corner_bend: float = 0.0,
    side: float = 1.0,
    side_power: float = 0.0,
) -> Scalar:
    """The angle β [rad] of two arc lands that stand for all four lands of a sector pad.

    Published: β = β₀ + β′ + (r3 − r2)/r, with r the mean of the two lands' radii. That takes the
    side lands to be as wide as the arc lands. For a calibration, the last two terms each have a
    factor and a power of s = w/(r β′), where w is the harmonic mean of the arc lands' widths.

    Args:
        inner_radius: The pad's inner radius, r1 [m].
        pocket_inner_radius: The pocket's inner radius, r2 [m].
        pocket_radius: The pocket's outer radius, r3 [m].
        outer_radius: The pad's outer radius, r4 [m].
        pocket_angle: The angle that the pocket spans, β₀ [rad].
        land_angle: The angle of the land on either side of the pocket, β′ [rad].
        corner: The factor on the term β′, which stands for the corners.
        corner_power: The power of s in that term.
        corner_bend: The growth of that power with ln s.
        side: The factor on the term (r3 − r2)/r, which stands for the side lands.
        side_power: The power of s in that term.

    >>> round(float(equivalent_angle(30.4, 32.6, 36.5, 38.7, 0.7505, 0.0436)), 3)
    0.907
    """
    lands = inner_radius, pocket_inner_radius, pocket_radius, outer_radius
    radius, ratio = _land_radius(*lands), _width_ratio(*lands, land_angle)
    sides = side * ratio**side_power * (pocket_radius - pocket_inner_radius) / radius
    corners = corner * ratio ** (corner_power + corner_bend * np.log(ratio)) * land_angle
    angle: Scalar = pocket_angle + corners + sides
    return angle


def _land_radius(r1: Scalar, r2: Scalar, r3: Scalar, r4: Scalar) -> Scalar:
    return (mean_radius(r1, r2) + mean_radius(r3, r4)) / 2


def _width_ratio(r1: Scalar, r2: Scalar, r3: Scalar, r4: Scalar, land_angle: Scalar) -> Scalar:
    return 2 / (1 / (r2 - r1) + 1 / (r4 - r3)) / (_land_radius(r1, r2, r3, r4) * land_angle)


@dataclass(frozen=True)
class Sector:
    """A pad that is a sector of a ring, with a pocket of the same shape.

    Attributes:
        inner_radius: The pad's inner radius, r1p [m].
        pocket_inner_radius: The pocket's inner radius, r2p [m].
        pocket_radius: The pocket's outer radius, r3p [m].
        outer_radius: The pad's outer radius, r4p [m].
        pocket_angle: The angle that the pocket spans, β₀ [rad].
        land_angle: The angle of the land on either side of the pocket, β′ [rad].
        given_angle: An equivalent angle to use in place of the published one [rad].
    """

    inner_radius: float
    pocket_inner_radius: float
    pocket_radius: float
    outer_radius: float
    pocket_angle: float
    land_angle: float
    given_angle: float | None = None

    @property
    def radii(self) -> tuple[float, float, float, float]:
        """The four radii from the inside out [m]."""
        return self.inner_radius, self.pocket_inner_radius, self.pocket_radius, self.outer_radius

    @property
    def angle(self) -> float:
        """The angle that the whole pad spans [rad]."""
        return self.pocket_angle + 2 * self.land_angle

    @property
    def narrowest_land(self) -> float:
        """The width of the narrowest of the four lands [m]."""
        r1, r2, r3, r4 = self.radii
        return min(r2 - r1, r4 - r3, r2 * self.land_angle)

    @property
    def proportions(self) -> dict[str, float]:
        """The ratios of the lands' widths, which bound the equivalent angle's valid range."""
        r1, r2, r3, r4 = self.radii
        return {
            "arc_over_side": float(_width_ratio(*self.radii, self.land_angle)),
            "inner_over_outer": (r2 - r1) / (r4 - r3),
        }

    @property
    def equivalent_angle(self) -> float:
        """The angle β [rad] of two arc lands that stand for all four lands."""
        published = equivalent_angle(*self.radii, self.pocket_angle, self.land_angle)
        return self.given_angle or float(published)

    @property
    def pocket_perimeter(self) -> float:
        """The length of the pocket's edge along the two equivalent lands [m]."""
        return self.equivalent_angle * (self.pocket_inner_radius + self.pocket_radius)

    @property
    def land_radii(self) -> tuple[float, float]:
        """The radii [m] at which the inner and the outer land's films are taken; Eq. 2.1-4."""
        return float(mean_radius(*self.radii[:2])), float(mean_radius(*self.radii[2:]))

    @property
    def pocket_area(self) -> float:
        """The area of the pocket [m²]."""
        return self.pocket_angle * (self.pocket_radius**2 - self.pocket_inner_radius**2) / 2

    @property
    def land_area(self) -> float:
        """The area of the four lands [m²]."""
        return self.angle * (self.outer_radius**2 - self.inner_radius**2) / 2 - self.pocket_area

    @property
    def effective_area(self) -> float:
        """The load over the pocket's pressure [m²]; Eq. 2.1-6."""
        return self.pocket_area + self.equivalent_angle * land_integral(self.radii, 2)

    @property
    def effective_moment(self) -> float:
        """The load's moment about the centre, over the pocket's pressure [m³]; Eqs. 2.1-7, 8."""
        pitch = (self.pocket_inner_radius + self.pocket_radius) / 2
        lands = 2 * math.sin(self.equivalent_angle / 2) * land_integral(self.radii, 3)
        return pitch * self.pocket_area + lands

    def outflow(self, film: Scalar, viscosity: Scalar, slope: Scalar = 0.0) -> Scalar:
        """The flow over the pocket's pressure [m³/(s·Pa)]; Eq. 2.1-13.

        Args:
            film: The film's thickness at the centre of the radii [m].
            viscosity: The dynamic viscosity [Pa·s].
            slope: The rise of the film along the pad's middle radius [rad].
        """
        r1, r2, r3, r4 = self.radii
        inner, outer = (film + slope * radius for radius in self.land_radii)
        lands = inner**3 / math.log(r2 / r1) + outer**3 / math.log(r4 / r3)
        return self.equivalent_angle * lands / (12 * viscosity)

    def drag(self, film: Scalar, viscosity: Scalar, slope: Scalar = 0.0) -> Scalar:
        """The friction torque over the angular speed [N·m·s]; Eq. 2.1-16.

        Args:
            film: The film's thickness at the centre of the radii [m].
            viscosity: The dynamic viscosity [Pa·s].
            slope: The rise of the film along the pad's middle radius [rad].
        """
        r1, r2, r3, r4 = self.radii
        inner, outer = (film + slope * radius for radius in self.land_radii)
        lands = (r2**4 - r1**4) / inner + (r4**4 - r3**4) / outer
        return self.equivalent_angle * viscosity * lands / 4


_SIDES = "the arc lands' width over the side lands'", "arc_over_side"
_PUBLISHED = Equation(
    name="pad-land",
    source="Yamaguchi (1997), the equivalent land",
    formula=r"β = β_0 + c\, s^{n + m \ln{s}}\, β_1 + k\, s^p\, \frac{r_3 - r_2}{r},\quad "
    r"s = \frac{2}{r\, β_1 (1/(r_2 - r_1) + 1/(r_4 - r_3))},\quad "
    r"r = \frac{\sqrt{r_1^2 + r_2^2} + \sqrt{r_3^2 + r_4^2}}{2 \sqrt{2}}",
    symbols={
        "r_1": "inner_radius",
        "r_2": "pocket_inner_radius",
        "r_3": "pocket_radius",
        "r_4": "outer_radius",
        "β_0": "pocket_angle",
        "β_1": "land_angle",
        "c": "corner",
        "n": "corner_power",
        "m": "corner_bend",
        "k": "side",
        "p": "side_power",
    },
    function=equivalent_angle,
    inputs=dict.fromkeys(
        ("inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"), "m"
    )
    | {"pocket_angle": "rad", "land_angle": "rad"},
    unit="rad",
    # The paper states no range. Its formula presumes a ratio of 1, and its own pads have 1.46.
    validity=[bounds(*_SIDES, 2 / 3, 1.5)],
    coefficients=defaults(equivalent_angle),
    scale="outer_radius",
    conditions=(),  # β depends on the outline alone
)
EQUATIONS = {
    "published": _PUBLISHED,
    "fitted": replace(
        _PUBLISHED,
        name="fitted-pad-land",
        source="a fit for the equivalent land",
        validity=[
            bounds(*_SIDES, 0.25, 4.0),
            bounds("the inner land's width over the outer's", "inner_over_outer", 2 / 3, 1.5),
        ],
        published=False,
    ),
}
