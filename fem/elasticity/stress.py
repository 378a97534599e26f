"""The measures by which stress is judged."""

from typing import Literal

import numpy as np

from fem.arrays import Floats
from fem.elasticity.materials import VOIGT

Measure = Literal["principal", "von_mises"]


def principal(stress: Floats) -> Floats:
    """The three principal stresses of each stress vector, largest first.

    >>> principal(np.array([0.0, 0, 0, 5, 0, 0]))
    array([ 5.,  0., -5.])
    """
    return np.asarray(np.linalg.eigvalsh(stress[..., VOIGT])[..., ::-1], dtype=float)


def von_mises(stress: Floats) -> Floats:
    """The equivalent stress of each stress vector.

    >>> float(von_mises(np.array([7.0, 0, 0, 0, 0, 0])))
    7.0
    """
    normal, shear = stress[..., :3], stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    return np.asarray(np.sqrt(0.5 * (differences**2).sum(-1) + 3 * (shear**2).sum(-1)))


def measure(stress: Floats, name: Measure) -> Floats:
    """The largest principal stress or the von Mises stress."""
    return {"principal": _largest, "von_mises": von_mises}[name](stress)


def _largest(stress: Floats) -> Floats:
    return np.asarray(principal(stress)[..., 0])


def at_angle(amplitudes: Floats, angle: float) -> Floats:
    """First-harmonic stress at an angle [rad] round the axis, in radial, axial and hoop axes."""
    return np.asarray(amplitudes * np.repeat([np.cos(angle), np.sin(angle)], [4, 2]))
