"""The keys of the kind `spindle-yoke`."""

import math
from typing import Any

from notchwork.core.schema import Length, assumed, key
from notchwork.kinds.spindle.common import SpindleCase


def _groove_width(case: dict[str, Any]) -> float:
    outer, bore = case["outer_diameter"], case["bore_diameter"]
    return (
        0.85 * math.sqrt(abs(outer**2 - bore**2))
        if case["design"] == "new"
        else 0.28 * float(outer)
    )


class YokeCase(SpindleCase):
    """The keys of a yoke."""

    bore_diameter: Length = key("Ds, where the slippers sit")
    groove_radius: Length = key("r, in the corners of the slipper groove")
    groove_width: Length = assumed(
        "between the groove's walls", "0.28 D; new design: 0.85 √(D² − Ds²)", _groove_width
    )
    groove_depth: Length = assumed(
        "the height of those walls",
        "0.06 D; new design: 0.03 D",
        lambda case: (0.03 if case["design"] == "new" else 0.06) * case["outer_diameter"],
    )
    jaw_opening: Length = assumed(
        "between the jaws' tips", "2/3 Ds", lambda case: case["bore_diameter"] * 2 / 3
    )
    jaw_length: Length = assumed(
        "from the bore's axis to the tips", "0.22 D", lambda case: 0.22 * case["outer_diameter"]
    )


EXAMPLE = {
    "design": "original",
    "outer_diameter": "250 mm",
    "bore_diameter": "135 mm",
    "groove_radius": "1 mm",
    "torque": "4 tf*m",
}
