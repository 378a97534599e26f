"""Which faces of two bodies touch, and by what law."""

from dataclasses import dataclass

import numpy as np

from fem.arrays import Field
from fem.errors import ModelError


@dataclass(frozen=True)
class Contact:
    """The nodes of `face` may not enter the `other` face, and slide on it with Coulomb friction.

    The slip must be small compared with the elements. The pressure is smoothest where the meshes
    of the two faces match.

    Attributes:
        face: Name of the face whose nodes are kept out. It also names the contact's results.
        other: Name of the face opposite.
        friction: Coefficient of friction: 0 or more, or infinite for faces that cannot slide.
        gap: Added to the distance between the faces [m]. A negative gap is an interference.
        closed: Whether the faces cannot part. A closed contact is linear if its friction is 0
            or infinite.
    """

    face: str
    other: str
    friction: float = 0.0
    gap: Field = 0.0
    closed: bool = False

    def __post_init__(self) -> None:
        if not self.friction >= 0:
            raise ModelError(f"friction is {self.friction} on {self.face!r}; give 0 or more")


def bonded(face: str, other: str, gap: Field = 0.0) -> Contact:
    """A contact in which `face` and `other` neither part nor slide, and `gap` [m] is held shut."""
    return Contact(face, other, np.inf, gap, closed=True)
