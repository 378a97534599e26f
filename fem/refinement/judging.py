"""Judges the peaks of a solid on each of its meshes, and says what they need next."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import replace

import numpy as np

from fem.arrays import Floats
from fem.elasticity.problem import Problem, Solution
from fem.enrichment.modes import SHARES
from fem.errors import SolverError
from fem.mesh import Mesh
from fem.refinement.goals import Goal, Goals
from fem.refinement.indicators import Elements
from fem.refinement.limits import Limits
from fem.refinement.orders import Prospect, RaisedReading, left_of_movement
from fem.refinement.readings import PeakReading
from fem.refinement.series import Estimate, state_of
from fem.refinement.size_map import GENTLE, STEEP
from fem.refinement.solving import Level, Raised
from fem.refinement.tracks import MovementTrack, PeakTrack, largest_movement, status_of

# Higher orders are given up for a peak whose error keeps more than this share on a finer mesh.
_LEAST_PROGRESS = 0.7


class Judge:
    """The state of `adapt`, which explains the arguments. A failure leaves its results whole.

    Attributes:
        estimates: The peaks [Pa] and the displacements [m] so far, by name.
        solutions: The latest solutions, by name.
        unknowns: Those of each quadratic mesh, and then of the last at third and fourth order.
        meshes: How many meshes were analysed.
        elements: Those of the last one.
        wishes: For each gain of a `SizeMap`, the factor on the elements at each node that the
            peaks ask for. There are none if the peaks only wait for `raise_orders`.
    """

    def __init__(
        self,
        problems: Mapping[str, Problem],
        goals: Goals,
        tolerance: float,
        limits: Limits,
        progress: Callable[[str], None],
        *,
        movements: bool,
    ) -> None:
        self._problems = problems
        self._goals = goals
        self._tolerance = tolerance
        self._limits = limits
        self._progress = progress
        self._moving = list(problems) if movements else []
        self._peaks: dict[str, PeakTrack] = {}
        self._movements: dict[str, MovementTrack] = defaultdict(MovementTrack)
        self._raised_errors: dict[str, float] = {}  # of each peak, when its order was last raised
        self._given_up: set[str] = set()
        self._level: Level | None = None
        self._prospects: dict[str, Prospect] = {}
        self.unknowns: tuple[int, ...] = ()
        self.meshes = 0

    @property
    def is_finished(self) -> bool:
        """Whether every peak has settled or is singular."""
        return not (self.wishes or self._prospects)

    def _tolerance_of(self, goal: Goal) -> float:
        return max(self._tolerance, goal.tolerance)

    def analyse(self, mesh: Mesh) -> None:
        """Solve on a quadratic `mesh`, and judge each value."""
        number = self.meshes + 1
        self._progress(f"mesh {number}: solving for {mesh.points.size:,} unknowns")
        self._level = None  # which frees its matrix
        level = Level(mesh, self._problems)
        solutions = {name: found.solution for name, found in level.indicators.items()}
        goals = self._goals(solutions)
        self._peaks = {name: self._peaks.get(name) or PeakTrack() for name in goals}
        self._earlier_peaks = deepcopy(self._peaks)
        estimates: dict[str, Estimate] = {}
        prospects: dict[str, Prospect] = {}
        wishes: list[tuple[float, Floats]] = []
        for name, goal in goals.items():
            reading = PeakReading(goal, level.indicators[goal.problem])
            estimates[name] = self._peaks[name].record(reading, self._tolerance, number)
            if estimates[name].status != "unsettled":
                continue
            prospect = Prospect(reading, level, self._tolerance_of(goal), is_first=number == 1)
            if prospect.is_smooth and name not in self._given_up:
                prospects[name] = prospect
                wishes.append((STEEP, prospect.ratios))
            else:
                wishes.append((GENTLE, self._peaks[name].ratios(reading, self._tolerance)))
        self._progress(f"mesh {number}: {state_of(estimates)}")
        for name in self._moving:
            estimates[name] = self._movements[name].record(level.indicators[name], self._tolerance)

        self.unknowns = (*self.unknowns[: self.meshes], mesh.points.size)
        self.meshes = number
        self.estimates = estimates
        self.solutions = solutions
        self.elements: Elements = level.elements
        self.wishes = _joined(wishes)
        self._level = level
        self._prospects = prospects

    def raise_orders(self) -> None:
        """Solve the last mesh with higher orders round its smooth peaks, if that is still to do."""
        level, prospects = self._level, self._prospects
        if not (level and prospects):
            return
        self._level = None  # so that this is tried only once
        orders = np.full(len(level.elements.mesh.points), 2)
        for prospect in prospects.values():
            prospect.raise_orders(orders)
        modes = level.modes(orders)
        added = 3 * (modes.bounds[SHARES + 1 :: SHARES + 1] - modes.bounds[0])
        unknowns = (self.unknowns[-1] + added).tolist()
        if self._limits.excess(unknowns[-1], 3):
            self._keep_quadratic()
            return
        label = f"mesh {self.meshes}"
        self._progress(f"{label}: solving for {unknowns[-1]:,} unknowns, at up to fourth order")
        try:
            raised = level.raised(orders, modes)
        except (SolverError, MemoryError):
            self._keep_quadratic()
            return
        for prospect in prospects.values():
            goal = prospect.reading.goal
            RaisedReading(goal, raised[goal.problem]).show_peak()

        solutions: dict[str, Solution] = {name: own.solution for name, own in raised.items()}
        estimates: dict[str, Estimate] = {}
        wishes: list[tuple[float, Floats]] = []
        for name, goal in self._goals(solutions).items():
            estimates[name], wish = self._raised_peak(
                name, RaisedReading(goal, raised[goal.problem])
            )
            if wish:
                wishes.append(wish)
        self._progress(f"{label}: {state_of(estimates)}")
        for name in self._moving:
            estimates[name] = self._raised_movement(name, raised[name])

        self.unknowns = (*self.unknowns, *unknowns)
        self.estimates = estimates
        self.solutions = solutions
        self.wishes = _joined(wishes)
        self._prospects = {}

    def _keep_quadratic(self) -> None:
        """Leave the smooth peaks to quadratic elements, whose steps can be cut to fit the caps."""
        wishes = list(self.wishes.items())
        for name, prospect in self._prospects.items():
            self._given_up.add(name)
            wishes.append((GENTLE, self._peaks[name].ratios(prospect.reading, self._tolerance)))
        self.wishes = _joined(wishes)
        self._prospects = {}

    def _raised_peak(
        self, name: str, reading: RaisedReading
    ) -> tuple[Estimate, tuple[float, Floats] | None]:
        """Judge a peak by its `reading` with higher orders, and say what more it wishes."""
        goal = reading.goal
        tolerance = self._tolerance_of(goal)
        if name in self.estimates:
            before = self.estimates[name].history
        else:
            stress = self.solutions[goal.problem].stress_in(goal.side)[goal.nodes]
            before = (float(goal.measure(stress).max()),)
        history = (*before, reading.cubic_value, reading.value)

        if not reading.is_confirmed(tolerance):  # so it is judged like a quadratic reading
            track = self._earlier_peaks.get(name) or PeakTrack()
            estimate = replace(track.record(reading, self._tolerance, self.meshes), history=history)
            if estimate.status != "unsettled":
                return estimate, None
            self._given_up.add(name)
            return estimate, (GENTLE, track.ratios(reading, self._tolerance))

        error = reading.indicated_error / reading.scale
        settled = error <= tolerance
        estimate = Estimate(reading.value, error, status_of(settled), reading.location, history)
        if settled:
            return estimate, None
        if error > _LEAST_PROGRESS * self._raised_errors.get(name, np.inf):
            self._given_up.add(name)
        self._raised_errors[name] = error
        return estimate, (STEEP, reading.steep_ratios(tolerance))

    def _raised_movement(self, name: str, raised: Raised) -> Estimate:
        """The largest displacement of the problem that has this `name`, as `raised`."""
        value, shares = largest_movement(raised.indicators)
        cubic = float(np.linalg.norm(raised.cubic.displacement, axis=1).max())
        error = (float(shares @ left_of_movement(raised.orders)) + abs(value - cubic)) / (
            value or 1
        )
        history = (*self.estimates[name].history, cubic, value)
        return Estimate(value, error, status_of(error <= self._tolerance), None, history)


def _joined(wishes: Iterable[tuple[float, Floats]]) -> dict[float, Floats]:
    """The least of the factors that the `wishes` give each node, for each gain that has any."""
    joined: dict[float, Floats] = {}
    for gain, ratios in wishes:
        if ratios.min() < 1:
            joined[gain] = np.minimum(joined.get(gain, ratios), ratios)
    return joined
