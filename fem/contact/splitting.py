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
_MAX_ITERATIONS = 6000
_RELAXATION = 1.6  # 1 is Douglas and Rachford's, and 2 is at the edge of stability
_MEMORY = 30  # iterations that Anderson's method combines
_REGULARISATION = 1e-10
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
    """Speeds up an iteration on vectors of some `size`, by the combination with the least step."""

    def __init__(self, size: int) -> None:
        self._step_changes = np.zeros((_MEMORY, size))
        self._target_changes = np.zeros((_MEMORY, size))
        self._products = np.zeros((_MEMORY, _MEMORY))
        self._stored = 0
        self._last: tuple[Floats, Floats] | None = None

    def next(self, point: Floats, step: Floats) -> Floats:
        """Where to go from a `point` at which the plain iteration would take a `step`."""
        target = point + step
        if self._last is None:
            self._last = step, target
            return target
        last_step, last_target = self._last
        if self._stored and not step @ step <= _SETBACK**2 * (last_step @ last_step):
            self._stored = 0
            return last_target
        self._last = step, target

        slot = self._stored % _MEMORY
        self._stored += 1
        count = min(self._stored, _MEMORY)
        length = float(np.linalg.norm(step - last_step)) or 1.0
        self._step_changes[slot] = (step - last_step) / length
        self._target_changes[slot] = (target - last_target) / length
        changes = self._step_changes[:count]
        self._products[slot, :count] = self._products[:count, slot] = changes @ changes[slot]
        products = self._products[:count, :count] + _REGULARISATION * np.eye(count)
        shares = np.linalg.solve(products, changes @ step)
        return np.asarray(target - shares @ self._target_changes[:count])
