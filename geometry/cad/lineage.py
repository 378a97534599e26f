"""Follows the user's face numbers through an operation that splits, joins or rebuilds faces.

Gmsh's own map from old entities to new ones omits some faces, so they are matched by position.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Floats

_DECIMALS = 7  # of CAD units, to which an unchanged face keeps its area and its centroid
_BOX_SLACK = 0.02  # CAD units
_MOST_RIM_POINTS = 6


class Lineage:
    """Remembers the faces that are open in `gmsh`, before the operation.

    Args:
        gmsh: The open session.
        faces: The number of each face, by its tag.
        bodies: The number of each volume, by its tag.
    """

    def __init__(self, gmsh: Gmsh, faces: Mapping[int, int], bodies: Mapping[int, int]) -> None:
        self._gmsh = gmsh
        self._unchanged = {}
        self._of_body: dict[int, list[tuple[int, int, Floats]]] = defaultdict(list)
        self._copies = gmsh.model.occ.copy([(2, tag) for tag in faces])
        for (tag, number), (_, copy) in zip(faces.items(), self._copies, strict=True):
            box = np.reshape(gmsh.model.getBoundingBox(2, tag), (2, 3))
            for volume in gmsh.model.getAdjacencies(2, tag)[0]:
                self._unchanged[bodies[volume], self._fingerprint(tag)] = number
                self._of_body[bodies[volume]].append((number, copy, box))

    def _fingerprint(self, tag: int) -> tuple[float, ...]:
        occ = self._gmsh.model.occ
        measures = [occ.getMass(2, tag), *occ.getCenterOfMass(2, tag)]
        return tuple(np.round(measures, _DECIMALS).tolist())

    def faces(self, bodies: Mapping[int, int]) -> dict[int, int]:
        """After the operation, the number of each face by its tag. It may be asked only once.

        Args:
            bodies: The number of each volume as it is now, by its tag.
        """
        model = self._gmsh.model
        numbers = {}
        for volume, body in bodies.items():
            for tag in model.getAdjacencies(3, volume)[1].tolist():
                known = self._unchanged.get((body, self._fingerprint(tag)))
                numbers[tag] = known or self._nearest(tag, body)
        model.occ.remove(self._copies, recursive=True)
        model.occ.synchronize()
        return dict(sorted(numbers.items()))

    def _nearest(self, tag: int, body: int) -> int:
        """The number of the earlier face of a `body` on which the face with this `tag` lies."""
        occ = self._gmsh.model.occ
        points = self._points_on(tag)
        candidates = [
            (number, copy)
            for number, copy, (low, high) in self._of_body[body]
            if ((points > low - _BOX_SLACK) & (points < high + _BOX_SLACK)).all()
        ] or [(number, copy) for number, copy, _ in self._of_body[body]]
        if len(candidates) == 1:
            return candidates[0][0]
        probes = [(0, occ.addPoint(*point)) for point in points]
        distances = [
            sum(abs(occ.getDistance(*probe, 2, copy)[0]) for probe in probes)
            for _, copy in candidates
        ]
        occ.remove(probes)
        return candidates[int(np.argmin(distances))][0]

    def _points_on(self, tag: int) -> Floats:
        """Some points on the rim of a face, and one inside it unless it is very narrow."""
        model = self._gmsh.model
        points = [
            model.getValue(1, edge, [np.mean(model.getParametrizationBounds(1, edge))])
            for edge in model.getAdjacencies(2, tag)[1][:_MOST_RIM_POINTS]
        ]
        low, high = np.array(model.getParametrizationBounds(2, tag))
        shares = [0.47, 0.26, 0.77, 0.06, 0.93]
        for share in ([u, v] for u in shares for v in shares):
            if model.isInside(2, tag, parameters := low + share * (high - low), parametric=True):
                return np.array([*points, model.getValue(2, tag, parameters)])
        return np.array(points)
