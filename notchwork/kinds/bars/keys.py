"""The keys of both round bars."""

from notchwork.core.schema import ElasticCase, Length, key


class BarCase(ElasticCase):
    """The keys of both bars."""

    large_diameter: Length = key("Diameter of the bar beside the notch (D)", sample="60 mm")
    small_diameter: Length = key("Diameter at the root of the notch (d)", sample="40 mm")
    radius: Length = key("Radius of the fillet, or of the groove's root (r)", sample="4 mm")


EXAMPLE = {"large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
