"""The dimensioned sketch."""

from notchwork.kinds.pump.outlines import _pump as draw

__all__ = ["draw"]
