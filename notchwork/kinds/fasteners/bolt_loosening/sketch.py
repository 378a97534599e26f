"""The dimensioned sketch."""

from notchwork.kinds.fasteners.outlines import _bolt as draw

__all__ = ["draw"]
