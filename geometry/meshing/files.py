"""Meshes with their named regions, as VTU files that ParaView opens too."""

from os import PathLike
from pathlib import Path

import meshio
import numpy as np

_PREFIX = "region "


def write_mesh(path: str | PathLike[str], mesh: meshio.Mesh) -> None:
    """Write a mesh as a VTU file. Each region becomes a cell array that is 1 inside it.

    Args:
        path: The file, which is replaced if it exists.
        mesh: A mesh with its regions as cell sets, as a part's `mesh()` gives it.
    """
    masks = {
        _PREFIX + name: [
            np.isin(np.arange(len(block)), chosen).astype(np.uint8)
            for block, chosen in zip(mesh.cells, members, strict=True)
        ]
        for name, members in mesh.cell_sets.items()
    }
    blocks = [(block.type, block.data.astype(np.int32)) for block in mesh.cells]
    meshio.vtu.write(path, meshio.Mesh(mesh.points, blocks, cell_data=masks), compression="lzma")


def read_mesh(path: str | PathLike[str]) -> meshio.Mesh:
    """Read a VTU file as `write_mesh` writes it.

    Args:
        path: The file.

    Returns:
        The mesh, in the file's unit of length, with its regions as cell sets.

    Raises:
        ValueError: The file has several pieces, of which meshio would keep only the last.
    """
    if Path(path).read_bytes().partition(b"<AppendedData")[0].count(b"<Piece") > 1:
        raise ValueError(f"{path} has several pieces; merge them, as with ParaView's Clean to Grid")
    mesh = meshio.vtu.read(path)  # `meshio.read` would end the process on a bad file
    regions = {
        name.removeprefix(_PREFIX): [np.flatnonzero(mask) for mask in masks]
        for name, masks in mesh.cell_data.items()
        if name.startswith(_PREFIX)
    }
    return meshio.Mesh(mesh.points, mesh.cells, cell_sets=regions)
