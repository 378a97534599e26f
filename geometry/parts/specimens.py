"""Simple parts whose stresses are known, for the benchmarks."""

from dataclasses import dataclass

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Entity, Floats, Grading, outline, select
from geometry.parts.part import Part


def planes(gmsh: Gmsh, dimension: int, **wanted: tuple[int, float]) -> dict[str, list[Entity]]:
    """Regions on planes, each given as (axis, position)."""
    return {
        name: select(gmsh, dimension, lambda *xyz, a=axis, at=at: xyz[a] - at)
        for name, (axis, at) in wanted.items()
    }


class Plain(Part):
    """A part that is drawn in centimetres."""

    revolves = False

    @property
    def main_size(self) -> float:
        return 1.0


@dataclass(frozen=True)
class Box(Plain):
    """From the origin to (x, y, z); a rectangle if z is 0.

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
    """

    inner: tuple[float, float]
    outer: tuple[float, float]
    thickness: float = 0.0

    def draw(self, gmsh: Gmsh) -> Drawing:
        occ, half = gmsh.model.occ, self.cad(self.thickness) / 2
        inner, outer = (np.array(axes) * 100.0 for axes in (self.inner, self.outer))
        ring, _ = occ.cut([(2, occ.addDisk(0, 0, 0, *outer))], [(2, occ.addDisk(0, 0, 0, *inner))])
        quarter, _ = occ.intersect(ring, [(2, occ.addRectangle(0, 0, 0, *(2 * outer)))])
        if half:
            occ.extrude(quarter, 0, 0, half)
            occ.extrude(quarter, 0, 0, -half)
        rim = 2 if half else 1

        def off(axes: Floats, x: Floats, y: Floats) -> Floats:
            return np.asarray(100 * (np.hypot(x / axes[0], y / axes[1]) - 1))

        regions = planes(gmsh, rim, x0=(0, 0), y0=(1, 0))
        regions["inner"] = select(gmsh, rim, lambda x, y, z: off(inner, x, y))
        regions["outer"] = select(gmsh, rim, lambda x, y, z: off(outer, x, y))
        if half:
            regions |= planes(gmsh, 2, top=(2, half), bottom=(2, -half))
            regions["waist"] = select(gmsh, 1, lambda x, y, z: abs(off(outer, x, y)) + abs(z))
        return Drawing(regions, (outer - inner).min() / 2)


@dataclass(frozen=True)
class Strip(Plain):
    """A quarter of a strip 1 m wide along y, with a hole. Regions: `x0`, `y0`, `end`, `hole`."""

    hole: float

    def draw(self, gmsh: Gmsh) -> Drawing:
        r = self.cad(self.hole) / 2
        outline(gmsh, [(0, r), Arc((r, 0), (0, 0)), (50, 0), (50, 300), (0, 300)])
        regions = planes(gmsh, 1, x0=(0, 0), y0=(1, 0), end=(1, 300))
        regions["hole"] = select(gmsh, 1, lambda x, y, z: np.hypot(x, y) - r)
        return Drawing(regions, 20, [Grading(regions["hole"], r / 4)])
