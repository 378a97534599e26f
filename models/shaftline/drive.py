"""A line that drives a generator through a sliding clutch, whose control holds that speed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.arrays import Floats
from models.shaftline.friction import Friction
from models.shaftline.line import Line
from models.shaftline.stickslip import Contact, Plant

INTEGRAL, FORCE, SLIP = -3, -2, -1
"""Where the state holds the control's integral term, the pressing force and the steady slip."""


@dataclass(frozen=True)
class Clutch:
    """Carries the torque μ · `lever` · Q, where `lever` is the friction radius times the faces.

    The `generator` takes `power` at `held_speed`, as a constant torque. If it is too slow by e,
    then `lag` Q' + Q = `gain` (e + ∫ e dt / `integral_time`).

    Attributes:
        start: The name of the driving inertia.
        end: The name of the driven inertia.
        friction: μ against slip.
        lever: Friction radius times the number of faces [m].
        generator: The name of the inertia whose speed is held.
        held_speed: Of the generator [rad/s].
        power: That the generator takes [W].
        gain: Pressing force over speed error [N·s/rad].
        integral_time: Of the control [s].
        lag: Of the oil pressure [s].
    """

    start: str
    end: str
    friction: Friction
    lever: float
    generator: str
    held_speed: float
    power: float
    gain: float
    integral_time: float
    lag: float


@dataclass(frozen=True, eq=False)
class Drive:
    """The equations of motion, in the line's modes, as departures from steady running.

    The state is each mode's displacement times its frequency, each mode's velocity, the velocities
    of any dampers' rings and of the two sides as wholes, and then `INTEGRAL`, `FORCE` and `SLIP`.
    The engine's governor returns the driving side to its speed within `governor_time`, and damps
    no other mode.

    Attributes:
        line: The assembled line.
        clutch: The clutch and its control.
        speed_damping: A damping matrix, over the reference speed [kg·m²].
        governor_time: Of the engine's governor [s].
    """

    line: Line
    clutch: Clutch
    speed_damping: Floats
    governor_time: float

    @property
    def locking_speed(self) -> float:
        """The reference speed at which the slip is zero."""
        return self.clutch.held_speed / self.line.ratios[self.clutch.generator]

    @property
    def torque(self) -> float:
        """The clutch's mean torque."""
        return self.clutch.power / (self.locking_speed * self.line.ratios[self.clutch.end])

    def slip(self, speed: float) -> float:
        """The steady slip [rad/s] at a reference `speed` [rad/s]."""
        return max(speed - self.locking_speed, 0.0) * self.line.ratios[self.clutch.start]

    def force(self, speed: float) -> float:
        """The steady pressing force [N] at a reference `speed` [rad/s]."""
        return self.torque / (self.clutch.lever * self.clutch.friction(self.slip(speed)))

    def clutch_damping(self, speed: float) -> Floats:
        """The friction's slope as a damping matrix [N·m·s/rad], at a reference `speed`."""
        clutch, angles = self.clutch, self.line.angles
        across = angles[clutch.start] - angles[clutch.end]
        slope = clutch.friction.slope(self.slip(speed)) * clutch.lever * self.force(speed)
        return slope * np.outer(across, across)

    @property
    def velocities(self) -> slice:
        """Where the state holds the velocities."""
        return slice(len(self.line.modes.frequencies), INTEGRAL)

    @property
    def _size(self) -> int:
        return len(self.line.modes.frequencies) + len(self.line.mass) - INTEGRAL

    def steady(self, speed: float) -> Floats:
        """The state of steady sliding at a reference `speed` [rad/s]."""
        state = np.zeros(self._size)
        state[[INTEGRAL, FORCE, SLIP]] = self.force(speed), self.force(speed), self.slip(speed)
        return state

    @cached_property
    def _dampings(self) -> tuple[Floats, Floats]:
        fixed = self.line.basis.T @ self.line.equivalent_damping @ self.line.basis
        fixed[-2, -2] += 1 / self.governor_time
        return fixed, self.line.basis.T @ self.speed_damping @ self.line.basis

    def plant(self, speed: float) -> Plant:
        """The equations at a reference `speed`, without the steady torque's reactions."""
        clutch, angles = self.clutch, self.line.angles
        omega = self.line.modes.frequencies
        modes = np.arange(len(omega))
        moving = self.velocities
        size = self._size
        matrix = np.zeros((size, size))
        torques, slips, forces = np.zeros((3, 1, size))
        matrix[modes, modes + len(omega)], matrix[modes + len(omega), modes] = omega, -omega
        matrix[moving, moving] = -(self._dampings[0] + speed * self._dampings[1])
        demand = -clutch.gain * angles[clutch.generator] @ self.line.basis
        matrix[INTEGRAL, moving] = demand / clutch.integral_time
        matrix[FORCE, moving] = demand / clutch.lag
        matrix[FORCE, [INTEGRAL, FORCE]] = 1 / clutch.lag, -1 / clutch.lag
        slips[0, moving] = (angles[clutch.start] - angles[clutch.end]) @ self.line.basis
        torques[0, moving] = -slips[0, moving]
        slips[0, SLIP] = forces[0, FORCE] = 1
        lever, friction = clutch.lever, clutch.friction
        contact = Contact(lambda slip: lever * friction(slip), lever * friction(0.0))
        return Plant(matrix, torques.T, slips, forces, [contact])

    def shaft_torques(self, states: Floats) -> Floats:
        """The vibratory torque [N·m] in each element, for each row of `states`."""
        rows = self.line.state_torques[:, : states.shape[1]]
        return states[:, : rows.shape[1]] @ rows.T
