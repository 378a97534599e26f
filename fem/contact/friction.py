"""Contact with Coulomb friction on a dense stiffness, by Alart and Curnier's Newton method.

Arrays have a row for each node, with the normal component first. The forces that the contact
exerts are `stiffness @ motion + bonded`, where `motion` is that of the nodes against their faces.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from fem.arrays import Floats, Mask
from fem.errors import SolverError

_TOLERANCE = 1e-9
_MAX_ITERATIONS = 200


class Law(NamedTuple):
    """Each node's gap at no motion, its friction, whether it is closed, and its past slip."""

    gaps: Floats
    friction: Floats
    closed: Mask
    slipped: Floats


def _allowed(
    forces: Floats, motion: Floats, law: Law, scale: Floats, before: Floats
) -> tuple[Floats, Floats, Floats]:
    """The nearest forces that the law allows, their slopes, and the way each node slides.

    A node that would slide against the way it did `before` is stuck instead: Newton's method would
    otherwise jump to and fro over the narrow range in which it sticks.
    """
    trial = forces - scale[:, None] * (motion - np.column_stack([-law.gaps, law.slipped]))
    pressed = (trial[:, 0] > 0) | law.closed
    normal, shear = trial[:, 0] * pressed, trial[:, 1:]
    size = np.linalg.norm(shear, axis=1)
    with np.errstate(invalid="ignore"):
        limit = np.where(pressed, law.friction * np.maximum(normal, 0), 0)
    stuck = pressed & (np.isinf(law.friction) | (size < limit))
    stuck |= pressed & (law.friction > 0) & ((shear * before).sum(axis=1) < 0)
    sliding = pressed & ~stuck & (size > 0)
    share, direction = stuck.astype(float), np.zeros_like(shear)
    share[sliding] = limit[sliding] / size[sliding]
    direction[sliding] = shear[sliding] / size[sliding, None]

    slopes = np.zeros((*forces.shape, forces.shape[1]))
    slopes[:, 0, 0] = pressed
    across = np.eye(shear.shape[1]) - direction[:, :, None] * direction[:, None, :]
    slopes[:, 1:, 1:] = share[:, None, None] * across
    slopes[sliding, 1:, 0] = (law.friction * (normal > 0))[sliding, None] * direction[sliding]
    return np.column_stack([normal, share[:, None] * shear]), slopes, direction


def settle(stiffness: Floats, bonded: Floats, law: Law, start: Floats) -> tuple[Floats, int]:
    """The motion at which every node obeys the law, and the iterations that it took."""
    count, width = start.shape
    scale = stiffness.diagonal()[::width]
    rows, nodes = stiffness.reshape(count, width, -1), np.arange(count)

    motion, way = start, np.zeros((count, width - 1))
    for iteration in range(_MAX_ITERATIONS):
        forces = (stiffness @ motion.ravel()).reshape(count, width) + bonded
        size = np.linalg.norm(forces) + 1e-3 * np.linalg.norm(bonded)
        if (
            np.linalg.norm(forces - _allowed(forces, motion, law, scale, 0 * way)[0])
            <= _TOLERANCE * size
        ):
            return motion, iteration
        allowed, slopes, way = _allowed(forces, motion, law, scale, way)
        excess = forces - allowed
        jacobian = (np.eye(width) - slopes) @ rows
        # The last term holds a body that has no grip for the moment.
        blocks = jacobian.reshape(count, width, count, width)
        blocks[nodes, :, nodes] += scale[:, None, None] * (slopes + 1e-11 * np.eye(width))
        matrix = jacobian.reshape(count * width, -1)
        # Where a node is pressed or stuck, its motion is known and needs no solve.
        known = (slopes == np.eye(width)).all(axis=2).ravel()
        step = np.where(known, -excess.ravel() / np.repeat(scale, width), 0)
        if not known.all():
            factors = linalg.lu_factor(matrix[np.ix_(~known, ~known)], overwrite_a=True)
            step[~known] = linalg.lu_solve(factors, -(excess.ravel() + matrix @ step)[~known])
        # Full steps can cycle between sets of states, so after a while every other one is short.
        length = 1.0 if iteration < 25 or iteration % 2 else 0.15 + 0.1 * (iteration % 7)
        motion = motion + length * step.reshape(count, width)
    raise SolverError(
        f"the contact did not settle in {_MAX_ITERATIONS} iterations; "
        "check that the loads press the bodies together and that friction can hold them"
    )
