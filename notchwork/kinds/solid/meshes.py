"""A mesh file as a solid of quadratic tetrahedra with numbered faces."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.elements import EDGES
from fem.errors import ModelError
from fem.mesh import Mesh
from geometry.meshing.regions import with_faces
from notchwork.core.notices import Code, Notice
from notchwork.inputs.errors import InputError, quoted
from notchwork.kinds.solid import topology
from notchwork.kinds.solid.mesh_files.contents import Contents
from notchwork.kinds.solid.mesh_files.formats import read_contents

_FARTHEST_NODE = 1e9  # m; a coordinate beyond it counts as not finite
_STRAIGHT_EDGE = 1e-5  # of the part's size; how far a mid-side node may lie off the chord


@dataclass(frozen=True, eq=False)
class FixedMesh:
    """A user's mesh, which cannot be refined.

    Attributes:
        solid: Its quadratic tetrahedra [m].
        numbers: The face number of each boundary facet.
        names: The face numbers, as text, that each of the file's names stands for.
        faceted: Whether all facets are flat, as those of linear tetrahedra are.
        remarks: By the name of a set, why it stands for no faces, or for less than it lists.
        warnings: What in the file bears on a result, but is not used.
    """

    solid: Mesh
    numbers: Indices
    names: Mapping[str, Sequence[str]]
    faceted: bool
    remarks: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()

    def warnings_on(self, used: Iterable[str]) -> Iterator[Notice]:
        """The warnings for a case that names the `used` faces and sets.

        Raises:
            InputError: One of them is a set that stands for no faces.
        """
        for typed in dict.fromkeys(used):
            name = typed if typed in self.remarks or typed in self.names else typed.lower()
            if name not in self.remarks:
                continue
            if name not in self.names:
                raise InputError(
                    f"the set {quoted(typed)} cannot be used: {self.remarks[name]}. "
                    "`notchwork faces FILE` lists the faces and the sets that can"
                )
            yield Notice(Code.SUSPECT_DATA, f"of the set {quoted(typed)}, {self.remarks[name]}")
        yield from self.warnings

    @property
    def faces(self) -> list[str]:
        """The names of the regions that are single faces."""
        return [str(number + 1) for number in range(self.numbers.max())]

    def mesh(self, groups: Mapping[str, Sequence[str]]) -> Mesh:
        """The mesh, with a region for each face and for each of the `groups` of faces."""
        solid = self.solid
        return Mesh.from_meshio(
            with_faces(solid.points, solid.cells, solid.boundary, self.numbers, groups)
        )


def _tetrahedra(source: Contents, name: str) -> Indices:
    solids = {shape: cells for shape, cells in source.solids.items() if len(cells)}
    if set(solids) not in ({"tetra"}, {"tetra10"}):
        raise InputError(
            f"{name} holds {' and '.join(sorted(solids)) or 'no solid'} elements; "
            "mesh the volume with tetrahedra of 10 nodes, or of 4"
        )
    (cells,) = solids.values()
    if cells.min() < 0 or cells.max() >= len(source.points):
        raise InputError(f"{name} has an element on a node that it lacks; export it again")
    # Gmsh's format 2.2 repeats an element for each group that holds it.
    return cells[np.sort(np.unique(np.sort(cells[:, :4]), axis=0, return_index=True)[1])]


def _with_mid_side_nodes(points: Floats, cells: Indices) -> tuple[Floats, Indices]:
    """Linear tetrahedra with a node added in the middle of each edge."""
    ends = np.sort(cells[:, EDGES], axis=2).reshape(-1, 2)
    keys, places = np.unique(ends[:, 0] * len(points) + ends[:, 1], return_inverse=True)
    middles = points[np.stack(np.divmod(keys, len(points)))].mean(axis=0)
    return np.vstack([points, middles]), np.hstack([cells, len(points) + places.reshape(-1, 6)])


class _Surface:
    """Finds a file's triangles and nodes among the `facets`, which are rows of its node numbers."""

    def __init__(self, facets: Indices) -> None:
        self._facets = facets
        self._places = {frozenset(row): place for place, row in enumerate(facets[:, :3].tolist())}

    def tags(self, tagged: Indices) -> Indices:
        """The CAD tag of each facet, or 0, from the `tagged` triangles."""
        found = self._find(tagged[:, :3])
        tags = np.zeros(len(self._facets), dtype=np.int64)
        tags[found[found >= 0]] = tagged[found >= 0, 3]
        return tags

    def of_triangles(self, triangles: Indices) -> tuple[Mask, str]:
        """Which facets are among the `triangles`, and a remark on the triangles that are none."""
        found = self._find(triangles)
        inside = np.isin(np.arange(len(self._facets)), found)
        if not inside.any():
            return inside, "none of its triangles lies on the part's surface"
        lost = np.count_nonzero(found < 0)
        remark = f"{lost} of {len(found)} triangles are not on the part's surface, and are left out"
        return inside, remark if lost else ""

    def of_nodes(self, nodes: Indices) -> tuple[Mask, str]:
        """Which facets the `nodes` cover, and a remark on the nodes that lie on none of those."""
        listed = np.isin(self._facets, nodes)
        # A set that lists mid-side nodes tells a facet on the face from one that spans its corner.
        inside = np.asarray((listed if listed[:, 3:].any() else listed[:, :3]).all(axis=1))
        if not inside.any():
            return inside, "its nodes cover no whole side of an element on the part's surface"
        lost = len(np.setdiff1d(nodes, self._facets[inside]))
        remark = f"{lost} of {len(nodes)} nodes lie on none of its faces, and are left out"
        return inside, remark if lost else ""

    def _find(self, triangles: Indices) -> Indices:
        return np.array([self._places.get(frozenset(row), -1) for row in triangles.tolist()], int)


def _named_sets(source: Contents, surface: _Surface) -> tuple[dict[str, Mask], dict[str, str]]:
    """By the name of each set: which facets it holds, if any; and any remark on it."""
    found = {name: surface.of_nodes(nodes) for name, nodes in source.node_sets.items()}
    found |= {name: surface.of_triangles(corners) for name, corners in source.surfaces.items()}
    # A name of digits alone would be taken for a face's number.
    found = {f"group {name}" if name.isdigit() else name: own for name, own in found.items()}
    named = {name: inside for name, (inside, _) in found.items() if inside.any()}
    remarks = {name: remark for name, (_, remark) in found.items() if remark}
    return named, {**source.remarks, **remarks}


def read_fixed_mesh(
    path: Path, content: bytes, unit: float, folder: Path | None = None
) -> FixedMesh:
    """Read a mesh file.

    Args:
        path: The file, whose suffix gives its format.
        content: Its bytes.
        unit: Its unit of length [m].
        folder: That of the case, within which a deck may include files.

    Raises:
        InputError: It is damaged, or is not one body of tetrahedra.
    """
    source = read_contents(path, content, folder)
    cells = _tetrahedra(source, path.name)
    points = np.asarray(source.points, dtype=float) * unit
    if points.shape[1:] != (3,) or not (np.abs(points[cells]) < _FARTHEST_NODE).all():
        raise InputError(f"{path.name} has a node without three finite coordinates; mend it")
    if (bodies := topology.count_bodies(cells)) > 1:
        raise InputError(
            f"{path.name} holds {bodies} separate bodies; export one, "
            "or merge the nodes where they are meant to be joined"
        )
    if cells.shape[1] == 4:
        points, cells = _with_mid_side_nodes(points, cells)
    if (np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0).all():
        cells = cells[:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]  # a mirrored mesh, not a tangled one
    used, compact = np.unique(cells, return_inverse=True)
    try:
        solid = Mesh(points[used], compact.reshape(cells.shape), {})
    except ModelError as error:
        raise InputError(f"{path.name} cannot be used: {error}") from None
    surface = _Surface(used[solid.boundary])
    named, remarks = _named_sets(source, surface)
    numbers = topology.number_faces(solid, surface.tags(source.tagged), list(named.values()))
    names = {name: [str(n) for n in np.unique(numbers[inside])] for name, inside in named.items()}
    bow = solid.points - solid.points[solid.ends].mean(axis=1)
    is_faceted = bool(np.abs(bow).max() < _STRAIGHT_EDGE * solid.extent)
    return FixedMesh(solid, numbers, names, is_faceted, remarks, source.warnings)
