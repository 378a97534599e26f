"""A bolt and nut that clamp two plates, under a load across the bolt.

Friction first holds the plates together. Once they slip, the bolt bends until its bearing face
slips too. Only then can it turn loose.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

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


def slip_under_tension(slip: float, head_friction: float, grip: float) -> float:
    """A critical slip [m] from a linear model, less what the bolt's own tension takes from it.

    A taut bolt that leans pulls sideways, as a string does. That adds up to 1.2 F/ln to its
    transverse stiffness, which is the geometric stiffness of a beam whose ends cannot tilt.

    Args:
        slip: The linear model's critical slip, from peak to peak [m].
        head_friction: Coefficient of friction under the head and the nut, μw.
        grip: Length between the head and the nut, ln [m].

    >>> round(slip_under_tension(slip=1e-3, head_friction=0.1, grip=0.06), 7)
    0.0009091
    """
    return slip / (1 + 0.6 * slip / (head_friction * grip))


def least_lift_off_gain(grip: float, diameter: float) -> float:
    """The least factor by which faces that lift and slide raise the critical slip.

    It is a lower bound of the 3D runs under calibrations/bolt-lift-off: 1.1 up to a grip of 3 d,
    and 1 from 3.5 d on.

    Args:
        grip: Length between the head and the nut [m].
        diameter: Nominal diameter of the thread [m].
    """
    return float(np.interp(grip / diameter, [3, 3.5], [1.1, 1]))


def closed_face_bearing(
    slip: float, preload: float, head_friction: float, grip: float, diameter: float
) -> "Computed":
    """The critical slip against the preload, from a linear model whose faces stay closed.

    That model leaves out both lift-off, which adds to the slip, and the bolt's tension, which takes
    from it. In a long, taut bolt the tension takes more, and the slip is lowered.

    Args:
        slip: The model's critical slip, from peak to peak [m].
        preload: The preload at which it holds [N].
        head_friction: Coefficient of friction under the head and the nut, μw.
        grip: Length between the head and the nut [m].
        diameter: Nominal diameter of the thread [m].
    """
    gain = least_lift_off_gain(grip, diameter)

    def at(force: float) -> float:
        linear = slip * force / preload
        return min(linear, slip_under_tension(gain * linear, head_friction, grip))

    return Computed(at)


class Bearing(Protocol):
    """What a joint bears, against its preload. It never falls as the preload rises."""

    def at(self, preload: float, /) -> float:
        """The load [N] or slip [m] that the joint bears at a `preload` [N]."""
        ...


@dataclass(frozen=True)
class Computed:
    """A `Bearing` that a `function` of the preload [N] gives."""

    function: Callable[[float], float]

    def at(self, preload: float) -> float:
        """The load or slip that the joint bears at a `preload` [N]."""
        return self.function(preload) if preload > 0 else 0.0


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
