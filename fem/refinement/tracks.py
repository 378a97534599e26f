"""Follows each value of a solid from mesh to mesh, and judges whether it has settled."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fem.arrays import Floats
from fem.refinement.estimate import grows_without_limit
from fem.refinement.indicators import Indicators
from fem.refinement.readings import PeakReading
from fem.refinement.series import Estimate

LEAST_MESHES = 3
"""No value of quadratic elements counts as converged on fewer meshes."""

_MOVEMENT_FACTOR = 2.0  # a displacement's error, over the sum of the cells' shares without signs
_CHANGE_FACTOR = 3.0  # the stated error is at least so many times what the last change implies
_FIRST_MESH_FACTOR = 3.0  # on an indicated error that no second mesh has tested
_SINGULAR_RISE = 1.05  # on each halving; the rim of a clamped face gives about 1.2


def status_of(settled: bool) -> Literal["converged", "unsettled"]:
    """The status of a value that is not singular, by whether it has `settled`."""
    return "converged" if settled else "unsettled"


@dataclass
class PeakTrack:
    """Follows one peak through the series of meshes."""

    _history: list[float] = field(default_factory=list)
    _own_errors: list[float] = field(default_factory=list)
    _indicated: list[float] = field(default_factory=list)
    _times_suspect: int = 0  # the meshes in a row on which it lay at a suspect place
    _times_sharp: int = 0
    _times_on_shear_step: int = 0
    _times_spoilt: int = 0
    _singular: bool = False

    def record(self, reading: PeakReading, tolerance: float, meshes: int) -> Estimate:
        """Add the `reading` on the last of so many `meshes`, and judge it by a `tolerance`."""
        goal = reading.goal
        self._history.append(reading.value)
        self._own_errors.append(reading.own_error)
        self._times_suspect = self._times_suspect + 1 if goal.suspect[reading.node] else 0
        self._times_sharp = self._times_sharp + 1 if goal.sharp[reading.node] else 0
        tolerance = max(tolerance, goal.tolerance)
        is_on_step = reading.is_on_shear_step(tolerance)
        self._times_on_shear_step = self._times_on_shear_step + 1 if is_on_step else 0
        self._times_spoilt = self._times_spoilt + 1 if reading.is_spoilt_by_shear(tolerance) else 0
        history = tuple(self._history)
        self._singular = self._is_singular(meshes)
        if self._singular:
            return Estimate(None, None, "singular", reading.location, history)

        self._indicated.append(reading.indicated_error)
        error = _stated_error(self._history, self._indicated) / reading.scale
        confirmed = meshes >= LEAST_MESHES and len(history) > 1 and not is_on_step
        confirmed &= bool(reading.screening_ratios.min() == 1)
        settled = confirmed and error <= tolerance
        return Estimate(reading.value, error, status_of(settled), reading.location, history)

    def _is_singular(self, meshes: int) -> bool:
        if self._times_sharp and meshes >= LEAST_MESHES:
            return True
        if self._times_on_shear_step >= LEAST_MESHES:
            return True
        if self._times_spoilt >= LEAST_MESHES and self._own_errors[-1] > self._own_errors[-3] / 2:
            return True
        if self._singular:  # it is refined no further, and so has stopped growing
            return self._times_suspect > 0 or self._own_errors[-1] > self._own_errors[-2] / 2
        if self._times_suspect >= LEAST_MESHES and self._rose(1) and self._rose(2):
            return True
        # In a notch that is merely small, the peak may grow for a while, but its error falls.
        return grows_without_limit(self._history) and self._own_errors[-1] > self._own_errors[-3]

    def _rose(self, steps_back: int) -> bool:
        return self._history[-steps_back] > _SINGULAR_RISE * abs(self._history[-steps_back - 1])

    def ratios(self, reading: PeakReading, tolerance: float) -> Floats:
        """For each node, the factor on its elements that the latest `reading` asks for."""
        if self._times_suspect and (self._times_suspect == 1 or self._rose(1)):
            return reading.probing_ratios()  # one place is enough to show a singularity
        if self._times_on_shear_step > 1:  # a full step has not parted the peak from it
            return reading.probing_ratios()
        return reading.ratios(max(tolerance, reading.goal.tolerance))


def largest_movement(indicators: Indicators) -> tuple[float, Floats]:
    """The largest displacement [m] that `indicators` judge, and each cell's share in its error."""
    distances = np.linalg.norm(indicators.solution.displacement, axis=1)
    shares = indicators.effect_on_movement(int(distances.argmax()))
    return float(distances.max()), _MOVEMENT_FACTOR * np.abs(shares)


@dataclass
class MovementTrack:
    """Follows the largest displacement. It gets an error, but no mesh is refined for it."""

    _history: list[float] = field(default_factory=list)
    _indicated: list[float] = field(default_factory=list)

    def record(self, indicators: Indicators, tolerance: float) -> Estimate:
        """Add the solution with these `indicators`, and judge it by a relative `tolerance`."""
        value, shares = largest_movement(indicators)
        self._history.append(value)
        self._indicated.append(float(shares.sum()))
        error = _stated_error(self._history, self._indicated) / (value or 1.0)
        settled = len(self._history) >= LEAST_MESHES and error <= tolerance
        return Estimate(value, error, status_of(settled), None, tuple(self._history))


def _stated_error(history: list[float], indicated: list[float]) -> float:
    """The larger of the `indicated` error and the one that the last change in `history` implies.

    If the indicated error fell to a share q, about q times the last change is left.
    """
    if len(indicated) < 2:
        return _FIRST_MESH_FACTOR * indicated[-1]
    left = min(_CHANGE_FACTOR * indicated[-1] / (indicated[-2] or 1.0), 1.0)
    return max(indicated[-1], left * abs(history[-1] - history[-2]))
