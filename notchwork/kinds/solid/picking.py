"""Picks a face, an edge or a vertex by a point near it, which outlasts a new export of the part."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import lru_cache
from typing import TypeVar

import numpy as np

import geometry
from fem.arrays import Floats
from geometry.meshing import nearness
from geometry.meshing.surface import Surface, component_labels, faces_of
from geometry.meshing.survey import Face, Survey, survey
from geometry.parts import imported
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_position
from notchwork.kinds.solid.meshes import FixedMesh

Name = TypeVar("Name", bound=Hashable)

_DECIMALS = 4  # to which the normals of two pieces of a plane agree
_FARTHEST = 0.1  # of the part's size, outside its box
# Two things are equally near if their distances differ by less than these shares together.
_TIE_OF_DISTANCE = 0.02
_TIE_OF_SIZE = 2e-5


def survey_of(part: "geometry.StepSolid | FixedMesh") -> Survey:
    """The surface of a `part`, and what each of its faces is."""
    return _survey_of_mesh(part) if isinstance(part, FixedMesh) else imported.survey_of(part)


@lru_cache(maxsize=1)
def _survey_of_mesh(part: FixedMesh) -> Survey:
    surface = Surface(part.solid.points, part.solid.boundary, part.numbers)
    return survey(surface, faceted=part.faceted)


def faces_near(
    part: "geometry.StepSolid | FixedMesh", point: Sequence[float], key: str
) -> list[str]:
    """The face nearest to a point, with all others into which its hole or fillet is split.

    Args:
        part: The part.
        point: The point [m].
        key: The key of the case that gave it, for a message.

    Returns:
        Face numbers, as text.

    Raises:
        InputError: The point is far off the part, or equally near two things.
    """
    surface, faces = survey_of(part)
    at = _within_reach(surface, point, key)
    distances = nearness.to_faces(surface, at)
    feature = _nearest(distances, lambda n: faces[n].feature, surface, at, key, "face")
    return [str(number) for number in feature]


def edges_near(
    part: "geometry.StepSolid | FixedMesh", point: Sequence[float], key: str
) -> list[str]:
    """The names of the edge nearest to a point, and of its other pieces round a split hole.

    The arguments and the errors are those of `faces_near`.
    """
    surface, faces = survey_of(part)
    at = _within_reach(surface, point, key)
    between = {name: _sides(*(faces[n] for n in faces_of(name))) for name in surface.edges}

    def whole(edge: str) -> Sequence[str]:
        alike = [name for name in between if between[name] == between[edge]]
        lines = np.vstack([surface.edges[name][:, :2] for name in alike])
        labels = component_labels(lines, len(surface.points))
        own = labels[surface.edges[edge][0, 0]]
        return [name for name in alike if labels[surface.edges[name][0, 0]] == own]

    return list(_nearest(nearness.to_edges(surface, at), whole, surface, at, key, "edge"))


def _sides(first: Face, second: Face) -> set[object]:
    """What lies on the two sides of an edge. Round a hole, the pieces of a plane count as one."""
    for plane, other in (first, second), (second, first):
        if plane.shape.kind == "plane" and len(other.feature) > 1:
            normal = np.round(np.asarray(plane.shape.axis), _DECIMALS)
            return {tuple(normal.tolist()), other.feature}
    return {first.feature, second.feature}


def vertex_near(
    part: "geometry.StepSolid | FixedMesh", point: Sequence[float], key: str
) -> list[str]:
    """The name of the vertex nearest to a point, in a list. Three or more faces meet there.

    The arguments and the errors are those of `faces_near`.
    """
    surface = survey_of(part).surface
    at = _within_reach(surface, point, key)
    distances = nearness.to_vertices(surface, at)
    return list(_nearest(distances, lambda name: [name], surface, at, key, "vertex"))


def _within_reach(surface: Surface, point: Sequence[float], key: str) -> Floats:
    at = np.array(point, dtype=float)
    low, high = surface.box
    if not np.linalg.norm(at - at.clip(low, high)) <= _FARTHEST * surface.extent:
        raise InputError(
            f"{key} is near {format_position(at)}, which is far off the part; that reaches from "
            f"{format_position(low)} to {format_position(high)}. Check the point and its unit"
        )
    return at


def _nearest(
    distances: Mapping[Name, float],
    whole: Callable[[Name], Sequence[Name]],
    surface: Surface,
    at: Floats,
    key: str,
    sort: str,
) -> Sequence[Name]:
    """The `whole` of the nearest thing of a `sort`, unless another is as near to the point `at`."""
    if not distances:
        raise InputError(f"{key} asks for the nearest {sort}, but the part has none; give a face")
    nearest = min(distances, key=distances.__getitem__)
    chosen = whole(nearest)
    reach = (1 + _TIE_OF_DISTANCE) * distances[nearest] + _TIE_OF_SIZE * surface.extent
    for rival, distance in distances.items():
        if distance <= reach and rival not in chosen:
            first, second = (f"face {n}" if sort == "face" else n for n in (nearest, rival))
            raise InputError(
                f"{key} is near {format_position(at)}, which is as close to {first} as to "
                f"{second}; move the point onto the {sort} that you mean, away from the other"
            )
    return chosen
