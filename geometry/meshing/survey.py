"""What each face of a solid is: its shape, and the hole, boss or fillet that it belongs to."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from geometry.cad.sketch import Floats
from geometry.meshing.shapes import Samples, Shape, axial_and_radial, recognise
from geometry.meshing.surface import Surface, component_labels, on_facets, unit
from geometry.meshing.untangle import Indices

Role = Literal["hole", "boss", "fillet", "round"]

_HALF_TURN = np.radians(170)  # a cylinder that sweeps this far is a hole or a boss
_ALIKE = 2e-3  # of a radius, or in radians: by how much two pieces of one surface may differ
_TANGENT = 12.0  # degrees by which curved facets may turn where two faces run into each other
_TANGENT_IF_FACETED = 25.0
_FACET_NORMALS = np.radians(25)  # how far they may be off those of the true surface
_SIX_NODES = np.array([[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 0], [0, 1, 1], [1, 0, 1]]) / 2


class Face(NamedTuple):
    """One face of a solid.

    Attributes:
        number: Its number, from 1.
        shape: The surface on which it lies.
        role: "hole" or "boss" for about half a cylinder or more; "fillet" or "round" for a concave
            or a convex blend between other faces; otherwise None.
        area: Its area [m²].
        centroid: The centre of that area [m].
        extent: The sides [m] of the box round it.
        feature: The numbers of all faces into which the CAD program has split this surface, such
            as the halves of a hole, its own included.
        body: The number of its body.
    """

    number: int
    shape: Shape
    role: Role | None
    area: float
    centroid: Floats
    extent: Floats
    feature: tuple[int, ...]
    body: int


class Survey(NamedTuple):
    """The `surface` of a solid, and its `faces` by their numbers."""

    surface: Surface
    faces: Mapping[int, Face]


class Exact(NamedTuple):
    """What the CAD kernel knows of a face: `samples`, `area` [m²], `centroid` [m] and `body`."""

    samples: Samples
    area: float
    centroid: Floats
    body: int


def survey(
    surface: Surface, exact: Mapping[int, Exact] | None = None, *, faceted: bool = False
) -> Survey:
    """Describe the faces of a solid.

    Args:
        surface: Its surface [m].
        exact: The CAD kernel's facts by face number. Without them, the facets are measured.
        faceted: Whether all facets are flat, so that only their corners lie on the true surface.
    """
    faces = {}
    for number, facets in surface.facets.items():
        known = exact[number] if exact else _measured(surface, number, faceted=faceted)
        extent = np.ptp(surface.points[surface.boundary[facets].ravel()], axis=0)
        shape = recognise(known.samples, known.centroid)
        faces[number] = Face(
            number, shape, None, known.area, known.centroid, extent, (number,), known.body
        )

    features = _features(surface, faces)
    tangent = _TANGENT_IF_FACETED if faceted else _TANGENT
    blending = {
        features[number]
        for pair, rows in surface.borders.items()
        if features[pair[0]] != features[pair[1]]
        and np.median(np.abs(surface.seams.turn[rows])) < tangent
        for number in pair
    }
    for feature in set(features.values()):
        role = _role(surface, feature, faces[feature[0]].shape, blends=feature in blending)
        for number in feature:
            faces[number] = faces[number]._replace(feature=feature, role=role)
    return Survey(surface, faces)


def _measured(surface: Surface, number: int, *, faceted: bool) -> Exact:
    """The facts of a face, from its facets alone."""
    facets = surface.facets[number]
    points, normals = surface.quadrature(facets)
    areas = np.linalg.norm(normals, axis=1)
    count = 3 if faceted else 6
    nodes, places = np.unique(surface.boundary[facets, :count], return_inverse=True)
    at_nodes = on_facets(surface.points[surface.boundary[facets]], _SIX_NODES[:count])[1]
    sums = np.zeros((len(nodes), 3))
    np.add.at(sums, places.ravel(), at_nodes.reshape(-1, 3))
    samples = Samples(surface.points[nodes], unit(sums), _FACET_NORMALS)
    return Exact(samples, float(areas.sum()), areas @ points / areas.sum(), 1)


def _features(surface: Surface, faces: Mapping[int, Face]) -> dict[int, tuple[int, ...]]:
    """For each face, all faces that are pieces of the same round surface."""
    joined = [
        pair
        for pair, rows in surface.borders.items()
        if _is_one_surface(faces[pair[0]], faces[pair[1]])
        and not _marks_off_a_seat(surface, faces[pair[0]], surface.seams.nodes[rows].ravel())
    ]
    labels = component_labels(np.array(joined, dtype=np.int64).reshape(-1, 2), max(faces) + 1)
    members = defaultdict(list)
    for number in faces:
        members[labels[number]].append(number)
    return {number: tuple(members[labels[number]]) for number in faces}


def _is_one_surface(first: Face, second: Face) -> bool:
    a, b = first.shape, second.shape
    if (a.kind, a.concave, first.body) != (b.kind, b.concave, second.body):
        return False
    if a.radius is None or b.radius is None or a.origin is None or b.origin is None:
        return False  # a plane is split only on purpose
    apart, radius = b.origin - a.origin, a.radius
    if a.axis is not None and b.axis is not None:
        if np.linalg.norm(np.cross(a.axis, b.axis)) > _ALIKE:
            return False
        if a.kind != "torus":  # the origins may lie anywhere along the axis
            radius += float(apart @ a.axis) * np.tan(a.half_angle or 0)
            apart = np.cross(apart, a.axis)
    differences = [
        float(np.linalg.norm(apart)),
        radius - b.radius,
        (a.ring_radius or 0) - (b.ring_radius or 0),
        ((a.half_angle or 0) - (b.half_angle or 0)) * a.radius,
    ]
    is_opposed = a.kind == "cone" and np.dot(a.axis, b.axis) < 0  # type: ignore[arg-type]
    return bool(np.abs(differences).max() < _ALIKE * a.radius) and not is_opposed


def _marks_off_a_seat(surface: Surface, face: Face, border: Indices) -> bool:
    """Whether the nodes of a `border` run round a shaft or a bore, of which `face` is a length.

    A designer makes such a split on purpose, to load or to hold only that length.
    """
    shape = face.shape
    if shape.kind not in ("cylinder", "cone"):
        return False
    assert shape.axis is not None
    assert shape.radius is not None
    is_ring = np.ptp(surface.points[border] @ shape.axis) < _ALIKE * shape.radius
    return bool(is_ring) and _sweep(surface, (face.number,), shape) > _HALF_TURN


def _sweep(surface: Surface, numbers: tuple[int, ...], shape: Shape) -> float:
    """The angle [rad] that some faces cover round the axis of their `shape`, or a little less."""
    assert shape.origin is not None
    assert shape.axis is not None
    facets = np.concatenate([surface.facets[number] for number in numbers])
    points = surface.points[np.unique(surface.boundary[facets])]
    radial = axial_and_radial(points, shape.origin, shape.axis)[1]
    start = radial[np.linalg.norm(radial, axis=1).argmax()]
    angles = np.sort(np.arctan2(radial @ np.cross(shape.axis, start), radial @ start))
    return float(2 * np.pi - np.diff(angles, append=angles[0] + 2 * np.pi).max())


def _role(surface: Surface, feature: tuple[int, ...], shape: Shape, *, blends: bool) -> Role | None:
    """What a `feature` is to an engineer. It `blends` if it runs tangent into another face."""
    if shape.kind == "cylinder" and _sweep(surface, feature, shape) > _HALF_TURN:
        return "hole" if shape.concave else "boss"
    if blends and shape.kind in ("cylinder", "torus", "sphere"):
        return "fillet" if shape.concave else "round"
    return None
