"""Contact with Coulomb friction on a dense stiffness, by Alart and Curnier's Newton method.

Arrays have a row for each contact node, with the normal component first. The contact forces are
`stiffness @ motion + bonded_forces`, where `motion` is relative to the face opposite.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from fem.arrays import Floats, Mask
from fem.errors import SolverError

BONDED_SHARE = 1e-3
"""The share of the bonded forces that is the measure of error where all faces have parted."""

_TOLERANCE = 1e-9  # of the Newton iteration, relative to the contact forces
_CHECK_TOLERANCE = 1e-5  # of the final check, relative to the largest contact force
_LEAST_GAP = 1e-9  # of the mesh's extent; a smaller gap is round-off
_MAX_ITERATIONS = 200
_FULL_STEPS = 25  # iterations before any step is shortened
_ALTERNATE_STEPS = 60  # iterations up to which every other step is full; then only every fourth
_SHORT_STEPS = 0.15 + 0.1 * np.arange(7)  # varied, so that short steps cannot form a cycle either
_WEAK_SPRING = 1e-11  # of a node's stiffness; it holds a body that has no grip for the moment


class Law(NamedTuple):
    """The contact law at each node.

    Attributes:
        gaps: The gap at no relative motion [m].
        friction: The coefficient of friction.
        closed: Whether the node cannot part from the other face.
        previous_slip: Its tangential motion at the end of the last load step [m].
    """

    gaps: Floats
    friction: Floats
    closed: Mask
    previous_slip: Floats


class _Projection(NamedTuple):
    """Trial forces, projected onto those that the law allows."""

    forces: Floats  # [N]
    slopes: Floats  # their derivatives by the trial forces: a small matrix for each node
    directions: Floats  # of the friction force at each sliding node, and zero at the others


def settle(stiffness: Floats, bonded_forces: Floats, law: Law, start: Floats) -> tuple[Floats, int]:
    """Find the relative motion at which every node obeys the contact law.

    Args:
        stiffness: The contact forces for each component of each node's motion [N/m].
        bonded_forces: The contact forces at no motion [N].
        law: The contact law.
        start: A first guess of the motion [m].

    Returns:
        The motion [m], and the number of iterations.

    Raises:
        SolverError: If no such motion is found, as when friction cannot hold the loads.
    """
    count, width = start.shape
    normal_stiffness = stiffness.diagonal()[::width]
    at_rest = np.column_stack([-law.gaps, law.previous_slip])  # touching, without further slip
    directions = np.zeros((count, width - 1))
    motion = start
    for iteration in range(_MAX_ITERATIONS):
        forces = (stiffness @ motion.ravel()).reshape(count, width) + bonded_forces
        trial = forces - normal_stiffness[:, None] * (motion - at_rest)
        error = np.linalg.norm(forces - allowed(trial, law))
        size = np.linalg.norm(forces) + BONDED_SHARE * np.linalg.norm(bonded_forces)
        if error <= _TOLERANCE * size:
            return motion, iteration
        projected, slopes, directions = _project(trial, law, directions)
        step = _newton_step(stiffness, normal_stiffness, slopes, forces - projected)
        motion = motion + _step_length(iteration) * step
    raise SolverError(unsettled(_MAX_ITERATIONS))


def unsettled(iterations: int) -> str:
    """What to say if so many `iterations` have found no solution."""
    return (
        f"the contact did not settle in {iterations} iterations; "
        "check that the loads press the bodies together and that friction can hold them"
    )


def allowed(trial: Floats, law: Law) -> Floats:
    """The forces [N] that the `law` allows, nearest to `trial` forces: first normal, then shear."""
    normal = np.where(law.closed, trial[:, 0], np.maximum(trial[:, 0], 0))
    shear = np.sqrt(np.einsum("ni,ni->n", trial[:, 1:], trial[:, 1:]))
    with np.errstate(invalid="ignore", divide="ignore"):  # no shear, or no pressure
        kept_share = np.fmin(law.friction * np.maximum(normal, 0) / shear, 1)
    forces = trial * (kept_share * ((normal > 0) | law.closed))[:, None]
    forces[:, 0] = normal
    return np.asarray(forces)


def apart(law: Law, motions: Floats, extent: float) -> Mask:
    """Which nodes have a gap after their `motions` [m], in a mesh of this `extent` [m]."""
    return np.asarray(law.gaps + motions[:, 0] > _LEAST_GAP * extent)


def require_law(law: Law, forces: Floats, is_apart: Mask, bonded_force: float) -> None:
    """Refuse contact forces that pull, act across a gap, or exceed the friction.

    Args:
        law: The contact law.
        forces: The contact forces [N].
        is_apart: Which nodes have a gap.
        bonded_force: The largest contact force at no motion [N].
    """
    slack = _CHECK_TOLERANCE * np.abs(forces).max(initial=BONDED_SHARE * bonded_force)
    can_slide = np.isfinite(law.friction)
    shear = np.linalg.norm(forces[can_slide, 1:], axis=1)
    shear_limit = law.friction[can_slide] * forces[can_slide, 0].clip(min=0)
    pulls = np.any(forces[~law.closed, 0] < -slack)
    acts_across_gap = np.any(np.abs(forces[is_apart]) > slack)
    if pulls or acts_across_gap or np.any(shear > shear_limit + slack):
        raise SolverError("the contact forces break the contact law; check that every body is held")


def _project(trial: Floats, law: Law, last_directions: Floats) -> _Projection:
    """The forces nearest to the `trial` forces [N] that the `law` allows.

    A node whose friction would turn against its `last_directions` is taken as stuck. Newton's
    method would otherwise jump to and fro over the narrow range in which it sticks.
    """
    pressed = (trial[:, 0] > 0) | law.closed
    normal = trial[:, 0] * pressed
    shear = trial[:, 1:]
    shear_size = np.linalg.norm(shear, axis=1)
    with np.errstate(invalid="ignore"):  # infinite friction times no pressure
        shear_limit = np.where(pressed, law.friction * np.maximum(normal, 0), 0)
    reverses = (law.friction > 0) & ((shear * last_directions).sum(axis=1) < 0)
    stuck = pressed & (np.isinf(law.friction) | (shear_size < shear_limit) | reverses)
    sliding = pressed & ~stuck & (shear_size > 0)

    kept_share = stuck.astype(float)
    kept_share[sliding] = shear_limit[sliding] / shear_size[sliding]
    directions = np.zeros_like(shear)
    directions[sliding] = shear[sliding] / shear_size[sliding, None]

    slopes = np.zeros((*trial.shape, trial.shape[1]))
    slopes[:, 0, 0] = pressed
    across = np.eye(shear.shape[1]) - directions[:, :, None] * directions[:, None, :]
    slopes[:, 1:, 1:] = kept_share[:, None, None] * across
    slopes[sliding, 1:, 0] = law.friction[sliding, None] * directions[sliding]
    slopes[normal <= 0, 1:, 0] = 0  # a closed contact in tension has no friction
    return _Projection(np.column_stack([normal, kept_share[:, None] * shear]), slopes, directions)


def _newton_step(
    stiffness: Floats, normal_stiffness: Floats, slopes: Floats, excess: Floats
) -> Floats:
    """The change of motion [m] that removes the `excess` [N] over the allowed forces."""
    count, width = excess.shape
    identity = np.eye(width)
    jacobian = (identity - slopes) @ stiffness.reshape(count, width, -1)
    nodes = np.arange(count)
    blocks = jacobian.reshape(count, width, count, width)
    blocks[nodes, :, nodes] += normal_stiffness[:, None, None] * (slopes + _WEAK_SPRING * identity)
    matrix = jacobian.reshape(count * width, -1)

    # Where a node is pressed or stuck, its motion is known and needs no solve.
    known = (slopes == identity).all(axis=2).ravel()
    step = np.where(known, -excess.ravel() / np.repeat(normal_stiffness, width), 0)
    if not known.all():
        factors = linalg.lu_factor(matrix[np.ix_(~known, ~known)], overwrite_a=True)
        step[~known] = linalg.lu_solve(factors, -(excess.ravel() + matrix @ step)[~known])
    return step.reshape(count, width)


def _step_length(iteration: int) -> float:
    """The share of a Newton step to take. Full steps alone can cycle between sets of states."""
    period = 2 if iteration < _ALTERNATE_STEPS else 4
    if iteration < _FULL_STEPS or iteration % period == 1:
        return 1.0
    return float(_SHORT_STEPS[iteration % len(_SHORT_STEPS)])
