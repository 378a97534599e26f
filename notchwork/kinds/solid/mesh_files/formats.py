"""Reads a mesh file of any known format."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy  # its module `spatial` is slow to load, and so loads on first use
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from notchwork.inputs.errors import InputError
from notchwork.inputs.keyword_files import DECK_SUFFIX
from notchwork.inputs.textfiles import decode
from notchwork.kinds.solid.mesh_files.contents import Contents
from notchwork.kinds.solid.mesh_files.decks import read_deck
from notchwork.kinds.solid.mesh_files.foreign_readers import ReaderError, read_in_child

_REMEDIES = {
    ".msh": "save it from Gmsh in format 4.1 or 2.2",
    ".vtu": "save it again as an unstructured grid",
}
_SAME_NODE = 1e-6  # of the mesh's size; single precision keeps a tenth of that


def read_contents(path: Path, content: bytes, folder: Path | None) -> Contents:
    """Read the mesh file at `path`, whose bytes are `content`, for the case in a `folder`."""
    suffix = path.suffix.lower()
    if suffix == DECK_SUFFIX:
        return read_deck(path, folder)
    try:
        arrays = read_in_child(_plain_msh(content, path) if suffix == ".msh" else content, suffix)
    except ReaderError as error:
        if str(error):
            raise InputError(
                f"{path.name} cannot be read, as its reader does not load ({error}); "
                "install that, or save the mesh as an .inp deck"
            ) from None
        raise InputError(f"{path.name} cannot be read as a mesh; {_REMEDIES[suffix]}") from None

    def starting(prefix: str) -> dict[str, np.typing.NDArray[np.int64]]:
        return {name[len(prefix) :]: own for name, own in arrays.items() if name.startswith(prefix)}

    contents = Contents(arrays["points"].astype(float), starting("solid "), starting("surface "))
    if "tagged" in arrays:
        contents = replace(contents, tagged=arrays["tagged"])
    return _with_pieces_joined(contents, content) if suffix == ".vtu" else contents


def _plain_msh(content: bytes, path: Path) -> bytes:
    """The `content` of a whole Gmsh mesh, with any text in the form that Gmsh reads.

    Gmsh runs any other file as a script, whatever its name.
    """
    if not re.match(rb"\$MeshFormat\s+\S+ 1 ", content):
        content = decode(content, path).lstrip().encode()
        content = re.sub(rb"(?s)\A\$Comments.*?\$EndComments\s*", b"", content)
    if not content.startswith(b"$MeshFormat") or not re.search(rb"\$End\w+\s*\Z", content[-200:]):
        raise ReaderError
    return content


def _with_pieces_joined(contents: Contents, content: bytes) -> Contents:
    """Merge the nodes that the pieces of a VTU file, with this `content`, have in common."""
    header = content.partition(b"<AppendedData")[0]
    counts = re.findall(rb"<Piece\s[^>]*?NumberOfPoints\s*=\s*[\"']\s*(\d{1,12})", header)
    points = contents.points
    numbers = [*contents.solids.values(), *contents.surfaces.values()]
    is_sound = np.isfinite(points).all() and all(
        ((own >= 0) & (own < len(points))).all() for own in numbers
    )
    if len(counts) < 2 or sum(map(int, counts)) != len(points) or not is_sound:
        return contents  # what is unsound is refused with the checks on every mesh
    pieces = np.repeat(np.arange(len(counts)), list(map(int, counts)))
    reach = _SAME_NODE * np.ptp(points, axis=0).max()
    pairs = scipy.spatial.KDTree(points).query_pairs(reach, output_type="ndarray")
    pairs = pairs[pieces[pairs[:, 0]] != pieces[pairs[:, 1]]]  # within a piece, they are a crack
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(points), len(points)))
    labels = connected_components(links, directed=False)[1]
    merged = np.unique(labels, return_index=True)[1][labels]
    return replace(
        contents,
        solids={shape: merged[cells] for shape, cells in contents.solids.items()},
        surfaces={name: merged[cells] for name, cells in contents.surfaces.items()},
    )
