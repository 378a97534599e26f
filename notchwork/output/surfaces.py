"""The visible surface of a stored field, as flat triangles, completed by its symmetry."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import meshio
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fem.arrays import Floats, Indices, Mask
from fem.elasticity.stress import at_angle, measure
from fem.elements import QUARTERS
from fem.mesh import Mesh
from notchwork.core.fields import BODY_ARRAY, Field, in_space
from notchwork.output.sightlines import Obstacles
from notchwork.output.skins import Skin, lengths, renumbered, unit

_BANDS = 24
_HALF_TURN = np.array([-1, -1, 1])
_SWEPT = np.radians(np.arange(0, 271, 5))  # a quarter is cut away, to show the section
_SAME_PLACE = 1e-6  # of the mesh's extent: above CAD round-off, below any element
_GRAZING = np.cos(np.radians(78))  # a surface seen at a flatter angle shows too little
_LIFT = 0.5  # of the nearby triangles' size: a line of sight starts so far above the surface


def palette() -> Floats:
    """The colours of a field's bands, from low to high, as RGBA."""
    from matplotlib import colormaps  # slow to load

    return np.asarray(colormaps["turbo"](np.linspace(0.1, 0.97, _BANDS)))


class Footing(NamedTuple):
    """The surface at a `point` [m]: its outward unit `normal`, and its triangles' `size` [m]."""

    point: Floats
    normal: Floats
    size: float


class Stored:
    """A field as a result's folder holds it.

    Args:
        source: Its VTU file; or the field itself, which saves reading that back.
        entry: Its entry in result.json, as `Field.to_dict` writes it.

    Attributes:
        arrays: All its nodal arrays, by name.
        points: The positions of its nodes in space [m].
        values: The pictured value at each node, in SI units.
    """

    def __init__(self, source: Path | Field, entry: dict[str, Any]) -> None:
        self.entry = entry
        if isinstance(source, Field):
            self.mesh = source.mesh
            self.arrays = source.arrays
        else:
            content = meshio.vtu.read(source)
            self.mesh = Mesh.from_meshio(content)
            self.arrays = content.point_data
        self.points = in_space(self.mesh.points)
        self.values = np.asarray(self.arrays[entry["array"]], dtype=float)

    def move_nodes(self, movement: Floats) -> None:
        """Add a `movement` [m] to `points`, so that `whole` shows the deformed part."""
        self.points = self.points + movement
        for name in "_whole", "_obstacles", "_footings":
            vars(self).pop(name, None)

    @property
    def facets(self) -> Indices:
        """The six-node triangles of the model's own surface."""
        return self.mesh.boundary if self.mesh.dimension == 3 else self.mesh.cells

    @cached_property
    def _body_of_node(self) -> Indices:
        """Each node's body. Where the file names none, each connected part is one."""
        if BODY_ARRAY in self.arrays:
            return np.asarray(self.arrays[BODY_ARRAY], dtype=np.int64)
        cells = self.mesh.cells
        corners = cells[:, : self.mesh.dimension + 1]  # cells that touch share a corner
        links = np.column_stack([np.repeat(cells[:, 0], corners.shape[1]), corners.ravel()])
        groups = np.empty(len(self.points), dtype=np.int64)
        groups[cells] = renumbered(_groups(links, len(self.points))[cells[:, :1]])[1]
        return groups

    @cached_property
    def is_assembly(self) -> bool:
        """Whether the field covers several bodies."""
        return bool(self._body_of_node.any())

    @property
    def is_revolved(self) -> bool:
        """Whether the mesh is the half section of a body of revolution about y."""
        return self.entry["symmetry"] in ("revolved", "harmonic")

    @property
    def usual_view(self) -> tuple[Floats, Floats]:
        """The unit vector towards the camera if no peak asks for another, and the way up."""
        direction: tuple[float, float, float]
        up = 0, 1, 0
        if self.entry["symmetry"] == "half-turn":
            direction = -0.55, 1.0, 0.55
            up = 1, 0, 0
        elif self.mesh.dimension == 3 and self.is_assembly:  # half a joint: look at the cut, z = 0
            direction = 0.3, 0.2, -1.0 if self.points[:, 2].mean() > 0 else 1.0
        elif self.mesh.dimension == 3:
            direction = 0.8, 0.6, 1.0
        elif self.is_assembly or not self.is_revolved:
            direction = 0.0, 0.0, 1.0
        elif np.ptp(self.points[:, 1]) > 2 * np.ptp(
            self.points[:, 0]
        ):  # a bar lies, to suit a wide picture
            direction = 0.55, 0.3, 1.0
            up = -1, 0, 0
        else:
            direction = 0.45, 0.4, 1.0
        return unit(np.array(direction)), np.array(up, dtype=float)

    def limits(self, top: float | None = None) -> tuple[float, float]:
        """The ends of a colour scale up to `top`, or up to the highest value; in SI units."""
        if top is None:
            top = float(self.values.max())
        return 0.0 if top > 0 else float(self.values.min()), top

    def value_near(self, point: ArrayLike) -> float:
        """The value at the node nearest to a `point` [m], in SI units."""
        return float(self.values[lengths(self.points - np.asarray(point, dtype=float)).argmin()])

    def skin(self, facets: Indices) -> Skin:
        """The surface that these six-node `facets` make."""
        return Skin(self.points, facets[:, QUARTERS].reshape(-1, 3), self.values)

    @property
    def whole(self) -> Skin:
        """The surface of the whole part. A round assembly is shown as its full section."""
        return self._whole[0]

    @property
    def body_of_point(self) -> Indices:
        """The body of each point of `whole`."""
        return self._whole[1]

    @cached_property
    def _whole(self) -> tuple[Skin, Indices]:
        own = self.skin(self.facets)
        bodies = self._body_of_node
        pieces = [(own, bodies)]
        if self.entry["symmetry"] == "half-turn":
            on_cut = np.abs(self.mesh.points[self.facets, 1]).max(axis=1) < self._tolerance
            half = self.skin(self.facets[~on_cut])
            pieces = [(half, bodies), (half._replace(points=half.points * _HALF_TURN), bodies)]
        elif self.is_revolved:
            points, values = self._turned(slice(None), np.pi if self.is_assembly else _SWEPT[-1])
            pieces.append((Skin(points, own.triangles[:, ::-1], values), bodies))
            if not self.is_assembly:
                swept = self._swept_rim()
                pieces.append((swept, np.zeros(len(swept.points), dtype=np.int64)))
        return _welded(pieces, self._tolerance)

    @property
    def _tolerance(self) -> float:
        return _SAME_PLACE * self.mesh.extent

    def _swept_rim(self) -> Skin:
        """The surface that the edge of a half section makes as it turns about y."""
        segments = self.mesh.boundary[:, [0, 2, 2, 1]].reshape(-1, 2)
        rim, ends = np.unique(segments, return_inverse=True)
        offsets = len(rim) * np.arange(len(_SWEPT) - 1)[:, None, None]
        start, end = (ends.reshape(-1, 2) + offsets).T
        next_start = start + len(rim)
        next_end = end + len(rim)
        triangles = np.stack([start, next_end, end, start, next_start, next_end], axis=-1)
        points, values = zip(*(self._turned(rim, angle) for angle in _SWEPT), strict=True)
        return Skin(np.vstack(points), triangles.reshape(-1, 3), np.concatenate(values))

    def _turned(self, nodes: Indices | slice, angle: float) -> tuple[Floats, Floats]:
        """The positions [m] and values of a section's `nodes`, at an `angle` [rad] about y."""
        x, y, _ = self.points[nodes].T
        values = self.values[nodes]
        if self.entry["symmetry"] == "harmonic":
            values = measure(at_angle(self.arrays["stress"][nodes], angle), "principal")
        return np.column_stack([x * np.cos(angle), y, -x * np.sin(angle)]), values

    def copies(self, location: ArrayLike) -> list[Floats]:
        """A peak's `location` [m] in space, and that of its twin if the part has two halves."""
        own: Floats = in_space(np.array([location], dtype=float))[0]
        return [own, own * _HALF_TURN] if self.entry["symmetry"] == "half-turn" else [own]

    def footing(self, point: Floats) -> Footing | None:
        """The surface at the node nearest to a `point` [m]; None if that lies inside the part."""
        key = tuple(point.tolist())
        if key not in self._footings:
            self._footings[key] = self._find_footing(point)
        return self._footings[key]

    @cached_property
    def _footings(self) -> dict[tuple[float, ...], Footing | None]:
        """Those that have been found, by their points."""
        return {}

    def _find_footing(self, point: Floats) -> Footing | None:
        skin = self.whole
        distances = lengths(skin.points - point)
        to_node = min(lengths(self.points - at).min() for at in self.copies(point))
        if distances.min() > to_node + 2 * self._tolerance:
            return None
        nearest = distances.argmin()
        touching = np.flatnonzero(skin.triangles == nearest) // 3
        normals = skin._replace(triangles=skin.triangles[touching]).normals()
        size = float(np.sqrt(np.linalg.norm(normals, axis=1).mean()))
        if self.mesh.dimension == 2:  # the peak lies in the section
            return Footing(skin.points[nearest], np.array([0.0, 0.0, 1.0]), size)
        return Footing(skin.points[nearest], unit(unit(normals).sum(axis=0)), size)

    def clearances(self, point: Floats, directions: Floats) -> Floats:
        """How far one can see [m] from a `point` [m] in each of the unit `directions`."""
        footing = self.footing(point)
        if footing is None:
            return np.zeros(len(directions))
        start = footing.point + _LIFT * footing.size * footing.normal
        is_above = directions @ footing.normal > _GRAZING
        distances = np.zeros(len(directions))
        distances[is_above] = self._obstacles.free_distances(start, directions[is_above])
        return distances

    @cached_property
    def _obstacles(self) -> Obstacles:
        return Obstacles(self.whole.points.take(self.whole.triangles, axis=0))

    def is_seen(self, point: Floats, directions: Floats) -> Mask:
        """Whether a `point` [m] is seen from afar in each of the unit `directions`."""
        return np.isinf(self.clearances(point, directions))

    def in_sight(self, location: ArrayLike, direction: Floats | None = None) -> Floats:
        """A peak's `location` [m], or its twin's if only that is seen from a unit `direction`."""
        towards = self.usual_view[0] if direction is None else direction
        copies = self.copies(location)
        return next((at for at in copies if self.is_seen(at, towards[None])[0]), copies[0])


def _groups(links: Indices, count: int) -> Indices:
    """The number of the group of each of `count` points, when each of the `links` joins two."""
    graph = sparse.coo_array((np.ones(len(links)), tuple(links.T)), (count, count))
    return np.asarray(connected_components(graph, directed=False)[1], dtype=np.int64)


def _welded(pieces: Sequence[tuple[Skin, Indices]], tolerance: float) -> tuple[Skin, Indices]:
    """Join surfaces into one, so that no edge is drawn where two pieces of a body meet.

    Args:
        pieces: Each surface, with the body of each of its points.
        tolerance: Points of one body that are closer than this [m] become one.

    Returns:
        The surface, without unused points, and the body of each of its points.
    """
    skins = [skin for skin, _ in pieces]
    starts = np.cumsum([0, *(len(skin.points) for skin in skins[:-1])])
    triangles = np.vstack([s.triangles + start for s, start in zip(skins, starts, strict=True)])
    used, triangles = renumbered(triangles)
    points = np.vstack([skin.points for skin in skins])[used]
    values = np.concatenate([skin.values for skin in skins])[used]
    bodies = np.concatenate([bodies for _, bodies in pieces])[used]

    pairs = KDTree(points, balanced_tree=False).query_pairs(tolerance, output_type="ndarray")
    groups = _groups(pairs[bodies[pairs[:, 0]] == bodies[pairs[:, 1]]], len(points))
    triangles = groups[triangles]
    has_area = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    _, kept = np.unique(groups, return_index=True)
    return Skin(points[kept], triangles[has_area], values[kept]), bodies[kept]
