"""The keys of a whole pump."""

from notchwork.kinds.pump.piston import keys as piston_keys
from notchwork.kinds.pump.slipper import keys as slipper_keys
from notchwork.kinds.pump.valve_plate import keys as valve_keys


class PumpCase(slipper_keys.SlipperCase, piston_keys.PistonCase, valve_keys.ValvePlateCase):
    """The keys of the three interfaces."""


EXAMPLE = (
    valve_keys.EXAMPLE | piston_keys.EXAMPLE | slipper_keys.EXAMPLE | {"restrictor": "orifice"}
)
