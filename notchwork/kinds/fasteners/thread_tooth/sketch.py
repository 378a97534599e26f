"""The dimensioned sketch."""

from notchwork.kinds.fasteners.outlines import _tooth as draw

__all__ = ["draw"]
