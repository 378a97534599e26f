"""The dimensioned sketch."""

from notchwork.kinds.spindle.outlines import _yoke as draw

__all__ = ["draw"]
