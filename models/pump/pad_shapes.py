"""Annular and rectangular hydrostatic pads, on a parallel film."""

import math
from dataclasses import dataclass

from models.equation import Scalar
from models.pump.pads import land_integral


@dataclass(frozen=True)
class Annulus:
    """A ring with a pocket that runs all round it. It drains at both edges. Its forms are exact.

    Attributes:
        inner_radius: The pad's inner radius, r1 [m].
        pocket_inner_radius: The pocket's inner radius, r2 [m].
        pocket_radius: The pocket's outer radius, r3 [m].
        outer_radius: The pad's outer radius, r4 [m].
    """

    inner_radius: float
    pocket_inner_radius: float
    pocket_radius: float
    outer_radius: float

    @property
    def radii(self) -> tuple[float, float, float, float]:
        """The four radii from the inside out [m]."""
        return self.inner_radius, self.pocket_inner_radius, self.pocket_radius, self.outer_radius

    @property
    def pocket_area(self) -> float:
        """The area of the pocket [m²]."""
        return math.pi * (self.pocket_radius**2 - self.pocket_inner_radius**2)

    @property
    def land_area(self) -> float:
        """The area of both lands [m²]."""
        return math.pi * (self.outer_radius**2 - self.inner_radius**2) - self.pocket_area

    @property
    def narrowest_land(self) -> float:
        """The width of the narrower land [m]."""
        r1, r2, r3, r4 = self.radii
        return min(r2 - r1, r4 - r3)

    @property
    def pocket_perimeter(self) -> float:
        """The length of the two edges over which the flow leaves the pocket [m]."""
        return math.tau * (self.pocket_inner_radius + self.pocket_radius)

    @property
    def effective_area(self) -> float:
        """The load over the pocket's pressure [m²]."""
        return self.pocket_area + math.tau * land_integral(self.radii, 2)

    def outflow(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """The flow over the pocket's pressure [m³/(s·Pa)], at a `film` [m] and `viscosity` [Pa·s].

        π h³ (1/ln(r2/r1) + 1/ln(r4/r3)) / (6 μ).
        """
        r1, r2, r3, r4 = self.radii
        return math.pi * film**3 * (1 / math.log(r2 / r1) + 1 / math.log(r4 / r3)) / (6 * viscosity)

    def drag(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """Friction torque over angular speed [N·m·s], at a `film` [m] and a `viscosity` [Pa·s]."""
        r1, r2, r3, r4 = self.radii
        return math.pi * viscosity * (r2**4 - r1**4 + r4**4 - r3**4) / (2 * film)


@dataclass(frozen=True)
class Rectangle:
    """A rectangular pad with a rectangular pocket in its middle.

    Attributes:
        length: The pad's side along which it slides, L [m].
        width: Its other side, B [m].
        pocket_length: The pocket's length, l [m].
        pocket_width: The pocket's width, b [m].
    """

    length: float
    width: float
    pocket_length: float
    pocket_width: float

    @property
    def land_widths(self) -> tuple[float, float]:
        """The width of the lands at the ends, and of those along the sides [m]."""
        return (self.length - self.pocket_length) / 2, (self.width - self.pocket_width) / 2

    @property
    def pocket_area(self) -> float:
        """The area of the pocket [m²]."""
        return self.pocket_length * self.pocket_width

    @property
    def land_area(self) -> float:
        """The area of the four lands [m²]."""
        return self.length * self.width - self.pocket_area

    @property
    def narrowest_land(self) -> float:
        """The width of the narrower lands [m]."""
        return min(self.land_widths)

    @property
    def pocket_perimeter(self) -> float:
        """The length of the edge over which the flow leaves the pocket [m]."""
        return 2 * (self.pocket_length + self.pocket_width)

    @property
    def effective_area(self) -> float:
        """The load over the pocket's pressure [m²]: the area within the middles of the lands."""
        return (self.length + self.pocket_length) * (self.width + self.pocket_width) / 4

    def outflow(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """The flow over the pocket's pressure [m³/(s·Pa)], at a `film` [m] and `viscosity` [Pa·s].

        Each straight land conducts as its length over its width. Each corner adds what conformal
        mapping gives for a right-angled bend, which is exact if the corners lie far apart.
        """
        end, side = self.land_widths
        ratio = end / side
        bend = math.atan(ratio) / ratio + ratio * math.atan(1 / ratio)
        corner = 2 / math.pi * (bend + math.log((ratio + 1 / ratio) / 4))
        squares = 2 * self.pocket_width / end + 2 * self.pocket_length / side + 4 * corner
        return squares * film**3 / (12 * viscosity)

    def drag(self, film: Scalar, viscosity: Scalar) -> Scalar:
        """Friction force over sliding speed [N·s/m], at a `film` [m] and a `viscosity` [Pa·s]."""
        return viscosity * self.land_area / film
