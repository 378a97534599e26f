"""The commands, whose docstrings are their help. They import what they need only when run."""

from typing import Literal

Units = Literal["mm", "SI", "kgf", "US"]
