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

# Element sizes at scale 1.
_SECTION_NOTCH_SIZE = 0.25  # notch radii
_SOLID_NOTCH_SIZE = 0.8  # notch radii
_FAR_SIZE = 0.6  # outer radii


@dataclass(frozen=True)
class NotchedBar(Part):
    """A bar whose notch has its root at y = 0, on the small diameter.

    Regions: `notch`, `held_end` (the lower one) and `loaded_end`.

    Attributes:
        large_diameter: The bar's diameter beside the notch, D [m].
        small_diameter: The diameter at the notch's root, d [m].
        radius: The notch's radius, r [m]. If it exceeds the notch's depth, the arc ends on the
            large diameter.
        solid: Mesh the whole bar, and not its half section.
    """

    large_diameter: float
    small_diameter: float
    radius: float
    solid: bool = False
    _grooved: ClassVar[bool]

    def __post_init__(self) -> None:
        large, small = self.large_diameter, self.small_diameter
        radius = self.radius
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

        face_dimension = 2 if self.solid else 1
        notch = select(gmsh, face_dimension, off_notch)
        size_per_radius = _SOLID_NOTCH_SIZE if self.solid else _SECTION_NOTCH_SIZE
        size = size_per_radius * min(radius, reach, inner / 2)
        return Drawing(
            regions={
                "notch": notch,
                "held_end": select(gmsh, face_dimension, lambda x, y, z: y - bottom),
                "loaded_end": select(gmsh, face_dimension, lambda x, y, z: y - top),
            },
            far_size=_FAR_SIZE * outer,
            gradings=[Grading(notch, size)],
        )


@dataclass(frozen=True)
class ShoulderedBar(NotchedBar):
    """A step from the large diameter below y = 0 to the small one above, with a fillet.

    It takes `large_diameter`, `small_diameter` and `radius` [m], as `NotchedBar` describes them.
    """

    _grooved = False


@dataclass(frozen=True)
class GroovedBar(NotchedBar):
    """A bar of the large diameter, with a groove of parallel flanks and a round root.

    It takes `large_diameter`, `small_diameter` and `radius` [m], as `NotchedBar` describes them.
    """

    _grooved = True
