"""What a notch in a shaft must bear, and what it does to the stress."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from models.notches.pilkey import Loading


class Cycle(NamedTuple):
    """The sizes of a nominal stress's `mean` and `amplitude` [Pa]; in torsion, of a shear stress.

    A compressive mean counts as a tensile one, which is on the safe side.
    """

    mean: float = 0.0
    amplitude: float = 0.0

    @property
    def highest(self) -> float:
        """The peak of the cycle [Pa]."""
        return self.mean + self.amplitude

    def turning(self) -> "Cycle":
        """What a rotating shaft feels of a bending stress that keeps its direction in space.

        >>> Cycle(30.0, 10.0).turning()
        Cycle(mean=0.0, amplitude=40.0)
        """
        return Cycle(0.0, self.highest)


Duty = Mapping[Loading, Cycle]
"""The nominal stress of each load that the shaft bears, on its weakest section."""


class Peak(NamedTuple):
    """A peak of the elastic stress under one load.

    Attributes:
        form_factor: The peak over the nominal stress on the weakest section. In torsion, the peak
            is von Mises' stress over √3, which is the shear stress in a round notch.
        gradient: The stress's gradient into the material, over the stress [1/m].
        radius: The notch's radius there [m].
    """

    form_factor: float
    gradient: float
    radius: float


def as_normal_stress(loading: Loading, stress: float) -> float:
    """The von Mises equivalent [Pa] of a `stress` [Pa] of this `loading`."""
    return math.sqrt(3) * stress if loading == "torsion" else stress


def von_mises(stresses: Mapping[Loading, float]) -> float:
    """√((σ_tension + σ_bending)² + 3 τ²) [Pa], of the nominal `stresses` [Pa] of some loads.

    >>> round(von_mises({"bending": 500.0, "torsion": 100.0}), 1)
    529.2
    """
    normal = stresses.get("tension", 0.0) + stresses.get("bending", 0.0)
    return math.hypot(normal, as_normal_stress("torsion", stresses.get("torsion", 0.0)))
