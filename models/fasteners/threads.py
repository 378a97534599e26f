"""ISO metric and unified inch threads, which share the 60° profile, and their wire inserts."""

import math
from dataclasses import dataclass, field, replace

from models.fasteners.designations import read_designation

FLANK = math.radians(30)
"""α, half the angle between the flanks."""

_ROUNDING = 1e-6  # pitches by which a whole number of them may fall short


@dataclass(frozen=True)
class Thread:
    """A 60° thread at its basic sizes.

    Attributes:
        name: Its designation, such as "M8x1.25" or "1/4-20".
        diameter: Major diameter, d [m].
        pitch: Axial distance between teeth, P [m].
        hole_class: The internal thread's tolerance class, such as "6H"; empty if none is named.
        bolt_class: The external thread's tolerance class, such as "6g"; empty if none is named.

    >>> round(thread("M10").stress_area * 1e6, 1)
    58.0
    """

    name: str
    diameter: float
    pitch: float
    hole_class: str = field(default="", kw_only=True)
    bolt_class: str = field(default="", kw_only=True)

    @property
    def is_metric(self) -> bool:
        """Whether it is an ISO metric thread, and not an inch one."""
        return self.name.startswith("M")

    @property
    def height(self) -> float:
        """Height of the sharp triangle from which the profile is cut, H [m]."""
        return self.pitch * math.cos(FLANK)

    @property
    def pitch_diameter(self) -> float:
        """The diameter at which tooth and groove are equally wide, d2 [m]."""
        return self.diameter - 3 / 4 * self.height

    @property
    def minor_diameter(self) -> float:
        """The diameter at the crests of the hole, d1 [m]."""
        return self.diameter - 5 / 4 * self.height

    @property
    def root_diameter(self) -> float:
        """The diameter at the bolt's roots if their radius is H/6, d3 [m]."""
        return self.minor_diameter - self.height / 6

    @property
    def stress_area(self) -> float:
        """The section that counts for the bolt's tensile strength, As [m²]."""
        if self.is_metric:
            diameter = (self.pitch_diameter + self.root_diameter) / 2
        else:
            diameter = self.diameter - 9 / 8 * self.height
        return math.pi / 4 * diameter**2

    def for_insert(self) -> "Thread":
        """The thread that is tapped for a wire insert: larger by 3H/2."""
        return replace(self, diameter=self.diameter + 3 / 2 * self.height)

    def teeth(self, length: float) -> int:
        """The number of whole teeth in `length` [m]."""
        return int(length / self.pitch + _ROUNDING)


def thread(designation: str) -> Thread:
    """The standard thread of a designation.

    Args:
        designation: Such as "M8x1", "M8-6H/6g", "1/4-20" or "1/2 UNF-2A". Without a pitch, it is
            the coarse one.

    Raises:
        ValueError: If there is no such thread. The message lists those that there are.

    >>> thread("M8×1").pitch, thread("1/4 UNF").name
    (0.001, '1/4-28')
    """
    name, diameter, pitch, hole_class, bolt_class = read_designation(designation)
    return Thread(name, diameter, pitch, hole_class=hole_class, bolt_class=bolt_class)
