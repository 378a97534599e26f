"""The element sizes that a series has asked for so far, and the unknowns that they will cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import Floats
from fem.refinement.indicators import Elements

GradedSpot = tuple[Floats, float, float]
"""Points [m], the element size [m] wanted there, and its gain for each unit of distance."""

_SIZES_PER_OCTAVE = 3  # each distinct size costs the mesher a field, so sizes are rounded to steps
# The gain in size for each unit of distance, from one size off a spot. With a steeper one, the
# coarse elements below the surface scatter its stress by over 1 %, however fine it is itself.
_GROWTH = 0.4
_POINT_SPACING = 1.3  # sizes; closer points would not change the mesh
_GRID_OFFSET = 0.37  # keeps round coordinates off the grid's lines, where round-off would decide


@dataclass(frozen=True)
class SizeMap:
    """Points with the element size wanted there. It only ever gets finer.

    Attributes:
        unit: The length [m] of step 0, such as the part's size, so that similar parts mesh alike.
        points: The points [m], by the step of their size.
    """

    unit: float
    points: Mapping[int, Floats] = field(default_factory=dict)

    @property
    def spots(self) -> list[GradedSpot]:
        """The map as a mesher takes it."""
        return [(points, self._size(step), _GROWTH) for step, points in sorted(self.points.items())]

    def _size(self, step: int) -> float:
        return float(self.unit * 2 ** (step / _SIZES_PER_OCTAVE))

    def at(self, points: Floats, largest: Floats) -> Floats:
        """The size [m] that the map gives each of the `points` [m], at most its `largest` [m]."""
        sizes = largest.copy()
        for sources, size, _ in self.spots:
            open_to_it = np.flatnonzero(sizes > size)
            if len(open_to_it):
                reach = size + (sizes.max() - size) / _GROWTH
                distances, _ = KDTree(sources).query(points[open_to_it], distance_upper_bound=reach)
                grown = size + _GROWTH * np.maximum(distances - size, 0)
                sizes[open_to_it] = np.minimum(sizes[open_to_it], grown)
        return sizes

    def refined(self, elements: Elements, ratios: Floats) -> "SizeMap":
        """A map in which the `elements` round each node shrink by its entry in `ratios`."""
        marked = np.flatnonzero(ratios < 1)
        points = elements.mesh.points[marked]
        sizes = ratios[marked] * elements.sizes_at_nodes[marked]
        steps = np.rint(_SIZES_PER_OCTAVE * np.log2(sizes / self.unit)).astype(int)
        merged: dict[int, Floats] = {}
        for step in sorted({*self.points, *steps.tolist()}):
            size = self._size(step)
            both = np.vstack([self.points.get(step, np.empty((0, 3))), points[steps == step]])
            grid_cells = np.floor(both / (_POINT_SPACING * size) + _GRID_OFFSET)
            both = both[np.unique(grid_cells, axis=0, return_index=True)[1]]
            # A point at which finer ones already give its size adds next to nothing.
            needed = SizeMap(self.unit, merged).at(both, np.full(len(both), size)) >= size
            if needed.any():
                merged[step] = both[needed]
        return SizeMap(self.unit, merged)

    def growth_over(self, earlier: "SizeMap", elements: Elements) -> float:
        """The factor by which this map multiplies the `elements` that the `earlier` one gave."""
        points = elements.gauss_points.reshape(-1, 3)
        before = earlier.at(points, elements.sizes.repeat(4))
        return float(((before / self.at(points, before)) ** 3).mean())
