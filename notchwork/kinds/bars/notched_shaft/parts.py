"""The geometry of each notch."""

from geometry.parts.bars import GroovedBar, ShoulderedBar
from geometry.parts.grooves import ReliefGroovedBar, RingGroovedBar
from geometry.parts.part import Part
from geometry.parts.shafts import CrossDrilledShaft, KeyedShaft
from models.notches.proportions import Shape


def build(shape: Shape) -> Part:
    """The part to mesh for a `shape`. Impossible proportions raise a `DimensionError`."""
    bore = shape.bore_diameter
    step = shape.large_diameter, shape.diameter, shape.radius
    match shape.notch:
        case "shoulder":
            return ShoulderedBar(*step, bore_diameter=bore)
        case "groove":
            return GroovedBar(*step, bore_diameter=bore)
        case "ring-groove":
            return RingGroovedBar(*step, shape.width, bore)
        case "relief-groove":
            return ReliefGroovedBar(*step, shape.width, shape.depth, bore)
        case "keyway":
            slot = shape.width, shape.depth, shape.length, shape.radius
            return KeyedShaft(shape.diameter, *slot, bore)
        case "cross-hole":
            return CrossDrilledShaft(shape.diameter, 2 * shape.radius, bore)
