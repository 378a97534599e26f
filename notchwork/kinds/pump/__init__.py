"""Hydrostatic bearings and the water piston pump."""
