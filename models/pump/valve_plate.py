"""The film between valve plate and cylinder block, by the hydrostatic closed forms of section 2.1.

A position is (h0, ∂h/∂x, ∂h/∂y), and forces are (F, ∫p x dA, ∫p y dA), which open the film.
The x axis joins the dead centres; the delivery port lies at negative y.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.equation import Scalar
from models.pump.heating import Heat
from models.pump.machine import Machine
from models.pump.pads import Sector, land_integral, mean_radius
from models.pump.restrictors import Restrictor
from models.pump.settling import Response, Rest, arc, held_at, settle

_FREEDOMS = 3  # of the block: its lift and two slopes
_DIFFERENCE_STEP = 1e-5  # of the film, for the stiffness by central differences


def position_of(film: float, tilt: float, direction: float) -> Floats:
    """The position (h0, ∂h/∂x, ∂h/∂y) of the film h = h0 + α r cos(θ − Φ); Eq. 2.1-2.

    Args:
        film: The central film, h0 [m].
        tilt: The block's tilt, α [rad].
        direction: The angle at which the film is thickest, Φ [rad].
    """
    return np.array([film, tilt * math.cos(direction), tilt * math.sin(direction)])


def cubed_film(film: Scalar, rise: Scalar, direction: Scalar) -> Scalar:
    """∫ h³ dθ [m³] from 180° to 360° on one land; Eq. 2.1-12, with sin Φ for its cos Φ.

    Args:
        film: The central film, h0 [m], of h = h0 + rise × cos(θ − Φ).
        rise: The tilt times the land's radius [m].
        direction: The angle at which the film is thickest, Φ [rad].
    """
    even = 3 * np.pi * film * (2 * film**2 + 3 * rise**2)
    odd = 36 * film**2 * rise * np.sin(direction)
    total: Scalar = (even - odd - rise**3 * (9 * np.sin(direction) + np.sin(3 * direction))) / 6
    return total


def bending_rigidity(diameter: float, modulus: float) -> float:
    """EI [N·m²] of a solid round shaft of a `diameter` [m] and a Young's `modulus` [Pa]."""
    return modulus * math.pi * diameter**4 / 64


def shaft_spring(rigidity: float, valve_side: float, swash_side: float) -> tuple[float, float]:
    """How a shaft that is clamped at both ends holds the block; Eqs. 2.1-9 and 2.1-11.

    Args:
        rigidity: The shaft's bending rigidity, EI [N·m²].
        valve_side: From where it holds the block to its end at the valve plate [m].
        swash_side: From there to its end beyond the swash plate [m].

    Returns:
        Its stiffness against tilt, k4 − k2²/k1 [N·m/rad], and how far towards the swash plate a
        side force must act so as not to tilt it, k2/k1 [m].
    """
    k1 = 12 * rigidity * (valve_side**-3 + swash_side**-3)
    k2 = 6 * rigidity * (swash_side**-2 - valve_side**-2)
    k4 = 4 * rigidity * (1 / valve_side + 1 / swash_side)
    return k4 - k2**2 / k1, k2 / k1


class Pad(NamedTuple):
    """A hydrostatic pad of the valve plate, which the delivery pressure feeds.

    Attributes:
        number: 1, 2, 3 or 4, for a pad at 0°, 90°, 180° or 270°.
        shape: Its outline.
        restrictor: What feeds its pocket.
    """

    number: int
    shape: Sector
    restrictor: Restrictor

    @property
    def angle(self) -> float:
        """The direction of the pad's middle [rad]."""
        return (self.number - 1) * math.pi / 2

    @property
    def outwards(self) -> Floats:
        """The unit vector to its middle."""
        return np.array([math.cos(self.angle), math.sin(self.angle)])


class Balance(NamedTuple):
    """How far a block at a prescribed position is from equilibrium.

    Attributes:
        force: The film's lift over the clamping force.
        moment: The moment of film and shaft about x, over that of the pistons.
        lever_change: What must be added to the `lever` to balance the moment about y [m].
    """

    force: float
    moment: float
    lever_change: float


@dataclass(frozen=True)
class ValvePlate:
    """A valve plate with its cylinder block.

    Each `position` that a method takes is the central film [m] and its two slopes.

    Attributes:
        machine: The pump at its operating point.
        seal_radii: The edges of the lands on either side of the ports, from the inside out [m]:
            r11, r12, r21 and r22.
        pads: The hydrostatic pads.
        lever: From the shaft's support of the block to the pistons' side force, towards the swash
            plate [m].
        tilt_stiffness: With which the shaft resists the block's tilt [N·m/rad].
        spring_force: With which a spring presses the block on the plate [N].
    """

    machine: Machine
    seal_radii: tuple[float, float, float, float]
    pads: tuple[Pad, ...]
    lever: float
    tilt_stiffness: float = 0.0
    spring_force: float = 0.0

    def with_viscosity(self, viscosity: float) -> "ValvePlate":
        """The same plate and restrictors, with another `viscosity` [Pa·s] in the film."""
        return replace(self, machine=self.machine.with_viscosity(viscosity))

    @property
    def rim(self) -> Floats:
        """Points (x, y) [m] of the outer edges, where a tilted block comes nearest."""
        pads = [arc(pad.shape.outer_radius, pad.angle, pad.shape.angle) for pad in self.pads]
        return np.vstack([arc(self.seal_radii[-1]), *pads])

    @property
    def piston_force(self) -> float:
        """The mean axial force of the cylinders under pressure, with their friction [N]."""
        return self.machine.pistons / 2 * self.machine.thrust

    def load(self, ramp: float = 0.0) -> Floats:
        """The force [N] and the two moments [N·m] that the film must carry, as means over a turn.

        Args:
            ramp: The shaft angle in which a cylinder's pressure rises or falls [rad].
        """
        machine, force = self.machine, self.piston_force
        centre = -2 / math.pi * machine.pitch_radius * np.sinc(ramp / math.tau)
        side = force * math.tan(machine.swash_angle)
        return np.array([force + self.spring_force, -side * self.lever, force * centre])

    @property
    def springs(self) -> Floats:
        """The shaft's stiffness against a change of position, as a 3 × 3 matrix."""
        return np.diag([0, self.tilt_stiffness, self.tilt_stiffness])

    def _outflow(self, pad: Pad, position: Floats) -> float:
        slope = pad.outwards @ position[1:]
        return float(pad.shape.outflow(position[0], self.machine.viscosity, slope))

    def pocket_pressures(self, position: Floats) -> list[float]:
        """The pressure in each pad's pocket [Pa] at a `position`; Eqs. 2.1-4 and 2.1-5."""
        supply = self.machine.pressure
        return [
            float(pad.restrictor.pocket_pressure(supply, self._outflow(pad, position)))
            for pad in self.pads
        ]

    @property
    def _seal_forces(self) -> Floats:
        """The force and the moments of the delivery port with its lands."""
        radii = self.seal_radii
        area, moment = (
            land_integral(radii, n) + (radii[2] ** n - radii[1] ** n) / n for n in (2, 3)
        )
        pressure = self.machine.pressure
        return np.array([math.pi * area * pressure, 0, -2 * moment * pressure])

    @property
    def is_held(self) -> bool:
        """Whether the pads and the shaft hold the block's lift and both its slopes.

        Each pad gives one free pressure, and a shaft that carries moment holds both slopes.
        """
        return len(self.pads) + 2 * bool(self.tilt_stiffness) >= _FREEDOMS

    @property
    def pad_area(self) -> float:
        """The sum of the pads' effective areas [m²]."""
        return sum(pad.shape.effective_area for pad in self.pads)

    @property
    def unbalanced_area(self) -> float:
        """The clamping force that the seal leaves to the pads, over the delivery pressure [m²]."""
        return float(self.load()[0] - self._seal_forces[0]) / self.machine.pressure

    def forces(self, position: Floats) -> Floats:
        """The film's force [N] and two moments [N·m] at a `position`; Eqs. 2.1-6 to 2.1-8."""
        total = self._seal_forces
        for pad, pressure in zip(self.pads, self.pocket_pressures(position), strict=True):
            moments = pad.shape.effective_moment * pad.outwards
            total += pressure * np.array([pad.shape.effective_area, *moments])
        return total

    def _seal_lands(self, position: Floats) -> list[tuple[float, float, float]]:
        """Each land's radii, and how far the tilt raises the film at its mean radius."""
        tilt, lands = math.hypot(*position[1:]), (self.seal_radii[:2], self.seal_radii[2:])
        return [(a, b, tilt * float(mean_radius(a, b))) for a, b in lands]

    def pad_flows(self, position: Floats) -> list[float]:
        """The flow through each pad [m³/s] at a `position`; Eq. 2.1-13."""
        pressures = zip(self.pads, self.pocket_pressures(position), strict=True)
        return [pressure * self._outflow(pad, position) for pad, pressure in pressures]

    def leakage(self, position: Floats) -> float:
        """The flow [m³/s] over the seal lands and pads at a `position`; Eqs. 2.1-12, 2.1-13."""
        direction = math.atan2(position[2], position[1])
        lands = sum(
            cubed_film(position[0], rise, direction) / math.log(outer / inner)
            for inner, outer, rise in self._seal_lands(position)
        )
        seal = self.machine.pressure * lands / (12 * self.machine.viscosity)
        return float(seal + sum(self.pad_flows(position)))

    def viscous_torque(self, position: Floats) -> float:
        """The film's friction torque [N·m] at a `position`; Eqs. 2.1-15 and 2.1-16."""
        film, viscosity = position[0], self.machine.viscosity
        seal = sum(
            math.pi / 2 * viscosity * (outer**4 - inner**4) / math.sqrt(film**2 - rise**2)
            for inner, outer, rise in self._seal_lands(position)
        )
        pads = sum(p.shape.drag(film, viscosity, p.outwards @ position[1:]) for p in self.pads)
        return float(self.machine.speed * (seal + pads))

    def friction_power(self, rest: Rest, viscous_torque: float, contact_friction: float) -> float:
        """The power that the block loses to friction [W].

        Args:
            rest: Where the block lies, with its forces in solid contact.
            viscous_torque: The film's friction torque [N·m].
            contact_friction: The coefficient of friction in solid contact.
        """
        rubbing = contact_friction * float(rest.contact @ np.hypot(*rest.rim.T))
        return self.machine.speed * (viscous_torque + rubbing)

    def heat(self, leakage: float, friction: float) -> Heat:
        """The film's heat, from its `leakage` [m³/s] and its `friction` loss [W]."""
        r11, r12, r21, r22 = self.seal_radii
        seal = math.pi * (r12**2 - r11**2 + r22**2 - r21**2)
        area = seal + sum(pad.shape.land_area for pad in self.pads)
        return Heat(friction + self.machine.pressure * leakage, leakage, area)

    def balance(self, position: Floats, forces: Floats, load: Floats) -> Balance:
        """Set the film's `forces` at a `position` against the `load`; both are in N and N·m."""
        net = forces - self.springs @ position
        side_force = self.piston_force * math.tan(self.machine.swash_angle)
        return Balance(net[0] / load[0], net[2] / load[2], (load[1] - net[1]) / side_force)

    def _respond(self, position: Floats) -> Response:
        lengths = np.array([1, self.seal_radii[-1], self.seal_radii[-1]])
        steps = np.diag(_DIFFERENCE_STEP * position[0] / lengths)
        slopes = [
            (self.forces(position - d) - self.forces(position + d)) / (2 * d.sum()) for d in steps
        ]
        residual = self.forces(position) - self.load() - self.springs @ position
        # The closed forms have no squeeze film; a thin ring's stands in, to guide the search.
        return Response(
            residual, np.transpose(slopes) + self.springs, np.diag(lengths**2 / [1, 2, 2])
        )

    def rest(self, film: float, roughness: float) -> Rest:
        """The block's equilibrium by Eq. 2.1-11.

        If the block is not held (see `is_held`), the film is undetermined and stays at the start,
        unless no pocket pressures can balance the axial force, so that the block touches or lifts.

        Args:
            film: The parallel film from which the search starts [m].
            roughness: The film thickness at which the faces touch [m].
        """
        start = position_of(film, 0, 0)
        if not self.is_held and 0 <= self.unbalanced_area <= self.pad_area:
            return held_at("undetermined", start, self.rim)
        return settle(self._respond, start, self.rim, self.load()[0], roughness)
