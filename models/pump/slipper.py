"""A slipper on the swash plate in mid-delivery, on the uniform film of section 2.3."""

import math
from dataclasses import dataclass, replace

from models.bisection import threshold
from models.pump.machine import Machine
from models.pump.pads import Circle
from models.pump.restrictors import Restrictor


@dataclass(frozen=True)
class Slipper:
    """A round pad on a ball joint. It turns with the block, and its cylinder feeds it."""

    machine: Machine
    pad: Circle
    ball_radius: float
    ball_friction: float

    @property
    def load(self) -> float:
        """The piston's force, normal to the swash plate."""
        machine = self.machine
        return machine.pressure * machine.piston_area / math.cos(machine.swash_angle)

    @property
    def balance_ratio(self) -> float:
        """The lift with full pressure in the pocket, over the load. Above 1 it can float."""
        return self.machine.pressure * self.pad.effective_area / self.load

    @property
    def pocket_pressure(self) -> float:
        """That which carries the load, or the full pressure if that cannot."""
        return self.machine.pressure / max(self.balance_ratio, 1.0)

    @property
    def sliding_speed(self) -> float:
        """Of its centre [m/s]."""
        return self.machine.speed * self.machine.pitch_radius / math.cos(self.machine.swash_angle)

    @property
    def ball_moment(self) -> float:
        """The joint's friction, which tilts the slipper about its direction of travel."""
        return self.ball_friction * self.load * self.ball_radius

    @property
    def ball_power(self) -> float:
        """Lost in all joints under load. Each rocks at 2 ω sin(δ/2)."""
        rocking = 2 * self.machine.speed * math.sin(self.machine.swash_angle / 2)
        return self.machine.pistons / 2 * self.ball_moment * rocking

    def flow(self, film: float) -> float:
        """Through one slipper under load [m³/s]."""
        return float(self.pocket_pressure * self.pad.outflow(film, self.machine.viscosity))

    def film(self, restrictor: Restrictor) -> float:
        """The film at which the outflow equals the feed; zero if the slipper cannot float."""
        feed = restrictor.flow(self.machine.pressure - self.pocket_pressure)
        return math.cbrt(feed / self.flow(1.0))

    def tilt(self, film: float, moment: float) -> float:
        """The tilt [rad] under a moment [N·m], with the film at the centre unchanged.

        The first-order stiffness of Eq. 2.3-2 grows by 2 (1/√(1 − ε²) − 1)/ε², as that of a narrow
        land does, where ε is the share of the film that the tilt takes in the middle of the land.
        """
        middle = (self.pad.outer_radius + self.pad.pocket_radius) / 2
        linear = moment * middle / (film * self.pad.tilt_stiffness(film, self.pocket_pressure))

        def carries(share: float) -> bool:
            root = math.sqrt(1 - share**2)
            return bool(2 * share >= linear * root * (1 + root))

        return threshold(carries, 0.0, 1.0) * film / middle

    def leakage(self, film: float) -> float:
        """Of the half of the slippers that are under load [m³/s]."""
        return self.machine.pistons / 2 * self.flow(film)

    def viscous_power(self, film: float) -> float:
        """Of all slippers, sliding and turning, with the same film on both strokes [W]."""
        machine = self.machine
        sliding = machine.viscosity * self.pad.land_area * self.sliding_speed**2 / film
        turning = self.pad.drag(film, machine.viscosity) * machine.speed**2
        return float(machine.pistons * (sliding + turning))

    def film_loss(self, film: float) -> float:
        """The power lost to leakage and to viscous friction [W]."""
        return self.machine.pressure * self.leakage(film) + self.viscous_power(film)

    @property
    def best_film(self) -> float:
        """The film of least loss. Of a h³ + b/h, that is (b/3a)^(1/4)."""
        leaking = self.machine.pressure * self.leakage(1.0)
        return math.sqrt(math.sqrt(self.viscous_power(1.0) / (3 * leaking)))

    def best_pocket_ratio(self, film: float) -> float | None:
        """The pocket ratio of least loss at this film and outer radius, among those that float.

        There is no least loss over film and ratio together: it falls as long as the land narrows
        and the film thins with it.
        """

        def changed(ratio: float) -> "Slipper":
            radius = self.pad.outer_radius
            return replace(self, pad=Circle(radius, ratio * radius))

        def loss_rises(ratio: float) -> bool:
            return changed(ratio + 1e-6).film_loss(film) > changed(ratio).film_loss(film)

        widest = 0.999
        if changed(widest).balance_ratio <= 1:
            return None
        floating = threshold(lambda ratio: changed(ratio).balance_ratio >= 1, 0.01, widest)
        return threshold(loss_rises, floating, widest)
