"""The keys of the kind `roll-coupling`."""

from typing import Any, Literal

from notchwork.core.schema import Length, Stress, assumed, key
from notchwork.kinds.spindle.keys import SpindleKeys


def slipper_room(keys: dict[str, Any]) -> float:
    """The width [m] of the widest slipper that stays on the flat, for a coupling's `keys` in SI."""
    middle = keys["load_distance"]
    return 2 * float(min(keys["fork_length"] - middle, middle - keys["root_radius"]))


class CouplingKeys(SpindleKeys):
    """The dimensions of a roll coupling."""

    fork_thickness: Length = key("Thickness of the coupling's flat fork (B)", sample="70 mm")
    root_radius: Length = key("Radius of the fillets at the fork's root (F)", sample="20 mm")
    fork_length: Length = key("Length of the fork from its root face (E)", sample="160 mm")
    load_distance: Length = key(
        "Distance from the fork's root face to the slipper's centre (L)", sample="95 mm"
    )
    hole_distance: Length = key(
        "Distance from the fork's root face to the pin's opening (l)", sample="40 mm"
    )
    hole: Literal["slot", "closed"] = assumed(
        'Opening for the pin: a "slot" out to the tip, or a "closed" round hole',
        "a slot",
        lambda _: "slot",
    )
    hole_width: Length = assumed(
        "Width of the pin's opening", "0.16 D", lambda keys: 0.16 * keys["outer_diameter"]
    )
    slipper_width: Length = assumed(
        "Width of the slipper's contact, along the fork",
        "0.4 D, or what fits on the flat",
        lambda keys: min(0.4 * keys["outer_diameter"], slipper_room(keys)),
    )


class CouplingCase(CouplingKeys):
    """The keys of a roll coupling on its own."""

    allowable_stress: Stress | None = key(
        "Largest principal stress that the coupling may bear", None, sample="500 MPa"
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
