"""The standard dimensions of heads, nuts, washers and clearance holes.

Socket heads (ISO 4762), nuts (ISO 4032) and washers (ISO 7089) are from the public tables of
shaise/FreeCAD_FastenersWB. Hexagon heads (ISO 4014) are from public copies for M4 to M24. Their
other sizes, and the holes (ISO 273, medium), were not checked against a source.
"""

from typing import NamedTuple

import numpy as np

# In mm, by thread diameter, in the order of the attributes of `Hardware`.
_TABLE = {
    1.6: (2.27, 2.72, 1.3, 3.2, 1.8, 4, 0.3),
    2: (3.07, 3.48, 1.6, 4, 2.4, 5, 0.3),
    2.5: (4.07, 4.18, 2, 5, 2.9, 6, 0.5),
    3: (4.57, 5.07, 2.4, 5.5, 3.4, 7, 0.5),
    4: (5.88, 6.53, 3.2, 7, 4.5, 9, 0.8),
    5: (6.88, 8.03, 4.7, 8, 5.5, 10, 1),
    6: (8.88, 9.38, 5.2, 10, 6.6, 12, 1.6),
    8: (11.63, 12.33, 6.8, 13, 9, 16, 1.6),
    10: (14.63, 15.33, 8.4, 16, 11, 20, 2),
    12: (16.63, 17.23, 10.8, 18, 13.5, 24, 2.5),
    16: (22.49, 23.17, 14.8, 24, 17.5, 30, 3),
    20: (28.19, 28.87, 18, 30, 22, 37, 3),
    24: (33.61, 34.81, 21.5, 36, 26, 44, 4),
    30: (42.75, 43.61, 25.6, 46, 33, 56, 4),
    36: (51.11, 52.54, 31, 55, 39, 66, 5),
    42: (59.95, 61.34, 34, 65, 45, 78, 8),
    48: (69.45, 70.34, 38, 75, 52, 92, 8),
    56: (78.66, 82.26, 45, 85, 62, 105, 10),
    64: (88.16, 94.26, 51, 95, 70, 115, 10),
}

NUT_CHAMFER = 1.08
"""The diameter of the countersink in a nut's face, over the thread's, from M8 up."""

HEAD_HEIGHTS = {"hexagon": 0.65, "socket": 1.0}
"""The usual height of each sort of head, in thread diameters."""


class Hardware(NamedTuple):
    """The parts that go with one size of thread. All lengths are in metres.

    Attributes:
        hexagon_bearing: Least diameter of the bearing face of a hexagon head or nut, dw.
        socket_bearing: That of a socket head.
        nut_height: Height of a regular nut, m.
        nut_width: Its width across the flats, s.
        hole: Diameter of a medium clearance hole, dh.
        washer_diameter: Outer diameter of a plain washer.
        washer_thickness: Its thickness.
    """

    hexagon_bearing: float
    socket_bearing: float
    nut_height: float
    nut_width: float
    hole: float
    washer_diameter: float
    washer_thickness: float


def hardware(diameter: float) -> Hardware:
    """The standard parts for a thread of this major `diameter` [m].

    Sizes that the table lacks, and so all inch sizes, get the proportions of their neighbours.

    >>> round(1e3 * hardware(0.016).hexagon_bearing, 2)
    22.49
    """
    sizes = np.array(list(_TABLE))
    proportions = np.array(list(_TABLE.values())).T / sizes
    return Hardware(*(diameter * float(np.interp(1e3 * diameter, sizes, p)) for p in proportions))


def bearing_area(outer_diameter: float, inner_diameter: float) -> float:
    """The area [m²] of the ring between an `outer_diameter` and an `inner_diameter` [m]."""
    return np.pi / 4 * (outer_diameter**2 - inner_diameter**2)


def diameter_under_washer(bearing_diameter: float, thickness: float, diameter: float) -> float:
    """The diameter [m] over which a washer spreads the bolt's force: dw + 1.6 h, as in VDI 2230.

    Args:
        bearing_diameter: Outer diameter of the bearing face of the head or nut, dw [m].
        thickness: The washer's thickness, h [m].
        diameter: Its outer diameter [m].
    """
    return min(bearing_diameter + 1.6 * thickness, diameter)
