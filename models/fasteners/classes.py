"""Property classes of steel bolts (ISO 898-1) and of austenitic stainless ones (ISO 3506-1)."""

from typing import NamedTuple


class Strength(NamedTuple):
    """The least stresses that a property class guarantees.

    Attributes:
        proof: Stress under the proof load [Pa]. For stainless classes, the yield stress.
        yielding: Yield stress, or stress at 0.2 % offset [Pa].
        tensile: Tensile strength [Pa].
    """

    proof: float
    yielding: float
    tensile: float

    @property
    def shear(self) -> float:
        """The shear strength [Pa], as 0.6 of the tensile one in Alexander's model of stripping."""
        return 0.6 * self.tensile


_STAINLESS = {50: (210, 210, 500), 70: (450, 450, 700), 80: (600, 600, 800)}
CLASSES = {
    "4.6": (225, 240, 400),
    "4.8": (310, 340, 420),
    "5.6": (280, 300, 500),
    "5.8": (380, 420, 520),
    "6.8": (440, 480, 600),
    "8.8": (580, 640, 800),
    "9.8": (650, 720, 900),
    "10.9": (830, 940, 1040),
    "12.9": (970, 1100, 1220),
    **{f"{steel}-{grade}": row for steel in ("A2", "A4") for grade, row in _STAINLESS.items()},
}
"""Proof, yield and tensile stress [MPa] of each class."""

_LARGEST_SMALL_8_8 = 0.016  # m; above this diameter, class 8.8 is stronger
_LARGE_8_8 = 600, 660, 830


def strength(name: str, diameter: float) -> Strength:
    """The least stresses of a bolt.

    Args:
        name: The property class, such as "8.8" or "A2-70".
        diameter: The thread's major diameter [m].

    >>> strength("8.8", 0.020).yielding
    660000000.0
    """
    row = _LARGE_8_8 if name == "8.8" and diameter > _LARGEST_SMALL_8_8 else CLASSES[name]
    return Strength(*(1e6 * stress for stress in row))
