"""The dimensioned sketch."""

from notchwork.kinds.fasteners.outlines import _tapped_hole as draw

__all__ = ["draw"]
