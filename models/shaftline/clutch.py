"""A multi-plate sliding clutch: Hidaka et al. (1989), Eqs. 1 to 12."""

from typing import Literal

import numpy as np

from models.equation import Scalar

Distribution = Literal["uniform-wear", "uniform-pressure"]

_KGF_PER_CM2 = 98066.5
CONTINUOUS_PV, INTERMITTENT_PV = 10 * _KGF_PER_CM2, 20 * _KGF_PER_CM2
"""The limits [Pa·m/s] that the paper quotes."""
HIGH_PRESSURE = 4e6
"""The pressure [Pa] above which a lining may be crushed: a cautious choice, from no standard."""


def pressing_force(oil_pressure: Scalar, piston_area: Scalar, spring_force: Scalar) -> Scalar:
    """Q = Sp p − n k δ [N], Eqs. 6 to 8, where the springs' force is n k δ.

    Args:
        oil_pressure: p [Pa].
        piston_area: Sp [m²].
        spring_force: Of all return springs together [N].

    >>> round(pressing_force(588.4e3, 122.5e-4, 8 * 8517.1 * 0.022))
    5709
    """
    return piston_area * oil_pressure - spring_force


def return_spring_force(springs: int, rate: Scalar, deflection: Scalar) -> Scalar:
    """The force [N] with which the springs push the piston back, n k δ; Eq. 7.

    Args:
        springs: Their number, n.
        rate: The stiffness of each, k [N/m].
        deflection: Their compression with the plates closed, δ [m].
    """
    return springs * rate * deflection


def closing_pressure(piston_area: Scalar, spring_force: Scalar) -> Scalar:
    """The oil pressure [Pa] on a `piston_area` [m²] that just balances the `spring_force` [N]."""
    return spring_force / piston_area


def friction_radius(
    inner: Scalar, outer: Scalar, distribution: Distribution = "uniform-wear"
) -> Scalar:
    """The radius [m] at which a face's friction acts. Eq. 4 has it for uniform wear.

    Args:
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        distribution: "uniform-wear" for run-in faces, or "uniform-pressure" for new ones.

    >>> friction_radius(0.0, 3.0), friction_radius(0.0, 3.0, "uniform-pressure")
    (1.5, 2.0)
    """
    if distribution == "uniform-wear":
        return (inner + outer) / 2
    return 2 * (outer**3 - inner**3) / (3 * (outer**2 - inner**2))


def torque(friction: Scalar, force: Scalar, radius: Scalar, faces: int) -> Scalar:
    """T = z μ Q r [N·m]. Eq. 9 misprints the number of faces z as a divisor.

    Args:
        friction: Friction coefficient, μ.
        force: Pressing force, Q [N].
        radius: Friction radius, r [m].
        faces: Number of faces that rub, z.

    >>> torque(0.125, 4000.0, 0.1, 20)
    1000.0
    """
    return faces * friction * force * radius


def friction_coefficient(torque: Scalar, force: Scalar, radius: Scalar, faces: int) -> Scalar:
    """μ = T/(z Q r). Eq. 10 misprints z as a factor.

    Args:
        torque: Of all faces together, T [N·m].
        force: Pressing force, Q [N].
        radius: Friction radius, r [m].
        faces: Number of faces that rub, z.

    >>> friction_coefficient(1000.0, 4000.0, 0.1, 20)
    0.125
    """
    return torque / (faces * force * radius)


def mean_pressure(force: Scalar, inner: Scalar, outer: Scalar) -> Scalar:
    """P = Q/(π (r2² − r1²)) [Pa], Eq. 11.

    Args:
        force: Pressing force, Q [N].
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
    """
    return force / (np.pi * (outer**2 - inner**2))


def worn_pressure(force: Scalar, inner: Scalar, outer: Scalar, radius: Scalar) -> Scalar:
    """The pressure [Pa] at a radius of a run-in face, C/r, with C from Eq. 2.

    Args:
        force: Pressing force, Q [N].
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        radius: Where the pressure is wanted [m].
    """
    return force / (2 * np.pi * (outer - inner) * radius)


def peak_pressure(
    force: Scalar, inner: Scalar, outer: Scalar, distribution: Distribution = "uniform-wear"
) -> Scalar:
    """The highest pressure on a face [Pa], which a run-in face has at its inner radius.

    Args:
        force: Pressing force, Q [N].
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        distribution: "uniform-wear" for run-in faces, or "uniform-pressure" for new ones.
    """
    if distribution == "uniform-wear":
        return worn_pressure(force, inner, outer, inner)
    return mean_pressure(force, inner, outer)


def sliding_speed(inner: Scalar, outer: Scalar, slip: Scalar) -> Scalar:
    """The speed [m/s] at which the faces rub at their mean radius.

    Args:
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        slip: Difference in speed between the plates [rad/s].
    """
    return slip * (inner + outer) / 2


def pv(force: Scalar, inner: Scalar, outer: Scalar, slip: Scalar) -> Scalar:
    """Mean pressure times the sliding speed at the mean radius [Pa·m/s], Eq. 12.

    Args:
        force: Pressing force, Q [N].
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        slip: Difference in speed between the plates [rad/s].
    """
    return mean_pressure(force, inner, outer) * sliding_speed(inner, outer, slip)


def permissible_slip(force: Scalar, inner: Scalar, outer: Scalar, limit: Scalar) -> Scalar:
    """The slip [rad/s] at which PV reaches a limit.

    Args:
        force: Pressing force, Q [N].
        inner: Inner radius of the faces, r1 [m].
        outer: Outer radius of the faces, r2 [m].
        limit: The highest PV allowed [Pa·m/s].
    """
    return limit / pv(force, inner, outer, 1.0)


def pv_breach(
    value: float, continuous: float = CONTINUOUS_PV, intermittent: float = INTERMITTENT_PV
) -> str | None:
    """The highest limit that a PV exceeds, in words.

    Args:
        value: The PV [Pa·m/s].
        continuous: The limit in continuous use [Pa·m/s].
        intermittent: The limit in intermittent use [Pa·m/s].

    >>> pv_breach(3e6, 1e6, 2e6)
    '1.5 times the limit for intermittent use'
    """
    for duty, limit in ("intermittent", intermittent), ("continuous", continuous):
        if value > limit:
            return f"{value / limit:.3g} times the limit for {duty} use"
    return None
