"""The search for the best design that passes, over up to four keys.

Differential evolution covers the ranges. SLSQP then follows the margins to the optimum, and Nelder
and Mead's method does so along a border that has no margin, such as that of impossible geometry.
The optimisers only propose designs: the answer is the best of all that were tried.
"""

import math
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import Bounds, differential_evolution, minimize

from fem.arrays import Floats
from notchwork.core.nested_keys import value_at
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import Scale
from notchwork.studies.sizing.crossing import Found, Predict, scan_points
from notchwork.studies.sizing.goals import Trial
from notchwork.studies.sizing.prediction import Prediction, lacks_closed_form
from notchwork.studies.sizing.trials import Trials
from notchwork.studies.sizing.variables import Choices, Point, Range, Variable

_POPULATION = 8  # for each key
_GENERATIONS = 10  # for each key
_MOST_ENUMERATED = 2000  # combinations of choices
_MOST_POLISHED = 6  # combinations of choices whose ranges are searched closely
_NOT_PASSING = 100.0  # a score above that of any design that passes
_IMPOSSIBLE = 1000.0  # a penalty above that of any possible design
_MOST_RESTARTS = 6
_NO_GAIN = 2e-4  # of a score, which is about a share of the cost
_INSIDE = 1e-6  # the margin at which SLSQP aims, since it nears a limit from outside
_PROBE = 0.2  # of a range
_MOST_DOUBTFUL_RUNS = 3  # while none passes


def _rank(trial: Trial) -> tuple[int, float, float]:
    """Sorts the best design first; of two equally good ones, that with the wider margin."""
    order = ("pass", "doubtful", "fail", "impossible").index(trial.status)
    has_cost = trial.status in ("pass", "doubtful") and not math.isnan(trial.cost)
    return order, trial.cost if has_cost else -trial.least, -trial.least


def _point(variables: Sequence[Variable], shares: Iterable[float]) -> Point:
    return tuple(variable.at(share) for variable, share in zip(variables, shares, strict=True))


def sample_points(variables: Sequence[Variable]) -> list[Point]:
    """A coarse grid over the `variables`, with its corners."""
    if len(variables) == 1:
        return [(value,) for value in scan_points(variables[0])]
    listed = [variable.places for variable in variables if isinstance(variable, Choices)]
    if len(listed) == len(variables) and math.prod(map(len, listed)) <= _MOST_ENUMERATED:
        return list(product(*listed))
    shares = np.linspace(0, 1, {2: 9, 3: 5, 4: 3}[len(variables)])
    grid = (_point(variables, row) for row in product(shares, repeat=len(variables)))
    return list(dict.fromkeys(_rounded(variables, point) for point in grid))


def _rounded(variables: Sequence[Variable], point: Point) -> Point:
    pairs = zip(variables, point, strict=True)
    return tuple(v.rounded(x) if isinstance(v, Range) else x for v, x in pairs)


def _shares_of_case(trials: Trials) -> list[float]:
    """Where the user's own design lies in the ranges. It is often a sound one to start from."""
    shares = []
    for variable in trials.variables:
        given = value_at(trials.plan.base, variable.key.name)
        share = 0.5
        if isinstance(variable, Choices) and given in variable.values:
            share = variable.share_of(variable.values.index(given))
        elif isinstance(variable, Range) and variable.key.quantity:
            with suppress(InputError):
                scale = Scale(variable.unit, variable.key.unit)
                value = scale.express(variable.key.quantity.read(given))
                share = variable.share_of(min(max(value, variable.low), variable.high))
        shares.append(min(max(share, _INSIDE), 1 - _INSIDE))
    return shares


class _Optimiser:
    """Finds the best design as `predict` sees it. Every design that it tries stays in `trials`."""

    def __init__(self, trials: Trials, predict: Predict) -> None:
        self._trials = trials
        self._predict = predict
        self._variables = trials.variables
        self._ranges = {n: v for n, v in enumerate(self._variables) if isinstance(v, Range)}
        costs = [abs(predict(point).cost) for point in sample_points(self._variables)]
        self._usual_cost = float(np.median([cost for cost in costs if cost > 0] or [1.0]))

    def _cost(self, trial: Trial) -> float:
        return _NOT_PASSING if math.isnan(trial.cost) else math.asinh(trial.cost / self._usual_cost)

    def _score(self, point: Point) -> float:
        trial = self._predict(point)
        if trial.status == "pass":
            return self._cost(trial)
        # A doubt has no margin to follow, but fewer doubts lie nearer to an equation's range.
        doubts = {doubt for margin in trial.margins.values() for doubt in margin.doubts}
        penalty = _IMPOSSIBLE if trial.refusal else len(doubts) + max(-trial.least, 0.0)
        return _NOT_PASSING + penalty + self._cost(trial) / _NOT_PASSING

    def explore(self) -> None:
        def score(shares: Floats) -> float:
            return self._score(_point(self._variables, shares))

        count = len(self._variables)
        differential_evolution(
            score,
            Bounds(np.zeros(count), np.ones(count)),
            popsize=_POPULATION,
            maxiter=_GENERATIONS * count,
            x0=_shares_of_case(self._trials),
            tol=0,
            atol=1e-4,
            polish=False,
            rng=0,  # a search that is resumed must ask for the same FEM runs
        )

    def _ranked(self) -> list[Trial]:
        return sorted(map(self._predict, list(self._trials.closed_forms)), key=_rank)

    def _choices_of(self, point: Point) -> Point:
        return tuple(x for number, x in enumerate(point) if number not in self._ranges)

    def best(self) -> Trial:
        """The best design with round values."""
        starts: dict[Point, Trial] = {}
        for trial in self._ranked():
            if not trial.refusal:
                starts.setdefault(self._choices_of(trial.point), trial)
        for start in list(starts.values())[:_MOST_POLISHED] if self._ranges else ():
            self._polish(start)
        ranked = self._ranked()
        around = [
            {v.rounded(x, steps) for steps in (-1, 0, 1)} if isinstance(v, Range) else {x}
            for v, x in zip(self._variables, ranked[0].point, strict=True)
        ]
        is_round = (t for t in ranked if _rounded(self._variables, t.point) == t.point)
        return min([*map(self._predict, product(*map(sorted, around))), next(is_round)], key=_rank)

    def _polish(self, start: Trial) -> None:
        names = [name for name, margin in start.margins.items() if not math.isnan(margin.size)]
        tried = [start]

        def trial_at(shares: Floats) -> Trial:
            point = list(start.point)
            for (number, span), share in zip(self._ranges.items(), shares, strict=True):
                point[number] = span.at(float(np.nan_to_num(share)))
            tried.append(self._predict(tuple(point)))
            return tried[-1]

        def margins(shares: Floats) -> Floats:
            found = trial_at(shares).margins
            sizes = np.array([found[name].size if name in found else -1.0 for name in names])
            # A check that a kind holds exactly at its limit cannot be moved inside.
            return np.where(sizes == 0, 0.0, np.nan_to_num(sizes, nan=-1.0) - _INSIDE)

        def best_shares() -> Floats:
            point = min(tried, key=_rank).point
            return np.array([span.share_of(point[n]) for n, span in self._ranges.items()]).clip(
                0, 1
            )

        def cost(shares: Floats) -> float:
            return self._cost(trial_at(shares))

        def score(shares: Floats) -> float:
            return self._score(trial_at(shares).point)

        bounds = [(0.0, 1.0)] * len(self._ranges)
        limits: Any = [{"type": "ineq", "fun": margins}] if names else []
        options: Any = {"maxiter": 30, "eps": 1e-5, "ftol": 1e-8}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            minimize(
                cost,
                best_shares(),
                method="SLSQP",
                bounds=bounds,
                constraints=limits,
                options=options,
            )
        for _ in range(_MOST_RESTARTS):  # a simplex collapses against a border, short of the best
            first = best_shares()
            simplex = np.vstack([first, first + np.diag(np.where(first < 0.5, 0.03, -0.03))])
            options = {"initial_simplex": simplex, "maxfev": 50 * len(first), "xatol": 1e-4}
            end = minimize(score, first, method="Nelder-Mead", bounds=bounds, options=options)
            if score(first) - end.fun < _NO_GAIN:
                break


def _first_runs(trials: Trials) -> list[Point]:
    """Possible designs far apart: enough to show the slope of a value that only FEM gives."""
    variables = trials.variables
    points = [point for point in sample_points(variables) if not trials.closed(point).refusal]
    places = np.array([[v.share_of(x) for v, x in zip(variables, p, strict=True)] for p in points])
    middle = np.full(len(variables), 0.5)
    wanted = [middle - 0.25, *(middle - 0.25 + 0.5 * step for step in np.eye(len(variables)))]
    nearest = (np.linalg.norm(places - place, axis=1).argmin() for place in wanted)
    return [points[number] for number in nearest] if points else []


def _probes(trials: Trials, centre: Point) -> list[Point]:
    """A possible design beside the `centre` along each range, if there are several ranges.

    Runs at the optimum alone would not show that FEM has other slopes, and so another optimum.
    """
    spans = {n: v for n, v in enumerate(trials.variables) if isinstance(v, Range)}
    found = []
    for number, span in spans.items() if len(spans) > 1 else ():
        share = span.share_of(centre[number])
        step = math.copysign(_PROBE, 0.5 - share)
        values = (span.rounded(span.at(share + part * step)) for part in (1, -1, 0.5, -0.5))
        points = ((*centre[:number], value, *centre[number + 1 :]) for value in values)
        found += [
            point for point in points if point != centre and not trials.closed(point).refusal
        ][:1]
    return found


def find_optimum(trials: Trials, tolerance: float) -> Found:
    """Search with `trials`, until FEM confirms a design within its mesh `tolerance` of the best."""
    for point in _first_runs(trials) if lacks_closed_form(trials) else ():
        trials.confirm(point)
    optimiser = _Optimiser(trials, Prediction(trials))
    optimiser.explore()
    if not trials.plan.fem:
        return Found(optimiser.best())

    most_runs = 8 + 4 * len(trials.variables)
    is_settled = False
    while len(trials.runs) < most_runs:
        hoped = _Optimiser(trials, Prediction(trials, reserve=0.3 * tolerance)).best()
        runs = sorted(trials.runs.values(), key=_rank)
        if runs and runs[0].status == "pass":
            is_settled = runs[0].cost - hoped.cost <= 0.5 * tolerance * abs(hoped.cost)
            is_settled |= hoped.status != "pass"
        elif runs and hoped.status == "doubtful":
            # The nearest run was in doubt. One with a wider margin may not be.
            others = map(Prediction(trials), sample_points(trials.variables))
            hoped = max(others, key=lambda trial: trial.least)
            is_settled = sum(run.status == "doubtful" for run in runs) >= _MOST_DOUBTFUL_RUNS
        if is_settled or hoped.point in trials.runs or trials.closed(hoped.point).refusal:
            is_settled = True
            break
        trials.confirm(hoped.point)
        if len(trials.runs) == 1 and Prediction(trials).corrects_anything:
            for point in _probes(trials, hoped.point):
                trials.confirm(point)
    return Found(min(trials.runs.values(), key=_rank), is_settled=is_settled)
