"""The torque with which a swash-plate motor starts."""

import math

import numpy as np

from models.pump.piston import Piston

CREEPING_SPEED = 1e-4  # rad/s; so slow that viscosity makes neither friction nor lift
_POSITIONS = 60  # of the shaft, between one piston and the next


def starting_torque(piston: Piston, other_friction: float) -> float:
    """The torque [N·m] of a motor that starts from its worst shaft angle; at least zero.

    The pistons' torque varies with that angle, since there are only a few of them.

    Args:
        piston: A piston with its friction at rest, in a motor at `CREEPING_SPEED`.
        other_friction: The friction torque of the slippers and the valve plate at rest [N·m].
    """
    count = piston.machine.pistons
    angles = np.linspace(0, math.tau, count * _POSITIONS, endpoint=False)
    torques = np.reshape([piston.torque(angle) for angle in angles], (count, _POSITIONS))
    return max(float(torques.sum(axis=0).min()) - other_friction, 0.0)
