"""What the three interfaces share: the pistons' motion, and the pressure in a cylinder."""

import math
from dataclasses import dataclass

import numpy as np

from models.equation import Scalar


@dataclass(frozen=True)
class Machine:
    """A swash-plate pump at an operating point.

    The shaft angle θ rises in the direction of rotation. A piston is furthest in at θ = 0, draws
    until 180°, and delivers from 180° to 360°.

    Attributes:
        pistons: The number of pistons, z.
        piston_radius: R [m].
        pitch_radius: From the shaft's axis to a cylinder's axis, Rc [m].
        swash_angle: The tilt of the swash plate, δ [rad].
        pressure: The delivery pressure, above that of the inlet and the casing [Pa].
        speed: The shaft's angular speed, ω [rad/s].
        viscosity: The fluid's dynamic viscosity, μ [Pa·s].
        transition_angle: The shaft angle in which a cylinder's pressure rises or falls [rad].
    """

    pistons: int
    piston_radius: float
    pitch_radius: float
    swash_angle: float
    pressure: float
    speed: float
    viscosity: float
    transition_angle: float

    @property
    def piston_area(self) -> float:
        """The cross-section of one piston [m²]."""
        return math.pi * self.piston_radius**2

    @property
    def stroke(self) -> float:
        """A piston's travel between its dead centres [m]."""
        return 2 * self.pitch_radius * math.tan(self.swash_angle)

    @property
    def displacement(self) -> float:
        """The volume that all pistons sweep in one radian of the shaft [m³/rad]."""
        return self.pistons * self.piston_area * self.stroke / math.tau

    @property
    def ideal_flow(self) -> float:
        """The flow of the pump if nothing leaks [m³/s]."""
        return self.displacement * self.speed

    @property
    def ideal_power(self) -> float:
        """The power of the pump if nothing is lost [W]; Eq. 2.1-18."""
        return self.ideal_flow * self.pressure

    @property
    def piston_spacing(self) -> float:
        """The distance between the axes of neighbouring pistons [m]."""
        return 2 * self.pitch_radius * math.sin(math.pi / self.pistons)

    @property
    def side_force(self) -> float:
        """The swash plate's force across the axis of a piston at full pressure [N]."""
        return self.piston_area * self.pressure * math.tan(self.swash_angle)

    @property
    def full_pressure_angle(self) -> float:
        """The shaft angle [rad] at which a cylinder first has the full delivery pressure."""
        return math.pi + self.transition_angle / 2

    def delivered_flow(self, leakage: float) -> float:
        """The flow [m³/s] that is left after the `leakage` [m³/s], and at least zero."""
        return max(self.ideal_flow - leakage, 0.0)

    def shaft_torque(self, friction: float) -> float:
        """The torque [N·m] that drives the pump against its pressure and the `friction` [W]."""
        return (self.ideal_power + friction) / self.speed

    def bearing_number(self, radius: float, film: float) -> float:
        """The size of the pressure that sliding makes in a wedge, over the delivery pressure.

        Args:
            radius: The radius at which the faces slide, R [m].
            film: The film's thickness, H [m].

        Returns:
            6 μ ω (R/H)² / p, which is the paper's S0.
        """
        return 6 * self.viscosity * self.speed * (radius / film) ** 2 / self.pressure

    def cylinder_pressure(self, angle: Scalar) -> Scalar:
        """The pressure in a cylinder [Pa] at a shaft `angle` [rad].

        It is a trapezoid, whose ramps of `transition_angle` are centred on the dead centres.
        """
        past = -np.arcsin(np.sin(angle))  # the angle from the nearer dead centre into delivery
        pressure: Scalar = self.pressure * np.clip(0.5 + past / self.transition_angle, 0, 1)
        return pressure

    def insertion(self, angle: Scalar) -> Scalar:
        """How far a piston is in from its outermost place [m], at a shaft `angle` [rad]."""
        depth: Scalar = self.stroke * (1 + np.cos(angle)) / 2
        return depth

    def velocity(self, angle: Scalar) -> Scalar:
        """A piston's velocity into its cylinder [m/s], at a shaft `angle` [rad]."""
        velocity: Scalar = -self.speed * self.stroke * np.sin(angle) / 2
        return velocity


def efficiencies(machine: Machine, leakage: float, friction: float) -> tuple[float, float, float]:
    """The efficiencies of a pump with given losses.

    Args:
        machine: The pump at its operating point.
        leakage: The sum of all leaking flows [m³/s].
        friction: The sum of all friction powers [W].

    Returns:
        The volumetric, the mechanical and the overall efficiency. The first and the last are zero
        for a pump that leaks more than it displaces.
    """
    volumetric = max(1 - leakage / machine.ideal_flow, 0.0)
    mechanical = machine.ideal_power / (machine.ideal_power + friction)
    return volumetric, mechanical, volumetric * mechanical
