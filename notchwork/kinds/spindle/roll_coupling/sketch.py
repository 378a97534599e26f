"""The dimensioned sketch."""

from notchwork.kinds.spindle.outlines import _coupling as draw

__all__ = ["draw"]
