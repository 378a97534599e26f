"""Element sizes: small at fillets and hot spots, and growing steadily away from them."""

import math
from collections.abc import Sequence

import numpy as np

from geometry.cad.session import Gmsh
from geometry.cad.sketch import Drawing, Floats, sample

Spot = tuple[Floats, float] | tuple[Floats, float, float]
"""Points, one in each row; the element size wanted at them; and perhaps its own rate of growth."""

_GROWTH = 0.9  # gain in element size for each unit of distance, at scale 1
_FINE_ENOUGH = 0.1  # of the far size; a grading in 3D is not refined below this


def _solid_grading_factor(scale: float, share_of_far: float) -> float:
    """The factor on a grading's element size in 3D, where refining a whole fillet is costly.

    The spots refine the fillet near a peak. The rest of it causes only pollution error, which is
    O(h⁴), so a factor of √scale is enough.

    Args:
        scale: The factor on all other sizes, at most 1.
        share_of_far: The grading's size at scale 1, divided by the present far size.
    """
    return min(1.0, max(math.sqrt(scale), _FINE_ENOUGH / share_of_far))


class Sizes:
    """The element size field for a `drawing` that is open in the session `gmsh`."""

    def __init__(self, gmsh: Gmsh, drawing: Drawing) -> None:
        self._gmsh = gmsh
        self.drawing = drawing
        self._samples: dict[tuple[int, float], Floats] = {}
        self._markers: dict[bytes, int] = {}
        self._first_marker = 1 + max((tag for _, tag in gmsh.model.getEntities(0)), default=0)

    def set(self, scale: float, spots: Sequence[Spot]) -> None:
        """Install the field, in place of any earlier one.

        Args:
            scale: Multiplies the far size and the rate of growth alike, so that the whole mesh
                gets finer and the change between meshes shows all of the error.
            spots: Points, and the element size wanted there [CAD units].
        """
        gmsh = self._gmsh
        far = self.drawing.far_size * scale
        sources = [
            (spot[0], spot[1], spot[2] if len(spot) > 2 else _GROWTH * scale) for spot in spots
        ]
        is_section = gmsh.model.getDimension() == 2
        for index, (entities, coarsest) in enumerate(self.drawing.gradings):
            shrink = scale
            if not is_section and scale <= 1:
                shrink = _solid_grading_factor(scale, coarsest / far)
            if (size := coarsest * shrink) < far:
                if (index, size) not in self._samples:
                    on_each = [sample(gmsh, entity, size) for entity in entities]
                    self._samples[index, size] = np.vstack(on_each)
                sources.append((self._samples[index, size], size, _GROWTH * shrink))

        fields = gmsh.model.mesh.field
        for earlier in fields.list():
            fields.remove(earlier)
        thresholds = [
            self._threshold(points, size, growth, far)
            for points, size, growth in sources
            if size < far and len(points)
        ]
        smallest = fields.add("Min")
        fields.setNumbers(smallest, "FieldsList", thresholds)
        fields.setAsBackgroundMesh(smallest)
        gmsh.option.setNumber("Mesh.MeshSizeMax", far)
        gmsh.option.setNumber("Mesh.MeshSizeFromPoints", 0)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)

    def _threshold(self, points: Floats, size: float, growth: float, far: float) -> int:
        """Add a field that grows from `size` at the `points` to `far`, and return its tag."""
        if self.drawing.half_turn:  # the sizes on the cut must repeat, as its mesh does
            near = np.abs(points[:, 1]) < far / growth
            points = np.vstack([points, points[near] * [-1, -1, 1]])
        fields = self._gmsh.model.mesh.field
        distance = fields.add("Distance")
        fields.setNumbers(distance, "PointsList", [self._marker(point) for point in points])
        threshold: int = fields.add("Threshold")
        for option, value in {
            "InField": distance,
            "SizeMin": size,
            "SizeMax": far,
            "DistMin": size,
            "DistMax": size + (far - size) / growth,
        }.items():
            fields.setNumber(threshold, option, value)
        return threshold

    def _marker(self, point: Floats) -> int:
        """The tag of a free point at these coordinates, from which distances are measured."""
        if (key := point.tobytes()) not in self._markers:
            # Left to choose the tag, Gmsh would look through all points each time.
            tag = self._first_marker + len(self._markers)
            self._markers[key] = self._gmsh.model.addDiscreteEntity(0, tag)
            self._gmsh.model.setCoordinates(self._markers[key], *point)
        return self._markers[key]
