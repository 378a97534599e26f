"""What a joint bears if its plates are forced to slip, by the equation that is fitted to FEM."""

import math
from dataclasses import replace

from models.fasteners import closed_faces, transverse
from models.fasteners.hardware import HEAD_HEIGHTS
from models.fasteners.loaded_joint import LoadedJoint, Mode, Sliding
from models.fasteners.stack import Stack
from models.materials import STEEL
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolted_joint import parts
from notchwork.kinds.fasteners.bolted_joint.keys import JointCase
from notchwork.kinds.fasteners.service.design import Ground

_HEAD_FILLET = 0.04  # diameters


def with_slip(
    case: JointCase, sheet: Sheet, stack: Stack, joint: LoadedJoint
) -> tuple[LoadedJoint, Ground]:
    """The `joint` of a `case` with its critical slip, and what that rests on.

    The equation knows one modulus. It gets the highest of the `stack`, which gives the least slip.
    The `sheet` takes the equation's value, at the preload that yields the bolt.
    """
    screw, preload = case.screw, joint.bolt.yield_preload
    fillet = _HEAD_FILLET * screw.diameter
    shank = closed_faces.shank_with_run_out(screw, case.shank_length, stack.grip, fillet)
    sheet.quiet_equation(
        "calibrated_critical_slip",
        "Critical slip at the preload that yields the bolt, fitted to FEM",
        closed_faces.EQUATIONS["slip"],
        preload=preload,
        youngs_modulus=max(case.bolt_modulus, *(layer.constants.e3 for layer in stack.layers)),
        poissons_ratio=STEEL.poissons_ratio,
        diameter=screw.diameter,
        fineness=screw.diameter / screw.pitch,
        shank_length=shank,
        free_thread_length=stack.grip - shank,
        outer_diameter=max(plate.diameter for plate in stack.as_modelled().plates),
        head_height=HEAD_HEIGHTS[case.head] * screw.diameter,
        nut_height=parts.engagement_of(case).length,
    )
    slip = sheet.evidence("calibrated_critical_slip")
    doubts = slip.doubts
    if case.is_tapped or case.washers != "none" or len(stack.plates) > 2:
        doubts = ("the critical slip is known only for two plates, a nut and no washer", *doubts)
    # If the bolt's stiffness is in doubt, only the friction under the head bounds the force.
    stiffness = math.inf if doubts else case.head_friction * preload / slip.low
    play = transverse.free_slip(screw, case.hole_diameter)
    resistance = transverse.closed_face_bearing(
        slip.low, preload, case.head_friction, stack.grip, screw.diameter
    )
    slipping = replace(
        joint,
        resistances={**joint.resistances, Mode.LOOSENING_BY_SLIP: resistance},
        sliding=Sliding(stack.grip, case.head_friction, stiffness, play),
    )
    return slipping, Ground(slip.basis, doubts)
