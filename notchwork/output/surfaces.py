"""The visible surface of a stored field, as flat triangles, completed by its symmetry."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import meshio
import numpy as np

from fem.arrays import Floats, Indices
from fem.elasticity.stress import at_angle, measure
from fem.elements import QUARTERS
from fem.mesh import Mesh
from notchwork.core.fields import in_space

_HALF_TURN = np.array([-1, -1, 1])
_SWEPT = np.radians(np.arange(0, 271, 5))  # a quarter is cut away, to show the section
# From where a part is seen, which way is up, and the zoom.
_VIEWS = {
    "half-turn": ((-0.55, 1.0, 0.55), (1, 0, 0), 1.2),
    "bar": ((0.55, 0.3, 1.0), (-1, 0, 0), 1.5),
    "disk": ((0.55, 0.3, 1.0), (-1, 0, 0), 1.15),
    "none": ((0.8, 0.6, 1.0), (0, 1, 0), 1.1),
    "flat": ((0, 0, 1), (0, 1, 0), 1.2),
}


def palette() -> Floats:
    """The colours of a field's bands, from low to high, as RGBA."""
    from matplotlib import colormaps

    return np.asarray(colormaps["turbo"](np.linspace(0.1, 0.97, 24)))


class Skin(NamedTuple):
    """Points [m], triangles, and a value at each point."""

    points: Floats
    triangles: Indices
    values: Floats


class Stored:
    """A field read back from its VTU file and its entry in result.json."""

    def __init__(self, path: Path, entry: dict[str, Any]) -> None:
        source = meshio.vtu.read(path)
        self.entry, self.mesh, self._arrays = entry, Mesh.from_meshio(source), source.point_data
        self.points = in_space(self.mesh.points)
        self.values = np.asarray(self._arrays[entry["array"]], dtype=float)

    @property
    def facets(self) -> Indices:
        """The six-node triangles of the model's own surface."""
        return self.mesh.boundary if self.mesh.dimension == 3 else self.mesh.cells

    @property
    def camera(self) -> tuple[Sequence[float], Sequence[float], float]:
        """From where the whole part is best seen, which way is up, and the zoom."""
        if self.mesh.dimension == 3:
            return _VIEWS[self.entry["symmetry"]]
        if self.entry["symmetry"] == "none":
            return _VIEWS["flat"]
        radii, heights = self.mesh.points.T
        return _VIEWS["bar" if np.ptp(heights) > 2 * radii.max() else "disk"]

    def limits(self, top: float) -> tuple[float, float]:
        """The ends of a colour scale that reaches up to this value."""
        return 0.0 if top > 0 else float(self.values.min()), top

    def skin(self, facets: Indices) -> Skin:
        """The surface made of these facets."""
        return Skin(self.points, facets[:, QUARTERS].reshape(-1, 3), self.values)

    def whole(self) -> list[Skin]:
        """The surface of the whole part."""
        if self.entry["symmetry"] == "half-turn":
            on_cut = np.abs(self.points[self.facets, 1]).max(axis=1) < 1e-7 * self.mesh.extent
            half = self.skin(self.facets[~on_cut])
            return [half, half._replace(points=half.points * _HALF_TURN)]
        section = self.skin(self.facets)
        if self.entry["symmetry"] not in ("revolved", "harmonic"):
            return [section]
        rim, ends = np.unique(self.mesh.boundary[:, [0, 2, 2, 1]], return_inverse=True)
        a, b = (ends.reshape(-1, 2) + len(rim) * np.arange(len(_SWEPT) - 1)[:, None, None]).T
        triangles = np.stack([a, b, b + len(rim), a, b + len(rim), a + len(rim)], axis=-1)
        points, values = zip(*(self._turned(rim, angle) for angle in _SWEPT), strict=True)
        far_points, far_values = self._turned(slice(None), _SWEPT[-1])
        return [
            section,
            Skin(far_points, section.triangles, far_values),
            Skin(np.vstack(points), triangles.reshape(-1, 3), np.concatenate(values)),
        ]

    def in_sight(self, location: Sequence[float]) -> Floats:
        """A peak's place, or its twin in the other half if only that is seen from the camera."""
        own: Floats = in_space(np.array([location]))[0]
        if self.entry["symmetry"] != "half-turn":
            return own
        return next((at for at in (own, own * _HALF_TURN) if not self._hidden(at)), own)

    @cached_property
    def _triangles(self) -> Floats:
        """The corners of the whole surface."""
        return np.vstack([skin.points[skin.triangles] for skin in self.whole()])

    def _hidden(self, point: Floats) -> bool:
        """Whether the ray from a point towards the camera meets the surface."""
        ray = np.array(self.camera[0]) / np.linalg.norm(self.camera[0])
        start = point + 0.01 * self.mesh.extent * ray  # clear of the point's own facets
        corners = self._triangles - start
        sides = np.cross(corners, np.roll(corners, 1, axis=1)) @ ray
        pierced = (sides > 0).all(axis=1) | (sides < 0).all(axis=1)
        return bool((corners[pierced].mean(axis=1) @ ray > 0).any())

    def _turned(self, nodes: Indices | slice, angle: float) -> tuple[Floats, Floats]:
        x, y, _ = self.points[nodes].T
        values = self.values[nodes]
        if self.entry["symmetry"] == "harmonic":
            values = measure(at_angle(self._arrays["stress"][nodes], angle), "principal")
        return np.column_stack([x * np.cos(angle), y, -x * np.sin(angle)]), values

    def near(self, location: Floats) -> tuple[Indices, Floats, float]:
        """The facets round a peak, the outward normal there, and the radius that they cover."""
        corners = self.points[self.facets[:, :3]]
        distances = np.linalg.norm(corners - location, axis=2).min(axis=1)
        order = np.argsort(distances)
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        normal = normals[order[:12]].sum(axis=0)
        normal /= np.linalg.norm(normal)
        # Wide enough to show the stress falling away, and close enough to show the elements.
        size = float(np.sqrt(np.linalg.norm(normals[order[:12]], axis=1).mean()))
        radius = min((40 if self.mesh.dimension == 3 else 60) * size, 0.2 * self.mesh.extent)
        return self.facets[distances < 4 * radius], normal, radius
