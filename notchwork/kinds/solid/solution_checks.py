"""Looks over the solution of a user's part for what would make its numbers misleading."""

from collections.abc import Iterator, Mapping

import numpy as np

import fem
from fem.arrays import Indices
from fem.elasticity.stress import Measure
from notchwork.core.notices import Code, Notice
from notchwork.inputs.units import format_position, format_quantity
from notchwork.kinds.solid import topology

_HIGHER = 1.05  # less may be the scatter of coarse elements
_NEARLY = 0.85  # unrefined fillets have read up to 12 % too low
_LARGE = 0.05  # of the part's size


class SolutionChecks:
    """The finest solution, with the region of each watched peak by its result's name."""

    def __init__(
        self, solution: fem.Solution, regions: Mapping[str, str], measure: Measure, *, faceted: bool
    ) -> None:
        mesh = self._mesh = solution.mesh
        self._solution, self._measure = solution, measure
        self._stress = solution.measure(measure)
        self._nodes = {name: mesh.nodes(region) for name, region in regions.items()}
        self._peaks = {n: int(at[self._stress[at].argmax()]) for n, at in self._nodes.items()}
        self._numbers = topology.face_numbers(mesh)
        self._corners = topology.reentrant(mesh, self._numbers, faceted=faceted)

    def is_on_corner(self, name: str) -> bool:
        """Whether a peak lies in an element on a sharp inner edge, where stress has no limit."""
        facets = self._mesh.boundary[np.isin(self._mesh.boundary, self._corners.nodes).any(axis=1)]
        if self._peaks[name] not in facets:  # nor is one inside the solid
            return False
        around = self._mesh.boundary[(self._mesh.boundary == self._peaks[name]).any(axis=1)]
        level = np.ptp(self._stress[around]) < 1e-3 * abs(self._stress[self._peaks[name]])
        return not level  # as in a bar pulled along the edge

    def findings(self) -> Iterator[Notice]:
        """A warning for each thing that could mislead."""
        for text in *self._sharp_edges(), *self._outside():
            yield Notice(Code.MODEL_LIMIT, text)
        for name, node in self._peaks.items():
            for text in self._of_peak(name, node):
                yield Notice(Code.MODEL_LIMIT, text, about=name)
        mesh = self._mesh
        if twins := len(mesh.points) - len(np.unique(mesh.points, axis=0)):
            yield Notice(
                Code.SUSPECT_DATA,
                f"{twins} nodes lie on others, which acts as a crack; merge them unless it is one",
            )
        moved = float(np.linalg.norm(self._solution.displacement, axis=1).max())
        if moved > _LARGE * mesh.extent:
            yield Notice(
                Code.MODEL_LIMIT,
                f"the part moves by {100 * moved / mesh.extent:.3g} % of its size, too far for "
                "linear theory; check the loads, youngs_modulus and length_unit",
            )

    def _sharp_edges(self) -> Iterator[str]:
        """The sharp inner edges, the most stressed first."""
        facets, nodes, _ = self._corners
        order = np.argsort(-self._stress[nodes].max(axis=1, initial=-np.inf))
        pairs = list(dict.fromkeys(map(tuple, np.sort(self._numbers[facets[order]]).tolist())))
        if pairs:
            listed = ", ".join(f"{a} and {b}" for a, b in pairs[:5])
            more = f" and {len(pairs) - 5} more pairs" if len(pairs) > 5 else ""
            yield (
                f"sharp re-entrant corners lie between faces {listed}{more}, the most stressed at "
                f"{format_position(self._mesh.points[nodes[order[0], 2]])}. "
                "The stress there has no finite value; give them their real radius"
            )

    def _outside(self) -> Iterator[str]:
        mesh, stress = self._mesh, self._stress
        top = max(stress[node] for node in self._peaks.values())
        watched = np.zeros(len(stress), dtype=bool)
        watched[np.concatenate(list(self._nodes.values()))] = True
        found: dict[int, int] = {}
        for number in np.unique(self._numbers).tolist():
            nodes = np.unique(mesh.boundary[self._numbers == number])
            node = int(nodes[stress[nodes].argmax()])
            least = top + (
                (_HIGHER if topology.is_flat(mesh.points[nodes]) else _NEARLY) - 1
            ) * abs(top)
            if not watched[node] and stress[node] > least:
                found.setdefault(node, number)
        apart: list[int] = []  # a hot spot shows on the faces beside it too
        for node in sorted(found, key=lambda node: -stress[node]):
            away = np.linalg.norm(mesh.points[apart] - mesh.points[node], axis=1)
            if (away > 0.1 * mesh.extent).all():
                apart.append(node)
        for node in apart[:3]:
            held = self._solution.held[node]
            yield (
                f"the stress reaches about {format_quantity(stress[node], 'Pa', digits=2)} on face "
                f"{found[node]} at {format_position(mesh.points[node])}, "
                "outside the watched regions and "
                f"{'above' if stress[node] > top else 'close to'} their highest peak; that value "
                "is not converged. "
                + (
                    "It lies at a support, whose rigidity may cause it"
                    if held
                    else "Watch that face"
                )
            )

    def _of_peak(self, name: str, node: int) -> Iterator[str]:
        if np.count_nonzero(self._solution.reactions[node]) > 1:
            yield (
                f"{name} lies on a support, whose rigidity shapes it; "
                "watch faces further away, or model more of what holds the part"
            )
        for load in self._solution.problem.loads:
            if isinstance(load, fem.Resultant):
                loaded = self._mesh.nodes(load.face)
                if node in loaded and not topology.is_flat(self._mesh.points[loaded]):
                    yield (
                        f"{name} lies under {load.face}, which is spread evenly over its faces; "
                        "a pin or a key bears on a part of them only, and stresses them more"
                    )
        nodes: Indices = self._nodes[name]
        equivalent = float(self._solution.measure("von_mises", nodes).max())
        # Pure shear gives √3; more than that takes compression.
        if self._measure == "principal" and equivalent > 1.9 * self._stress[node]:
            yield (
                f"{name} is the largest tension, but compression prevails there: the von Mises "
                f"stress is about {format_quantity(equivalent, 'Pa', digits=2)}. "
                'Set measure = "von_mises"'
            )
