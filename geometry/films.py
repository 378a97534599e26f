"""Plans of bearing films, under the import path that the manual uses."""

from geometry.parts.films import CircularPad, PistonGap, SectorPad, ValvePlateFace

__all__ = ["CircularPad", "PistonGap", "SectorPad", "ValvePlateFace"]
