"""A preloaded joint under a concentric load, and the stripping of its tapped thread.

Equation numbers are those of Ogasawara, Yoshimura and Kamita, "Tensile strength of a threaded screw
hole in plain woven carbon fiber/epoxy composite laminates" (JAXA-RM-11-002, 2011).
"""

import numpy as np

from models.equation import Scalar
from models.fasteners.threads import FLANK, Thread

_COS_FLANK = float(np.cos(FLANK))
_TAN_FLANK = float(np.tan(FLANK))
_TAN_CONE = float(np.tan(np.radians(30)))  # of the half angle of the cones of compression

# Wileman's constants A and B, and the modulus [Pa] below which aluminium's are taken.
_WILEMAN_STEEL = 0.78715, 0.62873
_WILEMAN_ALUMINIUM = 0.79670, 0.63816
_WILEMAN_DIVIDE = 100e9


def friction_diameter(bearing_diameter: Scalar, hole_diameter: Scalar) -> Scalar:
    """The diameter dw [m] at which friction acts on a ring under uniform pressure.

    Args:
        bearing_diameter: Outer diameter of the ring under the head, d0 [m].
        hole_diameter: Its inner diameter, dh [m].

    >>> friction_diameter(3.0, 0.0)
    2.0
    """
    outer, inner = bearing_diameter, hole_diameter
    return 2 * (outer**3 - inner**3) / (3 * (outer**2 - inner**2))


def thread_arm(thread: Thread, thread_friction: Scalar) -> Scalar:
    """The torque in the thread for each unit of preload [m].

    Args:
        thread: The bolt's thread.
        thread_friction: Coefficient of friction on the flanks, μs.
    """
    return (thread_friction * thread.pitch_diameter / _COS_FLANK + thread.pitch / np.pi) / 2


def torque_arm(
    thread: Thread, thread_friction: Scalar, head_friction: Scalar, friction_diameter: Scalar
) -> Scalar:
    """Tightening torque over preload, T/F = (μs d2/cos α + P/π + μw dw)/2 [m]; Eq. 1.

    Args:
        thread: The bolt's thread.
        thread_friction: Coefficient of friction on the flanks, μs.
        head_friction: Coefficient of friction under the head, μw.
        friction_diameter: The diameter at which the head's friction acts, dw [m].
    """
    return thread_arm(thread, thread_friction) + head_friction * friction_diameter / 2


def yield_preload(thread: Thread, thread_friction: Scalar, yield_stress: Scalar) -> Scalar:
    """The preload [N] at which tension and the thread's torque make the whole section yield.

    By von Mises with the plastic section modulus, as in VDI 2230.

    Args:
        thread: The bolt's thread.
        thread_friction: Coefficient of friction on the flanks, μs.
        yield_stress: The bolt's yield stress [Pa].
    """
    diameter = np.sqrt(4 * thread.stress_area / np.pi)
    shear_over_tension = 3 * thread_arm(thread, thread_friction) / diameter
    preload: Scalar = yield_stress * thread.stress_area / np.sqrt(1 + 3 * shear_over_tension**2)
    return preload


def bolt_stiffness(diameter: Scalar, grip: Scalar, modulus: Scalar) -> Scalar:
    """Axial stiffness of a plain shank, KB = π d² E/(4 Lc) [N/m]; Eq. 3.

    It leaves out the head and the thread, which make a real bolt softer.

    Args:
        diameter: The thread's major diameter, d [m].
        grip: Thickness of the clamped part, Lc [m].
        modulus: The bolt's Young's modulus, E [Pa].
    """
    return np.pi * diameter**2 * modulus / (4 * grip)


def cylinder_stiffness(
    bearing_diameter: Scalar, hole_diameter: Scalar, grip: Scalar, modulus: Scalar
) -> Scalar:
    """Stiffness of the clamped part as a tube, Kc = π E ((d0 + Lc/10)² − dh²)/(4 Lc) [N/m]; Eq. 4.

    Args:
        bearing_diameter: Outer diameter of the ring under the head, d0 [m].
        hole_diameter: Diameter of the hole in the clamped part, dh [m].
        grip: Thickness of the clamped part, Lc [m].
        modulus: Its Young's modulus, E [Pa].
    """
    return np.pi * modulus * ((bearing_diameter + grip / 10) ** 2 - hole_diameter**2) / (4 * grip)


def cone_stiffness(
    bearing_diameter: Scalar, hole_diameter: Scalar, grip: Scalar, modulus: Scalar
) -> Scalar:
    """Stiffness Kc [N/m] of the clamped part as two cones of 30° that meet half way.

    Args:
        bearing_diameter: Outer diameter of the ring under the head, d0 [m].
        hole_diameter: Diameter of the hole in the clamped part, dh [m].
        grip: Thickness of the clamped part, Lc [m].
        modulus: Its Young's modulus, E [Pa].
    """
    outer, hole = bearing_diameter, hole_diameter
    widest = bearing_diameter + grip * _TAN_CONE
    spread = np.log((widest - hole) * (outer + hole) / ((widest + hole) * (outer - hole)))
    stiffness: Scalar = np.pi * modulus * hole * _TAN_CONE / (2 * spread)
    return stiffness


def wileman_stiffness(diameter: Scalar, grip: Scalar, modulus: Scalar) -> Scalar:
    """Stiffness of the clamped part after Wileman (1991), Kc = E d A exp(B d/Lc) [N/m].

    It holds under a rigid washer of 1.5 d. A and B are those of aluminium below 100 GPa, and else
    those of steel.

    Args:
        diameter: The thread's major diameter, d [m].
        grip: Thickness of the clamped part, Lc [m].
        modulus: Its Young's modulus, E [Pa].
    """
    a, b = (
        np.where(modulus < _WILEMAN_DIVIDE, *pair)
        for pair in zip(_WILEMAN_ALUMINIUM, _WILEMAN_STEEL, strict=True)
    )
    stiffness: Scalar = modulus * diameter * a * np.exp(b * diameter / grip)
    return stiffness


def load_factor(bolt_stiffness: Scalar, clamped_stiffness: Scalar) -> Scalar:
    """The share of an external load that adds to the bolt's force, φ = KB/(KB + Kc); Eq. 2.

    The load enters under the head and at the tapped face.

    Args:
        bolt_stiffness: KB [N/m].
        clamped_stiffness: Kc [N/m].
    """
    return bolt_stiffness / (bolt_stiffness + clamped_stiffness)


def separation_load(preload: Scalar, load_factor: Scalar) -> Scalar:
    """The external tension at which the joint opens, Fsep = F0/(1 − φ) [N]; Eqs. 5 and 9.

    Args:
        preload: Force in the bolt after tightening, F0 [N].
        load_factor: The share of the external load that adds to the bolt's force, φ.

    >>> separation_load(3000.0, 0.25)
    4000.0
    """
    return preload / (1 - load_factor)


def bolt_force(preload: Scalar, load_factor: Scalar, external_load: Scalar) -> Scalar:
    """Force in the loaded bolt, FB = F0 + φ Fw [N]; Eq. 2. In an open joint it is the whole load.

    Args:
        preload: Force in the bolt after tightening, F0 [N].
        load_factor: The share of the external load that adds to the bolt's force, φ.
        external_load: Tension on the joint, Fw [N].

    >>> float(bolt_force(3000.0, 0.25, 2000.0)), float(bolt_force(3000.0, 0.25, 5000.0))
    (3500.0, 5000.0)
    """
    force: Scalar = np.maximum(preload + load_factor * external_load, external_load)
    return force


def shear_length(thread: Thread, clearance: Scalar = 0.0) -> Scalar:
    """Width of a tapped tooth at the bolt's crest, LAB = P/2 + (d − d2) tan α [m]; Eq. 6.

    Args:
        thread: The tapped thread.
        clearance: By how much the bolt's diameters are below the hole's [m].
    """
    return thread.pitch / 2 + (thread.diameter - clearance - thread.pitch_diameter) * _TAN_FLANK


def shear_area(thread: Thread, engagement: Scalar, clearance: Scalar = 0.0) -> Scalar:
    """The area on which a tapped thread strips, AAB = π d LAB Leng/P [m²]; Eq. 7.

    Times the shear strength, it gives Eqs. 8 and 10.

    Args:
        thread: The tapped thread.
        engagement: Length of thread that carries the load, Leng [m].
        clearance: By how much the bolt's diameters are below the hole's [m].
    """
    circumference = np.pi * (thread.diameter - clearance)
    return circumference * shear_length(thread, clearance) * engagement / thread.pitch


def bolt_shear_area(thread: Thread, engagement: Scalar, clearance: Scalar = 0.0) -> Scalar:
    """The area [m²] on which the bolt's own thread strips, at the crests of the hole.

    Args:
        thread: The bolt's thread.
        engagement: Length of thread that carries the load [m].
        clearance: By how much the bolt's diameters are below the hole's [m].
    """
    width = 3 / 4 * thread.pitch - clearance * _TAN_FLANK
    return np.pi * thread.minor_diameter * width * engagement / thread.pitch


def flank_area(thread: Thread, clearance: Scalar = 0.0) -> Scalar:
    """The ring [m²] on which one turn of the bolt bears on the hole, as seen along the axis.

    Args:
        thread: The thread.
        clearance: By how much the bolt's diameters are below the hole's [m].
    """
    return np.pi / 4 * ((thread.diameter - clearance) ** 2 - thread.minor_diameter**2)
