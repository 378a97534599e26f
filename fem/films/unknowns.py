"""The unknown pressures of a film, numbered so that their matrix is quick to factorise."""

from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from fem.arrays import Floats, Indices, Mask, evaluate
from fem.errors import ModelError
from fem.films.problem import Film
from fem.mesh import Mesh

_Ordering = Literal["NATURAL", "MMD_AT_PLUS_A"]
_NODES_PER_CELL = 6
_SAME_PLACE = 1e-7  # of the mesh's extent: above CAD round-off, below any element


def factorise(matrix: Any, kept: Mask, ordering: _Ordering = "NATURAL") -> Any:
    """Factorise the `kept` part of a CSC `matrix` with a strong diagonal, in an `ordering`."""
    entries = np.flatnonzero(kept[matrix.indices] & np.repeat(kept, np.diff(matrix.indptr)))
    rows = (np.cumsum(kept) - 1)[matrix.indices[entries]]
    starts = np.searchsorted(entries, matrix.indptr[np.append(kept, True)])
    return splu(
        sparse.csc_array((matrix.data[entries], rows, starts), (len(starts) - 1,) * 2),
        ordering,
        diag_pivot_thresh=0.0,
        relax=1,  # a film's supernodes are too small to gain from padding, or from wide panels
        panel_size=1,
        options={"SymmetricMode": True},
    )


class _Pattern(NamedTuple):
    """Where a matrix has entries, column by column."""

    rows: Indices
    starts: Indices
    places: Indices  # of the entries of the cells' own matrices


@lru_cache(maxsize=1)
def _renumbered(cell_bytes: bytes, free_bytes: bytes) -> tuple[Indices, _Pattern]:
    """Renumber the free unknowns by minimum degree, and find the matrix's pattern.

    Both depend only on the cells' unknowns and on which are free, so they are cached for the next
    film on the same mesh. The two arrays are passed as bytes, since an array cannot key a cache.
    """
    cells = np.frombuffer(cell_bytes, np.int64)
    free = np.frombuffer(free_bytes, bool)
    size = len(free)
    cell_of_entry = np.arange(len(cells)) // _NODES_PER_CELL
    members = sparse.csr_array((np.ones(len(cells)), (cell_of_entry, cells)))
    links = (members.T @ members + sparse.eye_array(size)).tocsc()
    numbers = np.arange(size)
    numbers[free] = numbers[free][factorise(links, free, "MMD_AT_PLUS_A").perm_c]
    new = numbers[cells].reshape(-1, _NODES_PER_CELL)
    keys, places = np.unique((new[:, None] * size + new[:, :, None]).ravel(), return_inverse=True)
    return numbers, _Pattern(keys % size, np.searchsorted(keys, size * np.arange(size + 1)), places)


def _seam(mesh: Mesh, edges: tuple[str, str]) -> tuple[Indices, Indices]:
    """The nodes of two periodic edges, in pairs."""
    from scipy.spatial import KDTree  # slow to load, and most films have no seam

    first, second = map(mesh.nodes, edges)
    shift = mesh.points[first].min(axis=0) - mesh.points[second].min(axis=0)
    distance, partner = KDTree(mesh.points[first]).query(mesh.points[second] + shift)
    if len(first) != len(second) or np.max(distance) > _SAME_PLACE * mesh.extent:
        raise ModelError(f"the nodes of {edges} do not match; mesh them as periodic")
    return first[partner], second


def _unknown_of_node(mesh: Mesh, film: Film) -> Indices:
    """Each node's unknown. A pocket's nodes share one, and so do the two sides of a seam."""
    owner = np.arange(len(mesh.points), dtype=np.int64)
    if film.periodic:
        first, second = _seam(mesh, film.periodic)
        owner[second] = first
    for pocket in film.pockets:
        members = owner[mesh.nodes(pocket.region)]
        owner[np.isin(owner, members)] = members[0]
    return np.asarray(np.unique(owner, return_inverse=True)[1], dtype=np.int64)


class Unknowns:
    """The pressures of a `film` on a `mesh`. Each is held, or is a pocket's, or is free.

    Attributes:
        of_node: Each node's unknown.
        held: The unknowns of each region that is held at a pressure, by its name.
        values: The pressure [Pa] of each held unknown, and zero for the others.
        pockets: Each pocket's unknown.
        free: Which unknowns are neither held nor a pocket's.
    """

    def __init__(self, mesh: Mesh, film: Film) -> None:
        of_node = _unknown_of_node(mesh, film)
        self.free: Mask = np.ones(of_node.max() + 1, dtype=bool)
        self.values = np.zeros(len(self.free))
        self.held: dict[str, Indices] = {}
        for name, pressure in film.pressures.items():
            nodes = mesh.nodes(name)
            nodes = nodes[self.free[of_node[nodes]]]  # a shared corner belongs to the first region
            self.values[of_node[nodes]] = evaluate(pressure, mesh.points[nodes])
            self.held[name] = np.unique(of_node[nodes])
            self.free[self.held[name]] = False
        self.pockets = of_node[[mesh.nodes(pocket.region)[0] for pocket in film.pockets]]
        if not self.free[self.pockets].all() or len(set(self.pockets)) < len(self.pockets):
            raise ModelError("a pocket touches another or a held region; leave a land between them")
        self.free[self.pockets] = False
        numbers, self._pattern = _renumbered(of_node[mesh.cells].tobytes(), self.free.tobytes())
        self.of_node = numbers[of_node]
        self._cells = self.of_node[mesh.cells].ravel()

    def vector(self, by_cell: Floats) -> Floats:
        """Assemble a vector from its entries `by_cell` and node."""
        return np.asarray(np.bincount(self._cells, by_cell.ravel()), dtype=float)

    def matrix(self, by_cell: Floats) -> Any:
        """Assemble a CSC matrix from its entries `by_cell` and pair of nodes."""
        rows, starts, places = self._pattern
        return sparse.csc_array((np.bincount(places, by_cell.ravel()), rows, starts))
