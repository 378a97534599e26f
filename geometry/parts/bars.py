"""Round bars with a shoulder or a U-groove, about the y axis."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Arc, Drawing, Floats, Grading, Point, outline, select
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part

# End effects in a solid cylinder decay about as exp(-5.4 y/D): to 2e-5 over this length.
_PLAIN_LENGTH = 2.0  # diameters


@dataclass(frozen=True)
class NotchedBar(Part):
    """A bar whose notch of `radius` has its root at y = 0, on the small diameter.

    The half section is meshed, or with `solid` the whole bar. Regions: `notch`, `held_end` (the
    lower one) and `loaded_end`. A radius above the notch's depth leaves an arc that ends on the
    large diameter.
    """

    large_diameter: float
    small_diameter: float
    radius: float
    solid: bool = False
    _grooved: ClassVar[bool]

    def __post_init__(self) -> None:
        large, small, radius = self.large_diameter, self.small_diameter, self.radius
        require_positive(large_diameter=large, small_diameter=small, radius=radius)
        require_at_least("large_diameter", large, "1.001 × small_diameter", 1.001 * small)
        require_at_most("large_diameter", large, "20 × small_diameter", 20 * small)
        require_at_least("radius", radius, "0.0001 × small_diameter", 1e-4 * small)
        require_at_most("radius", radius, "10 × small_diameter", 10 * small)

    @property
    def main_size(self) -> float:
        return self.small_diameter

    def draw(self, gmsh: Gmsh) -> Drawing:
        outer, inner = self.cad(self.large_diameter) / 2, self.cad(self.small_diameter) / 2
        radius = self.cad(self.radius)
        rise = min(radius, outer - inner)  # of the arc, which may stop short of a quarter circle
        reach = math.sqrt(rise * (2 * radius - rise))
        centre = inner + radius, 0.0
        bottom = -reach - _PLAIN_LENGTH * 2 * outer
        top = -bottom if self._grooved else _PLAIN_LENGTH * 2 * inner

        steps: list[Point | Arc] = [(0, bottom), (outer, bottom), (outer, -reach)]
        steps += [(inner + rise, -reach), Arc((inner, 0), centre)]
        if self._grooved:
            steps += [Arc((inner + rise, reach), centre), (outer, reach), (outer, top), (0, top)]
        else:
            steps += [(inner, top), (0, top)]
        section = outline(gmsh, steps)
        if self.solid:
            gmsh.model.occ.revolve([section], 0, 0, 0, 0, 1, 0, 2 * math.pi)
            gmsh.model.occ.remove([section], recursive=True)

        def off_notch(x: Floats, y: Floats, z: Floats) -> Floats:
            return np.hypot(np.hypot(x, z) - centre[0], y) - radius

        faces = 2 if self.solid else 1
        notch = select(gmsh, faces, off_notch)
        size = (0.8 if self.solid else 0.25) * min(radius, reach, inner / 2)
        return Drawing(
            regions={
                "notch": notch,
                "held_end": select(gmsh, faces, lambda x, y, z: y - bottom),
                "loaded_end": select(gmsh, faces, lambda x, y, z: y - top),
            },
            far_size=0.6 * outer,
            gradings=[Grading(notch, size)],
        )


@dataclass(frozen=True)
class ShoulderedBar(NotchedBar):
    """A step from the large diameter below y = 0 to the small one above, with a fillet."""

    _grooved = False


@dataclass(frozen=True)
class GroovedBar(NotchedBar):
    """A bar of the large diameter, with a groove of parallel flanks and a round root."""

    _grooved = True
