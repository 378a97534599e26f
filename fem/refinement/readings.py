"""A peak on one quadratic mesh: its error, and where it needs smaller elements.

The error has a local part, from the elements in which the peak lies, and a part that comes from all
other elements. `benchmarks/errors.py` tests the factors on both.
"""

from functools import cached_property, partial

import numpy as np

from fem.arrays import Floats, Mask
from fem.errors import SolverError
from fem.refinement.goals import Goal
from fem.refinement.indicators import Elements, Indicators, tensor_norm

_LOCAL_FACTOR = 0.7  # the recovered stress's error at a node, over that of the raw stress round it
_LOCAL_MARGIN = 1.15  # on the stated error only: the highest of many nodes has more than its share
_REMOTE_FACTOR = 0.7  # the error from all cells, over the sum of their shares without signs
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


class PeakReading:
    """A `goal` as one mesh shows it, with the `indicators` of its solution.

    Attributes:
        values: The stress [Pa] at each of the goal's nodes.
        errors: Its local error [Pa].
        value: The peak [Pa].
        node: Where it lies.
        own_error: The local error of that node [Pa].
        scale: The stress [Pa] to which its error is relative.
        depths: How far each of the goal's nodes lies below the peak for certain [Pa].
        is_near_top: Which of them may lie close to the peak.
    """

    def __init__(self, goal: Goal, indicators: Indicators) -> None:
        self.goal = goal
        self.indicators = indicators
        self._elements = indicators.elements
        self.values, errors = self._read()
        if not np.isfinite(self.values).all():
            raise SolverError("a result is not a finite number; check the loads and the material")
        self._top = int(self.values.argmax())
        self.value = float(self.values[self._top])
        self.node = int(goal.nodes[self._top])
        self.location: Floats = self._elements.mesh.points[self.node]
        self.scale = max(abs(self.value), goal.least) or 1.0

        self.own_error = float(errors[self._top])
        self._suspect = goal.suspect[goal.nodes]
        self._sizes = self._elements.sizes_at_nodes[goal.nodes]
        # No mesh lowers the error at a singular place, so it counts only until that is resolved.
        errors[self._suspect & (self._sizes < goal.suspect_size)] = 0
        self.errors = self._smoothed(errors)
        margins = _RIVAL_MARGIN * self.errors + self.own_error
        self.depths = np.maximum(self.value - self.values - margins, 0)
        self.is_near_top: Mask = self.depths <= _TOP_BAND * self.scale
        self._near_top = goal.nodes[self.is_near_top]
        self._mended_nodes = indicators.mended.nodes if indicators.mended else np.arange(0)
        self._is_on_step = self.node in self._mended_nodes
        self._bends = self._elements.concavity[goal.nodes]
        factors = np.interp(self._bends, _NOTCH_BENDS, _NOTCH_FACTORS)
        may_hide = (factors > 1) & ~self._suspect
        self._in_notches = np.where(may_hide, factors * self.values, -np.inf)
        if goal.shear_steps:
            self.own_error += _SHEAR_STEP_SHARE * float(goal.shear_steps.nearby[self.node])

    def _read(self) -> tuple[Floats, Floats]:
        """The stress [Pa] at each of the goal's nodes, and its local error [Pa]."""
        goal, indicators = self.goal, self.indicators
        stress = indicators.solution.stress_in(goal.side)[goal.nodes]
        values = goal.measure(stress)
        share = np.abs(values) / np.maximum(tensor_norm(stress), np.finfo(float).tiny)
        errors = (
            _LOCAL_FACTOR * indicators.roughness[goal.nodes] * share.clip(_LEAST_ERROR_SHARE, 1)
        )
        if mended := indicators.mended:
            fitted = np.full(len(indicators.roughness), np.nan)
            fitted[mended.nodes] = mended.errors
            errors = np.where(np.isnan(fitted[goal.nodes]), errors, fitted[goal.nodes])
        return values, errors

    def _smoothed(self, errors: Floats) -> Floats:
        """The `errors` of the goal's nodes, without their own scatter."""
        return self._elements.smoothed(errors, self.goal.nodes)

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
        highest = max((self.values + self.errors).max(), self._in_notches.max())
        return max(float(highest) - self.value, self.own_error)

    @property
    def indicated_error(self) -> float:
        """The local and the remote error together [Pa]."""
        return _LOCAL_MARGIN * self.local_error + self.remote_error

    @cached_property
    def screening_ratios(self) -> Floats:
        """For each node of the mesh, the factor on its elements that the goal's screen asks for."""
        goal, elements = self.goal, self._elements
        ratios = np.ones(len(elements.mesh.points))
        if goal.screen is None:
            return ratios
        nodes = goal.screen.nodes
        values = goal.measure(self.indicators.solution.stress_in(goal.side)[nodes])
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
        effects = self.indicators.effect_on_stress(self.goal.measure, self._near_top)
        if (mended := self.indicators.mended) and self._is_on_step:
            return np.where(mended.cells, 0.0, effects)
        return effects

    @cached_property
    def shares(self) -> Floats:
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
        return float(self.shares.sum() + abs(self._effects[self._sinking].sum()))

    def probing_ratios(self) -> Floats:
        """For each node of the mesh, a factor on its elements that halves those at the peak."""
        cells = self._elements.mesh.cells
        ratios = np.ones(len(self._elements.mesh.points))
        ratios[cells[(cells == self.node).any(axis=1)]] = _CONFIRMING_STEP
        return ratios

    def ratios(self, tolerance: float) -> Floats:
        """For each node of the mesh, a factor on its elements that meets a relative `tolerance`."""
        remote = remote_ratios(self._elements, self.shares, tolerance * self.scale)
        ratios = np.minimum(remote, self.screening_ratios)
        nodes = self.goal.nodes
        ratios[nodes] = np.minimum(ratios[nodes], self._local_ratios(tolerance))
        if self._is_on_step:  # the fit there needs even elements all along the step
            on_step = np.intersect1d(self._near_top, self._mended_nodes)
            ratios[on_step] = min(np.median(ratios[on_step]), _WEAKEST_STEP)
        elif ratios[self.node] > _WEAKEST_STEP:
            ratios = np.minimum(ratios, self.probing_ratios())
        if mended := self.indicators.mended:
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
        room = _LOCAL_AIM * tolerance * self.scale + _DEPTH_SHARE * self.depths
        steps = np.sqrt(room / np.maximum(self.errors, room / 4)).clip(_STRONGEST_STEP)
        ratios = np.where(steps < 1, steps * smoothed(self._sizes) / self._sizes, 1)
        resolving = _OVERSHOOT * self.goal.suspect_size / self._sizes
        ratios = np.where(self._suspect, np.maximum(ratios, resolving), ratios)
        return np.asarray(np.minimum(ratios, self.notch_ratios))

    @property
    def notch_ratios(self) -> Floats:
        """Factors at the goal's nodes that resolve each coarse notch which may hide the peak."""
        ratios = np.ones(len(self.values))
        coarse = self._in_notches > self.value
        ratios[coarse] = _RESOLVED_BEND / self._bends[coarse]
        return ratios


def remote_ratios(elements: Elements, shares: Floats, allowed: float) -> Floats:
    """Factors at the nodes that bring the remote error to its aim with the fewest `elements`.

    The cells' `shares` [Pa] in it are O(h⁴) and their cost O(h⁻³), so that the best factor goes as
    share^(-1/7). The whole error may be as large as `allowed` [Pa].
    """
    aim = _REMOTE_AIM * allowed
    if shares.sum() <= aim:
        return np.ones(len(elements.mesh.points))
    best = np.maximum(shares / shares.max(), 1e-30) ** (-1 / 7)
    aim = max(aim, 2 * _STRONGEST_STEP**4 * shares.sum())  # what one step can reach
    low, high = 1e-5, 1.0
    while high > 1.002 * low:
        level = np.sqrt(low * high)
        in_cells = (level * best).clip(_STRONGEST_STEP, 1)
        low, high = (low, level) if shares @ (in_cells**2) ** 2 > aim else (level, high)
    ratios = elements.at_nodes(in_cells**-3) ** (-1 / 3)
    return np.asarray(np.where(ratios < 0.9, ratios, 1))
