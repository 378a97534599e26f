"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import _piston as draw

__all__ = ["draw"]
