"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import _valve_plate as draw

__all__ = ["draw"]
