"""The axisymmetric outlines of a bolt, a tapped part and a wire insert, about the y axis.

Teeth are rings. The tapped part's loaded face is y = 0, and the bolt is pulled towards +y. Both
outlines of a loaded flank break where the other's crest lies, so that their meshes match.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from geometry.cad.sketch import Arc, Step
from geometry.parts.checks import require_at_least, require_at_most
from models.fasteners.threads import FLANK, Thread

SLIVER = 0.02
"""The length, in pitches, below which an edge is left out of an outline."""

_FLANK_SLOPE = math.tan(FLANK)


def check_profile(thread: Thread, clearance: float, root_radius: float) -> None:
    """Refuse a diametral `clearance` or a bolt's `root_radius` [m] that does not fit `thread`."""
    pitch = thread.pitch
    require_at_least("clearance", clearance, "0.02 × the pitch", 0.02 * pitch, ["thread"])
    require_at_most("clearance", clearance, "0.4 × the pitch", 0.4 * pitch, ["thread"])
    require_at_least("root_radius", root_radius, "0.03 × the pitch", 0.03 * pitch, ["thread"])
    room = thread.height / 6 + clearance / 4
    require_at_most(
        "root_radius", root_radius, "what clears the hole's crests,", room, ["thread", "clearance"]
    )


@dataclass(frozen=True)
class Profile:
    """A tapped thread and the bolt in it, in any one unit of length.

    Attributes:
        thread: The basic profile.
        teeth: The number of whole teeth in the tapped part.
        clearance: By how much the bolt's diameters are below those of the basic profile.
        root_radius: The radius at the root of the bolt's thread.
        insert: Whether a wire insert lies between the bolt and the tapped part.
    """

    thread: Thread
    teeth: int
    clearance: float
    root_radius: float
    insert: bool = False

    @property
    def tapped(self) -> Thread:
        """The thread that is cut in the part."""
        return self.thread.for_insert() if self.insert else self.thread

    @property
    def crest(self) -> float:
        """The radius of the bolt's crests."""
        return (self.thread.diameter - self.clearance) / 2

    def _bolt_centre(self, tooth: int) -> float:
        """The y of the middle of the bolt's tooth that bears on the tapped `tooth`, from 0."""
        pitches = tooth + (1.5 if self.insert else 1)
        return -pitches * self.thread.pitch + self.clearance / 2 * _FLANK_SLOPE

    def bolt(self, free: int) -> list[Step]:
        """The outline from the axis at the bolt's end to the last of `free` teeth above y = 0.

        Labels: `bolt_flanks` (the loaded ones), `bolt_backs`, `bolt_roots` and `bolt_end`.
        """
        pitch, radius = self.thread.pitch, self.root_radius
        apex = (self.thread.pitch_diameter - self.clearance - self.thread.height) / 2
        tangent = apex + 1.5 * radius  # the radius at which the root's arc meets a flank
        contact_start = self.thread.minor_diameter / 2

        def half_width(r: float) -> float:
            return pitch / 2 - (r - apex) * _FLANK_SLOPE

        bottom = self._bolt_centre(self.teeth) - half_width(tangent)
        steps: list[Step] = [((0, bottom), ""), ((tangent, bottom), "bolt_end")]
        for tooth in range(self.teeth, -free - 1, -1):
            y = self._bolt_centre(tooth)
            steps += [((self.crest, y - half_width(self.crest)), "bolt_backs")]
            if tooth == -free:
                break
            steps += [((self.crest, y + half_width(self.crest)), "")]
            if 0 <= tooth < self.teeth:
                steps += [((contact_start, y + half_width(contact_start)), "bolt_flanks")]
            root = Arc(
                (tangent, y + pitch - half_width(tangent)), (apex + 2 * radius, y + pitch / 2)
            )
            steps += [((tangent, y + half_width(tangent)), ""), (root, "bolt_roots")]
        return steps

    def hole(self, depth: float) -> list[Step]:
        """The outline of the tapped thread from y = 0 down to `depth`, with roots of radius H/12.

        Labels: `hole_flanks`, `hole_backs` and `hole_roots`.
        """
        thread = self.tapped
        pitch, radius = thread.pitch, thread.height / 12
        major, minor = thread.diameter / 2, thread.minor_diameter / 2
        centre, deepest = major - radius / 2, major + radius / 2
        contact_end = major if self.insert else self.crest

        def half_width(r: float) -> float:
            return pitch / 8 + (r - minor) * _FLANK_SLOPE

        steps: list[Step] = [((deepest, 0), "")]
        for tooth in range(self.teeth):
            y = -(tooth + 0.5) * pitch
            steps += [(Arc((major, y + half_width(major)), (centre, y + pitch / 2)), "hole_roots")]
            back = (
                "" if self.insert and tooth == 0 else "hole_backs"
            )  # no coil lies above the first
            steps += [((minor, y + half_width(minor)), back)]
            steps += [
                ((minor, y - half_width(minor)), ""),
                ((contact_end, y - half_width(contact_end)), "hole_flanks"),
            ]
            steps += [((major, y - half_width(major)), "")]
            steps += [(Arc((deepest, y - pitch / 2), (centre, y - pitch / 2)), "hole_roots")]
        if depth - self.teeth * pitch > SLIVER * pitch:  # a rest of less than a tooth is left plain
            steps += [((deepest, -depth), "")]
        return steps

    def coils(self) -> Iterator[list[Step]]:
        """The outline of each turn of the insert's wire, whose section is a diamond with flat tips.

        Labels: `coil_flanks` (on the bolt), `coil_fronts` and `coil_backs` (on the tapped part).
        """
        pitch, middle = self.thread.pitch, self.thread.diameter / 2
        inner = self.thread.minor_diameter / 2
        seat = self.tapped.minor_diameter / 2
        tip = self.tapped.diameter / 2

        def half_width(r: float) -> float:
            return 7 / 16 * pitch - abs(r - middle) * _FLANK_SLOPE

        for tooth in range(self.teeth):
            back = "coil_backs" if tooth < self.teeth - 1 else ""
            below = [
                (inner, ""),
                (self.crest, "coil_flanks"),
                (middle, ""),
                (seat, ""),
                (tip, back),
            ]
            above = [(tip, ""), (seat, "coil_fronts"), (middle, ""), (inner, "")]
            yield [
                ((r, -(tooth + 1) * pitch + side * half_width(r)), label)
                for side, corners in ((-1, below), (1, above))
                for r, label in corners
            ]
