"""The stress that each check of a user's part must count, and the doubts about it."""

from collections.abc import Iterable, Iterator

import numpy as np

import fem
from fem.arrays import Floats, Mask
from fem.refinement.goals import Goal
from models.buckling import cantilever_buckling_stress
from notchwork.core.evidence import Evidence
from notchwork.inputs.units import format_position, format_quantity
from notchwork.kinds.solid.checks import Demand
from notchwork.kinds.solid.features import Features
from notchwork.kinds.solid.force_rims import RIM_REMEDY, step_under
from notchwork.kinds.solid.keys import SolidCase
from notchwork.kinds.solid.solution_checks import CURVED_READING, FLAT_SCATTER

# How many times the model's stress the real part may have. These only decide on doubts.
_AT_SHARP_CORNER = 10.0  # the Kt of a corner whose radius is some thousandths of the section
_UNDER_PIN = 4.0  # a pin that fits its lug doubles the stress, and clearance adds to that
_IN_UNREFINED_NOTCH = 2.0  # an elliptical hole of 5:1 needs 1.4, and a thin ligament 1.15

_COARSE_BEND = 1.0  # rad; if an edge bends more, the mesh cannot tell a notch from a sharp corner


class Demands:
    """Judges the stress in a solved part against its allowable stress.

    Args:
        limit: The highest stress [Pa] that passes.
        features: The finest mesh, with its corners, supports and loaded faces.
        stress: The checked stress [Pa] at each of its nodes.
    """

    def __init__(self, limit: float, features: Features, stress: Floats) -> None:
        self._limit = limit
        self._features = features
        self._stress = stress
        self._undisturbed = features.undisturbed(stress)
        self._at_corners = features.at_corners(stress)

    def of_peak(self, evidence: Evidence, region: Mask) -> Demand:
        """The demand of a watched peak.

        Args:
            evidence: The peak with its mesh error. It has no number if it is singular.
            region: Which nodes are watched.
        """
        doubts = [*evidence.doubts, *self._doubts_in(region)]
        if np.isfinite(evidence.high):
            place = self._place(self._highest(self._stress, region))
            remedy = f"Or give the part a larger section or radius {place}"
            return Demand(evidence.high, doubts, other_remedy=remedy)
        # A singular peak has no number, but the stress at a distance from it may be too high.
        remedy = "Also round any sharp corner, and list in watch only faces away from the supports"
        doubts.append(
            "a peak at a sharp corner, a support or the end of a force has no number; round the "
            "corner, move the force, or list the fillets and holes in watch"
        )
        return Demand(self._excess(self._stress, region), doubts, other_remedy=remedy)

    def of_rest(self, rest: Mask, goal: Goal | None, peak: fem.Estimate | None) -> Demand:
        """The demand of the highest hot spot among the unwatched nodes.

        The mesh is only roughly refined for those, so each gets an allowance for its error.

        Args:
            rest: Which nodes are not watched.
            goal: Those of them that lie clear of supports and sharp corners, if any do.
            peak: The highest stress among those, with its error.
        """
        spots = self._hot_spots() & rest
        bounds = np.where(spots, self._stress * self._allowances(), 0.0)
        doubts = list(self._doubts_in(rest))
        if goal and peak:
            node = self._highest(self._stress, self._features.mask(goal.nodes))
            value = max(self._stress[node], peak.value or 0.0)  # it may lie between the nodes
            bounds[node] = max(bounds[node], value + (peak.error or 0.0) * max(value, goal.least))
            if step_under(self._features.mesh, goal, peak):
                doubts.append(
                    f"the stress of {self._described(node)} lies where a force along a face "
                    f"ends, and no mesh settles it; {RIM_REMEDY}"
                )
            elif peak.status == "singular" or (peak.status == "unsettled" and peak.error):
                doubts.append(f"the stress of {self._described(node)} has not converged")
        node = int(bounds.argmax())
        bound = float(bounds[node])

        notch_bounds = np.where(spots, self._stress * self._notch_factors(), 0.0)
        to_pass = max(bound, float(notch_bounds.max()))
        if faces := self._faces_of(np.flatnonzero(notch_bounds > self._limit)):
            doubts.append(
                f"an unwatched notch bears {self._described(int(notch_bounds.argmax()))}, and a "
                f"finer mesh may show much more; add {faces} to watch"
            )

        if bound <= self._limit:
            return Demand(bound, doubts)
        if self._undisturbed[node]:
            remedy = f"The stress {self._place(node)} is not converged, and counts with a margin"
            if faces := self._faces_of([node]):
                remedy += f": add {faces} to watch for its true value"
            return Demand(bound, doubts, to_pass, remedy)
        doubts.append(
            f"the stress is {self._described(node)}, so near {self._features.disturbance_at(node)} "
            "that it depends on the mesh; model more of what is there, with real radii"
        )
        return Demand(self._excess(np.maximum(bounds, self._stress), rest), doubts, to_pass)

    def _hot_spots(self) -> Mask:
        """Which nodes have a higher stress than those round them, or than the rest of a face."""
        is_spot = self._stress >= self._features.highest_nearby(self._stress)
        for nodes in self._features.faces.values():
            is_spot[nodes[self._stress[nodes].argmax()]] = True
        return is_spot

    def _allowances(self) -> Floats:
        """For each node, the factor by which the stress of unrefined elements is raised."""
        is_rough = self._features.curved | ~self._undisturbed
        allowances = np.where(is_rough, 1 / CURVED_READING, FLAT_SCATTER)
        allowances[self._features.level(self._stress)] = 1
        return allowances

    def _notch_factors(self) -> Floats:
        """For each node in a notch, how many times its stress a finer mesh may show; else 0."""
        concavity = self._features.concavity
        factors = np.where(concavity > _COARSE_BEND, _AT_SHARP_CORNER, _IN_UNREFINED_NOTCH)
        is_notch = self._features.in_notches & ~self._features.level(self._stress)
        return np.where(is_notch, factors, 0.0)

    def _faces_of(self, nodes: Iterable[int]) -> str:
        """The faces on which the `nodes` lie, such as "faces 3, 7". Empty if they lie inside."""
        numbers = sorted({face for node in nodes if (face := self._features.face_at(node))})
        if not numbers:
            return ""
        return f"{'faces' if len(numbers) > 1 else 'face'} {', '.join(map(str, numbers))}"

    def _excess(self, stress: Floats, region: Mask) -> float | None:
        """The highest `stress` in the undisturbed part of a `region`, if it is above the limit."""
        highest = float(stress[region & self._undisturbed].max(initial=0))
        return highest if highest > self._limit else None

    def _doubts_in(self, region: Mask) -> Iterator[str]:
        """Where in a `region` the real stress may exceed the limit, though the model's does not."""
        node = self._too_high(region & self._at_corners, _AT_SHARP_CORNER)
        if node is not None:
            yield (
                f"a sharp inner corner bears {self._described(node)}, and its real stress "
                "depends on its radius; give it that radius in CAD"
            )
        for load, loaded in self._features.pinned.items():
            node = self._too_high(region & loaded, _UNDER_PIN)
            if node is not None:
                yield (
                    f"{load}, spread evenly, gives {self._described(node)}, and a pin or a key "
                    "can give several times that; check that place separately"
                )

    def _too_high(self, nodes: Mask, factor: float) -> int | None:
        """The most stressed of the `nodes`, if `factor` times its stress is above the limit."""
        node = self._highest(self._stress, nodes)
        return node if nodes[node] and factor * self._stress[node] > self._limit else None

    @staticmethod
    def _highest(values: Floats, nodes: Mask) -> int:
        return int(np.where(nodes, values, -np.inf).argmax())

    def _place(self, node: int) -> str:
        return f"at {format_position(self._features.mesh.points[node])}"

    def _described(self, node: int) -> str:
        return f"about {format_quantity(self._stress[node], 'Pa', digits=2)} {self._place(node)}"


def buckling_doubts(case: SolidCase, solution: fem.Solution, features: Features) -> Iterator[str]:
    """A doubt if the part is slender enough to buckle under its mean compression.

    This is a screen and no check. The part is taken for a strip of its mean wall thickness, as
    long as the diagonal of its box.

    Args:
        case: Gives the materials, of which the softest counts, and the required safety factor.
        solution: Gives the forces on the part.
        features: Gives its volume and wall thickness.
    """
    points = solution.mesh.points
    # In equilibrium, the integral of stress over the volume is the first moment of the forces.
    moments = (points - points.mean(axis=0)).T @ (solution.applied + solution.reactions)
    compression = -float(np.linalg.eigvalsh((moments + moments.T) / 2)[0]) / features.volume
    length = float(np.linalg.norm(np.ptp(points, axis=0)))
    modulus = min(body.least_modulus for body in case.materials)
    critical = cantilever_buckling_stress(modulus, length, features.wall_thickness)
    if compression * case.required_safety_factor > critical:
        yield (
            "the part is slender enough to buckle under its mean compression of "
            f"{format_quantity(compression, 'Pa', digits=2)}; check buckling separately"
        )
