"""The dimensioned sketch."""

from notchwork.kinds.driveline.outlines import _line as draw

__all__ = ["draw"]
