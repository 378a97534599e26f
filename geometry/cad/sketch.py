"""Drawing in Gmsh's OpenCASCADE kernel: outlines of lines and arcs, and finding entities again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geometry.cad.session import Gmsh
from geometry.errors import MeshError

Floats = NDArray[np.float64]
Entity = tuple[int, int]
"""Gmsh's dimension and tag."""

Point = tuple[float, float]

CAD_SIZE = 100.0
"""Every part is drawn with its main dimension at this size, which suits the kernel's tolerances."""

_SAME_POINT = 1e-6 * CAD_SIZE
# Curves that Boolean operations compute lie only close to their surfaces.
_ON_SURFACE = 10 * _SAME_POINT
_DEFAULT_SAMPLES = 8  # along each direction of a curve or a face


class Arc(NamedTuple):
    """A step of an outline that reaches `end` along less than half a circle."""

    end: Point
    centre: Point


Step = tuple[Point | Arc, str]
"""A step of an outline, and the name of the region that its curve belongs to, or "" for none."""


class Grading(NamedTuple):
    """CAD `entities` that need small elements, whose `size` [CAD units] holds at scale 1."""

    entities: Sequence[Entity]
    size: float


class SlenderFillet(NamedTuple):
    """A quarter-round fillet along a circle, drawn as narrow strips. Lengths are in CAD units.

    Attributes:
        arcs: The tags of the arcs along the strips' sides, in their order.
        radius: The fillet's radius.
        across: For some points, gives those in the same planes across the fillet that lie so many
            radii from its centre, and so many quarter turns round it.
        clearance: For points below the fillet, gives their distance from the part's other faces.
    """

    arcs: Sequence[int]
    radius: float
    across: Callable[[Floats, float, float], Floats]
    clearance: Callable[[Floats], Floats]


@dataclass(frozen=True)
class Drawing:
    """What the mesher must know of a drawn part.

    Attributes:
        regions: The CAD entities of each named region.
        far_size: The element size [CAD units] far from all gradings, at scale 1.
        gradings: Where smaller elements are needed.
        half_turn: Whether only half is drawn, and the other half follows by a half turn about z.
            The region "cut" then gets a mesh that repeats under that turn.
        slender: The fillets that get elements which are long along them.
    """

    regions: dict[str, list[Entity]]
    far_size: float
    gradings: Sequence[Grading] = field(default_factory=tuple)
    half_turn: bool = False
    slender: Sequence[SlenderFillet] = ()


def end_of(step: Point | Arc) -> Point:
    """The point at which the `step` of an outline ends."""
    return step.end if isinstance(step, Arc) else step


def outline(gmsh: Gmsh, steps: Sequence[Point | Arc]) -> Entity:
    """Draw a face in the xy plane.

    Fillets are drawn as arcs, because the kernel's own fillet operation is unreliable.

    Args:
        gmsh: The open session.
        steps: The closed outline [CAD units]. The first step starts where the last one ends.
            Steps of no length are left out.

    Returns:
        The face.
    """
    occ = gmsh.model.occ
    ends = np.array([end_of(step) for step in steps])
    kept = np.linalg.norm(ends - np.roll(ends, 1, axis=0), axis=1) > _SAME_POINT
    tags = [occ.addPoint(x, y, 0) for x, y in ends[kept]]
    curves = []
    for i, step in enumerate(step for step, keep in zip(steps, kept, strict=True) if keep):
        if isinstance(step, Arc):
            centre = occ.addPoint(*step.centre, 0)
            curves.append(occ.addCircleArc(tags[i - 1], centre, tags[i]))
            occ.remove([(0, centre)])
        else:
            curves.append(occ.addLine(tags[i - 1], tags[i]))
    return 2, occ.addPlaneSurface([occ.addCurveLoop(curves)])


def labelled_outline(gmsh: Gmsh, steps: Sequence[Step], regions: dict[str, list[Entity]]) -> None:
    """Draw a face as `outline` does, and sort its curves into regions.

    Args:
        gmsh: The open session.
        steps: The closed outline [CAD units], with a region's name for each step.
        regions: The entities by region, to which the new curves are added.
    """
    face = outline(gmsh, [step for step, _ in steps])
    gmsh.model.occ.synchronize()
    ends = np.array([end_of(step) for step, _ in steps])
    middles = (ends + np.roll(ends, 1, axis=0)) / 2
    for curve in gmsh.model.getBoundary([face], oriented=False):
        corners = [
            sample(gmsh, end)[0, :2] for end in gmsh.model.getBoundary([curve], False, False)
        ]
        _, label = steps[np.linalg.norm(middles - np.mean(corners, axis=0), axis=1).argmin()]
        if label:
            regions.setdefault(label, []).append(curve)


def sample(gmsh: Gmsh, entity: Entity, spacing: float | None = None) -> Floats:
    """Spread points over a CAD entity.

    Args:
        gmsh: The open session.
        entity: A point, a curve or a face.
        spacing: About how far apart [CAD units] the points lie; by default there are a few.

    Returns:
        A row of x, y and z [CAD units] for each point.
    """
    dimension, tag = entity
    if dimension == 0:
        return np.array([gmsh.model.getValue(0, tag, [])], dtype=float)
    low, high = np.array(gmsh.model.getParametrizationBounds(dimension, tag))

    def grid(counts: Sequence[int]) -> Floats:
        fractions = np.meshgrid(*[(np.arange(n) + 0.5) / n for n in counts], indexing="ij")
        return np.asarray(low + np.stack(fractions, axis=-1) * (high - low))

    def position(parameters: Floats) -> Floats:
        points = gmsh.model.getValue(dimension, tag, parameters.ravel())
        return np.reshape(points, (*parameters.shape[:-1], 3))

    counts = [_DEFAULT_SAMPLES] * dimension
    if spacing is not None:
        coarse = position(grid(counts))
        steps = [np.linalg.norm(np.diff(coarse, axis=a), axis=-1).max() for a in range(dimension)]
        counts = [int(np.ceil(_DEFAULT_SAMPLES * step / spacing)) for step in steps]
    parameters = grid(counts).reshape(-1, dimension)
    if dimension == 2:
        parameters = parameters[[bool(gmsh.model.isInside(2, tag, p, True)) for p in parameters]]
    return position(parameters)


def select(gmsh: Gmsh, dimension: int, distance: Callable[..., Floats]) -> list[Entity]:
    """Find entities by their geometry, since Boolean operations change their tags.

    Args:
        gmsh: The open session.
        dimension: 0 for points, 1 for curves, 2 for faces.
        distance: Takes arrays of x, y and z [CAD units], and is zero on the entities wanted.

    Raises:
        MeshError: There is no such entity.
    """
    gmsh.model.occ.synchronize()
    chosen = []
    for entity in gmsh.model.getEntities(dimension):
        # Its corners are the cheapest test, and rule out most entities.
        corners = gmsh.model.getBoundary([entity], False, False, True) if dimension else []
        rim = gmsh.model.getBoundary([entity], oriented=False) if dimension == 2 else []
        if all(
            np.all(np.abs(distance(*sample(gmsh, part).T)) < _ON_SURFACE)
            for part in [*corners, *rim, entity]
        ):
            chosen.append(entity)
    if not chosen:
        raise MeshError(
            "the CAD kernel lost a face of the part", remedy="change a dimension slightly"
        )
    return chosen
