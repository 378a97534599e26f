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
    return extreme_principal(stress)[0]


def extreme_principal(stress: Floats) -> tuple[Floats, Floats]:
    """The largest and the least principal stress [Pa] of each `stress` vector.

    The closed form is ten times as fast as `principal`. Where two principal stresses are equal,
    its error is 1e-8 of the stress.

    >>> np.round(extreme_principal(np.array([1.0, 1, 1, 5, 0, 0])), 9)
    array([ 6., -4.])
    """
    mean = stress[..., :3].mean(axis=-1)
    radius = von_mises(stress) * 2 / 3
    unit = np.where(radius > 0, radius, 1.0)
    xx, yy, zz = ((stress[..., axis] - mean) / unit for axis in range(3))
    xy, yz, xz = (stress[..., axis] / unit for axis in range(3, 6))
    determinant = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    angle = np.arccos(np.clip(4 * determinant, -1, 1)) / 3
    return mean + radius * np.cos(angle), mean + radius * np.cos(angle + 2 * np.pi / 3)


def at_angle(amplitudes: Floats, angle: float) -> Floats:
    """The stress [Pa] in harmonic bending, along the radial, axial and hoop axes.

    Args:
        amplitudes: The stress vectors of an `Axisymmetric(harmonic=1)` solution [Pa].
        angle: The angle round the axis, from the meshed section [rad].
    """
    return np.asarray(amplitudes * np.repeat([np.cos(angle), np.sin(angle)], [4, 2]))
