"""What a check takes without FEM, besides Kt: bounds that hold on every row of the calibrations."""

from models.notches.combining import AtOnePoint
from models.notches.pilkey import Loading
from models.notches.proportions import Notch, Shape

# The least product of the relative stress gradient and the notch's radius: in tension and bending,
# and in torsion.
_LEAST_GRADIENTS: dict[Notch, tuple[float, float]] = {
    "shoulder": (2.0, 0.95),
    "groove": (1.7, 0.95),
    "ring-groove": (2.0, 0.95),
    "relief-groove": (2.0, 0.95),
    "keyway": (1.0, 0.5),
    "cross-hole": (2.2, 2.4),
}

COMBINATIONS: dict[Notch, AtOnePoint] = {
    "shoulder": AtOnePoint(0.11),
    "groove": AtOnePoint(),
    "ring-groove": AtOnePoint(),
    "relief-groove": AtOnePoint(0.09),
    "keyway": AtOnePoint(0.4, 1.01),
    "cross-hole": AtOnePoint(0.42, 1.02),
}
"""For each notch, a rule for adding loads that is no milder than FEM's stress tensors."""


def least_gradient(loading: Loading, shape: Shape) -> float:
    """A relative stress gradient [1/m] that FEM's exceeds, in a `shape` under a `loading`.

    For a keyway, it holds in the fillet.
    """
    normal, shear = _LEAST_GRADIENTS[shape.notch]
    return (shear if loading == "torsion" else normal) / shape.radius
