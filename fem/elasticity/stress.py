"""The measures by which stress is judged.

A `stress` is an array of vectors [Pa] in the order xx, yy, zz, xy, yz, xz.
"""

from typing import Literal

import numpy as np

from fem.arrays import Floats
from fem.elasticity.materials import VOIGT

Measure = Literal["principal", "von_mises"]


def principal(stress: Floats) -> Floats:
    """The three principal stresses [Pa] of each `stress` vector, largest first.

    >>> principal(np.array([0.0, 0, 0, 5, 0, 0]))
    array([ 5.,  0., -5.])
    """
    return np.asarray(np.linalg.eigvalsh(stress[..., VOIGT])[..., ::-1], dtype=float)


def von_mises(stress: Floats) -> Floats:
    """The von Mises equivalent stress [Pa] of each `stress` vector.

    >>> float(von_mises(np.array([7.0, 0, 0, 0, 0, 0])))
    7.0
    """
    normal = stress[..., :3]
    shear = stress[..., 3:]
    differences = normal - np.roll(normal, 1, axis=-1)
    return np.asarray(np.sqrt(0.5 * (differences**2).sum(-1) + 3 * (shear**2).sum(-1)))


def measure(stress: Floats, name: Measure) -> Floats:
    """The largest principal stress or the von Mises stress [Pa] of each `stress`, by `name`."""
    return {"principal": _largest_principal, "von_mises": von_mises}[name](stress)


def _largest_principal(stress: Floats) -> Floats:
    return np.asarray(principal(stress)[..., 0])


def at_angle(amplitudes: Floats, angle: float) -> Floats:
    """The stress [Pa] in harmonic bending, along the radial, axial and hoop axes.

    Args:
        amplitudes: The stress vectors of an `Axisymmetric(harmonic=1)` solution [Pa].
        angle: The angle round the axis, from the meshed section [rad].
    """
    return np.asarray(amplitudes * np.repeat([np.cos(angle), np.sin(angle)], [4, 2]))
