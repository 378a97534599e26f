"""Chooses from where a field is seen, and where its peaks and bodies are labelled."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Floats
from notchwork.output.sightlines import spread_directions
from notchwork.output.skins import unit
from notchwork.output.surfaces import Stored

_DIRECTIONS = 400  # about 10° apart
_MARGIN = np.cos(np.radians(13))  # a peak is seen well if it stays in sight within this angle
_STEEPEST = np.cos(np.radians(20))  # no view comes nearer than this to the way up or down
_LEADER_OVERHANG = 0.03  # of the part's width: how far a body's leader line ends beside it
_LINE_SPACING = 0.06  # of the part's longer side: the least distance between two names
_NAME_WIDTH = 0.2  # of the part's longer side: the room that is left for the names
_IN_SECTION = 1e-3  # of the mesh's extent: a point so near to the plane z = 0 lies in it

Sight = Literal["seen", "behind", "inside"]


class Mark(NamedTuple):
    """Where a peak is marked [m], and whether it is seen there, behind the part or inside it."""

    point: Floats
    sight: Sight


class BodyName(NamedTuple):
    """A body's name, and its leader line from a `point` on the body to its `end` [m]."""

    text: str
    point: Floats
    end: Floats


class Viewpoint(NamedTuple):
    """A parallel projection that frames the whole part.

    Attributes:
        direction: The unit vector towards the camera.
        up: The unit vector that points up in the picture.
        centre: The point in the middle of the picture [m].
        size: The width and the height that the picture must hold [m].
        marks: One for each peak.
        names: One for each named body.
    """

    direction: Floats
    up: Floats
    centre: Floats
    size: tuple[float, float]
    marks: list[Mark]
    names: list[BodyName]


def choose(field: Stored, locations: Sequence[Sequence[float]]) -> Viewpoint:
    """The view of a `field` that shows the most of the peaks at these `locations` [m]."""
    direction = _best_direction(field, locations)
    right = unit(np.cross(field.usual_view[1], direction))
    axes = np.array([right, np.cross(direction, right), direction])
    projected = field.whole.points @ axes.T
    low = projected.min(axis=0)
    high = projected.max(axis=0)
    names = _body_names(field, axes, low, high)
    if names:
        low[0] -= _NAME_WIDTH * (high - low)[:2].max()
    width, height, _ = (high - low).tolist()
    marks = [_mark(field, location, direction) for location in locations]
    return Viewpoint(direction, axes[1], (low + high) / 2 @ axes, (width, height), marks, names)


def _mark(field: Stored, location: Sequence[float], direction: Floats) -> Mark:
    point = field.in_sight(location, direction)
    if field.footing(point) is None:
        return Mark(point, "inside")
    return Mark(point, "seen" if field.is_seen(point, direction[None])[0] else "behind")


def _best_direction(field: Stored, locations: Sequence[Sequence[float]]) -> Floats:
    """The unit vector towards the camera, for the peaks of a `field` at `locations` [m].

    In order of importance: the view shows the highest peak; it shows the most peaks; it shows the
    most of them well; it is nearest to the usual view.
    """
    usual, up = field.usual_view
    if field.mesh.dimension == 2 or not locations:  # all peaks of a 2D mesh lie in plain sight
        return usual
    directions = np.vstack([usual, spread_directions(_DIRECTIONS)])
    neighbours = directions @ directions.T > _MARGIN
    seen = np.zeros((len(locations), len(directions)), dtype=bool)
    seen_well = np.zeros_like(seen)
    heights = []
    for peak, location in enumerate(locations):
        for point in field.copies(location):
            visible = field.is_seen(point, directions)
            seen[peak] |= visible
            seen_well[peak] |= ~(neighbours & ~visible).any(axis=1)
        heights.append(field.value_near(location))
    keys = directions @ usual, seen_well.sum(axis=0), seen.sum(axis=0), seen[np.argmax(heights)]
    ranked = np.lexsort([*keys, np.abs(directions @ up) < _STEEPEST])
    return np.asarray(directions[ranked[-1]])


def _body_names(field: Stored, axes: Floats, low: Floats, high: Floats) -> list[BodyName]:
    """Name the bodies on the left of the part, with lines to their sections in the plane z = 0.

    Args:
        field: The field. One that an earlier release stored names no bodies.
        axes: The picture's right, its up and the way to the camera, as rows.
        low: The part's least coordinates along those axes [m].
        high: Its greatest ones [m].
    """
    texts = field.entry.get("bodies", ())
    if not texts:
        return []
    skin = field.whole
    edges = skin.points[skin.outline()]
    outline = KDTree(np.vstack([edges[:, 0], edges.mean(axis=1), edges[:, 1]]))
    on_the_left = skin.points @ axes[0] <= 0
    anchors = []
    for body in range(len(texts)):
        points = skin.points[(field.body_of_point == body) & on_the_left]
        depths = np.abs(points[:, 2])
        points = points[depths <= depths.min() + _IN_SECTION * field.mesh.extent]
        anchors.append(points[np.argmax(outline.query(points)[0])])  # well inside the body

    names = []
    left = low[0] - _LEADER_OVERHANG * (high - low)[0]
    spacing = _LINE_SPACING * (high - low)[:2].max()
    height = np.inf
    for body in np.argsort([-anchor @ axes[1] for anchor in anchors]):
        _, own_height, depth = axes @ anchors[body]
        height = min(own_height, height - spacing)
        names.append(BodyName(texts[body], anchors[body], np.array([left, height, depth]) @ axes))
    return names
