"""The search along one key: where in its range a part turns to pass, or which choice first does."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from notchwork.studies.sizing.goals import Status, Trial
from notchwork.studies.sizing.prediction import Prediction, lacks_closed_form
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Choices, Point, Range

_SCAN = 101  # values across the range
_MOST_EXTREMES = 12  # dips and peaks of the margin that are searched between those values
_MOST_RUNS = 12
_EXACTING_RUNS = 3  # after these, the margin may be twice as far from zero
_RUNS_BEFORE_HALVING = 5
_MOST_DOUBTFUL_RUNS = 3  # while none passes
_NARROW = 0.008  # of the range, between a run that passes and one that does not
# A choice that is predicted to have under 2/3 of the required factor gets no FEM run.
_HOPELESS = float(np.log(2 / 3))

Predict = Callable[[Point], Trial]


@dataclass(frozen=True)
class Stretch:
    """Neighbouring `trials` along one key, which have the same `status`."""

    status: Status
    trials: Sequence[Trial]

    @property
    def blocking(self) -> dict[str, Trial]:
        """A trial for each check or target that is the worst somewhere in it."""
        found: dict[str, Trial] = {}
        for trial in self.trials if self.status in ("fail", "doubtful") else ():
            found.setdefault(trial.blocking[0], trial)
        return found


class Edge(NamedTuple):
    """The last value that passes, `inside`, and its neighbour `outside` that does not."""

    inside: Trial
    outside: Trial


@dataclass(frozen=True)
class Found:
    """The end of a search.

    Attributes:
        best: The answer if it passes, and otherwise the design that comes nearest to passing.
        stretches: With one key, how its whole range or list fares.
        edge: Where the answer's stretch ends.
        is_settled: False if the search ran out of FEM runs.
    """

    best: Trial
    stretches: Sequence[Stretch] = ()
    edge: Edge | None = None
    is_settled: bool = True


def _stretches(trials: Iterable[Trial]) -> list[Stretch]:
    ordered = sorted(trials, key=lambda trial: trial.point)
    return [Stretch(s, list(group)) for s, group in groupby(ordered, lambda trial: trial.status)]


def scan_points(variable: Range | Choices) -> list[float]:
    """Values that cover a `variable` evenly."""
    if isinstance(variable, Choices):
        return variable.places
    return sorted({variable.rounded(variable.at(share)) for share in np.linspace(0, 1, _SCAN)})


def _extremes(span: Range, predict: Predict, scanned: Sequence[Trial]) -> list[float]:
    """The bottom of each dip that passes, and the top of each peak that fails.

    A resonance or a narrow window may lie between two scanned values.
    """
    found: list[float] = []
    threes = zip(scanned, scanned[1:], scanned[2:], strict=False)
    for before, trial, after in sorted(threes, key=lambda three: abs(three[1].least)):
        sign = 1 if trial.least >= 0 else -1
        rises = [sign * (other.least - trial.least) for other in (before, after)]
        if min(rises) >= 0 and max(rises) > 1e-6 and len(found) < _MOST_EXTREMES:
            from scipy.optimize import minimize_scalar  # slow to load

            extreme = minimize_scalar(
                lambda share, sign: sign * predict((span.at(share),)).least,
                bounds=(span.share_of(before.point[0]), span.share_of(after.point[0])),
                args=(sign,),
                method="bounded",
            )
            found.append(span.rounded(span.at(float(extreme.x))))
    return found


def _survey(span: Range, predict: Predict, more: Iterable[Point] = ()) -> list[Stretch]:
    """The range in stretches, whose ends are neighbouring round numbers."""
    scanned = [predict((value,)) for value in scan_points(span)]
    known = {trial.point: trial for trial in scanned}
    for point in [*((value,) for value in _extremes(span, predict, scanned)), *more]:
        known[point] = predict(point)
    gaps = list(pairwise(sorted(known)))
    while gaps:
        left, right = gaps.pop()
        middle = (span.rounded((left[0] + right[0]) / 2),)
        if known[left].status != known[right].status and left < middle < right:
            known[middle] = predict(middle)
            gaps += [(left, middle), (middle, right)]
    return _stretches(known.values())


def _edge(stretches: Sequence[Stretch]) -> Edge | None:
    """The lowest place where passing meets failing; if there is none, where it meets doubt."""
    if not any(stretch.status in ("fail", "doubtful") for stretch in stretches):
        return None
    edges = []
    for left, right in pairwise(stretches):
        if left.status == "pass":
            edges.append(Edge(left.trials[-1], right.trials[0]))
        elif right.status == "pass":
            edges.append(Edge(right.trials[0], left.trials[-1]))

    def rank(edge: Edge) -> tuple[int, float]:
        order = ("fail", "doubtful", "impossible").index(edge.outside.status)
        return order, edge.inside.least if order else 0.0

    return min(edges, key=rank, default=None)


def _nearest_to_passing(trials: Iterable[Trial]) -> Trial:
    return max(trials, key=lambda trial: trial.least)


def _passing(trials: Iterable[Trial]) -> list[Trial]:
    return [trial for trial in trials if trial.status == "pass"]


class _Crossing:
    """Chooses each FEM run along a range, from the runs before it."""

    def __init__(self, trials: Trials, span: Range, tolerance: float) -> None:
        self._trials = trials
        self._span = span
        self._tolerance = tolerance
        self._possible = [(x,) for x in scan_points(span) if not trials.closed((x,)).refusal]

    def _distance(self, first: Trial, second: Trial) -> float:
        return abs(self._span.share_of(first.point[0]) - self._span.share_of(second.point[0]))

    def _between(self, first: Trial, second: Trial) -> Point:
        shares = (self._span.share_of(trial.point[0]) for trial in (first, second))
        return (self._span.rounded(self._span.at(sum(shares) / 2)),)

    def nearest_passing_run(self, edge: Edge) -> Trial | None:
        runs = _passing(self._trials.runs.values())
        return min(runs, key=lambda run: self._distance(run, edge.inside), default=None)

    def next_point(self) -> Point | None:
        """Where to run FEM next. None once the answer is known."""
        runs = self._trials.runs
        ends = [self._possible[0], self._possible[-1]]
        if lacks_closed_form(self._trials) and (end := self._first_new(ends)):
            return end
        allowed = self._tolerance * (0.5 if len(runs) <= _EXACTING_RUNS else 1.0)
        predict = Prediction(self._trials, reserve=0.4 * allowed)
        stretches = _survey(self._span, predict)
        if edge := _edge(stretches):
            return self._towards(edge, allowed, predict)
        scanned = [predict(point) for point in self._possible]
        if _passing(scanned):  # all of it seems to pass
            return self._first_new([min(scanned, key=lambda trial: trial.least).point, *ends])
        doubtful = sum(run.status == "doubtful" for run in runs.values())
        if doubtful >= _MOST_DOUBTFUL_RUNS or _passing(runs.values()):
            return None
        best = _nearest_to_passing(trial for stretch in stretches for trial in stretch.trials)
        middles = [s.trials[len(s.trials) // 2].point for s in stretches if s.status == "doubtful"]
        return self._first_new([best.point, *middles, *(ends if best.refusal else ())])

    def _first_new(self, points: Iterable[Point]) -> Point | None:
        return next((point for point in points if point not in self._trials.runs), None)

    def _towards(self, edge: Edge, allowed: float, predict: Predict) -> Point | None:
        """The next run at an `edge`, unless one passes by no more than the `allowed` margin."""
        passing = self.nearest_passing_run(edge)
        if passing is None:
            return self._first_new([edge.inside.point])
        if edge.outside.status == "fail":
            name = edge.outside.blocking[0]
            on_the_way = passing, predict(self._between(passing, edge.inside))
            if all(name in t.margins and t.margins[name].size <= allowed for t in on_the_way):
                return None
        is_below = edge.outside.point < edge.inside.point
        runs = self._trials.runs.values()
        beyond = [r for r in runs if r.status != "pass" and (r.point < passing.point) == is_below]
        if beyond:
            failing = min(beyond, key=lambda run: self._distance(run, passing))
            if self._distance(failing, passing) <= _NARROW:
                return None
            if len(runs) >= _RUNS_BEFORE_HALVING and len(runs) % 2:  # the margin may jump
                return self._first_new([self._between(failing, passing)])
        return self._first_new([edge.inside.point])


def find_crossing(trials: Trials, span: Range, tolerance: float) -> Found:
    """Search a `span` with `trials`, until FEM passes by a margin within its mesh `tolerance`."""
    search = _Crossing(trials, span, tolerance)
    is_settled = True
    while trials.plan.fem and (point := search.next_point()):
        if len(trials.runs) >= _MOST_RUNS:
            is_settled = False
            break
        if trials.confirm(point) is not trials.runs.get(point):  # it is impossible
            break
    stretches = _survey(span, Prediction(trials), trials.runs)
    edge = _edge(stretches)
    confirmed = list(trials.runs.values()) or [t for s in stretches for t in s.trials]
    if not (passing := _passing(confirmed)):
        return Found(_nearest_to_passing(confirmed), stretches, is_settled=is_settled)
    if edge is None:
        best = min(passing, key=lambda trial: trial.least)
    else:
        best = search.nearest_passing_run(edge) or edge.inside
    return Found(best, stretches, edge, is_settled)


def find_first_choice(trials: Trials, choices: Choices) -> Found:
    """Find with `trials` the first of the `choices` that passes."""
    points = [(place,) for place in choices.places]
    while trials.plan.fem:
        predicted = list(map(Prediction(trials), points))
        confirmed = [trial.point for trial in _passing(trials.runs.values())]
        earlier = [t for t in predicted if not confirmed or t.point < min(confirmed)]
        untried = [t for t in earlier if t.point not in trials.runs]
        untried = [t for t in untried if not trials.closed(t.point).refusal]
        hopeful = _passing(untried) or [t for t in untried if t.refusal or t.least > _HOPELESS]
        if not hopeful and not confirmed:
            best = _nearest_to_passing(predicted)
            hopeful = [best] if best in untried else []
        if not hopeful:
            break
        trials.confirm(hopeful[0].point)
    final = list(map(Prediction(trials), points))
    certain = [trial for trial in final if trial.point in trials.runs] or final
    if not (passing := _passing(certain)):
        return Found(_nearest_to_passing(certain), _stretches(final))
    before = final[: final.index(passing[0])]
    return Found(passing[0], _stretches(final), Edge(passing[0], before[-1]) if before else None)
