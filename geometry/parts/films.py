"""Plans of bearing films: pads, a valve plate, and the unrolled gap round a piston."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Drawing, Entity, Floats, Grading
from geometry.errors import DimensionError
from geometry.meshing.sizing import Spot
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part
from models.pump.pad_shapes import Annulus, Rectangle
from models.pump.pads import Sector

if TYPE_CHECKING:
    import meshio

_NARROWEST_LAND = 0.005  # outer radii, or rad; a narrower land needs too many elements
_WIDEST_PAD = math.radians(359)
_LONGEST_ARC = 1.6  # rad; just over a quarter turn, which is then drawn as one arc
_BOX_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2


def require_rising(**radii: float) -> None:
    """Refuse named `radii` [m] unless each exceeds the one before by a land that can be meshed."""
    require_positive(**radii)
    step = _NARROWEST_LAND * max(radii.values())
    for (name, radius), (following, larger) in pairwise(radii.items()):
        limit_name = f"{following} less the narrowest land,"
        require_at_most(name, radius, limit_name, larger - step, depends_on=[following])


def require_side_land(pad: Sector) -> None:
    """Refuse a `pad` with side lands that are too narrow to be meshed."""
    if pad.land_angle < _NARROWEST_LAND:
        raise DimensionError(
            f"land_angle is {math.degrees(pad.land_angle):.4g}°; "
            f"make it {math.degrees(_NARROWEST_LAND):.2g}° or more",
            dimensions=["land_angle"],
        )


def _polar(radius: float, angle: float) -> tuple[float, float]:
    return radius * math.cos(angle), radius * math.sin(angle)


class _Plan:
    """Draws faces in polar coordinates [m, rad]. Neighbours share their points and curves."""

    def __init__(self, gmsh: Gmsh, part: Part) -> None:
        self.occ = gmsh.model.occ
        self.cad = part.cad
        self._centre = self.occ.addPoint(0, 0, 0)
        self._points: dict[tuple[float, float], int] = {}

    def point(self, radius: float, angle: float) -> int:
        x, y = _polar(self.cad(radius), angle)
        if (key := (round(x, 6), round(y, 6))) not in self._points:
            self._points[key] = self.occ.addPoint(x, y, 0)
        return self._points[key]

    def arcs(self, radius: float, angles: Sequence[float]) -> list[int]:
        """Draw arcs of `radius` through the `angles`, none of them much over a quarter turn."""
        cuts = [
            np.linspace(start, end, 2 + int((end - start) / _LONGEST_ARC))
            for start, end in pairwise(angles)
        ]
        return [
            self.occ.addCircleArc(self.point(radius, a), self._centre, self.point(radius, b))
            for cut in cuts
            for a, b in pairwise(cut)
        ]

    def sector(self, inner: float, outer: float, middle: float, angle: float) -> list[int]:
        """Draw the loop between two radii that spans `angle` about the direction `middle`."""
        ends = middle - angle / 2, middle + angle / 2
        first, last = (self.occ.addLine(self.point(inner, a), self.point(outer, a)) for a in ends)
        return [first, *self.arcs(outer, ends), last, *self.arcs(inner, ends)[::-1]]

    def face(self, *loops: list[int]) -> Entity:
        return 2, self.occ.addPlaneSurface([self.occ.addCurveLoop(loop) for loop in loops])

    def pad(self, pad: Sector, middle: float) -> tuple[Entity, list[Entity]]:
        """Draw a `pad` about the direction `middle`, and return its pocket and its outer edge."""
        edge = self.sector(pad.inner_radius, pad.outer_radius, middle, pad.angle)
        rim = self.sector(pad.pocket_inner_radius, pad.pocket_radius, middle, pad.pocket_angle)
        self.face(edge, rim)
        return self.face(rim), _curves(edge)


def _curves(tags: Sequence[int]) -> list[Entity]:
    return [(1, tag) for tag in tags]


def _pocket_corners(pad: Sector, middle: float) -> Spot:
    """A pocket's corners, where the pressure gradient is singular, and the element size there."""
    radii, half = (pad.pocket_inner_radius, pad.pocket_radius), pad.pocket_angle / 2
    points = np.array([_polar(r, middle + side) for r in radii for side in (-half, half)])
    return points, min(pad.narrowest_land, radii[1] - radii[0], 2 * half * radii[0]) / 10


class FilmPart(Part):
    """The plan of a film. At its singular points, elements shrink with the cube of the scale.

    The error that those points cause then falls as fast as that of the smooth rest.
    """

    revolves = False

    def corners(self) -> list[Spot]:
        """The singular points [m], and the element size at them on the coarsest mesh."""
        return []

    def mesh(self, scale: float = 1.0, spots: Sequence[Spot] = ()) -> "meshio.Mesh":
        own = [(points, size * scale**3) for points, size, *_ in self.corners()]
        return super().mesh(scale, [*spots, *own])


@dataclass(frozen=True)
class CircularPad(FilmPart):
    """A disc about the origin. Regions: `pocket`, and the outer `edge`.

    Attributes:
        outer_radius: The radius of the pad [m].
        pocket_radius: The radius of the pocket in its middle [m].
    """

    outer_radius: float
    pocket_radius: float

    def __post_init__(self) -> None:
        outer, pocket = self.outer_radius, self.pocket_radius
        require_rising(pocket_radius=pocket, outer_radius=outer)
        require_at_least("pocket_radius", pocket, "0.005 × outer_radius", _NARROWEST_LAND * outer)

    @property
    def main_size(self) -> float:
        return self.outer_radius

    def draw(self, gmsh: Gmsh) -> Drawing:
        plan = _Plan(gmsh, self)
        outer, pocket = self.outer_radius, self.pocket_radius
        edge, rim = (plan.arcs(radius, (0, math.tau)) for radius in (outer, pocket))
        plan.face(edge, rim)
        return Drawing(
            {"pocket": [plan.face(rim)], "edge": _curves(edge)},
            far_size=self.cad(outer) / 4,
            gradings=[Grading(_curves(rim), self.cad(min(0.7 * (outer - pocket), pocket / 3)))],
        )


@dataclass(frozen=True)
class SectorPad(FilmPart):
    """A sector pad about the y axis. Regions: `pocket`, and the outer `edge`.

    Attributes:
        pad: Its radii [m] and angles [rad].
    """

    pad: Sector

    def __post_init__(self) -> None:
        radii = "inner_radius", "pocket_inner_radius", "pocket_radius", "outer_radius"
        require_rising(**{name: getattr(self.pad, name) for name in radii})
        require_side_land(self.pad)
        if not self.pad.pocket_angle >= _NARROWEST_LAND or self.pad.angle > _WIDEST_PAD:
            raise DimensionError(
                f"pocket_angle is {math.degrees(self.pad.pocket_angle):.4g}°; make it 0.3° or "
                "more, and with twice land_angle 359° or less",
                dimensions=["pocket_angle", "land_angle"],
            )

    @property
    def main_size(self) -> float:
        return self.pad.outer_radius

    def corners(self) -> list[Spot]:
        return [_pocket_corners(self.pad, math.pi / 2)]

    def draw(self, gmsh: Gmsh) -> Drawing:
        pad = self.pad
        pocket, edge = _Plan(gmsh, self).pad(pad, math.pi / 2)
        far = min(pad.outer_radius - pad.inner_radius, pad.outer_radius / 2) / 3
        size = min(1.5 * pad.narrowest_land, pad.inner_radius / 2)
        return Drawing(
            {"pocket": [pocket], "edge": edge}, self.cad(far), [Grading(edge, self.cad(size))]
        )


@dataclass(frozen=True)
class AnnularPad(FilmPart):
    """A ring about the origin, with a ring of a pocket. Regions: `pocket`, and both `edge`s.

    Attributes:
        pad: Its radii [m].
    """

    pad: Annulus

    def __post_init__(self) -> None:
        require_rising(**asdict(self.pad))
        least = _NARROWEST_LAND * self.pad.outer_radius
        require_at_least("inner_radius", self.pad.inner_radius, "0.005 × outer_radius", least)

    @property
    def main_size(self) -> float:
        return self.pad.outer_radius

    def draw(self, gmsh: Gmsh) -> Drawing:
        plan, radii = _Plan(gmsh, self), self.pad.radii
        circles = [plan.arcs(radius, (0, math.tau)) for radius in radii]
        _, pocket, _ = (plan.face(outer, inner) for inner, outer in pairwise(circles))
        gradings = [
            Grading(_curves(circles[i]), self.cad(min(1.5 * (outer - inner), inner / 3)))
            for i, (inner, outer) in enumerate(pairwise(radii))
        ]
        regions = {"pocket": [pocket], "edge": _curves(circles[0] + circles[3])}
        return Drawing(regions, self.cad(radii[-1] / 4), gradings)


@dataclass(frozen=True)
class RectangularPad(FilmPart):
    """A rectangle about the origin, whose length lies along x. Regions: `pocket`, and the `edge`.

    Attributes:
        pad: Its sides and those of its pocket [m].
    """

    pad: Rectangle

    def __post_init__(self) -> None:
        pad = self.pad
        require_rising(pocket_length=pad.pocket_length, length=pad.length)
        require_rising(pocket_width=pad.pocket_width, width=pad.width)
        least = _NARROWEST_LAND * self.main_size
        for name in "pocket_length", "pocket_width":
            require_at_least(name, getattr(pad, name), "0.005 × the longer side", least)

    @property
    def main_size(self) -> float:
        return max(self.pad.length, self.pad.width)

    def corners(self) -> list[Spot]:
        pocket = self.pad.pocket_length, self.pad.pocket_width
        return [(_BOX_CORNERS * pocket, min(self.pad.narrowest_land, *pocket) / 10)]

    def draw(self, gmsh: Gmsh) -> Drawing:
        plan, pad = _Plan(gmsh, self), self.pad

        def loop(*sides: float) -> list[int]:
            scaled = _BOX_CORNERS * [self.cad(side) for side in sides]
            points = [plan.occ.addPoint(x, y, 0) for x, y in scaled]
            return [plan.occ.addLine(a, b) for a, b in pairwise([*points, points[0]])]

        edge, rim = loop(pad.length, pad.width), loop(pad.pocket_length, pad.pocket_width)
        plan.face(edge, rim)
        # Between the corners, the pressure falls linearly across a land, so no edge is graded.
        far = self.cad(min(pad.length, pad.width) / 3)
        return Drawing({"pocket": [plan.face(rim)], "edge": _curves(edge)}, far)


@dataclass(frozen=True)
class ValvePlateFace(FilmPart):
    """Two seal lands with the ring of ports between them, and pads at 0°, 90°, 180° and 270°.

    Regions: `ports`, `pocket_1` and so on, and every drained `edge`.

    Attributes:
        seal_radii: The four radii of the two lands, from the inside out [m].
        pads: The pad at each of the four places, or None.
        transition_angle: The angle over which the port pressure changes, about 0° and 180° [rad].
    """

    seal_radii: tuple[float, float, float, float]
    pads: tuple[Sector | None, ...]
    transition_angle: float

    @property
    def main_size(self) -> float:
        return self.seal_radii[-1]

    def _placed_pads(self) -> list[tuple[int, Sector, float]]:
        """Each pad's number, its shape, and the direction [rad] of its middle."""
        return [(i + 1, pad, i * math.pi / 2) for i, pad in enumerate(self.pads) if pad]

    def _transition_ends(self) -> list[float]:
        half = self.transition_angle / 2
        return [-half, half, math.pi - half, math.pi + half, math.tau - half]

    def corners(self) -> list[Spot]:
        kinks: Floats = np.array(
            [_polar(r, a) for r in self.seal_radii[1:3] for a in self._transition_ends()]
        )
        ramp = self.transition_angle * self.seal_radii[1]
        return [
            (kinks, ramp / 3),
            *(_pocket_corners(pad, middle) for _, pad, middle in self._placed_pads()),
        ]

    def draw(self, gmsh: Gmsh) -> Drawing:
        plan, radii = _Plan(gmsh, self), self.seal_radii
        circles = [plan.arcs(radius, self._transition_ends()) for radius in radii]
        _, ports, _ = (plan.face(outer, inner) for inner, outer in pairwise(circles))
        regions = {"ports": [ports], "edge": _curves(circles[0] + circles[3])}
        gradings = [
            Grading(_curves(circles[i + 1]), self.cad(1.5 * (radii[i + 1] - radii[i])))
            for i in range(3)
        ]
        for number, pad, middle in self._placed_pads():
            pocket, edge = plan.pad(pad, middle)
            regions[f"pocket_{number}"] = [pocket]
            regions["edge"] += edge
            gradings.append(Grading(edge, self.cad(1.5 * pad.narrowest_land)))
        return Drawing(regions, self.cad(min(radii[-1] / 10, radii[0] / 3)), gradings)


@dataclass(frozen=True)
class PistonGap(FilmPart):
    """The gap round a piston, unrolled: x is radius × φ, from −90° to 270°, and y runs inwards.

    Regions: `mouth` (y = 0), the piston's `end`, and the matching edges `seam` and `seam_again`.
    Elements are small at the mouth at φ = 0 and at the end at 180°, where a tilted piston touches.

    Attributes:
        radius: The radius of the piston [m].
        length: The length of the gap [m].
    """

    radius: float
    length: float

    def __post_init__(self) -> None:
        require_positive(radius=self.radius, length=self.length)

    @property
    def main_size(self) -> float:
        return self.radius

    def corners(self) -> list[Spot]:
        contacts = np.array([[0, 0], [math.pi * self.radius, self.length]])
        return [(contacts, min(self.radius, self.length) / 25)]

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ, quarter = gmsh.model.occ, self.cad(self.radius) * math.pi / 2
        rows = [
            [occ.addPoint(x * quarter, y, 0) for x in (-1, contact, 3)]
            for contact, y in ((0, 0), (2, self.cad(self.length)))
        ]
        mouth, end = ([occ.addLine(a, b) for a, b in pairwise(row)] for row in rows)
        seam, again = (occ.addLine(rows[0][i], rows[1][i]) for i in (0, 2))
        occ.addPlaneSurface([occ.addCurveLoop([*mouth, again, *end[::-1], seam])])
        occ.synchronize()
        shift = np.eye(4)
        shift[0, 3] = 4 * quarter
        gmsh.model.mesh.setPeriodic(1, [again], [seam], shift.ravel())
        edges = {"mouth": mouth, "end": end, "seam": [seam], "seam_again": [again]}
        far = self.cad(min(self.radius / 2, self.length / 4))
        return Drawing({name: _curves(tags) for name, tags in edges.items()}, far)
