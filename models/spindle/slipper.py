"""How a slipper's pressure spreads over its seat. These are shapes; the torque sets their size.

The paper measured the spread but does not print it, so each law here is an assumption.
"""

from typing import Literal

import numpy as np

from models.equation import Scalar

Law = Literal["uniform", "linear", "edge-loaded"]

_EXPONENTS: dict[Law, int] = {"uniform": 0, "linear": 1, "edge-loaded": 4}
_CHAMFER = 0.02  # of the outer diameter


def across(law: Law, distance: Scalar, margin: Scalar, outer_diameter: float) -> Scalar:
    """The relative pressure along a slipper, from the spindle's axis outwards.

    It grows as the distance to the power 0, 1 or 4, and fades to nothing over the last 0.02 D,
    as under a chamfer. A jump there would leave a stress that no mesh settles.

    Args:
        law: How the pressure grows outwards.
        distance: From the spindle's axis [m].
        margin: From the slipper's nearer end, counted inwards [m].
        outer_diameter: Of the spindle, D [m].

    >>> float(across("linear", 0.1, 0.02, 0.25)), float(across("linear", 0.1, 0.0, 0.25))
    (0.4, 0.0)
    """
    fade: Scalar = np.clip(margin / (_CHAMFER * outer_diameter), 0, 1)
    return (distance / outer_diameter) ** _EXPONENTS[law] * fade**2 * (3 - 2 * fade)


def on_jaw(height: Scalar, jaw_opening: float) -> Scalar:
    """The relative pressure round the yoke's bore: greatest at the jaw's crown, zero at its edges.

    Args:
        height: From the plane midway between the jaws [m].
        jaw_opening: The gap between the jaws' tips [m].

    >>> float(on_jaw(0.045, 0.090))
    0.0
    """
    return np.maximum(height - jaw_opening / 2, 0)


def on_fork(offset: Scalar, slipper_width: float) -> Scalar:
    """The relative pressure along the coupling's fork: a parabola about the slipper's centre line.

    Args:
        offset: From that line [m].
        slipper_width: The width of the contact [m].

    >>> float(on_fork(0.025, 0.100))
    0.75
    """
    return np.maximum(1 - (2 * offset / slipper_width) ** 2, 0)
