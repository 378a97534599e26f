"""The units of length of a part's file. The command line needs them without the rest."""

from typing import Literal

LengthUnit = Literal["mm", "cm", "m", "um", "in", "ft"]
