"""What the three interfaces share: the pistons' motion, and the pressure in a cylinder."""

import math
from dataclasses import dataclass, replace

import numpy as np

from models.equation import Scalar


@dataclass(frozen=True)
class Machine:
    """A swash-plate pump or motor at an operating point.

    A piston is furthest in at the shaft angle θ = 0, and under pressure from 180° to 360°. A pump
    turns towards rising θ, so that those pistons deliver. A motor turns the other way.

    Attributes:
        pistons: The number of pistons, z.
        piston_radius: R [m].
        pitch_radius: From the shaft's axis to a cylinder's axis, Rc [m].
        swash_angle: The tilt of the swash plate, δ [rad].
        pressure: The delivery pressure, above that of the inlet and the casing [Pa].
        speed: The shaft's angular speed, ω [rad/s].
        viscosity: The fluid's dynamic viscosity, μ [Pa·s].
        transition_angle: The shaft angle in which a cylinder's pressure rises or falls [rad].
        motor: Whether the pressure drives the shaft.
        piston_drag: The mean friction on a piston under pressure [N].
    """

    pistons: int
    piston_radius: float
    pitch_radius: float
    swash_angle: float
    pressure: float
    speed: float
    viscosity: float
    transition_angle: float
    motor: bool = False
    piston_drag: float = 0.0

    def with_viscosity(self, viscosity: float) -> "Machine":
        """The same machine with another `viscosity` [Pa·s]."""
        return replace(self, viscosity=viscosity)

    @property
    def direction(self) -> int:
        """1 if the shaft turns towards rising θ, as in a pump, and −1 in a motor."""
        return -1 if self.motor else 1

    @property
    def thrust(self) -> float:
        """The axial force [N] between a piston under pressure and its slipper.

        The cylinder block bears the same force: a pump's pistons drag it towards the valve plate,
        and a motor's drag it away.
        """
        return self.pressure * self.piston_area + self.direction * self.piston_drag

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
        """The flow [m³/s] that a pump delivers or a motor takes, with a `leakage` [m³/s]."""
        return max(self.ideal_flow - self.direction * leakage, 0.0)

    def shaft_torque(self, friction: float) -> float:
        """The torque [N·m] that a pump takes or a motor gives, with a `friction` loss [W]."""
        return max(self.ideal_power + self.direction * friction, 0.0) / self.speed

    def loss_share(self, leakage: float, friction: float) -> float:
        """The power lost to `leakage` [m³/s] and `friction` [W], over the ideal; Eq. 2.1-19."""
        return (self.pressure * leakage + friction) / self.ideal_power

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
        velocity: Scalar = -self.direction * self.speed * self.stroke * np.sin(angle) / 2
        return velocity


def efficiencies(machine: Machine, leakage: float, friction: float) -> tuple[float, float, float]:
    """The efficiencies of a pump or a motor with given losses.

    Args:
        machine: The machine at its operating point.
        leakage: The sum of all leaking flows [m³/s].
        friction: The sum of all friction powers [W].

    Returns:
        The volumetric, the mechanical and the overall efficiency. The last is zero for a pump that
        leaks more than it displaces, and for a motor that its friction stalls.
    """
    if machine.motor:
        volumetric = machine.ideal_flow / (machine.ideal_flow + leakage)
        mechanical = max(1 - friction / machine.ideal_power, 0.0)
        return volumetric, mechanical, volumetric * mechanical
    volumetric = max(1 - leakage / machine.ideal_flow, 0.0)
    mechanical = machine.ideal_power / (machine.ideal_power + friction)
    return volumetric, mechanical, volumetric * mechanical
