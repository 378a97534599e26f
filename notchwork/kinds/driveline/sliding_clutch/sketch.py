"""The dimensioned sketch."""

from notchwork.kinds.driveline.outlines import _clutch as draw

__all__ = ["draw"]
