"""The standard sizes of keyways, ring grooves and relief grooves, from the shaft's diameter.

The tables are those of public secondary sources; the standards themselves were not read.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

_MM = 1e-3
_ROUND_OFF = 1e-9  # relative; a diameter on the upper end of a band belongs to it


class Sizes(NamedTuple):
    """The `width` and `depth` of a notch, and the `radius` in its corners [m]."""

    width: float
    depth: float
    radius: float


class SizeTable(NamedTuple):
    """A table of standard sizes.

    Attributes:
        source: The standard.
        smallest: The diameter [mm] above which it starts.
        bands: For each band of diameters, its upper end, then width, depth and radius [mm].
    """

    source: str
    smallest: float
    bands: Sequence[tuple[float, float, float, float]]

    def sizes(self, diameter: float) -> Sizes | None:
        """The sizes for a shaft of this `diameter` [m], or None if the table does not cover it.

        >>> [round(1e3 * size, 6) for size in KEYWAY.sizes(0.050)]
        [14.0, 5.5, 0.25]
        """
        millimetres = diameter / _MM * (1 - _ROUND_OFF)
        band = bisect_left([band[0] for band in self.bands], millimetres)
        if millimetres <= self.smallest or band == len(self.bands):
            return None
        return Sizes(*(size * _MM for size in self.bands[band][1:]))


# fmt: off
KEYWAY = SizeTable("DIN 6885-1", 6, [
    (8, 2, 1.2, 0.08), (10, 3, 1.8, 0.08), (12, 4, 2.5, 0.08), (17, 5, 3, 0.16),
    (22, 6, 3.5, 0.16), (30, 8, 4, 0.16), (38, 10, 5, 0.25), (44, 12, 5, 0.25),
    (50, 14, 5.5, 0.25), (58, 16, 6, 0.25), (65, 18, 7, 0.25), (75, 20, 7.5, 0.4),
    (85, 22, 9, 0.4), (95, 25, 9, 0.4), (110, 28, 10, 0.4), (130, 32, 11, 0.4),
])
"""For parallel keys. The radius is the smallest that is allowed, which is the worst."""

RING_GROOVE = SizeTable("DIN 471", 9, [
    (10, 1.1, 0.2, 0.1), (12, 1.1, 0.25, 0.1), (14, 1.1, 0.3, 0.1), (15, 1.1, 0.35, 0.1),
    (17, 1.1, 0.4, 0.1), (23, 1.3, 0.5, 0.12), (26, 1.3, 0.55, 0.12), (27, 1.3, 0.7, 0.12),
    (30, 1.6, 0.7, 0.15), (34, 1.6, 0.85, 0.15), (35, 1.6, 1, 0.15), (39, 1.85, 1, 0.175),
    (48, 1.85, 1.25, 0.175), (63, 2.15, 1.5, 0.2), (78, 2.65, 1.5, 0.25), (82, 2.65, 1.75, 0.25),
    (100, 3.15, 1.75, 0.3), (148, 4.15, 2, 0.4), (200, 4.15, 2.5, 0.4), (250, 5.15, 3, 0.5),
    (300, 5.15, 4, 0.5),
])
"""For retaining rings. The radius is a tenth of the ring's thickness, as in DIN 743's example."""

RELIEF_GROOVE = SizeTable("DIN 509, form E", 3, [
    (18, 2, 0.2, 0.4), (80, 2.5, 0.3, 0.8), (math.inf, 4, 0.4, 1.2),
])
"""The series for ordinary duty."""
# fmt: on
