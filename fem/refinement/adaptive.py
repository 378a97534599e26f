"""Refine a solid only where that lowers the error of the peaks that are asked for.

A smooth peak gets elements that follow its notch, and then elements of higher order. Any other
peak, as at a support or a sharp corner, gets ever smaller quadratic ones.
"""

import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING

import meshio

from fem.elasticity.problem import Problem, Solution, load_solid_solver
from fem.errors import LimitError, ModelError, Stop
from fem.mesh import Mesh
from fem.refinement.goals import Goals
from fem.refinement.limits import Limits
from fem.refinement.series import Refinement
from fem.refinement.size_map import GradedSpot, SizeMap
from fem.refinement.tracks import LEAST_MESHES

if TYPE_CHECKING:
    from fem.refinement.judging import Judge

Mesher = Callable[[float, Sequence[GradedSpot]], meshio.Mesh]

_LOADING = threading.Lock()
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
    movements: bool = True,
) -> Refinement[dict[str, Solution]]:
    """Refine the mesh of a solid until each peak has settled or is singular.

    Each step is cut down to fit the limits. If they end the series, every value still has an error.

    Args:
        mesher: Makes a mesh from a factor on all element sizes, and from a list of
            `GradedSpot`. A part's `mesh` method does.
        problems: What to solve on each mesh, by name.
        goals: Finds the peaks on each mesh. They need not be the same on all.
        tolerance: The relative error at which a value has settled, such as 0.01.
        limits: Caps on the size of a mesh; by default, those of `Limits()`.
        progress: Is called with a line of text at each step.
        movements: Whether to estimate each problem's largest displacement [m], under its name.
            That does not decide when the series ends.

    Returns:
        The estimates of the last mesh's peaks [Pa] and displacements, and its solutions by name.
    """
    if not 0 < tolerance < 1:
        raise ModelError(f"tolerance is {tolerance}; give a relative error such as 0.01")
    limits = limits or Limits()
    progress("mesh 1: meshing")
    first = Mesh.from_meshio(mesher(1.0, []))
    if excess := limits.excess(first.points.size, 3):
        raise LimitError(f"mesh 1 needs {excess.text}", excess.reason)
    load_solver()
    from fem.refinement.judging import Judge  # Numba is slow to load, and may do so while meshing

    judge = Judge(problems, goals, tolerance, limits, progress, movements=movements)
    judge.analyse(first)
    series = _Series(mesher, judge, limits, progress)
    stopped: str | None = None
    reason: Stop | None = None
    try:
        while not judge.is_finished:
            series.step()
    except LimitError as limit:
        stopped, reason = str(limit), limit.reason
    except MemoryError:
        stopped, reason = "the next mesh ran out of memory", Stop.OUT_OF_MEMORY
    except RuntimeError as failure:
        stopped, reason = str(failure), Stop.FAILED
    if stopped:
        with suppress(MemoryError, RuntimeError):  # what the last mesh gave still holds
            judge.raise_orders()
    if judge.is_finished:
        stopped, reason = None, None
    return Refinement(judge.estimates, judge.unknowns, judge.solutions, stopped, reason)


def load_solver() -> None:
    """Load what `adapt` needs after its first mesh, which takes about half a second.

    Another thread may call it ahead of time; `adapt` then waits for that. A solve lists the loaded
    libraries, and would deadlock with a thread that is loading one.
    """
    with _LOADING:
        import_module("fem.refinement.judging")
        load_solid_solver()
        import_module("scipy.spatial")


class _Series:
    """Makes the further meshes of `adapt`, after a `judge` has analysed the first."""

    def __init__(
        self, mesher: Mesher, judge: "Judge", limits: Limits, progress: Callable[[str], None]
    ) -> None:
        self._mesher = mesher
        self._judge = judge
        self._limits = limits
        self._progress = progress
        self._sizes = SizeMap(judge.elements.mesh.extent)

    def step(self) -> None:
        """Raise the orders, or analyse a finer mesh. Raises `LimitError` if none fits."""
        judge = self._judge
        if not judge.wishes:
            judge.raise_orders()
            return
        number = judge.meshes + 1
        if number > _MOST_MESHES:
            raise LimitError(f"{_MOST_MESHES} meshes were not enough", Stop.TOO_MANY_MESHES)
        elements = judge.elements
        present = elements.mesh.points.size
        room = _FILLED_SHARE * (self._limits.most_unknowns(3) / present - 1)
        allowed = 1 + room / max(LEAST_MESHES + 1 - number, 1)  # the meshes to come need some too
        wanted = self._sizes.refined(elements, judge.wishes)
        growth = wanted.growth_over(self._sizes, elements)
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
                judge.analyse(mesh)
                return
            needed = max(needed, mesh.points.size)
            overshoot = (mesh.points.size / present - 1) / max(room, sys.float_info.epsilon)
            allowed = 1 + (min(most, growth) - 1) / overshoot
        excess = self._limits.excess(max(needed, self._limits.most_unknowns(3) + 1), 3)
        assert excess
        raise LimitError(f"mesh {number} would need {excess.text}", excess.reason)

    def _fitted(self, most_growth: float) -> SizeMap:
        """The step that the peaks ask for, weakened until it grows the mesh by at most so much."""
        elements = self._judge.elements
        fitting = self._sizes
        low, high = 0.0, 1.0
        for _ in range(_BISECTIONS):
            strength = (low + high) / 2
            wishes = {gain: ratios**strength for gain, ratios in self._judge.wishes.items()}
            sizes = self._sizes.refined(elements, wishes)
            if sizes.growth_over(self._sizes, elements) <= most_growth:
                fitting = sizes
                low = strength
            else:
                high = strength
        return fitting
