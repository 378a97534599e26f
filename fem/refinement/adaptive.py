"""Remesh a solid, finer only where that lowers the error of the peaks that are asked for."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce

import meshio
import numpy as np

from fem.arrays import Floats
from fem.elasticity.problem import Problem, Solution
from fem.errors import LimitError, ModelError, Stop
from fem.mesh import Mesh
from fem.refinement.goals import LEAST_MESHES, Goal, MovementTrack, PeakReading, PeakTrack
from fem.refinement.indicators import Elements
from fem.refinement.limits import Limits
from fem.refinement.series import Estimate, Refinement, state_of
from fem.refinement.size_map import GradedSpot, SizeMap
from fem.refinement.solving import solve_with_indicators

Mesher = Callable[[float, Sequence[GradedSpot]], meshio.Mesh]
Goals = Callable[[Mapping[str, Solution]], Mapping[str, Goal]]
"""Takes the solutions on one mesh, and gives the peaks to converge; both by name."""

_MOST_MESHES = 10
_MOST_GROWTH = 4.0  # of the unknowns in one step, since a coarse mesh overrates what is needed
_CHEAP_UNKNOWNS = 120_000  # a step may always grow to so many
_FILLED_SHARE = 0.85  # of the room below the caps; a mesh may come out larger than predicted
_LEAST_GROWTH = 1.1  # a step that the caps cut down to less is not worth its time
_FITTING_ATTEMPTS = 3
_BISECTIONS = 5


def adapt(
    mesher: Mesher,
    problems: Mapping[str, Problem],
    goals: Goals,
    *,
    tolerance: float = 0.01,
    limits: Limits | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Refinement[dict[str, Solution]]:
    """Refine the mesh of a solid until each peak has settled or is singular.

    Each step is cut down to fit the limits. If they end the series, every value still has an error.

    Args:
        mesher: Makes a mesh from a factor on all element sizes, and from a list of
            `GradedSpot`. A part's `mesh` method does.
        problems: What to solve on each mesh. Each one's name also names the estimate of its
            largest displacement [m], which does not decide when the series ends.
        goals: Finds the peaks on each mesh. They need not be the same on all.
        tolerance: The relative error at which a value has settled, such as 0.01.
        limits: Caps on the size of a mesh; by default, those of `Limits()`.
        progress: Is called with a line of text at each step.

    Returns:
        The estimates of the last mesh's peaks [Pa] and displacements, and its solutions by name.
    """
    if not 0 < tolerance < 1:
        raise ModelError(f"tolerance is {tolerance}; give a relative error such as 0.01")
    series = _Series(mesher, problems, goals, tolerance, limits or Limits(), progress)
    series.start()
    try:
        while series.unsettled:
            series.step()
    except LimitError as limit:
        return series.outcome(str(limit), limit.reason)
    except MemoryError:
        return series.outcome("the next mesh ran out of memory", Stop.OUT_OF_MEMORY)
    except RuntimeError as failure:
        return series.outcome(str(failure), Stop.FAILED)
    return series.outcome(None, None)


class _Series:
    """The state of `adapt`, which explains the arguments."""

    def __init__(
        self,
        mesher: Mesher,
        problems: Mapping[str, Problem],
        goals: Goals,
        tolerance: float,
        limits: Limits,
        progress: Callable[[str], None],
    ) -> None:
        self._mesher = mesher
        self._problems = problems
        self._goals = goals
        self._tolerance = tolerance
        self._limits = limits
        self._progress = progress
        self._unknowns: list[int] = []
        self._peaks: dict[str, PeakTrack] = {}
        self._movements: dict[str, MovementTrack] = defaultdict(MovementTrack)
        self.unsettled = True

    def outcome(self, stopped: str | None, reason: Stop | None) -> Refinement[dict[str, Solution]]:
        """What is known so far, and why the series `stopped`."""
        return Refinement(self._estimates, tuple(self._unknowns), self._solutions, stopped, reason)

    def start(self) -> None:
        """Analyse the first mesh."""
        self._progress("mesh 1: meshing")
        mesh = Mesh.from_meshio(self._mesher(1.0, []))
        if excess := self._limits.excess(mesh.points.size, 3):
            raise LimitError(f"mesh 1 needs {excess.text}", excess.reason)
        self._sizes = SizeMap(mesh.extent)
        self._analyse(mesh)

    def step(self) -> None:
        """Analyse a finer mesh, or raise `LimitError` if none fits."""
        number = len(self._unknowns) + 1
        if number > _MOST_MESHES:
            raise LimitError(f"{_MOST_MESHES} meshes were not enough", Stop.TOO_MANY_MESHES)
        present = self._unknowns[-1]
        room = _FILLED_SHARE * (self._limits.most_unknowns(3) / present - 1)
        allowed = 1 + room / max(LEAST_MESHES + 1 - number, 1)  # the meshes to come need some too
        wanted = self._sizes.refined(self._elements, self._ratios)
        growth = wanted.growth_over(self._sizes, self._elements)
        needed = growth * present
        for _ in range(_FITTING_ATTEMPTS):
            if allowed < min(growth, _LEAST_GROWTH):
                break
            most = min(allowed, max(_MOST_GROWTH, _CHEAP_UNKNOWNS / present))
            sizes = wanted if growth <= most else self._fitted(most)
            if sizes is self._sizes:  # no step fits, and the same mesh would confirm nothing
                break
            self._progress(f"mesh {number}: meshing")
            mesh = Mesh.from_meshio(self._mesher(1.0, sizes.spots))
            if not self._limits.excess(mesh.points.size, 3):
                self._sizes = sizes
                self._analyse(mesh)
                return
            needed = max(needed, mesh.points.size)
            overshoot = (mesh.points.size / present - 1) / max(room, np.finfo(float).eps)
            allowed = 1 + (min(most, growth) - 1) / overshoot
        excess = self._limits.excess(max(needed, self._limits.most_unknowns(3) + 1), 3)
        assert excess
        raise LimitError(f"mesh {number} would need {excess.text}", excess.reason)

    def _fitted(self, most_growth: float) -> SizeMap:
        """The step that the peaks ask for, weakened until it grows the mesh by at most so much."""
        fitting = self._sizes
        low, high = 0.0, 1.0
        for _ in range(_BISECTIONS):
            strength = (low + high) / 2
            sizes = self._sizes.refined(self._elements, self._ratios**strength)
            if sizes.growth_over(self._sizes, self._elements) <= most_growth:
                fitting = sizes
                low = strength
            else:
                high = strength
        return fitting

    def _analyse(self, mesh: Mesh) -> None:
        """Solve on a `mesh`, judge each value, and find where the next mesh must be finer."""
        number = len(self._unknowns) + 1
        self._progress(f"mesh {number}: solving for {mesh.points.size:,} unknowns")
        indicators = solve_with_indicators(mesh, self._problems)
        solutions = {name: found.solution for name, found in indicators.items()}
        goals = self._goals(solutions)
        self._peaks = {name: self._peaks.get(name) or PeakTrack() for name in goals}
        estimates: dict[str, Estimate] = {}
        wishes: list[Floats] = []
        for name, goal in goals.items():
            reading = PeakReading(goal, indicators[goal.problem])
            estimates[name] = self._peaks[name].record(reading, self._tolerance, number)
            if estimates[name].status == "unsettled":
                wishes.append(self._peaks[name].ratios(reading, self._tolerance))
        self._progress(f"mesh {number}: {state_of(estimates)}")
        for name, found in indicators.items():
            estimates[name] = self._movements[name].record(found, self._tolerance)

        # Only now, so that a failure above leaves the last mesh's results whole.
        self._unknowns.append(mesh.points.size)
        self._estimates = estimates
        self._solutions = solutions
        self._elements: Elements = next(iter(indicators.values())).elements
        self._ratios: Floats = reduce(np.minimum, wishes, np.ones(len(mesh.points)))
        self.unsettled = bool(wishes)
