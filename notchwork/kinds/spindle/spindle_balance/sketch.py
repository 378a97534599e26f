"""The dimensioned sketch."""

from notchwork.kinds.spindle.outlines import _both as draw

__all__ = ["draw"]
