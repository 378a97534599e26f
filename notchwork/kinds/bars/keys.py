"""The keys of both round bars."""

from notchwork.core.schema import ElasticCase, Length, key


class BarCase(ElasticCase):
    """The keys of both bars."""

    large_diameter: Length = key("D")
    small_diameter: Length = key("d, at the root of the notch")
    radius: Length = key("r, of the fillet or of the groove's root")


EXAMPLE = {"large_diameter": "60 mm", "small_diameter": "40 mm", "radius": "4 mm"}
