"""The keys of the kind `roll-coupling`."""

from typing import Any, Literal

from notchwork.core.schema import Length, assumed, key
from notchwork.kinds.spindle.common import SpindleCase


def slipper_room(case: dict[str, Any]) -> float:
    """The widest slipper that is centred on the load and stays on the flat."""
    middle = case["load_distance"]
    return 2 * float(min(case["fork_length"] - middle, middle - case["root_radius"]))


class CouplingCase(SpindleCase):
    """The keys of a roll coupling."""

    fork_thickness: Length = key("B")
    root_radius: Length = key("F, of the fillets at the fork's root")
    fork_length: Length = key("E, from the root face to the tip")
    load_distance: Length = key("L, from the root face to the slipper's centre line")
    hole_distance: Length = key("l, from the root face to the near end of the pin's opening")
    hole: Literal["slot", "closed"] = assumed(
        'the opening for the pin: a "slot" or a "closed" round hole', "a slot", lambda _: "slot"
    )
    hole_width: Length = assumed("its width", "0.24 D", lambda case: 0.24 * case["outer_diameter"])
    slipper_width: Length = assumed(
        "of its contact, along the spindle",
        "0.4 D, or what fits on the flat",
        lambda case: min(0.4 * case["outer_diameter"], slipper_room(case)),
    )


EXAMPLE = {
    "design": "original",
    "outer_diameter": "250 mm",
    "fork_thickness": "70 mm",
    "root_radius": "20 mm",
    "fork_length": "160 mm",
    "load_distance": "95 mm",
    "hole_distance": "40 mm",
    "torque": "4 tf*m",
}
