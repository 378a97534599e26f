"""Limit cycles of a sliding clutch, as the engine is run up and down in steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models.arrays import Floats
from models.shaftline import stability
from models.shaftline.drive import Drive
from models.shaftline.spectrum import Component, components
from models.shaftline.stickslip import Inputs, Simulation

_STEPS = 80  # to a period; the midpoint rule then lowers the frequency by 0.05 %
_PERIODS = 10  # to a window, over which an amplitude is read
_WINDOWS = 40  # at one speed, at most
_SETTLED = 2e-3  # the change of amplitude from window to window
_LEAST_KICK = 0.02  # of the slip
_LARGEST_KICK = 0.99  # of the slip; the plates then all but stick
_MOST_FEEDBACK = 0.2  # of a change of slip, that friction may give back within one step
MOST_STEPS = 3_000_000


class TooLongError(RuntimeError):
    """A run needs more than `MOST_STEPS` steps."""


@dataclass(frozen=True, eq=False)
class Cycle:
    """What is left at a speed once transients have gone. Steady sliding has no `components`.

    Attributes:
        speed: The reference speed [rad/s].
        torques: Half the range in each shaft [N·m].
        components: The sinusoids in each shaft's torque.
        highest_slip: In the cycle [rad/s].
        sticks: Whether the plates stick in each cycle.
        settled: Whether the amplitude had stopped changing.
        state: At the end, from which the next speed starts.
        directions: The slip's sign at the end, or 0 if stuck.
    """

    speed: float
    torques: Floats
    components: Sequence[Sequence[Component]]
    highest_slip: float
    sticks: bool
    settled: bool
    state: Floats
    directions: Sequence[int]


class Pace(NamedTuple):
    """How finely a simulation steps through time.

    Attributes:
        step: The time step [s].
        frequency: Of the mode that the clutch excites most easily [rad/s].
    """

    step: float
    frequency: float


def pace(drive: Drive, speeds: Floats) -> Pace:
    """A step that follows every mode that can grow, and the friction curve where it is steepest.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s].
    """
    omega, plant = drive.line.modes.frequencies, drive.plant(float(speeds[0]))
    count, friction = len(omega), drive.clutch.friction
    shares = plant.slips[0, count : 2 * count] ** 2
    losses = -np.diag(plant.matrix)[count : 2 * count]
    steepest = max(abs(friction.slope(slip)) for slip in friction.landmarks())
    slope = steepest * drive.clutch.lever * max(drive.force(speed) for speed in speeds)
    growing = [r for s in speeds for r in stability.roots(drive, s) if r.value.real > 0]
    if count and shares.max() > 0:
        easiest = float(omega[np.argmax(shares / (losses + 1e-9 * omega))])
    else:
        easiest = max(abs(root.value) for root in stability.roots(drive, float(speeds[0])))
    step = 2 * np.pi / max([easiest, *(root.value.imag for root in growing)]) / _STEPS
    unit = np.eye(len(plant.matrix))

    def feedback(step: float) -> float:
        """The share of a change of slip that friction gives back within the same step."""
        kick = step * np.linalg.solve(unit - step / 2 * plant.matrix, plant.torques)
        return slope * abs(float((plant.slips @ kick)[0, 0]))

    while feedback(step) > _MOST_FEEDBACK:
        step /= 2
    return Pace(step, easiest)


def steady_inputs(drive: Drive, speed: float, rate: Floats | float = 0.0) -> Inputs:
    """The reactions to the clutch's mean torque, and a rate at which the state is moved.

    Args:
        drive: The line with its clutch.
        speed: The reference speed [rad/s].
        rate: At which the state is moved, per second.
    """
    push = rate - drive.torque * drive.plant(speed).torques[:, 0]
    return lambda times: (np.broadcast_to(push, (len(times), len(push))), np.zeros((len(times), 1)))


class Run:
    """Takes a `drive` from speed to speed with a `timing`, and keeps its vibration."""

    def __init__(self, drive: Drive, timing: Pace) -> None:
        self.drive = drive
        self.timing = timing
        self.steps = 0

    def _advance(self, simulation: Simulation, count: int, inputs: Inputs) -> Floats:
        if self.steps + simulation.steps + count > MOST_STEPS:
            raise TooLongError(f"it needs over {MOST_STEPS} steps of {self.timing.step:.2g} s")
        return simulation.advance(count, inputs)

    def _kick(self, speed: float, root: stability.Root, size: float) -> Floats:
        """A disturbance in the shape of a root, which lowers the slip by `size`."""
        vector = np.r_[root.vector, 0]
        return np.asarray(-size * (vector / (self.drive.plant(speed).slips[0] @ vector)).real)

    def settle(self, speed: float, last: Cycle | None, ripple: float = 0.0) -> Cycle:
        """Move from the last cycle to a speed, and wait for the vibration to settle.

        Steady sliding is disturbed by the slip's forced `ripple`, or by 2 % of the slip. Without a
        `last` cycle it is disturbed by nearly the whole slip, as when the clutch is let in.

        Args:
            speed: The reference speed [rad/s].
            last: The cycle at the speed before, if any.
            ripple: The forced amplitude of the slip [rad/s].
        """
        drive = self.drive
        step, frequency = self.timing
        plant = drive.plant(speed)
        steady = drive.steady(speed)
        slip = drive.slip(speed)
        found = stability.roots(drive, speed)
        stable = stability.growth(drive, speed) <= 0
        root = min(found, key=lambda r: abs(r.value.imag - frequency)) if stable else found[0]
        slowest = np.clip(root.value.imag or frequency, frequency / 10, frequency)
        count = round(_PERIODS * 2 * np.pi / slowest / step)
        kick = min(max(ripple, _LEAST_KICK * slip), _LARGEST_KICK * slip)
        if last and last.components:
            simulation = Simulation(plant, step, last.state, last.directions)
            rate = (steady - drive.steady(last.speed)) / (count * step)
            self._advance(simulation, count, steady_inputs(drive, speed, rate))
        else:
            start = steady + self._kick(speed, root, kick if last else _LARGEST_KICK * slip)
            simulation = Simulation(plant, step, start)
        inputs, swings = steady_inputs(drive, speed), [np.inf, np.inf]
        quiet = settled = grown = False
        while not (quiet or settled or len(swings) > _WINDOWS):
            simulation.events.clear()
            states = self._advance(simulation, count, inputs)
            slips = states @ plant.slips[0]
            swings.append(float(np.ptp(slips)) / 2)
            quiet = stable and swings[-1] < min(kick / 2, slip / 4)
            change = max(abs(swing - swings[-1]) for swing in swings[-3:])
            # An unstable speed whose disturbance has not grown yet is slow, and not settled.
            grown = bool(simulation.events) or swings[-1] > 2 * kick
            settled = grown and change < _SETTLED * swings[-1]
        self.steps += simulation.steps
        if quiet or (stable and not grown and swings[-1] < min(kick, swings[-2])):
            return Cycle(
                speed, np.zeros(len(drive.line.shafts)), (), slip, False, True, steady, [1]
            )
        return self._read(speed, simulation, states, settled)

    def _read(self, speed: float, simulation: Simulation, states: Floats, settled: bool) -> Cycle:
        line, torques = self.drive.line, self.drive.shaft_torques(states)
        sizes = np.ptp(torques, axis=0) / 2
        worst = [
            first + int(sizes[first : first + shaft.elements].argmax())
            for first, shaft in zip(line.first_elements, line.shafts, strict=True)
        ]
        return Cycle(
            speed,
            sizes[worst],
            [components(torques[:, element], self.timing.step) for element in worst],
            float((states @ simulation.plant.slips[0]).max()),
            any(event.sticks for event in simulation.events),
            settled,
            simulation.state,
            simulation.directions,
        )


def run_up_and_down(
    drive: Drive,
    speeds: Floats,
    timing: Pace,
    ripples: Floats | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> tuple[list[Cycle], list[Cycle]]:
    """The cycles at ascending speeds above the locking speed: going up, and coming down.

    Args:
        drive: The line with its clutch.
        speeds: Ascending reference speeds [rad/s].
        timing: The time step.
        ripples: The forced amplitude of the slip at each speed [rad/s].
        progress: Is told of each leg.
    """
    run, cycles = Run(drive, timing), list[Cycle]()
    places = range(len(speeds))
    for name, leg in ("up", places), ("down", places[::-1]):
        progress(f"running {name} through {len(speeds)} speeds")
        for place in leg:
            ripple = 0.0 if ripples is None else float(ripples[place])
            cycles.append(run.settle(float(speeds[place]), cycles[-1] if cycles else None, ripple))
    return cycles[: len(speeds)], cycles[len(speeds) :][::-1]
