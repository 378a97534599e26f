"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import _slipper as draw

__all__ = ["draw"]
