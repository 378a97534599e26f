"""Simple parts whose stresses are known."""

import math
from dataclasses import dataclass
from pathlib import Path

import fem
import geometry
from geometry.cad.sketch import Drawing, outline
from geometry.parts.specimens import Box, Plain, Ring, Strip, planes

__all__ = ["Box", "Plain", "Ring", "Strip", "planes"]  # shared with `notchwork verify`

ROOT = Path(__file__).parents[1]
STEEL = fem.Isotropic(210e9, 0.3)
WOOD_LIKE = fem.Orthotropic(60e9, 25e9, 7e9, 0.2, 0.3, 0.35, 4e9, 3e9, 2e9)
KGF_PER_MM2 = 9.80665e6


def reference_mesh(name):
    return fem.Mesh.from_meshio(geometry.read_mesh(ROOT / "meshes" / f"{name}.vtu"))


@dataclass(frozen=True)
class Notch(Plain):
    """Half a strip along y with a sharp V-notch, 0.2 m deep, whose flanks open by this angle."""

    degrees: float

    def draw(self, gmsh):
        mouth = 20 * math.tan(math.radians(self.degrees / 2))
        end = mouth + 150
        outline(gmsh, [(0, 0), (80, 0), (100, mouth), (100, end), (0, end)])
        regions = planes(gmsh, 1, x0=(0, 0), y0=(1, 0), end=(1, end))
        return Drawing(regions, 20)
