"""The keys of a whole pump or motor."""

from notchwork.core.schema import assumed, key
from notchwork.kinds.pump.keys import Drag, Friction, Speed
from notchwork.kinds.pump.piston import keys as piston_keys
from notchwork.kinds.pump.slipper import keys as slipper_keys
from notchwork.kinds.pump.valve_plate import keys as valve_keys


class PumpCase(slipper_keys.SlipperCase, piston_keys.PistonCase, valve_keys.ValvePlateCase):
    """The keys of the three interfaces, and of a motor's start."""

    piston_drag: Drag | None = key(
        "Mean friction on a piston under pressure, which loads its slipper and the cylinder "
        "block; by default that which the pistons have",
        None,
    )
    low_speed: Speed = assumed(
        "A low speed at which a motor's efficiency is given too",
        "a tenth of speed",
        lambda case: case["speed"] / 10,
    )
    starting_friction: Friction = assumed(
        "Coefficient of friction at which a motor's pistons, joints and faces break away",
        "as contact_friction",
        lambda case: case["contact_friction"],
    )


EXAMPLE = (
    valve_keys.EXAMPLE | piston_keys.EXAMPLE | slipper_keys.EXAMPLE | {"restrictor": "orifice"}
)
