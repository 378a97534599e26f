"""The keys that the kinds of the mill spindle share."""

from typing import Literal

from models.spindle import slipper
from notchwork.core.schema import ElasticCase, Length, Torque, assumed, key


class SpindleKeys(ElasticCase):
    """The keys of both yoke and coupling."""

    design: Literal["original", "new"] = key(
        'Yoke with slippers beside a groove ("original"), or inside a wide one ("new")', "original"
    )
    outer_diameter: Length = key("Outer diameter of the spindle's head (D)", sample="250 mm")
    torque: Torque = key("Torque that the spindle carries (T)", sample="40 kN*m")
    slipper_pressure: slipper.Law = assumed(
        'Spread of the slipper\'s pressure outwards: "uniform", "linear" or "edge-loaded"',
        "rising with the distance from the axis",
        lambda _: "linear",
    )
