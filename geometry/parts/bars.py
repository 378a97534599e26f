"""Round bars with a shoulder or a U-groove, about the y axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import (
    Arc,
    Drawing,
    Entity,
    Floats,
    Grading,
    Point,
    end_of,
    outline,
    select,
)
from geometry.parts.checks import require_at_least, require_at_most, require_positive
from geometry.parts.part import Part

# End effects in a solid cylinder decay about as exp(-5.4 y/D): to 2e-5 over this length.
PLAIN_LENGTH = 2.0  # diameters

# Element sizes at scale 1.
_SECTION_NOTCH_SIZE = 0.25  # notch radii
_SOLID_NOTCH_SIZE = 0.8  # notch radii
_FAR_SIZE = 0.6  # outer radii
_BORE_SIZE = 2.0  # thicknesses of the thinnest wall

_THINNEST_WALL = 0.9  # the largest bore, over the diameter at the notch's root
_SMALLEST_BORE = 0.02  # likewise


def require_step(large: float, small: float, radius: float) -> None:
    """Refuse a `large` and a `small` diameter and a notch's `radius` [m] that conflict."""
    require_positive(large_diameter=large, small_diameter=small, radius=radius)
    require_at_least("large_diameter", large, "1.001 × small_diameter", 1.001 * small)
    require_at_most("large_diameter", large, "20 × small_diameter", 20 * small)
    require_at_least("radius", radius, "0.0001 × small_diameter", 1e-4 * small)
    require_at_most("radius", radius, "10 × small_diameter", 10 * small)


def require_bore(bore: float, section_name: str, section: float) -> None:
    """Refuse a `bore` [m] that does not suit the diameter `section` [m], given as `section_name`.

    A bore of zero stands for a solid shaft.
    """
    if not bore:
        return
    least = _SMALLEST_BORE * section
    require_at_least("bore_diameter", bore, f"{_SMALLEST_BORE} × {section_name}", least)
    most = _THINNEST_WALL * section
    require_at_most("bore_diameter", bore, f"{_THINNEST_WALL} × {section_name}", most)


class Contour(NamedTuple):
    """The outer surface of a round bar, in CAD units.

    Attributes:
        steps: From the lower end to the upper one, as (radius, y).
        off_notch: Takes arrays of radius and y, and is zero on the notch.
        detail: The length that the elements in the notch must resolve.
    """

    steps: list[Point | Arc]
    off_notch: Callable[[Floats, Floats], Floats]
    detail: float


def draw_round_bar(gmsh: Gmsh, contour: Contour, bore: float, *, solid: bool = False) -> Drawing:
    """Draw a bar about y, with the regions `notch`, `held_end` (the lower one) and `loaded_end`.

    Args:
        gmsh: The open session.
        contour: Its outer surface.
        bore: The radius of its bore [CAD units], or zero.
        solid: Draw the whole bar, and not its half section.
    """
    corners = np.array([end_of(step) for step in contour.steps])
    bottom, top = corners[[0, -1], 1]
    section = outline(gmsh, [(bore, bottom), *contour.steps, (bore, top)])
    if solid:
        gmsh.model.occ.revolve([section], 0, 0, 0, 0, 1, 0, 2 * math.pi)
        gmsh.model.occ.remove([section], recursive=True)

    def faces(distance: Callable[[Floats, Floats], Floats]) -> list[Entity]:
        return select(gmsh, 2 if solid else 1, lambda x, y, z: distance(np.hypot(x, z), y))

    notch = faces(contour.off_notch)
    size_per_radius = _SOLID_NOTCH_SIZE if solid else _SECTION_NOTCH_SIZE
    gradings = [Grading(notch, size_per_radius * contour.detail)]
    if bore:
        wall = corners[:, 0].min() - bore
        gradings.append(Grading(faces(lambda radius, _: radius - bore), _BORE_SIZE * wall))
    return Drawing(
        regions={
            "notch": notch,
            "held_end": faces(lambda _, y: y - bottom),
            "loaded_end": faces(lambda _, y: y - top),
        },
        far_size=_FAR_SIZE * float(corners[:, 0].max()),
        gradings=gradings,
    )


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
        bore_diameter: Of a hole along the axis [m], or zero.
    """

    large_diameter: float
    small_diameter: float
    radius: float
    solid: bool = False
    bore_diameter: float = 0.0
    _grooved: ClassVar[bool]

    def __post_init__(self) -> None:
        require_step(self.large_diameter, self.small_diameter, self.radius)
        require_bore(self.bore_diameter, "small_diameter", self.small_diameter)

    @property
    def main_size(self) -> float:
        return self.small_diameter

    def draw(self, gmsh: Gmsh) -> Drawing:
        outer, inner = self.cad(self.large_diameter) / 2, self.cad(self.small_diameter) / 2
        radius = self.cad(self.radius)
        rise = min(radius, outer - inner)  # of the arc, which may stop short of a quarter circle
        reach = math.sqrt(rise * (2 * radius - rise))
        centre = inner + radius, 0.0
        bottom = -reach - PLAIN_LENGTH * 2 * outer

        steps: list[Point | Arc] = [(outer, bottom), (outer, -reach)]
        steps += [(inner + rise, -reach), Arc((inner, 0), centre)]
        if self._grooved:
            steps += [Arc((inner + rise, reach), centre), (outer, reach), (outer, -bottom)]
        else:
            steps += [(inner, PLAIN_LENGTH * 2 * inner)]
        contour = Contour(
            steps,
            lambda across, y: np.hypot(across - centre[0], y) - radius,
            min(radius, reach, inner / 2),
        )
        return draw_round_bar(gmsh, contour, self.cad(self.bore_diameter) / 2, solid=self.solid)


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
