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

# Errors that travel from afar fall with the fourth power of the element size, and those made on
# the spot with the second. So both fall to a quarter when spots are halved and the rest shrinks so:
_SHRINK = 2**-0.5
_MOST_MESHES = 10
# How far below the peak the stress may lie where elements are refined once, twice, and so on.
# Each band is wider than the error of the next coarser elements, so that no peak hides outside.
_BANDS = (0.3, 0.06, 0.03, 0.015, *[0.01] * _MOST_MESHES)


class Reading(NamedTuple):
    """A value on one mesh. A peak also gives its region's nodes, and the values there.

    The error is relative to `size` where that is larger, which suits a value that may be zero.
    """

    value: float
    nodes: Indices | None = None
    values: Floats | None = None
    size: float = 0.0


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value from the finest mesh, with its relative error. A singular peak has neither."""

    value: float | None
    error: float | None
    status: Literal["converged", "unsettled", "singular"]
    location: Floats | None
    history: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Refinement(Generic[State]):
    """Estimates by name, each mesh's unknowns, and what the analysis made of the finest mesh."""

    estimates: Mapping[str, Estimate]
    unknowns: tuple[int, ...]
    finest: State
    stopped: str | None  # why refinement ended early, in words
    stop_reason: Stop | None = None

    @property
    def converged(self) -> bool:
        """Whether every value has settled."""
        return all(estimate.status == "converged" for estimate in self.estimates.values())


@dataclass
class _Track:
    """One value through the series of meshes."""

    history: list[float] = field(default_factory=list)
    refined: list[float] = field(default_factory=list)  # those that followed a refinement for it
    sizes: list[float] = field(default_factory=list)  # of the elements in each band
    error: float | None = None
    resting: bool = False

    def record(self, reading: Reading, mesh: Mesh, tolerance: float) -> Estimate:
        value = reading.value
        if not np.isfinite(value):
            raise SolverError("a result is not a finite number; check the loads and the material")
        self.history.append(value)
        if not self.resting:
            self.refined.append(value)
            self.error = relative_error(self.refined, reading.size)
        if self.error is not None:
            least = abs(value - self.refined[-1]) if self.resting else _scatter(reading, mesh)
            self.error = max(self.error, least / (max(abs(value), reading.size) or 1.0))
        settled = self.error is not None and self.error <= tolerance
        history = tuple(self.history)
        if reading.nodes is None or reading.values is None:
            status: Literal["converged", "unsettled"] = "converged" if settled else "unsettled"
            return Estimate(value, self.error, status, None, history)

        location = mesh.points[reading.nodes[reading.values.argmax()]]
        singular = grows_without_limit(self.refined)
        self.resting = settled or singular
        if singular:
            return Estimate(None, None, "singular", location, history)
        return Estimate(
            value, self.error, "converged" if settled else "unsettled", location, history
        )

    def spots(self, reading: Reading, mesh: Mesh) -> list[Spot]:
        if reading.nodes is None or reading.values is None:
            return []
        if not self.resting:
            local, radius = _surroundings(mesh, reading.nodes[reading.values.argmax()])
            # The first mesh only finds the hot spots, so the first step is a longer one. On a
            # fillet, elements longer than half its radius scatter so that a further mesh is needed.
            # Edges run aslant to a fillet, and show about 4/3 of its radius.
            first = float(np.clip(0.36 * radius, local / 4.5, local / 3))
            self.sizes.append(min(local, self.sizes[-1]) / 2 if self.sizes else first)
        spots = []
        for band, size in zip(_BANDS, self.sizes, strict=False):
            hot = reading.values >= reading.value - band * abs(reading.value)
            points = mesh.points[reading.nodes[hot]]
            _, apart = np.unique(np.floor(points / size + 0.37), axis=0, return_index=True)
            spots.append((points[apart], size))
        return spots


def _scatter(reading: Reading, mesh: Mesh) -> float:
    """That of a peak on the surface of a solid. In sections it is slight."""
    if reading.nodes is None or reading.values is None or mesh.dimension < 3:
        return 0.0
    outer = np.isin(reading.nodes, mesh.boundary)
    if not outer[reading.values.argmax()]:
        return 0.0
    return scatter(mesh.points[reading.nodes[outer]], reading.values[outer])


def _surroundings(mesh: Mesh, node: int) -> tuple[float, float]:
    """The median length of the edges of the cells at a node, and their tightest radius."""
    middles = mesh.cells[(mesh.cells == node).any(axis=1), mesh.dimension + 1 :].ravel()
    ends = mesh.points[mesh.ends[middles]]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    bows = np.linalg.norm(mesh.points[middles] - ends.mean(axis=1), axis=1)
    curvature = float((8 * bows / (lengths**2 + 4 * bows**2)).max())
    return float(np.median(lengths)), 1 / curvature if curvature else np.inf


def refine(
    mesher: Mesher,
    analyse: Callable[[Mesh], tuple[State, Mapping[str, Reading]]],
    *,
    tolerance: float = 0.01,
    limits: Limits | None = None,
    progress: Callable[[str], None] = lambda _: None,
    components: int = 3,
) -> Refinement[State]:
    """Analyse at least three meshes, and more until each relative error is within `tolerance`.

    A cap or a failure after the first mesh ends the series, and what was computed is returned.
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
        if all(estimate.status != "unsettled" for estimate in estimates.values()):
            stopped = reason = None
            break
        # Asked before meshing too, since Gmsh itself needs time and memory.
        expected = count * count / unknowns[max(level - 1, 0)]
        if excess := limits.excess(expected, mesh.dimension):
            stopped = f"mesh {level + 2} would need {excess.text}"
            reason = excess.reason
            break
        spots = [spot for name in readings for spot in tracks[name].spots(readings[name], mesh)]
    return Refinement(estimates, tuple(unknowns), finest, stopped, reason)
