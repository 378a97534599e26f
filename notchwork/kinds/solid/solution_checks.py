"""Looks over the solution of a user's part for what would make its numbers misleading."""

from collections.abc import Iterator, Mapping

import numpy as np

import fem
from fem.arrays import Floats
from fem.elasticity.stress import von_mises
from fem.refinement.goals import Goal
from notchwork.core.notices import Code, Notice
from notchwork.inputs.units import format_position, format_quantity
from notchwork.kinds.solid import topology
from notchwork.kinds.solid.features import Features, Idealisation

FLAT_SCATTER = 1.05
"""The factor by which the stress of unrefined elements may be off on a flat face."""

CURVED_READING = 0.85
"""The least share of its true peak that an unrefined fillet or hole is taken to show."""

_LARGE_MOVEMENT = 0.05  # of the part's size
_SEPARATE_SPOTS = 0.1  # of the part's size; a hot spot shows on the faces beside it too
_MOST_SPOTS = 3
_MOST_CORNERS = 5
# Von Mises over largest principal stress. Pure shear gives √3, and more takes compression.
_COMPRESSION_PREVAILS = 1.9
_ON_IDEALISATION = {
    Idealisation.SUPPORT: "lies on a support, whose rigidity shapes it; "
    "watch faces further away, or model more of what holds the part",
    Idealisation.POINT_LOAD: "lies under a load on an edge or a corner, where it has no finite "
    "value; watch faces further away, or spread the load over a face",
    Idealisation.BOND: "lies on the rim of a bond between two materials, where it may have no "
    "finite value; watch faces further away, and check the bond separately",
}


class SolutionChecks:
    """Warnings on some peaks of one stress measure.

    Args:
        tensors: The nodal stress vectors [Pa] on the finest mesh.
        features: Its corners, supports and loaded faces.
        peaks: Where they are sought, by the names of their results.

    Attributes:
        stress: The peaks' stress measure [Pa] at every node.
    """

    def __init__(self, tensors: Floats, features: Features, peaks: Mapping[str, Goal]) -> None:
        self._tensors = tensors
        self._features = features
        self._mesh = features.mesh
        self.stress: Floats = next(iter(peaks.values())).measure(tensors)
        self._nodes = {name: peak.nodes for name, peak in peaks.items()}
        self._peaks = {
            name: int(nodes[self.stress[nodes].argmax()]) for name, nodes in self._nodes.items()
        }

    def peaks_on_corners(self) -> list[str]:
        """The names of the peaks that lie in an element on a sharp inner edge."""
        at_corners = self._features.at_corners(self.stress)
        return [name for name, node in self._peaks.items() if at_corners[node]]

    def sharp_corners(self) -> Iterator[Notice]:
        """A warning that lists the sharp inner edges, the most stressed first."""
        facets, nodes, _ = self._features.corners
        order = np.argsort(-self.stress[nodes].max(axis=1, initial=-np.inf))
        numbers = np.sort(self._features.numbers[facets[order]])
        pairs = list(dict.fromkeys(map(tuple, numbers.tolist())))
        if not pairs:
            return
        listed = ", ".join(f"{first} and {second}" for first, second in pairs[:_MOST_CORNERS])
        if len(pairs) > _MOST_CORNERS:
            listed += f" and {len(pairs) - _MOST_CORNERS} more pairs"
        place = format_position(self._mesh.points[nodes[order[0], 2]])
        yield Notice(
            Code.MODEL_LIMIT,
            f"sharp re-entrant corners lie between faces {listed}, the most stressed at {place}. "
            "The stress there has no finite value; give them their real radius",
        )

    def peaks_at_supports_and_loads(self) -> Iterator[Notice]:
        """A warning for each peak that depends on how the part is really held or loaded."""
        for name, node in self._peaks.items():
            if sort := self._features.idealisation_at(node):
                yield Notice(Code.MODEL_LIMIT, f"{name} {_ON_IDEALISATION[sort]}", about=name)
            for load, loaded in self._features.pinned.items():
                if loaded[node]:
                    yield Notice(
                        Code.MODEL_LIMIT,
                        f"{name} lies under {load}, which is spread evenly over its faces; "
                        "a pin or a key bears on a part of them only, and stresses them more",
                        about=name,
                    )

    def unwatched_spots(self) -> Iterator[Notice]:
        """A warning for the highest hot spots that no watch covers."""
        points, stress = self._mesh.points, self.stress
        top = max(stress[node] for node in self._peaks.values())
        watched = self._features.mask(np.concatenate(list(self._nodes.values())))
        face_of: dict[int, int] = {}
        for number, nodes in self._features.faces.items():
            node = int(nodes[stress[nodes].argmax()])
            share = FLAT_SCATTER if topology.is_flat(points[nodes]) else CURVED_READING
            if not watched[node] and stress[node] > top + (share - 1) * abs(top):
                face_of.setdefault(node, number)
        spots: list[int] = []
        for node in sorted(face_of, key=lambda node: -stress[node]):
            distances = np.linalg.norm(points[spots] - points[node], axis=1)
            if (distances > _SEPARATE_SPOTS * self._mesh.extent).all():
                spots.append(node)
        for node in spots[:_MOST_SPOTS]:
            relation = "above" if stress[node] > top else "close to"
            remedy = "Watch that face"
            if sort := self._features.idealisation_at(node):
                remedy = f"It lies at {sort}, which may cause it"
            yield Notice(
                Code.MODEL_LIMIT,
                f"the stress reaches about {format_quantity(stress[node], 'Pa', digits=2)} on face "
                f"{face_of[node]} at {format_position(points[node])}, outside the watched regions "
                f"and {relation} their highest peak; that value is not converged. {remedy}",
            )

    def hidden_compression(self) -> Iterator[Notice]:
        """A warning for each peak of tension in a region that is mainly compressed."""
        for name, node in self._peaks.items():
            equivalent = float(von_mises(self._tensors[self._nodes[name]]).max())
            if equivalent > _COMPRESSION_PREVAILS * self.stress[node]:
                yield Notice(
                    Code.MODEL_LIMIT,
                    f"{name} is the largest tension, but compression prevails there: the von "
                    f"Mises stress is about {format_quantity(equivalent, 'Pa', digits=2)}. "
                    'Set measure = "von_mises"',
                    about=name,
                )


def faults_of_model(solution: fem.Solution) -> Iterator[Notice]:
    """A warning for each thing that casts doubt on all values of a `solution`."""
    mesh = solution.mesh
    if twins := len(mesh.points) - len(np.unique(mesh.points, axis=0)):
        yield Notice(
            Code.SUSPECT_DATA,
            f"{twins} nodes lie on others, which acts as a crack; merge them unless it is one",
        )
    moved = float(np.linalg.norm(solution.displacement, axis=1).max())
    if moved > _LARGE_MOVEMENT * mesh.extent:
        yield Notice(
            Code.MODEL_LIMIT,
            f"the part moves by {100 * moved / mesh.extent:.3g} % of its size, too far for "
            "linear theory; check the loads, the stiffnesses and length_unit",
        )
