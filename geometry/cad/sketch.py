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

_TOUCHING = 1e-6 * CAD_SIZE


class Arc(NamedTuple):
    """A step of an outline that reaches `end` along less than half a circle."""

    end: Point
    centre: Point


Step = tuple[Point | Arc, str]
"""A step of an outline, and the region of the curve that ends there, or no text."""


class Grading(NamedTuple):
    """Entities that need small elements, and the size of these on the coarsest mesh."""

    entities: Sequence[Entity]
    size: float


@dataclass(frozen=True)
class Drawing:
    """What the mesher must know of a drawn part, in CAD units."""

    regions: dict[str, list[Entity]]
    far_size: float
    gradings: Sequence[Grading] = field(default_factory=tuple)
    half_turn: bool = False  # only half is drawn, and the region "cut" repeats about z


def end_of(step: Point | Arc) -> Point:
    """Where a step of an outline ends."""
    return step.end if isinstance(step, Arc) else step


def outline(gmsh: Gmsh, steps: Sequence[Point | Arc]) -> Entity:
    """The face in the xy plane inside a closed outline. Steps of no length are left out.

    Fillets are drawn as arcs here because the kernel's own fillet operation is unreliable.
    """
    occ = gmsh.model.occ
    ends = np.array([end_of(step) for step in steps])
    kept = np.linalg.norm(ends - np.roll(ends, 1, axis=0), axis=1) > _TOUCHING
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
    """Draw a body, and add the curve that ends at each step to the region of that step's label."""
    face = outline(gmsh, [step for step, _ in steps])
    gmsh.model.occ.synchronize()
    ends = np.array([end_of(step) for step, _ in steps])
    middles = (ends + np.roll(ends, 1, axis=0)) / 2
    for curve in gmsh.model.getBoundary([face], oriented=False):
        corners = [
            sample(gmsh, end)[0, :2] for end in gmsh.model.getBoundary([curve], False, False)
        ]
        if label := steps[np.linalg.norm(middles - np.mean(corners, axis=0), axis=1).argmin()][1]:
            regions.setdefault(label, []).append(curve)


def sample(gmsh: Gmsh, entity: Entity, spacing: float | None = None) -> Floats:
    """Points on an entity, about `spacing` apart; by default a few along each direction."""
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

    counts = [8] * dimension
    if spacing is not None:
        coarse = position(grid(counts))
        steps = [np.linalg.norm(np.diff(coarse, axis=a), axis=-1).max() for a in range(dimension)]
        counts = [int(np.ceil(8 * step / spacing)) for step in steps]
    parameters = grid(counts).reshape(-1, dimension)
    if dimension == 2:
        parameters = parameters[[bool(gmsh.model.isInside(2, tag, p, True)) for p in parameters]]
    return position(parameters)


def select(gmsh: Gmsh, dimension: int, distance: Callable[..., Floats]) -> list[Entity]:
    """The entities on which `distance(x, y, z)` vanishes.

    Boolean operations change tags, so regions are found by their geometry afterwards.
    """
    gmsh.model.occ.synchronize()
    chosen = []
    for entity in gmsh.model.getEntities(dimension):
        rim = gmsh.model.getBoundary([entity], oriented=False) if dimension == 2 else []
        # Curves that Boolean operations compute are only close to their surfaces.
        if all(
            np.all(np.abs(distance(*sample(gmsh, part).T)) < 10 * _TOUCHING)
            for part in [*rim, entity]
        ):
            chosen.append(entity)
    if not chosen:
        raise MeshError("the CAD kernel lost a face of the part; change a dimension slightly")
    return chosen
