"""What a bolt bears: while it is tightened, in service, and under a load that repeats.

The formulas are those of VDI 2230 Part 1, as public sources quote them, and reproduce its examples
B2 and B5.
"""

import math
from dataclasses import dataclass

from models.fasteners import joint
from models.fasteners.classes import Strength
from models.fasteners.threads import Thread

ENDURANCE_CYCLES = 2e6
"""The number of cycles from which the endurance limit holds."""

LEAST_TESTED_STRENGTH = 800e6
"""The tensile strength [Pa] of class 8.8, the weakest for which the endurance limit is given."""

_REMAINING_TORSION = 0.5  # the share of the thread's torque that stays in the bolt in service
_LEAST_MEAN_SHARE = 0.3  # of the yield force; the gain from late rolling is given from here on


@dataclass(frozen=True)
class BoltStrength:
    """A bolt with a rolled thread.

    Attributes:
        thread: Its thread.
        strength: Its least stresses.
        thread_friction: The coefficient of friction on the flanks that gives the greatest preload.
        is_rolled_late: Whether the thread was rolled after the heat treatment.
        cycles: How often the load repeats.
    """

    thread: Thread
    strength: Strength
    thread_friction: float
    is_rolled_late: bool = False
    cycles: float = ENDURANCE_CYCLES

    @property
    def yield_force(self) -> float:
        """The force [N] at which it yields in plain tension."""
        return self.strength.yielding * self.thread.stress_area

    @property
    def yield_preload(self) -> float:
        """The preload [N] at which it yields while it is tightened by a torque."""
        return float(joint.yield_preload(self.thread, self.thread_friction, self.strength.yielding))

    def torsion_stress(self, preload: float) -> float:
        """The elastic shear stress τ [Pa] from the thread's torque at a `preload` [N]."""
        diameter = math.sqrt(4 * self.thread.stress_area / math.pi)
        torque = preload * float(joint.thread_arm(self.thread, self.thread_friction))
        return 16 * torque / (math.pi * diameter**3)

    def service_stress(self, force: float, preload: float) -> float:
        """The equivalent stress √(σz² + 3 (τ/2)²) [Pa] in service.

        Args:
            force: The axial force in the loaded bolt [N].
            preload: The force to which it was tightened [N].
        """
        shear = _REMAINING_TORSION * self.torsion_stress(preload)
        return math.sqrt((force / self.thread.stress_area) ** 2 + 3 * shear**2)

    def endurance(self, mean_force: float) -> float:
        """The stress amplitude [Pa] on the stress area that it bears, at a `mean_force` [N].

        σASV = 0.85 (150/d + 45) MPa, with d in mm. Late rolling multiplies that by 2 − Fm/F0.2, and
        fewer cycles by (2e6/N)^(1/3), or by (2e6/N)^(1/6) after late rolling.
        """
        limit = 0.85e6 * (0.150 / self.thread.diameter + 45)
        shortness = max(ENDURANCE_CYCLES / self.cycles, 1.0)
        if not self.is_rolled_late:
            return float(limit * shortness ** (1 / 3))
        mean_share = min(max(mean_force / self.yield_force, _LEAST_MEAN_SHARE), 1.0)
        return float((2 - mean_share) * limit * shortness ** (1 / 6))
