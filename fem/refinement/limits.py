"""How large a mesh may grow."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fem.errors import Stop

# Peak memory of a solve, by the mesh's dimension. Measured, and rounded up by a quarter or more.
_BYTES_PER_UNKNOWN = {2: 9000, 3: 2000}
_USABLE_SHARE = 0.8  # of the free memory

MEMORY_VARIABLE = "NOTCHWORK_MEMORY_SHARE"
"""The environment variable through which a study gives each of its processes its share [bytes]."""


def available_memory() -> float:
    """Bytes that this process can still take, within its share and its container's limit."""
    import psutil  # slow to load, and runs without FEM do not need it

    free = min(psutil.virtual_memory().available, float(os.environ.get(MEMORY_VARIABLE, "inf")))
    try:
        return min(free, float(Path("/sys/fs/cgroup/memory.max").read_text()))
    except (OSError, ValueError):
        return free


class Excess(NamedTuple):
    """Which cap a mesh is above, and what it would need, in words."""

    reason: Stop
    text: str


@dataclass(frozen=True)
class Limits:
    """Caps on the size of a mesh. Refinement stops before it would pass one.

    Attributes:
        unknowns: The most unknowns.
        memory: The most memory for a solve [bytes]; by default, 80 % of what is free.
    """

    unknowns: int = 2_000_000
    memory: float | None = None

    def _allowed_memory(self) -> float:
        return _USABLE_SHARE * available_memory() if self.memory is None else self.memory

    def most_unknowns(self, dimension: int) -> float:
        """The unknowns of the largest mesh of this `dimension` that is within both caps."""
        return min(self.unknowns, self._allowed_memory() / _BYTES_PER_UNKNOWN[dimension])

    def excess(self, unknowns: float, dimension: int) -> Excess | None:
        """The cap that a mesh of so many `unknowns` and this `dimension` is above, if any."""
        if unknowns > self.unknowns:
            text = f"about {unknowns:,.0f} unknowns, above the cap of {self.unknowns:,}"
            return Excess(Stop.TOO_MANY_UNKNOWNS, text)
        needed = unknowns * _BYTES_PER_UNKNOWN[dimension]
        allowed = self._allowed_memory()
        if needed > allowed:
            text = f"about {needed / 1e9:.2g} GB of memory, above the cap of {allowed / 1e9:.2g} GB"
            return Excess(Stop.OUT_OF_MEMORY, text)
        return None

    def objection(self, unknowns: float, dimension: int) -> str | None:
        """Why a mesh of so many `unknowns` and this `dimension` is too large, or None."""
        excess = self.excess(unknowns, dimension)
        return excess.text if excess else None
