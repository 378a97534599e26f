"""Which input to change if the valve plate's film is too thin."""

import math

from models.pump.settling import Rest
from models.pump.valve_plate import ValvePlate
from notchwork.kinds.pump.valve_plate.keys import ValvePlateCase

# Pads that need less than this share of the delivery pressure have too little of it to give up.
_LEAST_POCKET_RATIO = 0.5


def advice_for(case: ValvePlateCase, plate: ValvePlate, closed: Rest) -> str:
    """The remedy, by the cause that the block's rest by the `closed` forms shows."""
    if closed.state == "given":
        return "Raise given_film, or lower given_tilt"
    if closed.state == "undetermined":
        absent = next(n for n in (3, 4, 1, 2) if not getattr(case, f"pocket_angle_{n}"))
        return f"Raise pocket_angle_{absent} to add a pad, since it takes three to hold the block"
    if closed.state == "floats":
        return _thicker_film(case, plate)
    if plate.unbalanced_area < _LEAST_POCKET_RATIO * plate.pad_area:
        return "Raise spring_force, or narrow the sealing ring, which lifts the block too much"
    x, y = closed.rim[closed.films.argmin()]
    nearest = round(math.atan2(y, x) / (math.pi / 2)) % 4 + 1
    return f"Raise pocket_angle_{nearest}, for more lift where the block comes nearest"


def _thicker_film(case: ValvePlateCase, plate: ValvePlate) -> str:
    """Every restrictor must pass more: those that are given, and those that the case sizes."""
    bores = [f"restrictor_diameter_{pad.number}" for pad in plate.pads]
    keys = dict.fromkeys(key if getattr(case, key) else "design_film" for key in bores)
    return f"Raise {' and '.join(keys)}"
