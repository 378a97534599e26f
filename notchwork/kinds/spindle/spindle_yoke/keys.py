"""The keys of the kind `spindle-yoke`."""

import math
from typing import Any

from models.spindle.yoke import groove_reach
from notchwork.core.schema import Length, Stress, assumed, key
from notchwork.kinds.spindle.keys import SpindleKeys


def _groove_width(keys: dict[str, Any]) -> float:
    outer: float = keys["outer_diameter"]
    if keys["design"] == "new":
        return 0.85 * math.sqrt(abs(outer**2 - keys["bore_diameter"] ** 2))
    return 0.28 * outer


def _groove_depth(keys: dict[str, Any]) -> float:
    outer: float = keys["outer_diameter"]
    return (0.03 if keys["design"] == "new" else 0.06) * outer


def end_of_groove(keys: dict[str, Any]) -> float:
    """How far [m] the groove reaches beyond the bore's axis, for a yoke's `keys` in SI units."""
    floor_diameter = keys["bore_diameter"]
    if keys["design"] == "original":
        floor_diameter += 2 * keys["groove_depth"]
    return groove_reach(floor_diameter, keys["jaw_opening"])


def assumed_jaw_length(keys: dict[str, Any]) -> float:
    """The length [m] of a jaw that reaches past the groove, for a yoke's `keys` in SI units."""
    outer: float = keys["outer_diameter"]
    return max(0.3 * outer, end_of_groove(keys) + 0.02 * outer)


class YokeKeys(SpindleKeys):
    """The dimensions of a yoke."""

    bore_diameter: Length = key("Diameter of the slippers' seat in the yoke (Ds)", sample="135 mm")
    groove_radius: Length = key("Radius in the corners of the yoke's groove (r)", sample="1 mm")
    groove_width: Length = assumed(
        "Width of the yoke's groove", "0.28 D; new design: 0.85 √(D² − Ds²)", _groove_width
    )
    groove_depth: Length = assumed(
        "Depth of the yoke's groove", "0.06 D; new design: 0.03 D", _groove_depth
    )
    jaw_opening: Length = assumed(
        "Gap between the tips of the yoke's jaws",
        "2/3 Ds",
        lambda keys: keys["bore_diameter"] * 2 / 3,
    )
    jaw_length: Length = assumed(
        "Distance from the bore's axis to the jaws' tips",
        "0.3 D, and at least 0.02 D past the groove",
        assumed_jaw_length,
    )


class YokeCase(YokeKeys):
    """The keys of a yoke on its own."""

    allowable_stress: Stress | None = key(
        "Largest principal stress that the yoke may bear", None, sample="500 MPa"
    )


EXAMPLE = {
    "design": "original",
    "outer_diameter": "250 mm",
    "bore_diameter": "135 mm",
    "groove_radius": "1 mm",
    "torque": "4 tf*m",
}
