"""Converges a peak by raising the order of the elements round it, and not by further meshes.

Where the stress is smooth, its error falls to about a quarter with each order. The change from the
third to the fourth order thus shows the error on a single mesh. `benchmarks/errors.py` tests the
factors.
"""

from functools import cached_property

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.refinement.goals import Goal
from fem.refinement.indicators import Elements
from fem.refinement.pressure_steps import mend_in_place
from fem.refinement.readings import PeakReading, remote_ratios
from fem.refinement.solving import Level, Raised

# The local error at fourth order is the largest of these three.
_CHANGE_FACTORS = 0.5, 0.9  # times the change from the third order: within a face, and on its rim
_MISFIT_FACTOR = 1.0  # times the scatter of the raw stress about its fit
_SHAPE_FACTOR = 0.1  # times the stress and the fourth power of the bend [rad] of the edges
# By a cell's order, how much is left of its share in the remote error. Next to a singular place,
# that share falls only as about the order to the power of -2.5.
_LEFT = np.array([1, 1, 1, 0.15, 0.015])
_LEFT_IF_SINGULAR = np.array([1, 1, 1, 0.4, 0.2])

_EXPECTED_GAIN = 0.1  # the local error at fourth order, over that at second order
_RATE = 3.5  # the former goes as this power of the elements' size
_STRONGEST_STEP = 1 / 4.5
_WEAKEST_STEP = 0.95
_MOST_DOUBT = 0.1  # of the peak; so far may a coarse notch read below a finer one
_DOUBT_MARGIN = 1.5
_DEPTH_SHARE = 0.3  # of a node's depth below the peak may be its error
# Shares of the tolerance.
_WORTH_TRYING = 0.9, 2.0  # the expected error above which the first mesh, or a later, is refined
_LOCAL_AIM = 0.35  # at which such a refinement aims
_ACCURATE = 0.3  # a node whose error is smaller needs no higher order
_NEGLIGIBLE = 0.1  # a smaller step in shear leaves the stress smooth
_REMOTE_AIMS = {3: 0.1, 4: 0.25}  # for the shares of the cells that stay below each order


def _left_of_shares(goal: Goal, elements: Elements, orders: Indices) -> Floats:
    """The factor on each cell's share in the remote error, at these `orders` of the cells."""
    is_singular = goal.suspect[elements.mesh.cells].all(axis=1)
    return np.where(is_singular, _LEFT_IF_SINGULAR[orders], _LEFT[orders])


def left_of_movement(orders: Indices) -> Floats:
    """The same factor for a displacement, whose error comes largely from singular places."""
    return np.asarray(_LEFT_IF_SINGULAR[orders])


def _shape_errors(goal: Goal, elements: Elements, values: Floats) -> Floats:
    """The error [Pa] of the `values` at the goal's nodes, as facets only approach a curved face."""
    return _SHAPE_FACTOR * elements.curvedness[goal.nodes] ** 4 * np.abs(values)


def _steps(reading: PeakReading, errors: Floats, depths: Floats, allowed: float) -> Floats:
    """For each node of the mesh, the factor on its elements that brings a local error to its aim.

    Args:
        reading: The peak.
        errors: The local error [Pa] at fourth order at each of its goal's nodes.
        depths: By how much more [Pa] each may err, since it lies below the peak.
        allowed: The whole error [Pa] at which the peak has settled.
    """
    elements, nodes = reading.indicators.elements, reading.goal.nodes
    room = _LOCAL_AIM * allowed + depths
    steps = ((room / np.maximum(errors, room)) ** (1 / _RATE)).clip(_STRONGEST_STEP)
    # The cells below a notch are larger than its facets, and it is those that must shrink.
    on_surface = np.minimum(elements.facet_sizes / elements.sizes_at_nodes, 1)[nodes]
    ratios = np.ones(len(elements.mesh.points))
    ratios[nodes] = np.where(steps < _WEAKEST_STEP, steps * on_surface, 1)
    return ratios


class Prospect:
    """What higher orders can do for a peak.

    Args:
        reading: The peak on a quadratic mesh.
        level: That mesh's solutions.
        tolerance: The relative error at which it has settled.
        is_first: Whether that mesh is the first, and so was not made for this peak.
    """

    def __init__(
        self, reading: PeakReading, level: Level, tolerance: float, *, is_first: bool
    ) -> None:
        self._worth_trying = _WORTH_TRYING[0 if is_first else 1]
        self.reading = reading
        self._level = level
        self._allowed = tolerance * reading.scale
        needs_it = reading.is_near_top & (reading.errors > _ACCURATE * self._allowed)
        self._is_rival = needs_it | (reading.goal.nodes == reading.node)

    @property
    def is_smooth(self) -> bool:
        """Whether the stress is smooth at the peak and at its rivals, and can be read there."""
        reading, goal = self.reading, self.reading.goal
        rivals = goal.nodes[self._is_rival]
        is_rough = goal.suspect | goal.sharp | self._level.unreadable
        if goal.shear_steps:
            is_rough = is_rough | (goal.shear_steps.nearby > _NEGLIGIBLE * self._allowed)
        return bool(self._level.readable[reading.node] and not is_rough[rivals].any())

    @cached_property
    def ratios(self) -> Floats:
        """For each node, a factor on its elements; all are 1 if the mesh is fine enough."""
        reading, elements = self.reading, self._level.elements
        goal = reading.goal
        expected = np.maximum(
            _shape_errors(goal, elements, reading.values), _EXPECTED_GAIN * reading.errors
        )
        # A notch that is meshed this coarsely shows only roughly where its peak lies.
        doubts = np.maximum(reading.errors, expected.clip(max=_MOST_DOUBT * reading.scale))
        depths = _DEPTH_SHARE * np.maximum(reading.value - reading.values - doubts, 0)
        highest = self._level.cell_orders(np.full(len(elements.mesh.points), 4))
        shares = reading.shares * _left_of_shares(goal, elements, highest)
        ratios = reading.screening_ratios.copy()
        ratios[goal.nodes] = np.minimum(ratios[goal.nodes], reading.notch_ratios)

        worst = max((expected - depths)[self._is_rival].max(), 2 * shares.sum())
        if ratios.min() == 1 and worst <= self._worth_trying * self._allowed:
            return ratios
        is_rival = self._is_rival | (reading.values + _DOUBT_MARGIN * doubts > reading.value)
        beside = elements.round(elements.mask(goal.nodes[is_rival]))[goal.nodes]
        depths = np.minimum(depths, elements.smoothed(depths, goal.nodes))
        errors = np.where(beside, expected, 0)
        steps = _steps(reading, errors, depths.clip(max=self._allowed), self._allowed)
        remote = remote_ratios(elements, shares, self._allowed / 2)
        return np.asarray(np.minimum.reduce([ratios, steps, remote]))

    def raise_orders(self, orders: Indices) -> None:
        """Raise the `orders` of the nodes in place, as far as this peak needs."""
        reading, elements = self.reading, self._level.elements
        quartic = elements.round(elements.mask(reading.goal.nodes[self._is_rival]))
        orders[elements.round(quartic) & (orders < 3)] = 3
        orders[quartic] = 4
        for order, aim in _REMOTE_AIMS.items():
            present = self._level.cell_orders(orders)
            shares = reading.shares * _left_of_shares(reading.goal, elements, present)
            shares[present >= order] = 0
            rising = np.argsort(shares)
            chosen = rising[np.cumsum(shares[rising]) > aim * self._allowed]
            corners = elements.mesh.cells[chosen, :4]
            orders[corners] = np.maximum(orders[corners], order)


class RaisedReading(PeakReading):
    """A `goal` as the `raised` elements show it.

    The value of a node on the surface is the highest at any point that is nearest to that node.

    Attributes:
        is_resolved: Which of the goal's nodes are read at fourth order.
    """

    def __init__(self, goal: Goal, raised: Raised) -> None:
        self._raised = raised
        self.is_resolved: Mask = np.isin(goal.nodes, raised.solution.recovered.nodes, kind="table")
        super().__init__(goal, raised.indicators)

    def _read(self) -> tuple[Floats, Floats]:
        goal, recovered = self.goal, self._raised.solution.recovered
        count = len(self._elements.mesh.points)
        values, errors = super()._read()
        cubic, quartic = np.zeros((2, count))
        cubic[recovered.nodes] = goal.measure(recovered.cubic)
        quartic[recovered.nodes] = goal.measure(recovered.quartic)
        changes = np.abs(quartic - cubic)
        misfits = np.zeros(count)

        samples = recovered.samples
        self._own = own = np.isin(samples.facets, goal.nodes, kind="table").all(axis=1)
        facets, nearest = samples.facets[own].ravel(), samples.nearest[own].ravel()
        below, self._between = goal.measure(samples.cubic[own]), goal.measure(samples.quartic[own])
        np.maximum.at(cubic, nearest, below.ravel())
        np.maximum.at(quartic, nearest, self._between.ravel())
        misfit = goal.measure(samples.raw[own]) - goal.measure(samples.fitted[own])
        counts = np.bincount(facets, minlength=count)
        self._is_sampled = counts > 0
        for found, gaps in (changes, self._between - below), (misfits, misfit):
            squares = np.bincount(facets, (gaps**2).mean(axis=1).repeat(6), count)
            np.sqrt(squares / counts.clip(min=1), out=found, where=self._is_sampled)

        at = goal.nodes
        self._cubic = cubic[at]
        raised_errors = np.max(
            [
                np.where(np.isin(at, samples.rims), *_CHANGE_FACTORS[::-1]) * changes[at],
                _MISFIT_FACTOR * misfits[at],
                _shape_errors(goal, self._elements, quartic[at]),
            ],
            axis=0,
        )
        resolved = self.is_resolved
        return np.where(resolved, quartic[at], values), np.where(resolved, raised_errors, errors)

    def _smoothed(self, errors: Floats) -> Floats:
        left = self.goal.nodes[~self.is_resolved]
        smoothed = errors.copy()
        smoothed[~self.is_resolved] = self._elements.smoothed(errors[~self.is_resolved], left)
        return smoothed

    @cached_property
    def _effects(self) -> Floats:
        left = _left_of_shares(self.goal, self._elements, self._raised.orders)
        return np.asarray(super()._effects * left)

    def steep_ratios(self, tolerance: float) -> Floats:
        """For each node of the mesh, a factor on its elements that meets a relative `tolerance`."""
        allowed = tolerance * self.scale
        depths = _DEPTH_SHARE * np.maximum(self.value - self.values - self.errors, 0)
        # A new mesh scatters anew, so that a place which is good by luck counts as its neighbours.
        errors = np.maximum(self.errors, self._elements.smoothed(self.errors, self.goal.nodes))
        steps = _steps(self, np.where(self.is_near_top, errors, 0), depths, allowed)
        steps[self.goal.nodes] = np.minimum(steps[self.goal.nodes], self.notch_ratios)
        ratios = np.minimum(steps, remote_ratios(self._elements, self.shares, allowed))
        return ratios if ratios.min() < 1 else self.probing_ratios()

    def is_confirmed(self, tolerance: float) -> bool:
        """Whether the orders have tested the peak, or its equal to well within `tolerance`."""
        goal = self.goal
        is_tested = self.is_resolved & self._is_sampled[goal.nodes]
        margin = _ACCURATE * tolerance * self.scale
        is_rough = goal.suspect[self.node] or goal.sharp[self.node]
        if is_rough or self.is_on_shear_step(tolerance) or self.screening_ratios.min() < 1:
            return False
        return bool((self.values[is_tested] >= self.value - margin).any())

    @property
    def cubic_value(self) -> float:
        """The peak [Pa] at third order."""
        if self.is_resolved[self._top]:
            return float(self._cubic[self.is_resolved].max())
        goal, cubic = self.goal, self._raised.cubic
        mend_in_place(cubic)
        return float(goal.measure(cubic.stress_in(goal.side)[goal.nodes]).max())

    def show_peak(self) -> None:
        """Give the node next to the peak the peak's stress, so that a picture shows it."""
        samples = self._raised.solution.recovered.samples
        is_near = samples.nearest[self._own] == self.node
        if self.is_resolved[self._top] and is_near.any():
            best = self._between[is_near].argmax()
            self._raised.solution.set_stress(self.node, samples.quartic[self._own][is_near][best])
