"""Contact with Coulomb friction on a large model, by Douglas and Rachford's splitting.

A spring is put on each contact node, once and for all. Each iteration then has two halves:

1. The bodies with their springs are solved for some *pushes* on the contact nodes. Whatever
   part of a push the spring does not take is the contact force.
2. Each node on its own finds the nearest force that the contact law allows, and its push changes
   by the difference.

The springs only set the pace: the answer obeys the law itself, with no penalty. As the matrix never
changes, an iteration costs one solve. Anderson's method, which combines the last iterations, speeds
it up. Arrays are laid out as in `friction`.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats
from fem.contact import friction
from fem.errors import SolverError

_TOLERANCE = 2e-6  # of the largest contact force; a fifth of what the final check allows
_MAX_ITERATIONS = 2000
_RELAXATION = 1.6  # 1 is Douglas and Rachford's, and 2 is at the edge of stability
_MEMORY = 30  # iterations that Anderson's method combines
# Bold combinations can reach 10,000 steps ahead, which a body on a small contact needs. But they
# can also throw a body off that only contact holds. So when one sort stalls, the other takes over.
_BOLD, _CAUTIOUS = 1e-8, 1e-4  # the regularisation
_STALL = 60  # iterations in which the error has not halved
_DRIFTING = 0.98  # a body drifts while no combination removes more than the rest of a step,
_PATIENCE = 5  # so many times in a row
_MOST_DOUBLINGS = 13
_SETBACK = 2.0  # a combination is dropped if it multiplies the error by more than this


class Settled(NamedTuple):
    """The contact nodes in equilibrium.

    Attributes:
        pushes: The forces on the nodes and their springs together [N].
        forces: The contact forces [N].
        motions: The relative motions [m], which are exactly at rest where a node sticks.
        iterations: How many it took.
    """

    pushes: Floats
    forces: Floats
    motions: Floats
    iterations: int


def settle(
    respond: Callable[[Floats], Floats],
    springs: Floats,
    law: friction.Law,
    start: Floats,
    least_force: float,
) -> Settled:
    """Find the contact forces at which every node obeys the contact law.

    Args:
        respond: Gives the relative motions [m] of the loaded bodies with their springs, under
            pushes [N].
        springs: The stiffness of each node's spring [N/m], as a column.
        law: The contact law.
        start: A first guess of the pushes [N].
        least_force: The measure of error where all faces have parted [N].

    Raises:
        SolverError: If no such forces are found, as when friction cannot hold the loads.
    """
    at_rest = np.column_stack([-law.gaps, law.previous_slip])
    weights = 1 / np.sqrt(springs)  # with these, the square of an error is an energy
    mixer = _Anderson(start.size)
    pushes = start
    for iteration in range(_MAX_ITERATIONS):
        motions = respond(pushes)
        forces = pushes - springs * motions
        lack = friction.allowed(forces - springs * (motions - at_rest), law) - forces
        if np.abs(lack).max() <= _TOLERANCE * max(np.abs(forces).max(), least_force):
            return Settled(pushes, forces, motions + lack / springs, iteration)
        mixed = mixer.next((weights * pushes).ravel(), _RELAXATION * (weights * lack).ravel())
        pushes = mixed.reshape(start.shape) / weights
    raise SolverError(friction.unsettled(_MAX_ITERATIONS))


def by_increments(
    motions_under: Callable[[Floats], Floats], pushes: Floats, motions: Floats
) -> Callable[[Floats], Floats]:
    """A `respond` for `settle` from a rough solver, whose round-off then shrinks with the steps.

    Args:
        motions_under: Gives the motions [m] that pushes [N] alone cause.
        pushes: Some pushes [N].
        motions: The exact motions [m] of the loaded bodies under those.
    """

    def respond(new_pushes: Floats) -> Floats:
        nonlocal pushes, motions
        if new_pushes is not pushes:
            motions = motions + motions_under(new_pushes - pushes)
            pushes = new_pushes
        return motions

    return respond


class _Anderson:
    """Speeds up an iteration on vectors of some `size`, by the combination with the least step.

    While a body that only contact holds is on its way to touching, the step does not change, and no
    combination lessens it. The step is then lengthened more and more, until something changes.
    """

    def __init__(self, size: int) -> None:
        self._step_changes = np.zeros((_MEMORY, size))
        self._target_changes = np.zeros((_MEMORY, size))
        self._products = np.zeros((_MEMORY, _MEMORY))
        self._stored = 0
        self._drifts = 0
        self._is_bold = True
        self._mark = np.inf
        self._since_mark = 0
        self._last: tuple[Floats, Floats] | None = None

    def next(self, point: Floats, step: Floats) -> Floats:
        """Where to go from a `point` at which the plain iteration would take a `step`."""
        target = point + step
        self._watch(float(np.linalg.norm(step)))
        if self._last is None:
            self._last = step, target
            return target
        last_step, last_target = self._last
        if self._stored and not step @ step <= _SETBACK**2 * (last_step @ last_step):
            self._stored = 0
            self._drifts = 0
            return last_target
        self._last = step, target

        slot = self._stored % _MEMORY
        self._stored += 1
        count = min(self._stored, _MEMORY)
        # With this scale, the regularisation bounds how far a combination reaches.
        length = float(np.linalg.norm(target - last_target) + np.linalg.norm(step - last_step)) or 1
        self._step_changes[slot] = (step - last_step) / length
        self._target_changes[slot] = (target - last_target) / length
        changes = self._step_changes[:count]
        self._products[slot, :count] = self._products[:count, slot] = changes @ changes[slot]
        regularisation = _BOLD if self._is_bold else _CAUTIOUS
        products = self._products[:count, :count] + regularisation * np.eye(count)
        shares = np.linalg.solve(products, changes @ step)
        mixed = target - shares @ self._target_changes[:count]

        left = step - shares @ changes
        is_drifting = not self._is_bold and left @ left > _DRIFTING**2 * (step @ step)
        self._drifts = self._drifts + 1 if is_drifting else 0
        doublings = min(max(self._drifts - _PATIENCE, 0), _MOST_DOUBLINGS)
        return np.asarray(mixed + (2**doublings - 1) * left)

    def _watch(self, error: float) -> None:
        """Change between bold and cautious combinations if the `error` has stalled."""
        self._since_mark += 1
        if error < self._mark / 2:
            self._mark, self._since_mark = error, 0
        elif self._since_mark > (_STALL if self._is_bold else 4 * _STALL):
            self._is_bold = not self._is_bold
            self._mark, self._since_mark, self._stored = error, 0, 0
