"""The force at which the threads of a bolt and of its nut or tapped hole strip.

In a metal, the shear areas are those of FED-STD-H28/2B at the limits of the tolerance classes, less
Alexander's allowances for a nut that widens and for teeth that bend. Neither source was read in the
original.

The rule takes every engaged tooth to carry the same shear when the thread strips. While all is
elastic they do not, so the rule needs a material that yields in shear before it breaks. Ogasawara,
Yoshimura and Kamita (2011) showed that for one woven CFRP, over the ranges below. Their strength
refers to the thread's basic sizes, so those are kept for a laminate.
"""

import math
from dataclasses import dataclass

from models.fasteners import joint
from models.fasteners.threads import Thread
from models.fasteners.tolerances import limits

WOVEN_CFRP_STRENGTH = 61.5e6
"""The mean shear stress [Pa] at which the tested CFRP stripped."""

ORDINARY_CLEARANCE = 0.1
"""By how many pitches the diameters of an ordinary bolt are below those of its hole."""

NUT_SHARE = 0.8
"""The strength that is assumed of a nut whose class matches its bolt's, over the bolt's own."""

THINNEST_WALL = 1.4
"""The least width of a nut, in thread diameters, for which Alexander gives his allowance."""

TESTED_ENGAGEMENT = 0.006, 0.012
"""The shortest and the longest engagement that was tested [m]."""

TESTED_DIAMETER = 0.006, 0.010
"""The major diameters of the smallest and the largest bolt that was tested [m]."""

TESTED_PITCH = 0.001, 0.0015
"""The finest and the coarsest pitch that was tested [m]."""

_ROUNDING = 1e-9  # m
_RIGID_WALL = 1.9  # thread diameters of width, from which a nut does not widen
_EVEN_BENDING = 0.897  # Alexander's allowance for the stronger thread, and for two equal ones


def credited_engagement(engagement: float) -> float:
    """The part [m] of an `engagement` [m] in CFRP that counts against stripping.

    Teeth beyond the longest tested engagement carry little, and no test shows that they ever do.

    >>> credited_engagement(0.009), credited_engagement(0.020)
    (0.009, 0.012)
    """
    return min(engagement, TESTED_ENGAGEMENT[1])


def is_tested(thread: Thread, engagement: float) -> bool:
    """Whether the tests cover a bolt's `thread` over the credited part of `engagement` [m]."""
    sizes = (
        (credited_engagement(engagement), TESTED_ENGAGEMENT),
        (thread.diameter, TESTED_DIAMETER),
        (thread.pitch, TESTED_PITCH),
    )
    return all(low - _ROUNDING <= size <= high + _ROUNDING for size, (low, high) in sizes)


def shear_areas_at_limits(thread: Thread) -> tuple[float, float]:
    """The shear areas for each unit of engagement [m], of the bolt's thread and of the hole's.

    They are those of the loosest fit that the tolerance classes of the `thread` allow.

    >>> from models.fasteners.threads import thread
    >>> [round(1e3 * area, 2) for area in shear_areas_at_limits(thread("M6"))]
    [8.65, 12.19]
    """
    sizes = limits(thread)

    def area(diameter: float, overlap: float) -> float:
        return math.pi * diameter * max(0.5 + overlap / (math.sqrt(3) * thread.pitch), 0.0)

    return (
        area(sizes.hole_minor, sizes.bolt_pitch - sizes.hole_minor),
        area(sizes.bolt_major, sizes.bolt_major - sizes.hole_pitch),
    )


@dataclass(frozen=True)
class Engagement:
    """A bolt's thread in a nut or a tapped hole.

    Attributes:
        thread: The bolt's thread.
        length: The length over which full threads engage [m].
        bolt_shear: The bolt's shear strength [Pa].
        hole_shear: That of the nut or the tapped part [Pa]; None if it is not known.
        width: The nut's width across its flats, or the tapped part's diameter [m].
        clearance: By how much the bolt's diameters are below the hole's [m].
        is_laminate: Whether the tapped part is a fibre laminate.
        has_insert: Whether a wire insert lies between the two threads.
    """

    thread: Thread
    length: float
    bolt_shear: float
    hole_shear: float | None
    width: float
    clearance: float
    is_laminate: bool = False
    has_insert: bool = False

    @property
    def tapped(self) -> Thread:
        """The thread that is cut in the part."""
        return self.thread.for_insert() if self.has_insert else self.thread

    @property
    def credited_length(self) -> float:
        """The length [m] that counts against the stripping of the hole's thread."""
        return credited_engagement(self.length) if self.is_laminate else self.length

    @property
    def strength_ratio(self) -> float:
        """Alexander's RS: the hole's thread over the bolt's, at basic sizes; 0 if not known."""
        hole = (self.hole_shear or 0.0) * joint.shear_area(self.tapped, 1.0)
        return float(hole / (self.bolt_shear * joint.bolt_shear_area(self.thread, 1.0)))

    @property
    def hole_area(self) -> float:
        """The area [m²] on which the hole's thread strips."""
        excess = max(self.clearance - ORDINARY_CLEARANCE * self.thread.pitch, 0.0)
        per_length = float(joint.shear_area(self.tapped, 1.0, 0.0 if self.has_insert else excess))
        if not self.is_laminate:
            widening = self.tapped.diameter / self.thread.diameter
            per_length = min(per_length, widening * shear_areas_at_limits(self.thread)[1])
        return per_length * self.credited_length

    @property
    def bolt_area(self) -> float:
        """The area [m²] on which the bolt's thread strips."""
        by_clearance = float(joint.bolt_shear_area(self.thread, 1.0, self.clearance))
        return min(by_clearance, shear_areas_at_limits(self.thread)[0]) * self.length

    @property
    def widening_factor(self) -> float:
        """Alexander's C1, for a thin nut that the flanks push apart."""
        width = min(self.width / self.tapped.diameter, _RIGID_WALL)
        return max(3.8 * width - width**2 - 2.61, 0.0)

    @property
    def hole_bending_factor(self) -> float:
        """Alexander's C3, for the bending of the hole's teeth. No gain above 1 is credited."""
        ratio = max(self.strength_ratio, 0.4)
        if self.is_laminate:
            return 1.0
        if ratio >= 1:
            return _EVEN_BENDING
        return min(0.728 + 1.769 * ratio - 2.896 * ratio**2 + 1.296 * ratio**3, 1.0)

    @property
    def bolt_bending_factor(self) -> float:
        """Alexander's C2, for the bending of the bolt's teeth. No gain above 1 is credited."""
        ratio = min(self.strength_ratio, 2.2)
        if ratio <= 1:
            return _EVEN_BENDING
        terms = 5.594, -13.682, 14.107, -6.057, 0.9353
        return min(sum(term * ratio**power for power, term in enumerate(terms)), 1.0)

    @property
    def hole_load(self) -> float | None:
        """The force [N] that strips the hole's thread; None if its strength is not known."""
        if self.hole_shear is None:
            return None
        return self.hole_shear * self.hole_area * self.widening_factor * self.hole_bending_factor

    @property
    def bolt_load(self) -> float:
        """The force [N] that strips the bolt's thread."""
        return self.bolt_shear * self.bolt_area * self.widening_factor * self.bolt_bending_factor

    def length_for(self, hole_force: float, bolt_force: float) -> float | None:
        """The least engagement [m] at which the threads bear these forces [N].

        None if the hole's strength is not known, or if no tested length of a laminate is enough.
        """
        if not (self.hole_load and self.bolt_load):
            return None
        for_hole = self.credited_length * hole_force / self.hole_load
        if self.is_laminate and for_hole > TESTED_ENGAGEMENT[1]:
            return None
        return max(for_hole, self.length * bolt_force / self.bolt_load)
