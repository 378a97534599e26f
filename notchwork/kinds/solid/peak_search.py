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
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.force_rims import shear_steps
from notchwork.kinds.solid.subjects import CHECKED, Subject, cells_of

_LEAST_HOT_SPOT = 0.5  # of the highest one
_NEGLIGIBLE_TENSION = 0.01  # of the von Mises stress
_NEGLIGIBLE_HEAT = 1e-3  # of the stress that a blocked expansion would give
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
    largest = np.abs(stresses.extreme_principal(tensors)).max(axis=0)
    return np.asarray(np.maximum(largest, stresses.von_mises(tensors)))


class PeakSearch:
    """The peaks of one subject.

    Args:
        subject: Its watches, body, stress measure and allowable stress.
        solution: Its solution on one mesh.
        features: That mesh's corners and supports.

    Attributes:
        features: The mesh's corners and supports, as the subject's body sees them.
        stress: The nodal stress vectors [Pa]; on a bond, those of the subject's body.
        measure: Gives the stress that is shown.
        checked_measure: Gives the stress that is checked.
        within: Which nodes belong to the subject's body.
        shown: The peaks of the case's own measure, by the names of their results.
        checked: The peaks that the checks take. They are among `shown`, or end in `CHECKED`.
        rest: With an allowable stress, the highest stress outside those, if it can be converged.
    """

    def __init__(self, subject: Subject, solution: fem.Solution, features: Features) -> None:
        self._subject = subject
        self._solution = solution
        self.features = features = features.of_body(subject.body) if subject.body else features
        self._side = cells_of(subject.body) if subject.body else None
        self.stress = solution.stress_in(self._side)
        self.within = features.mask(features.cells)
        self._von_mises = stresses.von_mises(self.stress)
        self._at_corners = features.at_corners(self._von_mises)
        self._suspect = features.suspect(self._von_mises)
        self._shear_steps = shear_steps(solution, features.mirrors)

        self.measure: StressMeasure = partial(stresses.measure, name=subject.case.measure)
        if subject.is_range and subject.case.measure == "principal":
            self.measure = worst_stress  # a fall in stress counts as much as a rise
        self.checked_measure = self.measure
        self.shown = self._peaks(self.measure)
        self.checked = {name: self.shown[name] for name in subject.peaks}
        if subject.has_own_checked_stress:
            self.checked_measure = worst_stress
            worst = self._peaks(worst_stress)
            self.checked = {name + CHECKED: worst[name] for name in subject.peaks}
        self.rest = self._rest() if subject.allowable else None

    @property
    def goals(self) -> Mapping[str, Goal]:
        """All that the mesh is refined for, by name."""
        return self.shown | self.checked | ({self._subject.rest: self.rest} if self.rest else {})

    @property
    def unchecked(self) -> Mask:
        """Which nodes of the subject's body no checked peak covers."""
        unchecked = self.within.copy()
        for goal in self.checked.values():
            unchecked[goal.nodes] = False
        return unchecked

    def _goal(self, nodes: Indices, measure: StressMeasure) -> Goal:
        # Under pure compression the largest principal stress is round-off, which never settles.
        tension = _NEGLIGIBLE_TENSION * float(self._von_mises[nodes].max())
        least = max(tension, _NEGLIGIBLE_HEAT * self._solution.blocked_stress)
        size = _SUSPECT_SIZE * self.features.wall_thickness
        problem = self._subject.movement
        suspect, sharp = self._suspect, self._at_corners
        goal = Goal(problem, nodes, measure, suspect, sharp, size, side=self._side, least=least)
        return replace(goal, concentrated=self.features.concentrated, shear_steps=self._shear_steps)

    def _peaks(self, measure: StressMeasure) -> dict[str, Goal]:
        peaks = self._subject.peaks
        if self._subject.case.watch:
            mesh = self._solution.mesh
            return {name: self._goal(mesh.nodes(at.region), measure) for name, at in peaks.items()}
        (whole_part,) = peaks
        return self._hot_spots(whole_part, measure)

    def _hot_spots(self, whole_part: str, measure: StressMeasure) -> dict[str, Goal]:
        """The peak of the `whole_part`, and the highest summits that are not singular."""
        values = measure(self.stress)
        summits, summit_of = hills_of(self.features.cells, values)
        is_real = values[summits] > _NEGLIGIBLE_TENSION * self._von_mises[self.within].max()
        free = summits[is_real & ~self._suspect[summits] & self.within[summits]]
        if not len(free):
            return {whole_part: self._goal(np.flatnonzero(self.within), measure)}

        # A hill on a support is left out, unless even its foot rises above every hot spot.
        highest = values[free[0]]
        on_support = self._suspect[summit_of] & ~self._at_corners[summit_of]
        too_high = (self.features.undisturbed(values) | self._at_corners) & (values > highest)
        left_out = on_support & ~np.isin(summit_of, summit_of[too_high])
        goals = {whole_part: self._goal(np.flatnonzero(self.within & ~left_out), measure)}
        for rank, (name, summit) in enumerate(zip(self._subject.hot_spots, free, strict=False)):
            if values[summit] >= _LEAST_HOT_SPOT * highest:
                # The lower hills belong to it too, since a finer mesh may raise one above it.
                goals[name] = self._goal(np.flatnonzero(np.isin(summit_of, free[rank:])), measure)
        return goals

    def _rest(self) -> Goal | None:
        """The highest stress outside the checked peaks, with a screen on all that lies there."""
        limit = self._subject.limit
        features = self.features
        unchecked = self.unchecked
        is_clear = features.undisturbed(self._von_mises) | (features.in_notches & ~self._suspect)
        # The slope of a checked peak would only follow that peak up.
        tops = climb(features.cells, self.checked_measure(self.stress))
        nodes = np.flatnonzero(unchecked & is_clear & unchecked[tops])
        if not len(nodes):
            nodes = np.flatnonzero(unchecked & ~self._suspect)
        if not len(nodes):
            return None
        screen = Screen(np.flatnonzero(unchecked), _NOTCH_LEVEL * limit, _SUSPECT_LEVEL * limit)
        goal = self._goal(nodes, self.checked_measure)
        return replace(goal, least=_REST_LEAST * limit, tolerance=_REST_TOLERANCE, screen=screen)
