"""The element sizes that a series has asked for so far, and the unknowns that they will cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fem.arrays import Floats
from fem.elements import at_points
from fem.refinement.indicators import Elements

GradedSpot = tuple[Floats, float, float]
"""Points [m], the element size [m] wanted there, and its gain for each unit of distance."""

GENTLE = 0.4
"""The gain in size for each unit of distance, from one size off a spot, that quadratic elements
need. With a steeper one, the coarse elements below the surface scatter its stress by over 1 %."""
STEEP = 0.9
"""The gain that is enough for elements of higher order."""

_SIZES_PER_OCTAVE = 3  # each distinct size costs the mesher a field, so sizes are rounded to steps
_SPARSE = 0.4  # of a facet's size; for smaller elements, its nodes are too few points
_BETWEEN_NODES = at_points(np.array([[1, 1], [4, 1], [1, 4], [2, 2]]) / 6).values
_POINT_SPACING = 1.3  # sizes; closer points would not change the mesh
_GRID_OFFSET = 0.37  # keeps round coordinates off the grid's lines, where round-off would decide


@dataclass(frozen=True)
class SizeMap:
    """Points with the element size wanted there. It only ever gets finer.

    Attributes:
        unit: The length [m] of step 0, such as the part's size, so that similar parts mesh alike.
        points: The points [m], by the step of their size and by its gain.
    """

    unit: float
    points: Mapping[tuple[int, float], Floats] = field(default_factory=dict)

    @property
    def spots(self) -> list[GradedSpot]:
        """The map as a mesher takes it."""
        return [
            (self.points[step, gain], self._size(step), gain) for step, gain in sorted(self.points)
        ]

    def _size(self, step: int) -> float:
        return float(self.unit * 2 ** (step / _SIZES_PER_OCTAVE))

    def at(self, points: Floats, largest: Floats) -> Floats:
        """The size [m] that the map gives each of the `points` [m], at most its `largest` [m]."""
        from scipy.spatial import KDTree  # slow to load, and one mesh is often enough

        sizes = largest.copy()
        for sources, size, gain in self.spots:
            open_to_it = np.flatnonzero(sizes > size)
            if len(open_to_it):
                reach = size + (sizes.max() - size) / gain
                distances, _ = KDTree(sources).query(points[open_to_it], distance_upper_bound=reach)
                grown = size + gain * np.maximum(distances - size, 0)
                sizes[open_to_it] = np.minimum(sizes[open_to_it], grown)
        return sizes

    def refined(self, elements: Elements, wishes: Mapping[float, Floats]) -> "SizeMap":
        """A finer map for the `elements`.

        Args:
            elements: Those of this map's mesh.
            wishes: For each gain, the factor by which the elements round each node shrink.
        """
        wanted = dict(self.points)
        for gain, ratios in wishes.items():
            points, sizes = self._wanted(elements, ratios)
            steps = np.rint(_SIZES_PER_OCTAVE * np.log2(sizes / self.unit)).astype(int)
            for step in np.unique(steps).tolist():
                earlier = wanted.get((step, gain), np.empty((0, 3)))
                wanted[step, gain] = np.vstack([earlier, points[steps == step]])
        merged: dict[tuple[int, float], Floats] = {}
        for step, gain in sorted(wanted):
            size, points = self._size(step), wanted[step, gain]
            grid_cells = np.floor(points / (_POINT_SPACING * size) + _GRID_OFFSET)
            points = points[np.unique(grid_cells, axis=0, return_index=True)[1]]
            # A point at which finer ones already give its size adds next to nothing.
            finer = SizeMap(self.unit, {key: own for key, own in merged.items() if key[1] <= gain})
            needed = finer.at(points, np.full(len(points), size)) >= size
            if needed.any():
                merged[step, gain] = points[needed]
        return SizeMap(self.unit, merged)

    def _wanted(self, elements: Elements, ratios: Floats) -> tuple[Floats, Floats]:
        """The points [m] at which `ratios` shrink the `elements`, and the size [m] for each."""
        mesh = elements.mesh
        marked = np.flatnonzero(ratios < 1)
        sizes = np.full(len(ratios), np.inf)
        sizes[marked] = ratios[marked] * self.at(
            mesh.points[marked], elements.sizes_at_nodes[marked]
        )
        # Where the new elements are far smaller than the old, they would grow between the nodes.
        largest = sizes[mesh.boundary].max(axis=1)
        is_sparse = largest < _SPARSE * elements.facet_sizes[mesh.boundary[:, 3:]].mean(axis=1)
        between = (_BETWEEN_NODES @ mesh.points[mesh.boundary[is_sparse]]).reshape(-1, 3)
        means = sizes[mesh.boundary[is_sparse]].mean(axis=1).repeat(len(_BETWEEN_NODES))
        return np.vstack([mesh.points[marked], between]), np.concatenate([sizes[marked], means])

    def growth_over(self, earlier: "SizeMap", elements: Elements) -> float:
        """The factor by which this map multiplies the `elements` that the `earlier` one gave."""
        points = elements.gauss_points.reshape(-1, 3)
        before = earlier.at(points, elements.sizes.repeat(4))
        return float(((before / self.at(points, before)) ** 3).mean())
