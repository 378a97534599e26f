"""A tilted piston in its cylinder: the perturbation solution and the contact forces of section 2.2.

z runs inwards from the cylinder's mouth, and the film is C − e(z) cos φ. The swash plate pushes the
piston towards φ = 0, so it touches there at the mouth (the paper's B) and opposite at its end (A).
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from models.arrays import Floats
from models.pump.heating import Heat
from models.pump.machine import Machine

# Only above this share of the delivery pressure is a free piston let off the mouth.
_RELEASING_SHARE = 0.25


@cache
def _gauss() -> tuple[Floats, Floats]:
    """Points from −1 to 1, and weights for a mean."""
    points, weights = legendre.leggauss(32)
    return points, weights / 2


@dataclass(frozen=True)
class Gap:
    """The film between a piston and its cylinder at one instant.

    The two offsets stay as they are while the length changes.

    Attributes:
        radius: The piston's radius, R [m].
        clearance: The radial clearance, C [m].
        viscosity: The dynamic viscosity [Pa·s].
        length: The length of the piston that is in the cylinder [m].
        pressure: The pressure in the cylinder [Pa].
        mouth_offset: The piston's eccentricity at the mouth, over the clearance.
        end_offset: Its eccentricity at its own end, over the clearance.
        velocity: Its velocity into the cylinder [m/s].
        turning: The sum of both walls' angular speeds [rad/s].
    """

    radius: float
    clearance: float
    viscosity: float
    length: float
    pressure: float
    mouth_offset: float
    end_offset: float
    velocity: float = 0.0
    turning: float = 0.0

    def _resultant(self, at_mouth: float, at_end: float) -> tuple[float, float]:
        """Force and moment about the mouth of the pressure f(z) cos φ; Eqs. 2.2-6 and 2.2-7.

        f vanishes at both ends, and f″ − f/R² runs linearly between the two values given.
        """
        radius, half = self.radius, self.length / 2
        tanh, factor = math.tanh(half / radius), math.pi * radius**3
        force = factor * (at_end + at_mouth) * (half - radius * tanh)
        couple = factor * (at_end - at_mouth) * (half**2 / 3 + radius**2 - half * radius / tanh)
        return force, force * half + couple

    @property
    def reaction(self) -> tuple[float, float]:
        """The film's force [N] on the piston towards φ = 0, and its moment [N·m] about the mouth.

        First order in the offsets: the taper in the leaking flow, the wedge, and the squeeze.
        """
        slope = (self.end_offset - self.mouth_offset) / self.length
        taper = 3 * slope * self.pressure / self.length
        wedge = 6 * self.viscosity * self.velocity * slope / self.clearance**2
        return self._resultant(taper - wedge, taper + wedge)

    @property
    def cross_reaction(self) -> tuple[float, float]:
        """The force [N] towards φ = 90° and its moment [N·m], which come from turning."""
        wedge = 6 * self.viscosity * self.turning / self.clearance**2
        return self._resultant(wedge * self.mouth_offset, wedge * self.end_offset)

    @property
    def leakage(self) -> float:
        """The flow that the pressure drives out [m³/s].

        Eq. 2.2-15 takes the first-order pressure's flow through one section, and so depends on the
        section. This takes the least dissipation that a pressure of that shape allows. It is exact
        without tilt, right to second order with it, and never too low.
        """
        points, weights = _gauss()
        e = self.mouth_offset + (self.end_offset - self.mouth_offset) * (points + 1) / 2
        half = self.length / (2 * self.radius)
        shape = 1 - np.cosh(half * points) / np.cosh(half)
        slope = -np.sinh(half * points) / np.cosh(half)
        plain = (1 + 1.5 * e**2) @ weights
        mixed = ((1.5 * e + 3 / 8 * e**3) * slope) @ weights
        own = ((4 + 9 * e**2) * slope**2 + (4 + 3 * e**2) * shape**2) @ weights / 8
        annulus = math.pi * self.radius * self.clearance**3 / (6 * self.viscosity * self.length)
        return float(annulus * self.pressure * (plain - mixed**2 / own))

    @property
    def dragged_flow(self) -> float:
        """The flow that the piston's wall drags into the cylinder [m³/s]."""
        return math.pi * self.radius * self.clearance * self.velocity

    @property
    def drag(self) -> float:
        """The viscous force that resists the piston's sliding [N]."""
        first, last = self.mouth_offset, self.end_offset
        if first == last:  # a parallel piston that touches has no finite drag
            mean = 1 / math.sqrt(1 - first**2) if abs(first) < 1 else math.inf
        else:
            mean = (math.asin(first) - math.asin(last)) / (first - last)
        area = math.tau * self.radius * self.length
        return mean * self.viscosity * self.velocity * area / self.clearance


class Reaction(NamedTuple):
    """What a piston's film does at one instant.

    Attributes:
        force: Its force on the piston towards φ = 0 [N].
        moment: The moment of that force about the mouth [N·m].
        leakage: The flow that the pressure drives out [m³/s].
        viscous_power: The power lost to shear [W].
    """

    force: float
    moment: float
    leakage: float
    viscous_power: float


def perturbation(gap: Gap) -> Reaction:
    """The reaction of a `gap` by the closed forms, which are of first order in the tilt."""
    return Reaction(*gap.reaction, gap.leakage, gap.drag * gap.velocity)


@cache
def revolution(ramp: float, count: int) -> tuple[Floats, Floats]:
    """Shaft angles [rad], and their weights for a mean over a turn.

    Lobatto's rule is applied to each ramp of the pressure, and to each stroke between them.

    Args:
        ramp: The shaft angle in which a cylinder's pressure rises or falls [rad].
        count: The number of angles on each stroke, which include the ramps' ends.
    """
    corners = np.array([-ramp, ramp, math.tau - ramp, math.tau + ramp, 2 * math.tau - ramp]) / 2
    short = 3 + 2 * int(count * ramp / 2)
    angles, weights = [], []
    for start, end, n in zip(corners, corners[1:], (short, count) * 2, strict=False):
        polynomial = legendre.Legendre.basis(n - 1)
        points = np.array([-1, *polynomial.deriv().roots().real, 1])
        angles.append(start + (end - start) * (points[:-1] + 1) / 2)
        weights.append((end - start) / math.tau / (n * (n - 1) * polynomial(points[:-1]) ** 2))
    ends = [part[0] for part in weights]
    for index, part in enumerate(weights):
        part[0] += ends[index - 1]
    return np.concatenate(angles), np.concatenate(weights)


def _crests(angles: Floats, forces: Floats, kinks: Sequence[int]) -> Iterator[float]:
    """Angles between the samples at which a force may be higher than at any of them.

    The force is smooth from one of the `kinks` to the next. Each such stretch has a parabola
    through its highest sample and the two nearest, whose crest counts if it lies between them.
    """
    angles, forces = np.append(angles, angles[0] + math.tau), np.append(forces, forces[0])
    for first, last in pairwise([*kinks, len(angles) - 1]):
        middle = min(max(first + int(forces[first : last + 1].argmax()), first + 1), last - 1)
        near = slice(middle - 1, middle + 2)
        parabola = np.polynomial.polynomial.polyfit(angles[near], forces[near], 2)
        if parabola[2] < 0:
            crest = -parabola[1] / (2 * parabola[2])
            height = parabola[0] + parabola[1] * crest / 2
            if angles[middle - 1] < crest < angles[middle + 1] and height > max(forces.max(), 0):
                yield float(crest)


class _Instant(NamedTuple):
    """One piston at a shaft angle."""

    end_force: float
    mouth_force: float
    leakage: float
    friction_power: float
    two_point: bool
    on_pressure_stroke: float  # 1 or 0, and a half at a dead centre
    friction_force: float
    sliding_over_area: float


class Cycle(NamedTuple):
    """One piston's contact forces over a turn, and the mean losses of all pistons.

    Attributes:
        angles: Shaft angles [rad].
        end_force: The contact force at the piston's end at each angle, F_A [N].
        mouth_force: The contact force at the cylinder's mouth at each angle, F_B [N].
        leakage: The flow that loses as much power at full pressure as all films leak [m³/s].
        friction_power: The solid and viscous friction of all pistons [W].
        two_point_share: The share of the delivery stroke in which both contacts push.
        friction_force: The mean friction on one piston in the stroke under pressure [N].
        pv: Contact pressure times sliding speed, as a mean over that stroke, at the contact where
            it is greater [Pa·m/s]. Each contact's pressure is taken to fall linearly over half of
            the sealing length l, so its peak is 4 F/(d l).
    """

    angles: Floats
    end_force: Floats
    mouth_force: Floats
    leakage: float
    friction_power: float
    two_point_share: float
    friction_force: float = 0.0
    pv: float = 0.0

    @property
    def peak_forces(self) -> tuple[float, float]:
        """The greatest force at the piston's end and at the mouth [N], each at least zero."""
        return max(float(self.end_force.max()), 0.0), max(float(self.mouth_force.max()), 0.0)


@dataclass(frozen=True)
class Piston:
    """A piston that the swash plate's side force tilts in its cylinder.

    Attributes:
        machine: The pump at its operating point.
        length: From the ball's centre to the piston's end, l3 [m].
        sealing_length: The length in the cylinder when the piston is furthest out [m].
        clearance: The radial clearance, C [m].
        friction: The coefficient of friction at the contacts, λ.
        free: Whether the piston leaves the mouth where the film lifts it off. Otherwise both
            contacts stay closed, as in the paper, even if one must pull.
    """

    machine: Machine
    length: float
    sealing_length: float
    clearance: float
    friction: float
    free: bool = False

    def with_viscosity(self, viscosity: float) -> "Piston":
        """The same piston, with another `viscosity` [Pa·s] in its film."""
        return replace(self, machine=self.machine.with_viscosity(viscosity))

    def heat(self, cycle: Cycle) -> Heat:
        """The heat of all pistons' films over a `cycle`."""
        machine = self.machine
        length = self.sealing_length + machine.stroke / 2
        area = machine.pistons * math.tau * machine.piston_radius * length
        return Heat(cycle.friction_power + machine.pressure * cycle.leakage, cycle.leakage, area)

    @property
    def locking_friction(self) -> float:
        """The friction coefficient at which the piston jams when it is furthest out."""
        arms, radius = 2 * self.length - self.sealing_length, self.machine.piston_radius
        free = self.sealing_length / math.tan(self.machine.swash_angle)
        root = arms**2 - 8 * radius * free
        return 2 * free / (arms + math.sqrt(root)) if root > 0 else math.inf

    def gap(self, angle: float, offset: float = 1.0) -> Gap:
        """The film of a piston in two-point contact (Eq. 2.2-12) that turns with the block.

        Args:
            angle: The shaft angle [rad].
            offset: The eccentricity at both contacts, over the clearance.
        """
        machine = self.machine
        return Gap(
            machine.piston_radius,
            self.clearance,
            machine.viscosity,
            self.sealing_length + float(machine.insertion(angle)),
            float(machine.cylinder_pressure(angle)),
            offset,
            -offset,
            round(float(machine.velocity(angle)), 12),  # no direction at the dead centres
            2 * machine.speed,
        )

    def contact_forces(self, gap: Gap, film: Reaction) -> tuple[float, float]:
        """The forces at the piston's end and at the mouth; Eqs. 2.2-10 and 2.2-11.

        Args:
            gap: The film at one instant.
            film: Its reaction.

        Returns:
            F_A and F_B [N]. A negative force is a contact that would have to pull.
        """
        tangent, overhang = math.tan(self.machine.swash_angle), self.length - gap.length
        friction = self.friction * float(np.sign(gap.velocity))
        side = -film.force - tangent * self.machine.piston_area * gap.pressure
        about_ball = -film.moment - film.force * overhang
        a, b = 1 + friction * tangent, -1 + friction * tangent
        c, d = self.length - friction * gap.radius, -overhang + friction * gap.radius
        determinant = a * d - b * c
        return (side * d - b * about_ball) / determinant, (a * about_ball - c * side) / determinant

    def _released(self, gap: Gap, react: Callable[[Gap], Reaction]) -> Reaction:
        """The reaction at the smaller tilt that just relieves the mouth, reached without delay."""
        from scipy.optimize import brentq

        def mouth_force(offset: float) -> float:
            return self.contact_forces(gap, react(replace(gap, mouth_offset=offset)))[1]

        # A parallel film has no force, so there the mouth carries the side load.
        offset = brentq(mouth_force, gap.end_offset, gap.mouth_offset, xtol=1e-5)
        return react(replace(gap, mouth_offset=offset))

    def _instant(self, gap: Gap, react: Callable[[Gap], Reaction]) -> _Instant:
        end, mouth = self.contact_forces(gap, film := react(gap))
        two_point = min(end, mouth) >= 0
        if self.free and mouth < 0 and gap.pressure > _RELEASING_SHARE * self.machine.pressure:
            end, mouth = self.contact_forces(gap, film := self._released(gap, react))[0], 0.0
        solid = self.friction * (max(end, 0) + max(mouth, 0))
        leakage = film.leakage * gap.pressure / self.machine.pressure
        power = solid * abs(gap.velocity) + film.viscous_power
        speed = abs(gap.velocity)
        loaded = (1 + self.machine.direction * float(np.sign(gap.velocity))) / 2
        force = power / speed if speed else solid
        sliding = speed / (2 * gap.radius * gap.length)
        return _Instant(end, mouth, leakage, power, two_point, loaded, force, sliding)

    def torque(self, angle: float) -> float:
        """The torque [N·m] with which one piston drives the shaft, at a shaft `angle` [rad].

        It is that of the cylinder's pressure less the piston's friction, by the closed forms.
        """
        gap = self.gap(angle)
        work = -gap.pressure * self.machine.piston_area * gap.velocity
        return (work - self._instant(gap, perturbation).friction_power) / self.machine.speed

    def cycle(
        self, react: Callable[[Gap], Reaction] = perturbation, count: int = 40, offset: float = 1.0
    ) -> Cycle:
        """The forces and the losses over a turn; Eqs. 2.2-10 to 2.2-16.

        Args:
            react: Solves the film at one instant.
            count: The number of shaft angles on each stroke. Where a force peaks between two of
                them, that angle is added.
            offset: The eccentricity at both contacts, over the clearance.
        """
        machine, react = self.machine, cache(react)
        angles, weights = revolution(machine.transition_angle, count)
        rows = [self._instant(self.gap(angle, offset), react) for angle in angles]
        on_ramp = len(angles) // 2 - (count - 1)
        kinks = np.cumsum([0, on_ramp, count - 1, on_ramp]).tolist()
        crests = [a for forces in np.transpose(rows)[:2] for a in _crests(angles, forces, kinks)]
        rows += [self._instant(self.gap(angle, offset), react) for angle in crests]
        order = np.argsort(angles := np.append(angles, crests))
        angles, weights = angles[order], np.pad(weights, (0, len(crests)))[order]
        columns = np.transpose(rows)[:, order]
        ends, mouths, leakages, powers, two_point, loaded, frictions, sliding = columns
        in_stroke = 2 * weights * loaded  # for a mean over the stroke under pressure
        pv = 4 * max(in_stroke @ (np.maximum(forces, 0) * sliding) for forces in (ends, mouths))
        return Cycle(
            angles,
            ends,
            mouths,
            float(machine.pistons * weights @ leakages),
            float(machine.pistons * weights @ powers),
            float(np.average(two_point, weights=in_stroke)),
            float(in_stroke @ frictions),
            float(pv),
        )
