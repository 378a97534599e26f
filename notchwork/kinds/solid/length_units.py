"""Users' own parts: STEP files and meshes, and their numbered faces."""

from typing import Literal

LengthUnit = Literal["mm", "cm", "m", "um", "in", "ft"]
