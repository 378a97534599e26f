"""The torques that a torque against time causes in a line, from an untwisted start.

Each time step is solved exactly for the mean torque in it. The step therefore need not follow the
stiffest parts, and a short impact keeps its impulse.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from models.arrays import Floats
from models.shaftline.line import Line

_WINDOWS = 1000  # into which the time is cut; each keeps its extremes
_MOST_STEPS_IN_WINDOW = 400
_MOST_WORK = 4e9  # steps × stations², which is a few seconds
_SAMPLING_ERROR = 5e-4  # of a peak, that the steps may miss
_STEPS_IN_PERIOD = 200  # of the grid, so that its second harmonic misses a crest by 0.05 %
_UNLOADED = 1e-3  # of the highest torque; the error of a lower one does not matter


class Load(Protocol):
    """A torque against the time from its start."""

    @property
    def longest_step(self) -> float:
        """The longest time step that follows it [s]."""
        ...

    def means(self, edges: Floats) -> Floats:
        """The mean torques [N·m] between ascending times, the `edges` [s]."""
        ...


@dataclass(frozen=True, eq=False)
class Tabulated:
    """`torques` [N·m] at `times` [s] from 0, joined by straight lines. The last one is held.

    A time that stands twice makes a jump.

    >>> Tabulated(np.array([0.0, 1.0]), np.array([0.0, 4.0])).means(np.array([0.0, 1.0, 2.0]))
    array([2., 4.])
    """

    times: Floats
    torques: Floats

    @property
    def longest_step(self) -> float:
        steps = np.diff(self.times)
        return float(np.mean(steps)) if steps.any() else math.inf

    def means(self, edges: Floats) -> Floats:
        areas = np.diff(self.times) * (self.torques[1:] + self.torques[:-1]) / 2
        rows = np.searchsorted(self.times, edges, side="right") - 1
        since_row = (self.torques[rows] + np.interp(edges, self.times, self.torques)) / 2
        impulses = np.r_[0, np.cumsum(areas)][rows] + since_row * (edges - self.times[rows])
        return np.asarray(np.diff(impulses) / np.diff(edges))


@dataclass(frozen=True)
class ShortCircuit:
    """The change of a synchronous generator's air-gap torque after a short at its terminals.

    It brakes with T/x″ · sin ωt for three phases, and with T/x″ · (sin ωt − ½ sin 2ωt) from line
    to line. These are the textbook forms at rated voltage, without the braking by losses.

    Attributes:
        rated_torque: T, the rated apparent power over the synchronous speed [N·m].
        reactance: x″, the subtransient reactance in the direct axis, per unit.
        frequency: ω, of the grid [rad/s].
        is_line_to_line: Whether two phases are shorted, and not all three.
        decay_time: In which the alternating torque falls to 1/e [s].
        load_torque: What the generator took before the fault, and then no longer does [N·m].
    """

    rated_torque: float
    reactance: float
    frequency: float
    is_line_to_line: bool = False
    decay_time: float = math.inf
    load_torque: float = 0.0

    @property
    def longest_step(self) -> float:
        return math.tau / self.frequency / _STEPS_IN_PERIOD

    def means(self, edges: Floats) -> Floats:
        def wave(multiple: int) -> Floats:
            rate = 1j * multiple * self.frequency - 1 / self.decay_time
            return np.asarray(np.diff((np.exp(rate * edges) / rate).imag) / np.diff(edges))

        shape = wave(1) - wave(2) / 2 if self.is_line_to_line else wave(1)
        return self.load_torque - self.rated_torque / self.reactance * shape


class History(NamedTuple):
    """The extremes of each shaft's torque, in even windows of time.

    Attributes:
        times: The end of each window [s].
        lows: The least torque anywhere along a shaft, by window and shaft [N·m].
        highs: The greatest [N·m].
        peak_times: When each shaft's torque is largest, whatever its sign [s].
        error: An estimate of the share of a peak that falls between the time steps.
    """

    times: Floats
    lows: Floats
    highs: Floats
    peak_times: Floats
    error: float

    @property
    def sizes(self) -> Floats:
        """The largest torque of either sign, by window and shaft [N·m]."""
        return np.asarray(np.maximum(self.highs, -self.lows))

    @property
    def peaks(self) -> Floats:
        """Each shaft's largest torque of either sign [N·m]."""
        return np.asarray(self.sizes.max(axis=0))


def worst(histories: Sequence[History]) -> History:
    """The extremes of several `histories` of the same duration."""
    peaks = np.array([history.peaks for history in histories])
    times = np.array([history.peak_times for history in histories])
    return History(
        histories[0].times,
        np.min([history.lows for history in histories], axis=0),
        np.max([history.highs for history in histories], axis=0),
        times[peaks.argmax(axis=0), np.arange(peaks.shape[1])],
        max(history.error for history in histories),
    )


def simulate(line: Line, inertia: str, load: Load, duration: float) -> History:
    """Follow a line through a transient.

    Args:
        line: The line, untwisted and turning steadily at the start.
        inertia: The name of the inertia on which the torque acts.
        load: The torque against time.
        duration: How long the line is followed [s].
    """
    from scipy.linalg import expm  # slow to load, and only a transient needs it

    count, sections = len(line.modes.frequencies), line.sections
    # The torque is one more state, which each step sets afresh.
    matrix = np.pad(line.state_matrix(), (0, 1))
    matrix[count:-1, -1] = line.angles[inertia] @ line.basis
    readings = np.pad(line.state_torques, [(0, 0), (0, 1)])[sections.elements]
    readings += sections.inertias @ line.basis @ matrix[count:-1]
    steps, error = _steps_in_window(line, inertia, load, duration / _WINDOWS)
    edges = np.linspace(0, duration, _WINDOWS * steps + 1)
    advance = expm(matrix * edges[1])

    state = np.zeros(len(matrix))
    states = np.empty((steps, len(matrix)))
    lows, highs, moments = np.empty((3, _WINDOWS, len(line.shafts)))
    for window, torques in enumerate(load.means(edges).reshape(_WINDOWS, steps).tolist()):
        for step, torque in enumerate(torques):
            state[-1] = torque
            states[step] = state = advance.dot(state)
        found = states @ readings.T
        low = np.minimum.reduceat(found, sections.firsts, axis=1)
        high = np.maximum.reduceat(found, sections.firsts, axis=1)
        lows[window], highs[window] = low.min(axis=0), high.max(axis=0)
        moments[window] = edges[window * steps + 1 + np.maximum(high, -low).argmax(axis=0)]
    windows = np.maximum(highs, -lows).argmax(axis=0)
    peak_times = moments[windows, np.arange(len(windows))]
    return History(edges[steps::steps], lows, highs, peak_times, error)


def _steps_in_window(line: Line, inertia: str, load: Load, window: float) -> tuple[int, float]:
    """How many steps a `window` [s] needs, and the error that is left.

    Each mode counts by its share in the response to a sudden torque.
    """
    omega, shapes = line.modes
    sizes = np.abs(line.state_torques[:, : len(omega)] * (line.angles[inertia] @ shapes) / omega)
    totals = sizes.sum(axis=1)
    is_loaded = totals > _UNLOADED * totals.max()
    shares = sizes[is_loaded] / totals[is_loaded, None]

    def error(steps: int) -> float:
        missed = np.minimum((omega * window / steps) ** 2 / 8, 1.0)
        return float((shares @ missed).max(initial=0.0))

    most = min(_MOST_STEPS_IN_WINDOW, math.ceil(_MOST_WORK / _WINDOWS / line.mass.size))
    steps = min(max(math.ceil(window / load.longest_step), 1), most)
    while error(steps) > _SAMPLING_ERROR and steps < most:
        steps = min(2 * steps, most)
    if isinstance(load, ShortCircuit):
        return steps, max(error(steps), min((2 * load.frequency * window / steps) ** 2 / 8, 1.0))
    return steps, error(steps)
