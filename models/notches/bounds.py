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
    "keyway": (1.7, 0.45),
    "cross-hole": (2.2, 2.4),
}

_COMBINATIONS: dict[Notch, AtOnePoint] = {
    "shoulder": AtOnePoint(0.11),
    "groove": AtOnePoint(),
    "ring-groove": AtOnePoint(),
    "relief-groove": AtOnePoint(0.09),
    "keyway": AtOnePoint(0.1, 1.01),
    "cross-hole": AtOnePoint(0.42, 1.02),
}

# A keyway's peaks can leave its fillet: for its wall if it is deep, for its floor if that is thin.
_SHALLOW = 0.145  # depth over diameter
_THICK_FLOOR = 0.2  # the wall beneath it, over that of a solid shaft
_NEARLY_SOLID = 0.7  # likewise; the peaks of even a deep keyway then stay in its fillet
_DEEP_KEYWAY = AtOnePoint(0.66, 1.04)


def _is_usual_keyway(shape: Shape) -> bool:
    is_thick = shape.ratios()["wall_over_solid"] >= _THICK_FLOOR
    return is_thick and shape.depth <= _SHALLOW * shape.diameter


def combination(shape: Shape) -> AtOnePoint:
    """A rule for adding the loads on a `shape` that is no milder than FEM's stress tensors."""
    if shape.notch == "keyway" and not _is_usual_keyway(shape):
        return _DEEP_KEYWAY
    return _COMBINATIONS[shape.notch]


def least_gradient(loading: Loading, shape: Shape) -> float:
    """A relative stress gradient [1/m] that FEM's exceeds, in a `shape` under a `loading`.

    For a keyway in torsion, it holds along the run and in the end's fillet.
    """
    is_unusual = shape.notch == "keyway" and not _is_usual_keyway(shape)
    if is_unusual and shape.ratios()["wall_over_solid"] < _NEARLY_SOLID:
        return 0.0
    normal, shear = _LEAST_GRADIENTS[shape.notch]
    return (shear if loading == "torsion" else normal) / shape.radius
