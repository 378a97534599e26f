"""Recognises a plane, cylinder, cone, sphere or torus from points on it.

A file's own word is no guide: CAD programs also write these as splines or as revolved curves, and
a mesh has no word at all.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from geometry.cad.sketch import Floats
from geometry.meshing.surface import unit

Kind = Literal["plane", "cylinder", "cone", "sphere", "torus", "freeform"]

_ON_SHAPE = 1e-4  # of the face's size: how far its points may lie off the shape
_WORTH_POLISHING = 0.05  # the same for a first guess, which rests on the normals
_LARGEST_RADIUS = 1e3  # in sizes of the face
_MOST_POINTS = 200


class Shape(NamedTuple):
    """The surface on which a face lies. What does not apply to its `kind` is None.

    Attributes:
        kind: Which surface it is.
        axis: The unit vector along its axis; for a plane, the outward normal.
        origin: The centre [m] of a sphere or a torus; for a cylinder or a cone, the point on the
            axis that is level with the face's middle.
        radius: Its radius [m]; for a cone, at `origin`; for a torus, that of the tube.
        concave: Whether it curves round empty space, as a bore or an inner fillet does.
        ring_radius: The distance [m] from a torus's axis to the middle of its tube.
        half_angle: The angle [rad] between a cone and its axis, which points to the wide end.
    """

    kind: Kind
    axis: Floats | None = None
    origin: Floats | None = None
    radius: float | None = None
    concave: bool | None = None
    ring_radius: float | None = None
    half_angle: float | None = None


class Samples(NamedTuple):
    """`points` on a face, and its outward `normals` there, which may be off by `slack` [rad]."""

    points: Floats
    normals: Floats
    slack: float


def axial_and_radial(points: Floats, origin: Floats, axis: Floats) -> tuple[Floats, Floats]:
    """How far the `points` lie along an `axis` through an `origin`, and their offsets from it."""
    along = (points - origin) @ axis
    return along, points - origin - along[:, None] * axis


# While it is fitted, each round shape is eight numbers: an origin, an axis and two sizes.


def _offsets(kind: Kind, numbers: Floats, points: Floats) -> tuple[Floats, Floats]:
    """How far the `points` lie outside a round shape, and its normals, which point away from it."""
    origin, axis, (radius, second) = numbers[:3], unit(numbers[3:6]), numbers[6:]
    along, radial = axial_and_radial(points, origin, axis)
    if kind == "cone":  # the second size is its half angle
        excess = (np.linalg.norm(radial, axis=1) - radius) * np.cos(second) - along * np.sin(second)
        return excess, unit(radial) * np.cos(second) - axis * np.sin(second)
    if kind == "cylinder":
        from_core = radial
    elif kind == "sphere":
        from_core = points - origin
    else:  # the second size is the radius of the torus's ring
        from_core = points - origin - second * unit(radial)
    return np.linalg.norm(from_core, axis=1) - radius, unit(from_core)


def _least_direction(rows: Floats) -> Floats:
    """The unit vector that is most nearly normal to all `rows`."""
    return np.asarray(np.linalg.eigh(rows.T @ rows)[1][:, 0])


def _ball(points: Floats) -> tuple[Floats, float]:
    """The centre and the radius of the circle or the sphere that best fits the `points`."""
    terms = np.column_stack([2 * points, np.ones(len(points))])
    centre = np.linalg.lstsq(terms, (points**2).sum(axis=1), rcond=1e-9)[0][:-1]
    return centre, float(np.linalg.norm(points - centre, axis=1).mean())


def _cylinder(points: Floats, normals: Floats) -> Floats:
    axis = _least_direction(normals)
    centre, radius = _ball(axial_and_radial(points, np.zeros(3), axis)[1])
    return np.array([*centre, *axis, radius, 0])


def _sphere(points: Floats, normals: Floats) -> Floats:
    centre, radius = _ball(points)
    return np.array([*centre, 0, 0, 1, radius, 0])


def _cone(points: Floats, normals: Floats) -> Floats:
    axis = _least_direction(normals - normals.mean(axis=0))
    origin = _point_on(axis, points, normals)
    along, radial = axial_and_radial(points, origin, axis)
    terms = np.column_stack([np.ones(len(along)), along])
    radius, slope = np.linalg.lstsq(terms, np.linalg.norm(radial, axis=1), rcond=None)[0]
    return np.array([*origin, *axis, radius, np.arctan(slope)])


def _torus(points: Floats, normals: Floats) -> Floats:
    # Every normal of a surface of revolution meets its axis (Pottmann and Randrup, 1998).
    moments = np.cross(points, normals)
    axis = _least_direction(moments - normals @ np.linalg.lstsq(normals, moments, rcond=None)[0])
    origin = _point_on(axis, points, normals)
    along, radial = axial_and_radial(points, origin, axis)
    (ring, height), radius = _ball(np.column_stack([np.linalg.norm(radial, axis=1), along]))
    return np.array([*(origin + height * axis), *axis, radius, ring])


def _point_on(axis: Floats, points: Floats, normals: Floats) -> Floats:
    """A point on the line along `axis` that the `normals` through the `points` all meet."""
    across = np.cross(normals, axis)
    return np.asarray(np.linalg.lstsq(across, (across * points).sum(axis=1), rcond=1e-9)[0])


_GUESSES: dict[Kind, Callable[[Floats, Floats], Floats]] = {
    "cylinder": _cylinder,
    "cone": _cone,
    "sphere": _sphere,
    "torus": _torus,
}


def _fitted(kind: Kind, points: Floats, normals: Floats, *, rough: bool) -> Floats | None:
    """The shape of this `kind` through `points` of size 1, if there is one."""
    numbers = _GUESSES[kind](points, normals)

    def excess(trial: Floats) -> Floats:
        return _offsets(kind, trial, points)[0]

    if rough and np.abs(excess(numbers)).max() < _WORTH_POLISHING and len(points) > len(numbers):
        from scipy.optimize import least_squares  # slow to load, and CAD faces do without

        numbers = np.asarray(least_squares(excess, numbers, method="lm", max_nfev=200).x, float)
    misfit = np.abs(excess(numbers)).max()
    return numbers if misfit < _ON_SHAPE and 0 < numbers[6] < _LARGEST_RADIUS else None


def recognise(samples: Samples, middle: Floats) -> Shape:
    """The simplest shape that passes through the `samples` of a face whose centroid is `middle`."""
    step = 1 + len(samples.points) // _MOST_POINTS
    centre = samples.points.mean(axis=0)
    size = float(np.linalg.norm(np.ptp(samples.points, axis=0))) or 1.0
    points, normals = (samples.points - centre) / size, samples.normals
    least_agreement = np.cos(samples.slack)

    normal = unit(normals.mean(axis=0))
    if np.abs(points @ normal).max() < _ON_SHAPE and (normals @ normal).min() > least_agreement:
        return Shape("plane", normal)
    for kind in _GUESSES:
        numbers = _fitted(kind, points[::step], normals[::step], rough=samples.slack > 0.1)
        if numbers is None:
            continue
        excess, outward = _offsets(kind, numbers, points)
        agreement = (outward * normals).sum(axis=1)
        # A quantile, since a cone has no normal at its tip.
        if np.abs(excess).max() < _ON_SHAPE and np.quantile(abs(agreement), 0.1) > least_agreement:
            numbers[:3] = centre + size * numbers[:3]
            return _described(kind, numbers, size, middle, concave=bool(agreement.mean() < 0))
    return Shape("freeform")


def _described(kind: Kind, numbers: Floats, size: float, middle: Floats, *, concave: bool) -> Shape:
    """A fitted shape, whose two sizes are in units of `size` [m]."""
    origin, axis, radius = numbers[:3], unit(numbers[3:6]), float(numbers[6] * size)
    second = float(numbers[7])
    if kind == "sphere":
        return Shape(kind, None, origin, radius, concave)
    along = float((middle - origin) @ axis)
    if kind == "cone":
        radius += along * float(np.tan(second))
        widening = axis * np.sign(second)
        return Shape(kind, widening, origin + along * axis, radius, concave, half_angle=abs(second))
    positive = axis * np.sign(axis[np.abs(axis).round(6).argmax()])
    if kind == "cylinder":
        return Shape(kind, positive, origin + along * axis, radius, concave)
    return Shape(kind, positive, origin, radius, concave, ring_radius=second * size)
