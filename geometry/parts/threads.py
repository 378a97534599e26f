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

_TAN = math.tan(FLANK)


def check_profile(thread: Thread, clearance: float, root_radius: float) -> None:
    """Refuse a clearance or a bolt's root radius that the profile has no room for."""
    require_at_least("clearance", clearance, "0.02 × the pitch", 0.02 * thread.pitch)
    require_at_most("clearance", clearance, "0.4 × the pitch", 0.4 * thread.pitch)
    require_at_least("root_radius", root_radius, "0.03 × the pitch", 0.03 * thread.pitch)
    room = thread.height / 6 + clearance / 4
    require_at_most("root_radius", root_radius, "what clears the hole's crests,", room)


@dataclass(frozen=True)
class Profile:
    """So many tapped teeth, and the bolt in them, in any one unit of length.

    The bolt is smaller than the basic profile by the diametral `clearance`.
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
        """Of the tooth that bears on the tapped tooth of this number, counted from 0."""
        return (
            -(tooth + (1.5 if self.insert else 1)) * self.thread.pitch + self.clearance / 2 * _TAN
        )

    def bolt(self, free: int) -> list[Step]:
        """From the axis at the bolt's end up to the crest of the last of `free` teeth above.

        Labels: `bolt_flanks` (the loaded ones), `bolt_backs`, `bolt_roots` and `bolt_end`.
        """
        pitch, radius = self.thread.pitch, self.root_radius
        apex = (self.thread.pitch_diameter - self.clearance - self.thread.height) / 2
        tangent, touch = apex + 1.5 * radius, self.thread.minor_diameter / 2

        def half(r: float) -> float:
            return pitch / 2 - (r - apex) * _TAN

        bottom = self._bolt_centre(self.teeth) - half(tangent)
        steps: list[Step] = [((0, bottom), ""), ((tangent, bottom), "bolt_end")]
        for tooth in range(self.teeth, -free - 1, -1):
            y = self._bolt_centre(tooth)
            steps += [((self.crest, y - half(self.crest)), "bolt_backs")]
            if tooth == -free:
                break
            steps += [((self.crest, y + half(self.crest)), "")]
            if 0 <= tooth < self.teeth:
                steps += [((touch, y + half(touch)), "bolt_flanks")]
            root = Arc((tangent, y + pitch - half(tangent)), (apex + 2 * radius, y + pitch / 2))
            steps += [((tangent, y + half(tangent)), ""), (root, "bolt_roots")]
        return steps

    def hole(self, depth: float) -> list[Step]:
        """From the loaded face down to `depth`, with roots of radius H/12.

        Labels: `hole_flanks`, `hole_backs` and `hole_roots`.
        """
        thread = self.tapped
        pitch, radius = thread.pitch, thread.height / 12
        major, minor = thread.diameter / 2, thread.minor_diameter / 2
        centre, deepest = major - radius / 2, major + radius / 2
        touch = major if self.insert else self.crest

        def half(r: float) -> float:
            return pitch / 8 + (r - minor) * _TAN

        steps: list[Step] = [((deepest, 0), "")]
        for tooth in range(self.teeth):
            y = -(tooth + 0.5) * pitch
            steps += [(Arc((major, y + half(major)), (centre, y + pitch / 2)), "hole_roots")]
            steps += [((minor, y + half(minor)), "hole_backs" if tooth or not self.insert else "")]
            steps += [((minor, y - half(minor)), ""), ((touch, y - half(touch)), "hole_flanks")]
            steps += [((major, y - half(major)), "")]
            steps += [(Arc((deepest, y - pitch / 2), (centre, y - pitch / 2)), "hole_roots")]
        # Less than a whole tooth is left plain; a sliver of it is left off.
        rest = depth - self.teeth * pitch
        return steps + ([((deepest, -depth), "")] if rest > 0.02 * pitch else [])

    def coils(self) -> Iterator[list[Step]]:
        """Each turn of the insert's wire, whose section is a diamond with flat tips.

        Labels: `coil_flanks` (on the bolt), `coil_fronts` and `coil_backs` (on the tapped part).
        """
        pitch, middle = self.thread.pitch, self.thread.diameter / 2
        inner, seat, tip = (
            self.thread.minor_diameter / 2,
            self.tapped.minor_diameter / 2,
            self.tapped.diameter / 2,
        )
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
                (
                    (r, -(tooth + 1) * pitch + side * (7 / 16 * pitch - abs(r - middle) * _TAN)),
                    label,
                )
                for side, corners in ((-1, below), (1, above))
                for r, label in corners
            ]
