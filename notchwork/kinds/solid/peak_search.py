"""Where on a user's part the peaks are sought: on the watched faces, or at the hot spots."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

import fem
from fem.arrays import Floats, Indices, Mask
from fem.elasticity import stress as stresses
from fem.refinement.goals import Goal, Screen
from fem.refinement.hills import climb, hills_of
from fem.refinement.indicators import StressMeasure
from notchwork.kinds.solid import checks, loading
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.keys import SolidCase

HOT_SPOTS = tuple(f"hot_spot_{rank}_stress" for rank in (1, 2, 3))
"""The results that a case with no watch may add, from the highest down."""

CHECKED = "_checked"
"""The ending of a peak's name if it is of the checked stress."""

_LEAST_HOT_SPOT = 0.5  # of the highest one
_NEGLIGIBLE_TENSION = 0.01  # of the von Mises stress
_SUSPECT_SIZE = 0.5  # wall thicknesses; enough to show the bending of a wall at its support
# The stress outside the watched faces is needed only roughly, and less so far below the limit.
_REST_TOLERANCE = 0.05
_REST_LEAST = 0.5  # of the limit
_NOTCH_LEVEL = 0.15  # of the limit; below it, even a coarse notch casts no doubt
_SUSPECT_LEVEL = 0.4  # of the limit; coarse elements at a support show more of their true stress


def worst_stress(tensors: Floats) -> Floats:
    """The highest of tension, compression and von Mises stress [Pa] of the stress `tensors`.

    The largest principal stress alone would miss a part that is crushed or sheared.
    """
    largest = np.abs(stresses.principal(tensors)).max(axis=-1)
    return np.maximum(largest, stresses.von_mises(tensors))


def needs_worst_stress(case: SolidCase) -> bool:
    """Whether the checks of a `case` need another stress than the watched one, which is tension."""
    return bool(case.allowable_stress) and case.measure == "principal"


class PeakSearch:
    """The peaks of one solution.

    Args:
        case: Its watches, stress measure and allowable stress.
        problem: The name of the solution in its series.
        solution: The solution on one mesh.
        features: That mesh's corners and supports.

    Attributes:
        shown: The peaks of the case's own measure, by the names of their results.
        checked: The peaks that the checks take. They are among `shown`, or end in `CHECKED`.
        rest: With an allowable stress, the highest stress outside those, if it can be converged.
    """

    def __init__(
        self, case: SolidCase, problem: str, solution: fem.Solution, features: Features
    ) -> None:
        self._case = case
        self._problem = problem
        self._solution = solution
        self._features = features
        self._von_mises = solution.measure("von_mises")
        self._at_corners = features.at_corners(self._von_mises)
        self._suspect = features.suspect(self._von_mises)

        measure = partial(stresses.measure, name=case.measure)
        self.shown = self._peaks(measure)
        named = loading.watched_regions(case)
        self.checked = {name: self.shown[name] for name in named}
        if needs_worst_stress(case):
            worst = self._peaks(worst_stress)
            self.checked = {name + CHECKED: worst[name] for name in named}
        self.rest = self._rest() if case.allowable_stress else None

    @property
    def goals(self) -> Mapping[str, Goal]:
        """All that the mesh is refined for, by name."""
        return self.shown | self.checked | ({checks.REST: self.rest} if self.rest else {})

    @property
    def unchecked(self) -> Mask:
        """Which nodes no checked peak covers."""
        return ~self._features.mask(np.concatenate([goal.nodes for goal in self.checked.values()]))

    def _goal(self, nodes: Indices, measure: StressMeasure) -> Goal:
        # Under pure compression the largest principal stress is round-off, which never settles.
        least = _NEGLIGIBLE_TENSION * float(self._von_mises[nodes].max())
        size = _SUSPECT_SIZE * self._features.wall_thickness
        return Goal(self._problem, nodes, measure, self._suspect, self._at_corners, size, least)

    def _peaks(self, measure: StressMeasure) -> dict[str, Goal]:
        regions = loading.watched_regions(self._case)
        if self._case.watch:
            mesh = self._solution.mesh
            return {name: self._goal(mesh.nodes(at), measure) for name, at in regions.items()}
        (whole_part,) = regions
        return self._hot_spots(whole_part, measure)

    def _hot_spots(self, whole_part: str, measure: StressMeasure) -> dict[str, Goal]:
        """The peak of the `whole_part`, and the highest summits that are not singular."""
        values = measure(self._solution.stress)
        summits, summit_of = hills_of(self._solution.mesh.cells, values)
        is_real = values[summits] > _NEGLIGIBLE_TENSION * self._von_mises.max()
        free = summits[is_real & ~self._suspect[summits]]
        if not len(free):
            return {whole_part: self._goal(np.arange(len(values)), measure)}

        # A hill on a support is left out, unless even its foot rises above every hot spot.
        highest = values[free[0]]
        on_support = self._suspect[summit_of] & ~self._at_corners[summit_of]
        too_high = (self._features.undisturbed(values) | self._at_corners) & (values > highest)
        left_out = on_support & ~np.isin(summit_of, summit_of[too_high])
        goals = {whole_part: self._goal(np.flatnonzero(~left_out), measure)}
        for rank, (name, summit) in enumerate(zip(HOT_SPOTS, free, strict=False)):
            if values[summit] >= _LEAST_HOT_SPOT * highest:
                # The lower hills belong to it too, since a finer mesh may raise one above it.
                goals[name] = self._goal(np.flatnonzero(np.isin(summit_of, free[rank:])), measure)
        return goals

    def _rest(self) -> Goal | None:
        """The highest stress outside the checked peaks, with a screen on all that lies there."""
        assert self._case.allowable_stress
        limit = self._case.allowable_stress / self._case.required_safety_factor
        features = self._features
        unchecked = self.unchecked
        measure = next(iter(self.checked.values())).measure
        is_clear = features.undisturbed(self._von_mises) | (features.in_notches & ~self._suspect)
        # The slope of a checked peak would only follow that peak up.
        tops = climb(features.mesh.cells, measure(self._solution.stress))
        nodes = np.flatnonzero(unchecked & is_clear & unchecked[tops])
        if not len(nodes):
            nodes = np.flatnonzero(unchecked & ~self._suspect)
        if not len(nodes):
            return None
        screen = Screen(np.flatnonzero(unchecked), _NOTCH_LEVEL * limit, _SUSPECT_LEVEL * limit)
        goal = self._goal(nodes, measure)
        return replace(goal, least=_REST_LEAST * limit, tolerance=_REST_TOLERANCE, screen=screen)
