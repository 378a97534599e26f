"""A mesh file as a solid of quadratic tetrahedra with numbered faces."""

import contextlib
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

import geometry
from fem.arrays import Floats, Indices, Mask
from fem.elements import EDGES
from fem.mesh import Mesh
from geometry.meshing.regions import with_faces
from notchwork.inputs.errors import InputError
from notchwork.inputs.textfiles import decode
from notchwork.kinds.solid import topology
from notchwork.kinds.solid.decks import read_deck

_FARTHEST_NODE = 1e9  # m; a coordinate beyond it counts as not finite
_STRAIGHT_EDGE = 1e-5  # of the part's size; how far a mid-side node may lie off the chord
_REMEDIES = {
    ".msh": "save it from Gmsh in format 4.1 or 2.2, without Mesh.SaveAll",
    ".inp": "check that it is complete, and that its elements use only nodes that it lists",
    ".vtu": "save it again as one unstructured grid",
}


@dataclass(frozen=True, eq=False)
class FixedMesh:
    """A user's mesh, which cannot be refined.

    Attributes:
        solid: Its quadratic tetrahedra [m].
        numbers: The face number of each boundary facet.
        names: The face numbers, as text, that each of the file's names stands for.
        faceted: Whether all facets are flat, as those of linear tetrahedra are.
    """

    solid: Mesh
    numbers: Indices
    names: Mapping[str, Sequence[str]]
    faceted: bool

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


def _read(path: Path, content: bytes) -> meshio.Mesh:
    suffix = path.suffix.lower()
    text = decode(content, path) if suffix == ".inp" else ""
    try:
        with contextlib.redirect_stderr(io.StringIO()):  # meshio's remarks on what it skips
            if suffix == ".inp":
                return read_deck(text)
            return meshio.gmsh.read(path) if suffix == ".msh" else geometry.read_mesh(path)
    except InputError as error:
        raise InputError(f"{path.name} cannot be used: {error}") from None
    except Exception:  # meshio lets every kind of error through
        raise InputError(f"{path.name} cannot be read as a mesh; {_REMEDIES[suffix]}") from None


def _tetrahedra(source: meshio.Mesh, name: str) -> Indices:
    solids = [block for block in source.cells if block.dim == 3 and len(block)]
    kinds = {block.type for block in solids}
    if kinds not in ({"tetra"}, {"tetra10"}):
        raise InputError(
            f"{name} holds {' and '.join(sorted(kinds)) or 'no solid'} elements; "
            "mesh the volume with tetrahedra of 10 nodes, or of 4"
        )
    cells = np.vstack([block.data for block in solids]).astype(np.int64)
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


def _tags_and_named_sets(source: meshio.Mesh, facets: Indices) -> tuple[Indices, dict[str, Mask]]:
    """The CAD tag, or 0, of each of the `facets`, and which of them are in each named set.

    The facets are rows of node numbers in `source`.
    """
    places = {frozenset(corners): i for i, corners in enumerate(facets[:, :3].tolist())}
    tags = np.zeros(len(facets), dtype=np.int64)
    named: dict[str, Mask] = {}

    def mark(name: str, found: Indices) -> None:
        named.setdefault(name, np.zeros(len(facets), dtype=bool))[found[found >= 0]] = True

    for index, block in enumerate(source.cells):
        if not block.type.startswith("triangle"):
            continue
        found = np.array([places.get(frozenset(c), -1) for c in block.data[:, :3].tolist()], int)
        if "gmsh:geometrical" in source.cell_data:
            tags[found[found >= 0]] = source.cell_data["gmsh:geometrical"][index][found >= 0]
        if "gmsh:physical" in source.cell_data:
            groups = source.cell_data["gmsh:physical"][index]
            titles = {tag: name for name, (tag, size) in source.field_data.items() if size == 2}
            for tag in np.unique(groups[groups > 0]):
                mark(titles.get(tag, f"group {tag}"), found[groups == tag])
        for name, members in source.cell_sets.items():
            if not name.startswith("gmsh:") and members[index] is not None:
                mark(name, found[np.asarray(members[index], dtype=int)])
    for name, nodes in source.point_sets.items():
        inside = np.isin(facets, nodes)
        # A set that lists mid-side nodes tells a facet on the face from one that spans its corner.
        whole = inside if inside[:, 3:].any() else inside[:, :3]
        mark(name, np.flatnonzero(whole.all(axis=1)))
    # A name of digits alone would be taken for a face's number.
    return tags, {f"group {n}" if n.isdigit() else n: on for n, on in named.items() if on.any()}


def read_fixed_mesh(path: Path, content: bytes, unit: float) -> FixedMesh:
    """Read a mesh file.

    Args:
        path: The file, whose suffix gives its format.
        content: Its bytes.
        unit: Its unit of length [m].

    Raises:
        InputError: It is damaged, or is not one body of tetrahedra.
    """
    source = _read(path, content)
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
    solid = Mesh(points[used], compact.reshape(cells.shape), {})
    tags, named = _tags_and_named_sets(source, used[solid.boundary])
    numbers = topology.number_faces(solid, tags, list(named.values()))
    names = {name: [str(n) for n in np.unique(numbers[inside])] for name, inside in named.items()}
    bow = solid.points - solid.points[solid.ends].mean(axis=1)
    return FixedMesh(solid, numbers, names, bool(np.abs(bow).max() < _STRAIGHT_EDGE * solid.extent))
