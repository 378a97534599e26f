"""The closed forms, corrected by the FEM runs so far.

Each margin gets the difference between FEM and the closed forms, interpolated between the runs by
kriging: a linear trend, and a rough part that makes it pass through every run without swinging.
A margin that has no closed form is interpolated in the same way, from zero.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from fem.arrays import Floats
from notchwork.studies.sizing.goals import Trial
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Point
from notchwork.studies.targets import Margin

# The variances of the offset and of the rough part, against that of the slope across a range. Two
# runs then give half their slope to an extrapolation if they lie 4 % of the range apart.
_OFFSET = 1e4
_ROUGHNESS = 0.02
_NO_DIFFERENCE = 1e-9


def _covariance(first: Floats, second: Floats) -> Floats:
    """That between places, which are rows of shares of the ranges."""
    distances = np.linalg.norm(first[:, None] - second[None], axis=2)
    return np.asarray(_OFFSET + (first - 0.5) @ (second - 0.5).T + _ROUGHNESS * np.exp(-distances))


def _size(trial: Trial, name: str) -> float:
    return trial.margins[name].size if name in trial.margins else math.nan


def _known(number: float) -> float:
    return 0.0 if math.isnan(number) else number


class Prediction:
    """Predicts designs from the `trials` so far.

    A margin that FEM changes is lowered by a `reserve`, so that the next run lands on the safe
    side in spite of the scatter between meshes.
    """

    def __init__(self, trials: Trials, reserve: float = 0.0) -> None:
        self._trials = trials
        self._runs = list(trials.runs.values())
        self._places = np.array([self._place(run.point) for run in self._runs])
        self._labels = {name: m.label for run in self._runs for name, m in run.margins.items()}
        self._weights: dict[str, Floats] = {}
        self._reserves: dict[str, float] = {}
        for name in self._labels:
            weights = self._fit(partial(_size, name=name))
            if weights is not None:
                self._weights[name] = weights
                self._reserves[name] = reserve if np.abs(weights).max() > _NO_DIFFERENCE else 0.0
        self._cost_weights = self._fit(lambda trial: trial.cost)

    @property
    def corrects_anything(self) -> bool:
        """Whether the runs have differed from the closed forms."""
        fitted = [*self._weights.values(), self._cost_weights]
        return any(w is not None and np.abs(w).max() > _NO_DIFFERENCE for w in fitted)

    def _place(self, point: Point) -> Sequence[float]:
        return [v.share_of(x) for v, x in zip(self._trials.variables, point, strict=True)]

    def _fit(self, read: Callable[[Trial], float]) -> Floats | None:
        """Each run's weight in the correction of what `read` takes. None if no run has it."""
        gaps = np.array([read(r) - _known(read(self._trials.closed(r.point))) for r in self._runs])
        has_it = np.isfinite(gaps)
        if not has_it.any():
            return None
        places = self._places[has_it]
        weights = np.zeros(len(gaps))
        weights[has_it] = np.linalg.lstsq(_covariance(places, places), gaps[has_it])[0]
        return weights

    def __call__(self, point: Point) -> Trial:
        """The design at a `point`. It has the troubles of the nearest run, if that has any."""
        closed = self._trials.closed(point)
        if not self._trials.plan.fem or closed.refusal:
            return closed
        if point in self._trials.runs:
            return self._trials.runs[point]
        if not self._runs:
            margins = {name: Margin(m.label, m.size) for name, m in closed.margins.items()}
            return Trial(point, margins, closed.cost)

        place = np.array([self._place(point)])
        nearest = self._runs[int(np.linalg.norm(self._places - place, axis=1).argmin())]
        if nearest.refusal:
            return Trial(point, refusal=nearest.refusal)
        covariance = _covariance(place, self._places)[0]
        margins = {}
        for name in dict.fromkeys([*closed.margins, *self._labels]):
            size = _size(closed, name)
            if name in self._weights:
                correction = float(covariance @ self._weights[name]) - self._reserves[name]
                size = _known(size) + (correction if abs(correction) > _NO_DIFFERENCE else 0.0)
            theirs = nearest.margins.get(name) if nearest.status == "doubtful" else None
            label = self._labels.get(name) or closed.margins[name].label
            margins[name] = Margin(label, size, theirs.doubts if theirs else ())
        cost = closed.cost
        if self._cost_weights is not None:
            cost = _known(cost) + float(covariance @ self._cost_weights)
        return Trial(point, margins, cost)


def lacks_closed_form(trials: Trials) -> bool:
    """Whether a check, a target or the objective has no value without FEM in the `trials`."""
    margins = [entry for trial in trials.closed_forms.values() for entry in trial.margins.items()]
    known = {name for name, margin in margins if not math.isnan(margin.size)}
    return trials.plan.fem and any(name not in known for name, _ in margins)
