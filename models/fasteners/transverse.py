"""A bolt and nut that clamp two plates, under a load across the bolt.

Friction first holds the plates together. Once they slip, the bolt bends until its bearing face
slips too. Only then can it turn loose.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models.equation import Scalar
from models.fasteners.threads import Thread


def plate_slip_load(preload: Scalar, plate_friction: Scalar) -> Scalar:
    """The transverse load [N] at which the plates begin to slip on each other: μp F.

    Args:
        preload: Axial force in the bolt, F [N].
        plate_friction: Coefficient of friction between the plates, μp.

    >>> plate_slip_load(preload=10e3, plate_friction=0.15)
    1500.0
    """
    return plate_friction * preload


def slip_load(preload: Scalar, plate_friction: Scalar, head_friction: Scalar) -> Scalar:
    """The transverse load [N] at which a bearing face slips as well: (μp + μw) F.

    Nishimura et al. (2009), section 2.

    Args:
        preload: Axial force in the bolt, F [N].
        plate_friction: Coefficient of friction between the plates, μp.
        head_friction: Coefficient of friction under the head and the nut, μw.

    >>> slip_load(preload=10e3, plate_friction=0.25, head_friction=0.125)
    3750.0
    """
    return (plate_friction + head_friction) * preload


def free_slip(thread: Thread, hole_diameter: float) -> float:
    """The slip from peak to peak [m] at which a bolt touches the walls of its hole.

    Args:
        thread: The bolt's thread.
        hole_diameter: Diameter of the hole in the plates [m].
    """
    return 2 * (hole_diameter - thread.diameter)


@dataclass(frozen=True)
class Resistance:
    """A load [N] or slip [m] that a joint bears, against its preload.

    It runs in straight lines from zero through the known points, and never falls.

    Attributes:
        preloads: The preloads at which it is known, in rising order [N].
        values: The load or slip at each.
        is_proportional: Whether it goes on rising in proportion to the preload beyond the last
            point, as a theory says. If not, it stays level there, since tests show no more.

    >>> plates = Resistance([10e3], [1500.0], is_proportional=True)
    >>> plates.at(20e3)
    3000.0
    """

    preloads: Sequence[float]
    values: Sequence[float]
    is_proportional: bool = False

    def _corners(self) -> tuple[list[float], list[float]]:
        """The points from zero on. One that is higher than a later one is lowered to that."""
        values = [min(self.values[place:]) for place in range(len(self.values))]
        return [0.0, *self.preloads], [0.0, *values]

    def at(self, preload: float) -> float:
        """The load or slip that the joint bears at a `preload` [N]."""
        if self.is_proportional and preload > self.preloads[-1]:
            return self.values[-1] * preload / self.preloads[-1]
        return float(np.interp(preload, *self._corners()))


def thread_bending_stress(thread: Thread, grip: Scalar, shear_force: Scalar) -> Scalar:
    """The nominal bending stress [Pa] in the thread of a bolt whose ends cannot tilt.

    σb = (Q ln/2)/W, with the section modulus W of the stress area. A nut tilts more easily than a
    head, so the true moment at the nut is less.

    Args:
        thread: The bolt's thread.
        grip: Length between the head and the nut, ln [m].
        shear_force: The force across the bolt, Q [N].
    """
    diameter = math.sqrt(4 * thread.stress_area / math.pi)
    return shear_force * grip / 2 / (math.pi * diameter**3 / 32)
