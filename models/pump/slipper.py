"""A slipper on the swash plate in mid-delivery, on the uniform film of section 2.3."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from models.bisection import threshold
from models.pump.heating import Heat
from models.pump.machine import Machine
from models.pump.pads import Circle
from models.pump.restrictors import Restrictor

_SMALLEST_POCKET_RATIO, _LARGEST_POCKET_RATIO = 0.01, 0.999  # the bounds of the search for the best


class Running(NamedTuple):
    """How a slipper runs in mid-delivery, and what all slippers lose.

    Attributes:
        film: The film's thickness at the centre [m].
        tilt: The slipper's tilt [rad]; None if it touches the swash plate.
        least_film: The film at the lowest edge [m]; the roughness if it touches.
        contact_force: The force in solid contact [N]; None if it is tilted onto its edge.
        leakage: The flow through all slippers [m³/s].
        friction_power: The friction of all slippers and their joints [W].
    """

    film: float
    tilt: float | None
    least_film: float
    contact_force: float | None
    leakage: float
    friction_power: float

    @property
    def floats(self) -> bool:
        """Whether the whole face is clear of the roughness."""
        return self.tilt is not None


@dataclass(frozen=True)
class Slipper:
    """A round pad on a ball joint. It turns with the block, and its cylinder feeds it.

    Attributes:
        machine: The pump at its operating point.
        pad: The slipper's face.
        ball_radius: The radius of the ball joint [m].
        ball_friction: The coefficient of friction in that joint, λs.
    """

    machine: Machine
    pad: Circle
    ball_radius: float
    ball_friction: float

    def with_viscosity(self, viscosity: float) -> "Slipper":
        """The same slipper, with another `viscosity` [Pa·s] in its film."""
        return replace(self, machine=self.machine.with_viscosity(viscosity))

    @property
    def load(self) -> float:
        """The piston's force, normal to the swash plate [N]."""
        return self.machine.thrust / math.cos(self.machine.swash_angle)

    @property
    def balance_ratio(self) -> float:
        """The lift with full pressure in the pocket, over the load. Above 1 it can float."""
        return self.machine.pressure * self.pad.effective_area / self.load

    @property
    def pocket_pressure(self) -> float:
        """The pocket's pressure [Pa] that carries the load, at most the delivery pressure."""
        return self.machine.pressure / max(self.balance_ratio, 1.0)

    @property
    def sliding_speed(self) -> float:
        """The speed of the slipper's centre over the swash plate [m/s]."""
        return self.machine.speed * self.machine.pitch_radius / math.cos(self.machine.swash_angle)

    @property
    def ball_moment(self) -> float:
        """The joint's friction [N·m], which tilts the slipper about its direction of travel."""
        return self.ball_friction * self.load * self.ball_radius

    @property
    def ball_power(self) -> float:
        """The friction power [W] of all joints under load. Each rocks at 2 ω sin(δ/2)."""
        rocking = 2 * self.machine.speed * math.sin(self.machine.swash_angle / 2)
        return self.machine.pistons / 2 * self.ball_moment * rocking

    def flow(self, film: float) -> float:
        """The flow [m³/s] through one slipper under load, on a uniform `film` [m]."""
        return float(self.pocket_pressure * self.pad.outflow(film, self.machine.viscosity))

    def film(self, restrictor: Restrictor) -> float:
        """The uniform film [m] that passes the `restrictor`'s flow; zero if it cannot float."""
        feed = restrictor.flow(self.machine.pressure - self.pocket_pressure)
        return math.cbrt(feed / self.flow(1.0))

    def tilt(self, film: float, moment: float) -> float:
        """The slipper's tilt [rad] under a moment, with the film at its centre unchanged.

        The first-order stiffness of Eq. 2.3-2 grows by 2 (1/√(1 − ε²) − 1)/ε², as that of a narrow
        land does, where ε is the share of the film that the tilt takes in the middle of the land.

        Args:
            film: The film's thickness at the centre [m].
            moment: The whole tilting moment [N·m].
        """
        middle = (self.pad.outer_radius + self.pad.pocket_radius) / 2
        linear = moment * middle / (film * self.pad.tilt_stiffness(film, self.pocket_pressure))

        def carries(share: float) -> bool:
            root = math.sqrt(1 - share**2)
            return bool(2 * share >= linear * root * (1 + root))

        return threshold(carries, 0.0, 1.0) * film / middle

    def tilt_share(self, tilting_moment: float = 0.0) -> float:
        """The share of the central film that the tilt takes up at the edge, at any film.

        Args:
            tilting_moment: A moment in addition to the joint's friction [N·m].
        """
        film = self.best_film
        return self.tilt(film, self.ball_moment + tilting_moment) * self.pad.outer_radius / film

    def leakage(self, film: float) -> float:
        """The flow [m³/s] through the half of the slippers under load, on a `film` [m]."""
        return self.machine.pistons / 2 * self.flow(film)

    def dragged_flow(self, film: float) -> float:
        """The flow [m³/s] that sliding drags through under all slippers, on a `film` [m]."""
        return self.machine.pistons * self.sliding_speed * film * self.pad.outer_radius

    def viscous_power(self, film: float) -> float:
        """The viscous loss [W] of all slippers, with the same `film` [m] on both strokes."""
        machine = self.machine
        sliding = machine.viscosity * self.pad.land_area * self.sliding_speed**2 / film
        turning = self.pad.drag(film, machine.viscosity) * machine.speed**2
        return float(machine.pistons * (sliding + turning))

    def film_loss(self, film: float) -> float:
        """The power [W] lost to leakage and to viscous friction, on a uniform `film` [m]."""
        return self.machine.pressure * self.leakage(film) + self.viscous_power(film)

    @property
    def best_film(self) -> float:
        """The film of least loss [m]. For a loss a h³ + b/h, that is (b/3a)^(1/4)."""
        leaking = self.machine.pressure * self.leakage(1.0)
        return math.sqrt(math.sqrt(self.viscous_power(1.0) / (3 * leaking)))

    def best_pocket_ratio(self, film: float) -> float | None:
        """The ratio of pocket to outer radius with the least loss, among those that float.

        There is no least loss over film and ratio together: it falls as long as the land narrows
        and the film thins with it.

        Args:
            film: The film's thickness [m].

        Returns:
            The ratio, or None if no slipper of this outer radius floats.
        """

        def changed(ratio: float) -> "Slipper":
            radius = self.pad.outer_radius
            return replace(self, pad=Circle(radius, ratio * radius))

        def loss_rises(ratio: float) -> bool:
            return changed(ratio + 1e-6).film_loss(film) > changed(ratio).film_loss(film)

        widest = _LARGEST_POCKET_RATIO
        if changed(widest).balance_ratio <= 1:
            return None
        floating = threshold(
            lambda ratio: changed(ratio).balance_ratio >= 1, _SMALLEST_POCKET_RATIO, widest
        )
        return threshold(loss_rises, floating, widest)

    def restrictor_for(self, film: float, pattern: Restrictor) -> Restrictor:
        """A restrictor like `pattern`, with the diameter that gives a uniform `film` [m].

        The slipper's `balance_ratio` must be above 1.
        """
        return pattern.sized(self.flow(film), self.machine.pressure - self.pocket_pressure)

    def friction_power(self, viscous: float, contact: float, contact_friction: float) -> float:
        """The whole friction power of all slippers and their joints [W].

        Args:
            viscous: The viscous loss in all their films [W].
            contact: The force in solid contact on each slipper under load [N].
            contact_friction: The coefficient of friction in that contact.
        """
        rubbing = self.machine.pistons / 2 * contact_friction * contact * self.sliding_speed
        return viscous + rubbing + self.ball_power

    def heat(self, film: float, leakage: float, friction: float) -> Heat:
        """The heat of all slippers' films. That of the ball joints goes to the casing.

        Args:
            film: The film's thickness at the centre [m].
            leakage: The flow through all pockets [m³/s].
            friction: The friction loss of all slippers and their joints [W].
        """
        power = friction - self.ball_power + self.machine.pressure * leakage
        flow = max(leakage, 0.0) + self.dragged_flow(film)
        return Heat(power, flow, self.machine.pistons * self.pad.land_area)

    def running(
        self,
        restrictor: Restrictor | None,
        roughness: float,
        contact_friction: float,
        tilting_moment: float = 0.0,
    ) -> Running:
        """The film, the tilt and the losses, by hydrostatic pressure alone.

        The losses are those of a uniform film, which is no thinner than the roughness.

        Args:
            restrictor: What feeds the pocket. With None, the pocket has the delivery pressure,
                and the slipper lies flat on the swash plate.
            roughness: The film thickness at which the faces touch [m].
            contact_friction: The coefficient of friction where they touch.
            tilting_moment: A moment in addition to the joint's friction [N·m].
        """
        film = self.film(restrictor) if restrictor else 0.0
        if film <= roughness:
            return self._lying_flat(restrictor, roughness, contact_friction)
        leakage = self.leakage(film)
        friction = self.friction_power(self.viscous_power(film), 0.0, contact_friction)
        tilt = self.tilt(film, self.ball_moment + tilting_moment)
        least_film = film - tilt * self.pad.outer_radius
        if least_film <= roughness:
            return Running(film, None, roughness, None, leakage, friction)
        return Running(film, tilt, least_film, 0.0, leakage, friction)

    def _lying_flat(
        self, restrictor: Restrictor | None, roughness: float, contact_friction: float
    ) -> Running:
        """The slipper leaks through the roughness, which carries what the pocket cannot."""
        supply = self.machine.pressure
        outflow = float(self.pad.outflow(roughness, self.machine.viscosity))
        pocket = float(restrictor.pocket_pressure(supply, outflow)) if restrictor else supply
        contact = max(self.load - pocket * self.pad.effective_area, 0.0)
        leakage = self.machine.pistons / 2 * pocket * outflow
        friction = self.friction_power(self.viscous_power(roughness), contact, contact_friction)
        return Running(roughness, None, roughness, contact, leakage, friction)
