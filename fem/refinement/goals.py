"""The stress peaks for which a solid is refined."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.problem import Solution
from fem.refinement.indicators import StressMeasure


class Screen(NamedTuple):
    """Places whose stress is not converged, but must be shown roughly if it is high.

    Attributes:
        nodes: The nodes to look over.
        notch_level: A notch is resolved if it may bear more than this stress [Pa].
        suspect_level: A suspect place is resolved if it shows more than this stress [Pa].
    """

    nodes: Indices
    notch_level: float
    suspect_level: float


class ShearSteps(NamedTuple):
    """For each node, the step [Pa] in the traction along the surface, where a force ends.

    Attributes:
        smooth: A step on a smooth face on which the node lies.
        nearby: The highest step that its facets touch, on a smooth face or at an outer edge.
    """

    smooth: Floats
    nearby: Floats


@dataclass(frozen=True, eq=False)
class Goal:
    """A stress peak on one mesh, which is to be converged.

    Attributes:
        problem: The name of the problem in whose solution it lies.
        nodes: The nodes among which it is sought.
        measure: Gives the stress that is meant.
        suspect: Which of the mesh's nodes lie where stress may be singular, as at a rigid support.
        sharp: Which lie where it is known to be singular, as at a sharp inner corner.
        suspect_size: The element size [m] below which no suspect place is refined, unless the
            peak lies there.
        side: The name of the cells whose stress counts on a bond; by default, the higher stress.
        concentrated: Which nodes lie on an edge or a point that is held or loaded.
        shear_steps: The rims of the forces that act along faces.
        least: The error is relative to this stress [Pa], if the peak is smaller.
        tolerance: Its own relative tolerance, if that is looser than the series'.
        screen: Further places that must be resolved before the peak counts as settled.
    """

    problem: str
    nodes: Indices
    measure: StressMeasure
    suspect: Mask
    sharp: Mask
    suspect_size: float
    side: str | None = None
    concentrated: Mask | None = None
    shear_steps: ShearSteps | None = None
    least: float = 0.0
    tolerance: float = 0.0
    screen: Screen | None = None


Goals = Callable[[Mapping[str, Solution]], Mapping[str, Goal]]
"""Takes the solutions on one mesh, and gives the peaks to converge; both by name."""
