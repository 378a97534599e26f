"""Checks that a body is held before it is solved, and that its forces balance afterwards."""

from typing import NamedTuple

import numpy as np

from fem.arrays import Floats
from fem.elasticity.formulations import Formulation
from fem.elasticity.supports import Constraints
from fem.errors import ModelError, SolverError
from fem.mesh import Mesh

# A sound solve leaves about 1e-8. Round-off in a slender part can leave a hundred times that,
# while an answer that is wrong enough to matter leaves far more.
_CHECK_LIMIT = 1e-5
# The imbalance is also measured against this share of the forces that drove the solve, so that
# a body passes which its supports move rigidly, without any load or reaction.
_DRIVING_SHARE = 1e-3
_RANK_TOLERANCE = 1e-6  # for rigid motions whose largest displacement is 1


class Balance(NamedTuple):
    """Nodal reactions [N], with the relative residual and imbalance that `Solution` defines."""

    reactions: Floats
    residual: float
    imbalance: float


def motion_in_words(motion: str) -> str:
    """A rigid `motion` such as "x" or "rz", for a message."""
    return f"{'turn about' if motion[0] == 'r' else 'slide along'} {motion[-1]}"


def require_held(mesh: Mesh, formulation: Formulation, constraints: Constraints) -> None:
    """Refuse `constraints` that leave a `mesh` free to make a rigid motion of its `formulation`."""
    blocked: list[Floats] = []
    free = []
    for motion, moved in _rigid_motions(mesh, formulation, constraints).items():
        trial = np.column_stack([*blocked, constraints.blocked(moved)])
        if len(trial) and np.linalg.matrix_rank(trial, tol=_RANK_TOLERANCE) == trial.shape[1]:
            blocked = [trial]
        else:
            free.append(motion_in_words(motion))
    if free:
        raise ModelError(f"the part is free to {' and '.join(free)}; add a support that stops it")


def require_balance(
    mesh: Mesh,
    formulation: Formulation,
    constraints: Constraints,
    applied: Floats,
    internal: Floats,
    force_scale: float,
) -> Balance:
    """Find the reactions, and refuse a solution whose forces do not balance.

    Args:
        mesh: The body's mesh.
        formulation: How the mesh stands for the body.
        constraints: Its supports.
        applied: The nodal loads [N].
        internal: The nodal forces [N] that hold the solved displacement.
        force_scale: The norm of the forces that drove the solve [N].
    """
    unbalanced = internal - applied
    reactions = constraints.held_part(unbalanced)
    residual = _ratio(np.linalg.norm(constraints.gather(unbalanced)), force_scale)
    sizes = np.abs(applied).sum() + np.abs(reactions).sum() + _DRIVING_SHARE * force_scale
    motions = _rigid_motions(mesh, formulation, constraints).values()
    imbalance = max(_ratio(abs(np.vdot(motion, applied + reactions)), sizes) for motion in motions)
    for name, value in ("residual", residual), ("imbalance of loads and reactions", imbalance):
        if not value <= _CHECK_LIMIT:
            raise SolverError(
                f"the {name} is {value:.1e}, above the limit of {_CHECK_LIMIT:.0e}; "
                "check that every body is held and that the mesh is connected"
            )
    return Balance(reactions, residual, imbalance)


def _ratio(part: float | np.floating, whole: float | np.floating) -> float:
    return float(part / whole if whole else part)


def _rigid_motions(
    mesh: Mesh, formulation: Formulation, constraints: Constraints
) -> dict[str, Floats]:
    """The rigid motions that the ties allow, each scaled to a largest displacement of 1."""
    fields = {motion: formulation.rigid(motion, mesh.points) for motion in formulation.motions}
    return {
        motion: moved / np.abs(moved).max()
        for motion, moved in fields.items()
        if constraints.keeps_ties(moved)
    }
