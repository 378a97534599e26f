"""Remesh, finer at the hot spots, until every value that an analysis reads has settled."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

import meshio
import numpy as np

from fem.arrays import Floats, Indices
from fem.errors import LimitError, ModelError, SolverError, Stop
from fem.mesh import Mesh
from fem.refinement.estimate import grows_without_limit, relative_error, scatter
from fem.refinement.limits import Limits

Spot = tuple[Floats, float]
Mesher = Callable[[float, Sequence[Spot]], meshio.Mesh]
"""Makes a mesh from a factor on all sizes, and from points [m] with the size [m] wanted there."""

State = TypeVar("State")

# Pollution error, from the coarse mesh far from a peak, is O(h⁴); local error is O(h²). Both fall
# to a quarter if the elements at the peak are halved, and all others shrink by this factor.
_SHRINK = 2**-0.5
_MOST_MESHES = 10
# How far below the peak the stress may lie where elements are refined once, twice, and so on.
# Each band is wider than the error of the next coarser elements, so that no peak hides outside.
_BANDS = (0.3, 0.06, 0.03, 0.015, *[0.01] * _MOST_MESHES)
# The first mesh only finds the hot spots, so the first refinement divides the size by 3 to 4.5.
_FIRST_REFINEMENT = 4.5, 3
# Within that range it aims at half a fillet's radius, since longer elements scatter so much that
# a further mesh is needed. Edges cross a fillet aslant, and so show about 4/3 of its radius.
_SIZE_PER_RADIUS = 0.36
_GRID_OFFSET = 0.37  # keeps round coordinates off the grid's lines, where round-off would decide


class Reading(NamedTuple):
    """A value on one mesh. For a peak, give `nodes` and `values`, so that it is refined locally.

    Attributes:
        value: The value, in any unit.
        nodes: The nodes of the region in which the peak was sought.
        values: The value at each of those nodes.
        size: The error is relative to this, if it is larger than the value. Give it for a value
            that may be zero.
    """

    value: float
    nodes: Indices | None = None
    values: Floats | None = None
    size: float = 0.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value from a series of meshes.

    Attributes:
        value: The value on the finest mesh, in the unit of its readings; None if it is singular.
        error: Its relative error; None if it is singular, or after fewer than three meshes.
        status: "converged" within the tolerance, "unsettled", or "singular": a peak that grows
            without limit, as at a sharp corner.
        location: The position of a peak [m]; None for any other value.
        history: The value on each mesh.
    """

    value: float | None
    error: float | None
    status: Literal["converged", "unsettled", "singular"]
    location: Floats | None
    history: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Refinement(Generic[State]):
    """The outcome of a series of meshes.

    Attributes:
        estimates: Each value, by name.
        unknowns: The number of unknowns of each mesh.
        finest: What the analysis returned for the finest mesh, such as its solutions.
        stopped: Why the series ended early, in words; None if it did not.
        stop_reason: The same as a code, for programs.
    """

    estimates: Mapping[str, Estimate]
    unknowns: tuple[int, ...]
    finest: State
    stopped: str | None
    stop_reason: Stop | None = None

    @property
    def converged(self) -> bool:
        """Whether every value has settled."""
        return all(estimate.status == "converged" for estimate in self.estimates.values())


@dataclass
class _Track:
    """Follows one value through the series of meshes.

    Attributes:
        history: Its value on each mesh.
        refined: Its value on each mesh that was refined for it.
        sizes: The element size [m] in each of the `_BANDS` round its peak.
        error: Its latest relative error.
        finished: Whether its peak has settled or is singular, and so is refined no further.
    """

    history: list[float] = field(default_factory=list)
    refined: list[float] = field(default_factory=list)
    sizes: list[float] = field(default_factory=list)
    error: float | None = None
    finished: bool = False

    def record(self, reading: Reading, mesh: Mesh, tolerance: float) -> Estimate:
        """Add the `reading` on a new `mesh`, and judge it against a relative `tolerance`."""
        value = reading.value
        if not np.isfinite(value):
            raise SolverError("a result is not a finite number; check the loads and the material")
        self.history.append(value)
        if not self.finished:
            self.refined.append(value)
            self.error = relative_error(self.refined, reading.size)
        if self.error is not None:
            least = abs(value - self.refined[-1]) if self.finished else _peak_scatter(reading, mesh)
            self.error = max(self.error, least / (max(abs(value), reading.size) or 1.0))
        settled = self.error is not None and self.error <= tolerance
        status: Literal["converged", "unsettled"] = "converged" if settled else "unsettled"
        history = tuple(self.history)
        if reading.nodes is None or reading.values is None:
            return Estimate(value, self.error, status, None, history)

        location = mesh.points[reading.nodes[reading.values.argmax()]]
        singular = grows_without_limit(self.refined)
        self.finished = settled or singular
        if singular:
            return Estimate(None, None, "singular", location, history)
        return Estimate(value, self.error, status, location, history)

    def spots(self, reading: Reading, mesh: Mesh) -> list[Spot]:
        """Where the next mesh must be finer, judged from the `reading` on this `mesh`."""
        if reading.nodes is None or reading.values is None:
            return []
        if not self.finished:
            self.sizes.append(self._next_size(mesh, reading.nodes[reading.values.argmax()]))
        spots = []
        for band, size in zip(_BANDS, self.sizes, strict=False):
            hot = reading.values >= reading.value - band * abs(reading.value)
            points = mesh.points[reading.nodes[hot]]
            # One point in each cell of a grid is enough to set the size there.
            grid_cells = np.floor(points / size + _GRID_OFFSET)
            _, kept = np.unique(grid_cells, axis=0, return_index=True)
            spots.append((points[kept], size))
        return spots

    def _next_size(self, mesh: Mesh, node: int) -> float:
        """The element size [m] for the next mesh, at the peak that lies at a `node` of `mesh`."""
        size, radius = _size_and_radius(mesh, node)
        if self.sizes:
            return min(size, self.sizes[-1]) / 2
        strongest, weakest = _FIRST_REFINEMENT
        return float(np.clip(_SIZE_PER_RADIUS * radius, size / strongest, size / weakest))


def _peak_scatter(reading: Reading, mesh: Mesh) -> float:
    """How much mesh scatter has raised a peak on the surface of a solid. In 2D it is negligible."""
    if reading.nodes is None or reading.values is None or mesh.dimension < 3:
        return 0.0
    outer = np.isin(reading.nodes, mesh.boundary)
    if not outer[reading.values.argmax()]:
        return 0.0
    return scatter(mesh.points[reading.nodes[outer]], reading.values[outer])


def _size_and_radius(mesh: Mesh, node: int) -> tuple[float, float]:
    """The median length [m] of the edges of the cells at a `node`, and their least radius [m]."""
    middles = mesh.cells[(mesh.cells == node).any(axis=1), mesh.dimension + 1 :].ravel()
    ends = mesh.points[mesh.ends[middles]]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    bows = np.linalg.norm(mesh.points[middles] - ends.mean(axis=1), axis=1)
    curvature = float((8 * bows / (lengths**2 + 4 * bows**2)).max())  # of an arc on its chord
    return float(np.median(lengths)), 1 / curvature if curvature else np.inf


def state_of(estimates: Mapping[str, Estimate]) -> str:
    """How far the `estimates` have converged, for a line of progress."""
    unsettled = {name: own for name, own in estimates.items() if own.status == "unsettled"}
    texts = [f"{len(estimates) - len(unsettled)} of {len(estimates)} values have settled"]
    if unsettled:
        name, worst = max(unsettled.items(), key=lambda pair: pair[1].error or 0)
        if worst.error is not None:
            texts.append(f"{name} has an error of {100 * worst.error:.2g} %")
        elif len(worst.history) > 1 and worst.history[-2]:
            change = worst.history[-1] / worst.history[-2] - 1
            texts.append(f"{name} has changed by {100 * change:+.2g} %")
    return "; ".join(texts)


def refine(
    mesher: Mesher,
    analyse: Callable[[Mesh], tuple[State, Mapping[str, Reading]]],
    *,
    tolerance: float = 0.01,
    limits: Limits | None = None,
    progress: Callable[[str], None] = lambda _: None,
    components: int = 3,
) -> Refinement[State]:
    """Analyse at least three meshes, and more until every value has settled.

    A cap or a failure after the first mesh ends the series, and what was computed is returned.

    Args:
        mesher: Makes a mesh from a factor on all element sizes, and from spots: pairs of
            points [m] and the element size [m] wanted there. A part's `mesh` method does.
        analyse: Solves one mesh. It returns anything that should be kept of the finest mesh, and
            the readings by name.
        tolerance: The relative error at which a value has settled, such as 0.01.
        limits: Caps on the size of a mesh; by default, those of `Limits()`.
        progress: Is called with a line of text at each step.
        components: The unknowns at each node: 3 for a solid, 1 for a film.
    """
    if not 0 < tolerance < 1:
        raise ModelError(f"tolerance is {tolerance}; give a relative error such as 0.01")
    limits = limits or Limits()
    tracks: dict[str, _Track] = {}
    unknowns: list[int] = []
    spots: list[Spot] = []
    stopped: str | None = f"{_MOST_MESHES} meshes were not enough"
    reason: Stop | None = Stop.TOO_MANY_MESHES
    for level in range(_MOST_MESHES):
        try:
            progress(f"mesh {level + 1}: meshing")
            mesh = Mesh.from_meshio(mesher(_SHRINK**level, spots))
            count = components * len(mesh.points)
            if excess := limits.excess(count, mesh.dimension):
                raise LimitError(f"mesh {level + 1} needs {excess.text}", excess.reason)
            progress(f"mesh {level + 1}: solving for {count:,} unknowns")
            finest, readings = analyse(mesh)
        except MemoryError:
            if not level:
                raise
            stopped = f"mesh {level + 1} ran out of memory"
            reason = Stop.OUT_OF_MEMORY
            break
        except RuntimeError as failure:
            if not level:
                raise
            stopped = str(failure)
            reason = failure.reason if isinstance(failure, LimitError) else Stop.FAILED
            break
        unknowns.append(count)
        estimates = {
            name: tracks.setdefault(name, _Track()).record(reading, mesh, tolerance)
            for name, reading in readings.items()
        }
        progress(f"mesh {level + 1}: {state_of(estimates)}")
        if all(estimate.status != "unsettled" for estimate in estimates.values()):
            stopped = None
            reason = None
            break
        # Check the caps before meshing too, since Gmsh itself needs time and memory. The next
        # mesh is expected to grow by the same factor as the last one did.
        expected = count * count / unknowns[max(level - 1, 0)]
        if excess := limits.excess(expected, mesh.dimension):
            stopped = f"mesh {level + 2} would need {excess.text}"
            reason = excess.reason
            break
        spots = [spot for name in readings for spot in tracks[name].spots(readings[name], mesh)]
    return Refinement(estimates, tuple(unknowns), finest, stopped, reason)
