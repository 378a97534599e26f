"""Sums the harmonics of a revolved contact model on a solid mesh, for pictures and files."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fem.arrays import Floats, Indices
from fem.contact.revolved import turned, waves
from fem.elasticity.materials import VOIGT
from fem.elasticity.problem import Solution
from fem.linear.small_blocks import in_one_thread

_STRESS_WAVES = [0, 0, 0, 0, 2, 2]  # shear stresses with a hoop direction vary as the hoop motion


class Summed(NamedTuple):
    """Values along x, y and z, with a row for each point.

    Attributes:
        displacement: The displacements [m].
        stress: The stress [Pa] in the order xx, yy, zz, xy, yz, xz.
    """

    displacement: Floats
    stress: Floats


@in_one_thread
def summed(
    harmonics: Sequence[Mapping[str, Solution]], nodes: Mapping[str, Indices], angles: Floats
) -> Summed:
    """The values at all nodes of the section, at one angle after another.

    Args:
        harmonics: Each body's solution in each harmonic, from `RevolvedModel.solutions`.
        nodes: For each body, the numbers of its nodes in the section.
        angles: The angles [rad], from the x axis through z < 0.
    """
    count = sum(len(own) for own in nodes.values())
    amplitudes = np.empty((len(harmonics), count, 9))
    for harmonic, solutions in enumerate(harmonics):
        for name, solution in solutions.items():
            amplitudes[harmonic, nodes[name]] = np.hstack([solution.displacement, solution.stress])
    factors = waves(angles, len(harmonics))[[0, 1, 2, *_STRESS_WAVES]]
    values = np.einsum("cah,hnc->anc", factors, amplitudes, optimize=True)

    axes = turned(np.tile(np.eye(3), (len(angles), 1, 1)), angles)[:, None]  # one in each row
    tensors = axes.swapaxes(2, 3) @ values[..., 3 + VOIGT] @ axes
    stress = np.empty((len(angles), count, 6))
    stress[..., VOIGT] = tensors
    return Summed(turned(values[..., :3], angles).reshape(-1, 3), stress.reshape(-1, 6))
