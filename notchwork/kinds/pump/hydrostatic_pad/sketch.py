"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import _pad as draw

__all__ = ["draw"]
