"""Simple parts whose stresses are known, for the benchmarks."""

from dataclasses import dataclass

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE, Arc, Drawing, Entity, Floats, Grading, outline, select
from geometry.parts.part import Part


def planes(gmsh: Gmsh, dimension: int, **wanted: tuple[int, float]) -> dict[str, list[Entity]]:
    """Find regions that lie on coordinate planes.

    Args:
        gmsh: The open session.
        dimension: 1 for curves, 2 for faces.
        wanted: For each region, the plane's normal axis (0 for x) and its position [CAD units].
    """
    return {
        name: select(gmsh, dimension, lambda *xyz, a=axis, at=at: xyz[a] - at)
        for name, (axis, at) in wanted.items()
    }


class Plain(Part):
    """A part about 1 m in size that is no body of revolution. Its CAD unit is the centimetre."""

    revolves = False

    @property
    def main_size(self) -> float:
        return 1.0


@dataclass(frozen=True)
class Box(Plain):
    """A box from the origin to (`x`, `y`, `z`) [m], or a rectangle if `z` is 0.

    Regions: the sides `x0`, `x1`, `y0` and so on, the whole `surface`, and the `corner` (x, y, 0).
    """

    x: float
    y: float
    z: float = 0.0

    def draw(self, gmsh: Gmsh) -> Drawing:
        sides = [self.cad(side) for side in (self.x, self.y, self.z) if side]
        (gmsh.model.occ.addBox if self.z else gmsh.model.occ.addRectangle)(0, 0, 0, *sides)
        ends = {f"{'xyz'[a]}{i}": (a, i * s) for a, s in enumerate(sides) for i in (0, 1)}
        regions = planes(gmsh, len(sides) - 1, **ends)
        regions["surface"] = gmsh.model.getEntities(len(sides) - 1)
        regions["corner"] = select(
            gmsh, 0, lambda x, y, z: np.hypot(x - sides[0], y - sides[1]) + z
        )
        return Drawing(regions, min(sides) / 2)


@dataclass(frozen=True)
class Ring(Plain):
    """A quarter ring between ellipses; with a thickness, a solid in two layers about z = 0.

    Regions: `x0`, `y0`, `inner` and `outer`; on a solid also `top`, `bottom` and the line `waist`.

    Attributes:
        inner: The semi-axes of the inner ellipse, along x and y [m].
        outer: Those of the outer ellipse [m].
        thickness: The thickness along z [m], or 0 for a section.
    """

    inner: tuple[float, float]
    outer: tuple[float, float]
    thickness: float = 0.0

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ, half = gmsh.model.occ, self.cad(self.thickness) / 2
        inner, outer = (np.array(axes) * CAD_SIZE for axes in (self.inner, self.outer))
        ring, _ = occ.cut([(2, occ.addDisk(0, 0, 0, *outer))], [(2, occ.addDisk(0, 0, 0, *inner))])
        quarter, _ = occ.intersect(ring, [(2, occ.addRectangle(0, 0, 0, *(2 * outer)))])
        if half:
            occ.extrude(quarter, 0, 0, half)
            occ.extrude(quarter, 0, 0, -half)
        rim = 2 if half else 1

        def off_ellipse(axes: Floats, x: Floats, y: Floats) -> Floats:
            return np.asarray(CAD_SIZE * (np.hypot(x / axes[0], y / axes[1]) - 1))

        regions = planes(gmsh, rim, x0=(0, 0), y0=(1, 0))
        regions["inner"] = select(gmsh, rim, lambda x, y, z: off_ellipse(inner, x, y))
        regions["outer"] = select(gmsh, rim, lambda x, y, z: off_ellipse(outer, x, y))
        if half:
            regions |= planes(gmsh, 2, top=(2, half), bottom=(2, -half))
            regions["waist"] = select(
                gmsh, 1, lambda x, y, z: abs(off_ellipse(outer, x, y)) + abs(z)
            )
        return Drawing(regions, (outer - inner).min() / 2)


@dataclass(frozen=True)
class Strip(Plain):
    """A quarter of a strip, 1 m wide and 6 m long along y, with a `hole` of this diameter [m].

    Regions: `x0`, `y0`, `end` and `hole`.
    """

    hole: float

    def draw(self, gmsh: Gmsh) -> Drawing:
        r = self.cad(self.hole) / 2
        outline(gmsh, [(0, r), Arc((r, 0), (0, 0)), (50, 0), (50, 300), (0, 300)])
        regions = planes(gmsh, 1, x0=(0, 0), y0=(1, 0), end=(1, 300))
        regions["hole"] = select(gmsh, 1, lambda x, y, z: np.hypot(x, y) - r)
        return Drawing(regions, 20, [Grading(regions["hole"], r / 4)])
