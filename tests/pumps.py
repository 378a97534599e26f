"""What the tests of the pad and of the pump share."""

import math

from shapes import ROOT

import notchwork
from models.pump.machine import Machine
from models.pump.pads import Circle
from models.pump.slipper import Slipper
from notchwork.kinds.running import read_keys

MACHINE = Machine(6, 0.0085, 0.0225, math.radians(13), 14e6, 157.0, 8e-4, math.radians(10))
SLIPPER = Slipper(MACHINE, Circle(0.0105, 0.008), 0.006, 0.02)
PAD, SECTOR, FOUR = "hydrostatic-pad", "hydrostatic-pad-sector", "valve-plate-four-pads"
SLIDEWAY = "hydrostatic-pad-slideway"


def run(example, fem=False, **changes):
    """Run an example with some keys changed. None removes a key."""
    keys = read_keys(ROOT / f"examples/{example}.toml") | changes
    return notchwork.run({name: v for name, v in keys.items() if v is not None}, fem=fem)


def gap(result, name):
    """The relative difference between a closed form and its FEM value."""
    return abs(result.number(name) / result.number(f"fem_{name}") - 1)
