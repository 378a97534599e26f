"""A round shaft in Saint-Venant torsion, and how finely it must be divided into elements."""

import math

from models.shaftline.line import Shaft, polar_moment

LONGEST_ELEMENT = 0.49
"""The phase [rad] of a torsional wave across an element that raises a frequency by 1 %."""


def torsional_stiffness(
    shear_modulus: float, length: float, diameter: float, bore: float = 0.0
) -> float:
    """Torque over twist [N·m/rad], k = G Ip/l.

    Args:
        shear_modulus: G [Pa].
        length: l [m].
        diameter: Outer diameter [m].
        bore: Inner diameter [m].
    """
    return shear_modulus * polar_moment(diameter, bore) / length


def own_inertia(density: float, length: float, diameter: float, bore: float = 0.0) -> float:
    """The shaft's moment of inertia about its axis [kg·m²], J = ρ Ip l.

    Args:
        density: ρ [kg/m³].
        length: l [m].
        diameter: Outer diameter [m].
        bore: Inner diameter [m].
    """
    return density * polar_moment(diameter, bore) * length


def mesh_stiffness(tooth_stiffness: float, base_radius: float) -> float:
    """The torsional stiffness [N·m/rad] of a gear mesh at one wheel, k = c rb².

    Args:
        tooth_stiffness: c, of the whole mesh along the line of action [N/m].
        base_radius: rb, of that wheel [m].
    """
    return tooth_stiffness * base_radius**2


def inertia_of_gd2(gd2: float) -> float:
    """The moment of inertia [kg·m²] of a rotor with the flywheel effect `gd2` [kg·m²].

    GD² is the mass times the square of the diameter of gyration, so J = GD²/4.

    >>> inertia_of_gd2(10.0)
    2.5
    """
    return gd2 / 4


def section_modulus(diameter: float, bore: float = 0.0) -> float:
    """Torque over the nominal shear stress at the surface [m³], W = 2 Ip/d.

    Args:
        diameter: Outer diameter d [m].
        bore: Inner diameter [m].
    """
    return 2 * polar_moment(diameter, bore) / diameter


def loss_factor(relative_damping: float) -> float:
    """The loss factor η = ψ/2π of a coupling whose catalogue gives the `relative_damping` ψ."""
    return relative_damping / (2 * math.pi)


def resolved_frequency(shaft: Shaft) -> float:
    """The angular frequency [rad/s] up to which the elements of a `shaft` are good to 1 %.

    It is infinite for a shaft with no inertia of its own.
    """
    if not shaft.inertia:
        return math.inf
    return LONGEST_ELEMENT * shaft.elements * math.sqrt(shaft.stiffness / shaft.inertia)


def elements_needed(shaft: Shaft, frequency: float, error: float = 0.01) -> int:
    """How many elements a `shaft` needs for a relative `error` in a `frequency` [rad/s]."""
    for_one_percent = shaft.elements * frequency / resolved_frequency(shaft)
    return max(1, math.ceil(for_one_percent * math.sqrt(0.01 / error)))


def frequency_error(shaft: Shaft, frequency: float) -> float:
    """The share by which a `shaft`'s elements raise a wave's angular `frequency` [rad/s].

    It is φ²/24, where φ is the wave's phase across one element.
    """
    phase = LONGEST_ELEMENT * frequency / resolved_frequency(shaft)
    return phase**2 / 24
