"""The preload that a bolt bears: while it is tightened, and while the plates' slip bends it."""

import math
from typing import NamedTuple

from models.fasteners import joint, transverse
from notchwork.core.evidence import Evidence
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.common import doubts_of_class

_LEAST_NUT_HEIGHT = 0.6  # in diameters; our own limit between regular nuts and thin ones
_LEAST_OVERLAP = 1.1  # of the bearing face over the hole; the FEM model asks for the same
_LEAST_STEEL_MODULUS = 180e9  # [Pa]


class Bending(NamedTuple):
    """An upper bound on how the plates' slip bends the bolt, since faces that lift are softer.

    Attributes:
        stress: The amplitude of the nominal bending stress in the thread [Pa].
        most_preload: The preload [N] up to which tension and bending stay below the yield stress.
        most_slip: The slip [m] up to which they do so, at the case's preload.
    """

    stress: float
    most_preload: float
    most_slip: float


def yield_preload(case: LooseningCase) -> float:
    """The preload [N] at which tightening by torque makes the bolt of the `case` yield."""
    return float(joint.yield_preload(case.screw, case.thread_friction, case.yield_stress))


def doubts_of_strength(case: LooseningCase) -> list[str]:
    """Why the bolt of the `case` may bear less than its class promises, at any preload."""
    doubts = doubts_of_class(case.bolt_class, case.screw)
    if case.nut_height < _LEAST_NUT_HEIGHT * case.screw.diameter:
        doubts.append(
            f"nut_height is below {_LEAST_NUT_HEIGHT} diameters, "
            "so the thread may strip before the bolt yields"
        )
    if case.bearing_diameter < _LEAST_OVERLAP * case.hole_diameter:
        doubts.append(
            f"bearing_diameter is below {_LEAST_OVERLAP} × hole_diameter, "
            "so head and nut may pull into the hole"
        )
    if case.youngs_modulus < _LEAST_STEEL_MODULUS:
        doubts.append("bolt_class stands for a steel bolt, but youngs_modulus is not that of steel")
    return doubts


def bending(case: LooseningCase, closed_face_slip: Evidence) -> Bending:
    """The bending by the slip of the `case`, given its critical slip with closed faces [m]."""
    if not case.slip:
        return Bending(0.0, math.inf, math.inf)
    screw = case.screw
    grip = case.beam.length
    allowable = case.yield_stress / case.required_safety_factor
    face_force = case.head_friction * case.preload
    # If the bolt's stiffness is in doubt, only the friction under the head bounds the force.
    is_known = closed_face_slip.low > 0 and not closed_face_slip.doubts
    force_per_slip = face_force / closed_face_slip.low if is_known else math.inf
    sticking_force = force_per_slip * case.slip
    stress = transverse.thread_bending_stress(screw, grip, min(sticking_force, face_force))
    most_preload = transverse.preload_at_bending_yield(
        screw, grip, sticking_force, case.head_friction, allowable
    )
    stress_per_slip = transverse.thread_bending_stress(screw, grip, force_per_slip)
    most_slip = (allowable - case.preload / screw.stress_area) / stress_per_slip
    return Bending(float(stress), most_preload, float(most_slip))
