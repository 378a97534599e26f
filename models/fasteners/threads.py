"""ISO metric and unified inch threads, which share the 60° profile, and their wire inserts."""

import math
import re
from dataclasses import dataclass, replace

FLANK = math.radians(30)
"""α, half the angle between the flanks."""

_INCH = 0.0254  # m
_ROUNDING = 1e-6  # pitches by which a whole number of them may fall short

# ISO 261, in mm: each diameter's coarse pitch, then its fine ones.
# fmt: off
_METRIC: dict[float, tuple[float, ...]] = {
    3: (0.5, 0.35), 3.5: (0.6, 0.35), 4: (0.7, 0.5), 4.5: (0.75, 0.5), 5: (0.8, 0.5), 6: (1, 0.75),
    7: (1, 0.75), 8: (1.25, 1, 0.75), 10: (1.5, 1.25, 1, 0.75), 12: (1.75, 1.5, 1.25, 1),
    14: (2, 1.5, 1.25, 1), 16: (2, 1.5, 1),
    **dict.fromkeys((18, 20, 22), (2.5, 2, 1.5, 1)), **dict.fromkeys((24, 27), (3, 2, 1.5, 1)),
    30: (3.5, 3, 2, 1.5, 1), 33: (3.5, 3, 2, 1.5), **dict.fromkeys((36, 39), (4, 3, 2, 1.5)),
    **dict.fromkeys((42, 45), (4.5, 4, 3, 2, 1.5)), **dict.fromkeys((48, 52), (5, 4, 3, 2, 1.5)),
    **dict.fromkeys((56, 60), (5.5, 4, 3, 2, 1.5)), 64: (6, 4, 3, 2, 1.5),
}
# ASME B1.1: each size's threads per inch, coarse (UNC) and fine (UNF).
_UNIFIED: dict[str, tuple[float, ...]] = {
    "#4": (40, 48), "#5": (40, 44), "#6": (32, 40), "#8": (32, 36), "#10": (24, 32),
    "#12": (24, 28), "1/4": (20, 28), "5/16": (18, 24), "3/8": (16, 24), "7/16": (14, 20),
    "1/2": (13, 20), "9/16": (12, 18), "5/8": (11, 18), "3/4": (10, 16), "7/8": (9, 14),
    "1": (8, 12), "1 1/8": (7, 12), "1 1/4": (7, 12), "1 3/8": (6, 12), "1 1/2": (6, 12),
    "1 3/4": (5,), "2": (4.5,), "2 1/4": (4.5,), "2 1/2": (4,),
}
# fmt: on


@dataclass(frozen=True)
class Thread:
    """A 60° thread at its basic sizes.

    Attributes:
        name: Its designation, such as "M8x1.25" or "1/4-20".
        diameter: Major diameter, d [m].
        pitch: Axial distance between teeth, P [m].

    >>> round(thread("M10").stress_area * 1e6, 1)
    58.0
    """

    name: str
    diameter: float
    pitch: float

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
        if self.name.startswith("M"):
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
        designation: Such as "M8x1", "1/4-20" or "1/2 UNF". Without a pitch, it is the coarse one.

    Raises:
        ValueError: If there is no such thread. The message lists those that there are.

    >>> thread("M8×1").pitch, thread("1/4 UNF").name
    (0.001, '1/4-28')
    """
    text = " ".join(designation.upper().replace(",", ".").split())
    if metric := re.fullmatch(r"M ?(\d+(?:\.\d+)?)(?: ?[X×*] ?(\d*\.?\d+))?", text):
        diameter = float(metric[1])
        if diameter not in _METRIC:
            raise ValueError(f"use one of {', '.join(f'M{size:g}' for size in _METRIC)}")
        pitch = float(metric[2] or _METRIC[diameter][0])
        if pitch not in _METRIC[diameter]:
            raise ValueError(f"M{diameter:g} has the pitches {_listed(_METRIC[diameter])} mm")
        return Thread(f"M{diameter:g}x{pitch:g}", diameter / 1000, pitch / 1000)
    inch = re.fullmatch(
        r'(#\d+|(?:\d[ -])?\d+/\d+|\d)"?(?: ?- ?(\d+(?:\.5)?))? ?(?:UN([CF]))?', text
    )
    if not inch or not (inch[2] or inch[3]) or (size := inch[1].replace("-", " ")) not in _UNIFIED:
        raise ValueError('give a thread such as "M8", "M8x1", "1/4-20", "1/2 UNF" or "#10-32"')
    counts = _UNIFIED[size][{"C": slice(1), "F": slice(1, 2), None: slice(2)}[inch[3]]]
    if not counts or (count := float(inch[2] or counts[0])) not in counts:
        raise ValueError(f"{size} has {_listed(_UNIFIED[size])} threads per inch (UNC, UNF)")
    if size[0] == "#":
        inches = 0.060 + 0.013 * int(size[1:])
    else:
        parts = (part.partition("/") for part in size.split())
        inches = sum(int(top) / int(bottom or 1) for top, _, bottom in parts)
    return Thread(f"{size}-{count:g}", _INCH * inches, _INCH / count)


def _listed(numbers: tuple[float, ...]) -> str:
    return ", ".join(f"{number:g}" for number in numbers)
