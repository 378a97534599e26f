"""The values for which a solid is refined: the error of each, and where it needs smaller elements.

A peak's error has a local part, from the elements in which it lies, and a part that comes from all
other elements. `benchmarks/errors.py` tests the factors on both.
"""

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np
from scipy.optimize import brentq

from fem.arrays import Floats, Indices, Mask
from fem.errors import SolverError
from fem.refinement.estimate import grows_without_limit
from fem.refinement.indicators import Indicators, StressMeasure, tensor_norm
from fem.refinement.series import Estimate

LEAST_MESHES = 3
"""No value counts as converged on fewer meshes."""

_LOCAL_FACTOR = 0.7  # the recovered stress's error at a node, over that of the raw stress round it
_LOCAL_MARGIN = 1.15  # on the stated error only: the highest of many nodes has more than its share
_REMOTE_FACTOR = 0.7  # the error from all cells, over the sum of their shares without signs
_MOVEMENT_FACTOR = 2.0  # the same for a displacement
_CHANGE_FACTOR = 3.0  # the stated error is at least so many times what the last change implies
_FIRST_MESH_FACTOR = 3.0  # on an indicated error that no second mesh has tested
_SHEAR_STEP_SHARE = 0.35  # of a step in shear is hidden by the elements that touch it
_LEAST_ERROR_SHARE = 0.2  # of a cell's error counts for a measure far below its other stresses

# The shares of the tolerance at which a step aims. Their sum is below 1, as meshes come out uneven.
_LOCAL_AIM = 0.35
_REMOTE_AIM = 0.4
_DEPTH_SHARE = 0.4  # of a node's depth below the peak may be its error
_RIVAL_MARGIN = 2.5  # times its error; coarse nodes may also miss a narrow ridge between them
_STRONGEST_STEP = 1 / 3.5  # a coarse mesh cannot tell where still smaller elements belong
_WEAKEST_STEP = 0.75  # less would be lost in the mesher's scatter
_CONFIRMING_STEP = 0.5  # at the peak itself, so that its change shows its error
_OVERSHOOT = 0.6  # of a size that must be reached, so that one step does reach it
_TOP_BAND = 0.01  # the peak's surroundings are the nodes that may come within this share of it

# By the bend of its edges [rad]: how many times its stress a notch may show on a finer mesh.
_NOTCH_BENDS = 0.85, 1.1, 1.6
_NOTCH_FACTORS = 1.0, 2.0, 10.0
_RESOLVED_BEND = 0.45  # rad
_SINGULAR_RISE = 1.05  # on each halving; the rim of a clamped face gives about 1.2


class Screen(NamedTuple):
    """Places whose stress is not converged, but must be shown roughly if it is high.

    Attributes:
        nodes: The nodes to look over.
        notch_level: A notch is resolved if it may bear more than this stress [Pa].
        suspect_level: A suspect place is resolved if it shows more than this stress [Pa].
    """

    nodes: Indices
    notch_level: float
    suspect_level: float


class ShearSteps(NamedTuple):
    """For each node, the step [Pa] in the traction along the surface, where a force ends.

    Attributes:
        smooth: A step on a smooth face on which the node lies.
        nearby: The highest step that its facets touch, on a smooth face or at an outer edge.
    """

    smooth: Floats
    nearby: Floats


@dataclass(frozen=True, eq=False)
class Goal:
    """A stress peak on one mesh, which is to be converged.

    Attributes:
        problem: The name of the problem in whose solution it lies.
        nodes: The nodes among which it is sought.
        measure: Gives the stress that is meant.
        suspect: Which of the mesh's nodes lie where stress may be singular, as at a rigid support.
        sharp: Which lie where it is known to be singular, as at a sharp inner corner.
        suspect_size: The element size [m] below which no suspect place is refined, unless the
            peak lies there.
        side: The name of the cells whose stress counts on a bond; by default, the higher stress.
        concentrated: Which nodes lie on an edge or a point that is held or loaded.
        shear_steps: The rims of the forces that act along faces.
        least: The error is relative to this stress [Pa], if the peak is smaller.
        tolerance: Its own relative tolerance, if that is looser than the series'.
        screen: Further places that must be resolved before the peak counts as settled.
    """

    problem: str
    nodes: Indices
    measure: StressMeasure
    suspect: Mask
    sharp: Mask
    suspect_size: float
    side: str | None = None
    concentrated: Mask | None = None
    shear_steps: ShearSteps | None = None
    least: float = 0.0
    tolerance: float = 0.0
    screen: Screen | None = None


class PeakReading:
    """A `goal` as one mesh shows it, with the `indicators` of its solution.

    Attributes:
        value: The peak [Pa].
        node: Where it lies.
        own_error: The local error of that node [Pa].
        scale: The stress [Pa] to which its error is relative.
    """

    def __init__(self, goal: Goal, indicators: Indicators) -> None:
        self.goal = goal
        self._indicators = indicators
        self._elements = indicators.elements
        stress = indicators.solution.stress_in(goal.side)[goal.nodes]
        self._values = goal.measure(stress)
        if not np.isfinite(self._values).all():
            raise SolverError("a result is not a finite number; check the loads and the material")
        self._top = int(self._values.argmax())
        self.value = float(self._values[self._top])
        self.node = int(goal.nodes[self._top])
        self.location: Floats = self._elements.mesh.points[self.node]
        self.scale = max(abs(self.value), goal.least) or 1.0

        share = np.abs(self._values) / np.maximum(tensor_norm(stress), np.finfo(float).tiny)
        errors = (
            _LOCAL_FACTOR * indicators.roughness[goal.nodes] * share.clip(_LEAST_ERROR_SHARE, 1)
        )
        if mended := indicators.mended:
            fitted = np.full(len(indicators.roughness), np.nan)
            fitted[mended.nodes] = mended.errors
            errors = np.where(np.isnan(fitted[goal.nodes]), errors, fitted[goal.nodes])
        self.own_error = float(errors[self._top])
        self._suspect = goal.suspect[goal.nodes]
        self._sizes = self._elements.sizes_at_nodes[goal.nodes]
        # No mesh lowers the error at a singular place, so it counts only until that is resolved.
        errors[self._suspect & (self._sizes < goal.suspect_size)] = 0
        self._errors = self._elements.smoothed(errors, goal.nodes)
        # How far each node lies below the peak for certain.
        margins = _RIVAL_MARGIN * self._errors + self.own_error
        self._depths = np.maximum(self.value - self._values - margins, 0)
        self._near_top = goal.nodes[self._depths <= _TOP_BAND * self.scale]
        self._mended_nodes = mended.nodes if mended else np.arange(0)
        self._is_on_step = self.node in self._mended_nodes
        self._bends = self._elements.concavity[goal.nodes]
        factors = np.interp(self._bends, _NOTCH_BENDS, _NOTCH_FACTORS)
        self._in_notches = np.where((factors > 1) & ~self._suspect, factors * self._values, -np.inf)
        if goal.shear_steps:
            self.own_error += _SHEAR_STEP_SHARE * float(goal.shear_steps.nearby[self.node])

    def is_on_shear_step(self, tolerance: float) -> bool:
        """Whether the peak lies on a smooth face's step in shear, above a relative `tolerance`.

        Each halving of the elements there adds 0.44 of the step to the stress, without end.
        """
        steps = self.goal.shear_steps
        return steps is not None and bool(steps.smooth[self.node] > tolerance * self.scale)

    def is_spoilt_by_shear(self, tolerance: float) -> bool:
        """Whether a step in shear beside the peak and its own error both exceed a `tolerance`."""
        if (steps := self.goal.shear_steps) is None:
            return False
        least = min(steps.nearby[self.node], _LOCAL_MARGIN * self.own_error)
        return bool(least > tolerance * self.scale)

    @property
    def local_error(self) -> float:
        """How far the highest stress may lie from the peak by the elements round each node [Pa]."""
        highest = max((self._values + self._errors).max(), self._in_notches.max())
        return max(float(highest) - self.value, self.own_error)

    @cached_property
    def screening_ratios(self) -> Floats:
        """For each node of the mesh, the factor on its elements that the goal's screen asks for."""
        goal, elements = self.goal, self._elements
        ratios = np.ones(len(elements.mesh.points))
        if goal.screen is None:
            return ratios
        nodes = goal.screen.nodes
        values = goal.measure(self._indicators.solution.stress_in(goal.side)[nodes])
        bends = elements.concavity[nodes]
        factors = np.interp(bends, _NOTCH_BENDS, _NOTCH_FACTORS)
        coarse = (factors > 1) & (factors * values > goal.screen.notch_level) & ~goal.suspect[nodes]
        ratios[nodes[coarse]] = _RESOLVED_BEND / bends[coarse]
        excess = elements.sizes_at_nodes[nodes] / goal.suspect_size
        coarse = (excess > 1) & (values > goal.screen.suspect_level) & goal.suspect[nodes]
        ratios[nodes[coarse]] = _OVERSHOOT / excess[coarse]
        return ratios

    @cached_property
    def _effects(self) -> Floats:
        """Each cell's share [Pa] in the error that comes from afar, with its sign."""
        effects = self._indicators.effect_on_stress(self.goal.measure, self._near_top)
        if (mended := self._indicators.mended) and self._is_on_step:
            return np.where(mended.cells, 0.0, effects)
        return effects

    @cached_property
    def _shares(self) -> Floats:
        """The size [Pa] of each share that smaller elements would lower."""
        return np.where(self._sinking, 0.0, _REMOTE_FACTOR * np.abs(self._effects))

    @property
    def _sinking(self) -> Mask:
        """Which cells bear a force on an edge or a point. It sinks in further on every mesh."""
        cells = self._elements.mesh.cells
        if self.goal.concentrated is None:
            return np.zeros(len(cells), dtype=bool)
        # A coarse cell has an ordinary error too, and so counts as one until it is resolved.
        is_resolved = self._elements.sizes < self.goal.suspect_size
        return np.asarray(self.goal.concentrated[cells].any(axis=1) & is_resolved)

    @property
    def remote_error(self) -> float:
        """The error that all elements together cause at the peak [Pa].

        Sinking in matters only as far as it moves load from one place to another, so that the
        shares of those cells count with their signs.
        """
        return float(self._shares.sum() + abs(self._effects[self._sinking].sum()))

    def probing_ratios(self) -> Floats:
        """For each node of the mesh, a factor on its elements that halves those at the peak."""
        cells = self._elements.mesh.cells
        ratios = np.ones(len(self._elements.mesh.points))
        ratios[cells[(cells == self.node).any(axis=1)]] = _CONFIRMING_STEP
        return ratios

    def ratios(self, tolerance: float) -> Floats:
        """For each node of the mesh, a factor on its elements that meets a relative `tolerance`."""
        ratios = np.minimum(self._remote_ratios(tolerance), self.screening_ratios)
        nodes = self.goal.nodes
        ratios[nodes] = np.minimum(ratios[nodes], self._local_ratios(tolerance))
        if self._is_on_step:  # the fit there needs even elements all along the step
            on_step = np.intersect1d(self._near_top, self._mended_nodes)
            ratios[on_step] = min(np.median(ratios[on_step]), _WEAKEST_STEP)
        elif ratios[self.node] > _WEAKEST_STEP:
            ratios = np.minimum(ratios, self.probing_ratios())
        if mended := self._indicators.mended:
            # Beside a step, only shorter edges on the step itself lower the error of the fit.
            feet = mended.feet[np.isin(mended.nodes, self._near_top) & (ratios[mended.nodes] < 1)]
            ratios[feet[ratios[feet] > _WEAKEST_STEP]] = _CONFIRMING_STEP
        return ratios

    def _local_ratios(self, tolerance: float) -> Floats:
        """Factors at the goal's nodes that bring the local error, which is O(h²), to its aim.

        A node needs only as much accuracy as shows it below the peak. The sizes must vary smoothly,
        or the highest node would be found wherever fine elements meet coarse ones.
        """
        smoothed = partial(self._elements.smoothed, nodes=self.goal.nodes)
        room = _LOCAL_AIM * tolerance * self.scale + _DEPTH_SHARE * self._depths
        steps = np.sqrt(room / np.maximum(self._errors, room / 4)).clip(_STRONGEST_STEP)
        ratios = np.where(steps < 1, steps * smoothed(self._sizes) / self._sizes, 1)
        resolving = _OVERSHOOT * self.goal.suspect_size / self._sizes
        ratios = np.where(self._suspect, np.maximum(ratios, resolving), ratios)
        coarse = self._in_notches > self.value
        ratios[coarse] = np.minimum(ratios[coarse], _RESOLVED_BEND / self._bends[coarse])
        return ratios

    def _remote_ratios(self, tolerance: float) -> Floats:
        """Factors at the nodes that bring the remote error to its aim with the fewest elements.

        A cell's share is O(h⁴) and its cost O(h⁻³), so that the best factor goes as share^(-1/7).
        """
        shares = self._shares
        aim = _REMOTE_AIM * tolerance * self.scale
        if shares.sum() <= aim:
            return np.ones(len(self._elements.mesh.points))
        relative = np.maximum(shares / shares.max(), 1e-30)

        def in_cells(log_level: float) -> Floats:
            return np.asarray(((np.exp(log_level) / relative) ** (1 / 7)).clip(_STRONGEST_STEP, 1))

        aim = max(aim, 2 * _STRONGEST_STEP**4 * shares.sum())  # what one step can reach
        level = brentq(lambda level: float(shares @ in_cells(level) ** 4) - aim, -80, 0, xtol=0.01)
        ratios = self._elements.at_nodes(in_cells(level) ** -3) ** (-1 / 3)
        return np.asarray(np.where(ratios < 0.9, ratios, 1))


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

        self._indicated.append(_LOCAL_MARGIN * reading.local_error + reading.remote_error)
        error = _stated_error(self._history, self._indicated) / reading.scale
        confirmed = meshes >= LEAST_MESHES and len(history) > 1 and not is_on_step
        confirmed &= bool(reading.screening_ratios.min() == 1)
        settled = confirmed and error <= tolerance
        status: Literal["converged", "unsettled"] = "converged" if settled else "unsettled"
        return Estimate(reading.value, error, status, reading.location, history)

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


@dataclass
class MovementTrack:
    """Follows the largest displacement. It gets an error, but no mesh is refined for it."""

    _history: list[float] = field(default_factory=list)
    _indicated: list[float] = field(default_factory=list)

    def record(self, indicators: Indicators, tolerance: float) -> Estimate:
        """Add the solution with these `indicators`, and judge it by a relative `tolerance`."""
        distances = np.linalg.norm(indicators.solution.displacement, axis=1)
        value = float(distances.max())
        shares = indicators.effect_on_movement(int(distances.argmax()))
        self._history.append(value)
        self._indicated.append(_MOVEMENT_FACTOR * float(np.abs(shares).sum()))
        error = _stated_error(self._history, self._indicated) / (value or 1.0)
        settled = len(self._history) >= LEAST_MESHES and error <= tolerance
        status: Literal["converged", "unsettled"] = "converged" if settled else "unsettled"
        return Estimate(value, error, status, None, tuple(self._history))


def _stated_error(history: list[float], indicated: list[float]) -> float:
    """The larger of the `indicated` error and the one that the last change in `history` implies.

    If the indicated error fell to a share q, about q times the last change is left.
    """
    if len(indicated) < 2:
        return _FIRST_MESH_FACTOR * indicated[-1]
    left = min(_CHANGE_FACTOR * indicated[-1] / (indicated[-2] or 1.0), 1.0)
    return max(indicated[-1], left * abs(history[-1] - history[-2]))
