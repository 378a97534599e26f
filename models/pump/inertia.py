"""Estimates of the fluid's inertia in a film, which Reynolds' equation leaves out."""

from models.equation import Scalar

_SPIN_FACTOR = 3 / 20
_INLET_HEADS = 1.54  # the kinetic energy of a parabolic profile, 54/35, in mean velocity heads


def reynolds_number(flow_per_width: Scalar, density: Scalar, viscosity: Scalar) -> Scalar:
    """The Reynolds number of a film. It is laminar up to about 1000.

    Args:
        flow_per_width: The flow over the film's width, or its sliding speed times its
            thickness [m²/s].
        density: The fluid's density [kg/m³].
        viscosity: Its dynamic viscosity [Pa·s].
    """
    return density * flow_per_width / viscosity


def centrifugal_pressure(
    inner_radius: Scalar, outer_radius: Scalar, speed: Scalar, density: Scalar
) -> Scalar:
    """The rise of pressure [Pa] across a land whose runner turns, if no fluid flows outwards.

    Δp = 3 ρ ω² (Ro² − Ri²)/20, for a swirl that falls linearly across the film.

    Args:
        inner_radius: The land's inner radius, Ri [m].
        outer_radius: Its outer radius, Ro [m].
        speed: The runner's angular speed, ω [rad/s].
        density: The fluid's density, ρ [kg/m³].
    """
    return _SPIN_FACTOR * density * speed**2 * (outer_radius**2 - inner_radius**2)


def inlet_pressure(flow_per_width: Scalar, film: Scalar, density: Scalar) -> Scalar:
    """The pressure [Pa] that it takes to speed the fluid up from a pocket into the film.

    Args:
        flow_per_width: The flow over the length of the pocket's edge [m²/s].
        film: The film's thickness [m].
        density: The fluid's density [kg/m³].
    """
    return _INLET_HEADS * density * (flow_per_width / film) ** 2 / 2
