"""Reads a mesh with Gmsh or VTK in a child process, since a damaged file can crash either.

Run as a program, it turns the file in its first argument into the archive in its second.
"""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

Arrays = dict[str, Any]
"""`points`, `tagged`, and arrays whose names start with "solid " or "surface "."""

_MOST_SECONDS = 600
_GMSH_SHAPES = {4: "tetra", 11: "tetra10"}
_GMSH_TRIANGLES = 2, 9
_GMSH_TO_VTK = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
_VTK_SHAPES = {10: "tetra", 24: "tetra10"}
_VTK_TRIANGLES = 5, 22
_VTK_FLAT_OR_LESS = frozenset([*range(10), 21, 22, 23, 28])
_REGION = "region "
_CANNOT_START = 3  # the exit status if the library does not load


class ReaderError(Exception):
    """The file cannot be read. The text is empty, unless the library itself does not load."""


def read_in_child(content: bytes, suffix: str) -> Arrays:
    """The arrays in the `content` of a file with this `suffix`, ".msh" or ".vtu"."""
    # The copy stands alone: Gmsh would also run any script that is named like the file.
    with tempfile.TemporaryDirectory() as folder:
        source, archive = Path(folder, f"mesh{suffix}"), Path(folder, "mesh.npz")
        source.write_bytes(content)
        command = [sys.executable, "-P", __file__, str(source), str(archive)]
        try:
            done = subprocess.run(command, input=b"", capture_output=True, timeout=_MOST_SECONDS)
        except subprocess.TimeoutExpired:
            raise ReaderError from None
        if done.returncode == _CANNOT_START:
            raise ReaderError(done.stderr.decode(errors="replace").strip())
        if done.returncode:
            raise ReaderError
        with np.load(archive) as stored:
            names = json.loads(str(stored["names"]))
            return {name: stored[f"arr_{place}"] for place, name in enumerate(names)}


def _joined(lists: dict[str, list[Any]]) -> Arrays:
    return {name: np.concatenate(blocks).astype(np.int64) for name, blocks in lists.items()}


def _read_msh(path: Path) -> Arrays:
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.merge(str(path))
    mesh = gmsh.model.mesh
    tags, coordinates, _ = mesh.getNodes()
    order = np.argsort(tags)

    def nodes(kind: int, entity: int = -1) -> Any:
        """The rows in `points` of each element's nodes."""
        count = mesh.getElementProperties(kind)[3]
        return np.searchsorted(tags[order], mesh.getElementsByType(kind, entity)[1]).reshape(
            -1, count
        )

    def corners(entity: int) -> Any:
        return np.vstack([nodes(kind, entity)[:, :3] for kind in _GMSH_TRIANGLES])

    lists: dict[str, list[Any]] = defaultdict(list)
    for kind in mesh.getElementTypes(3):
        shape = _GMSH_SHAPES.get(kind) or mesh.getElementProperties(kind)[0].split()[0].lower()
        lists[f"solid {shape}"].append(nodes(kind)[:, _GMSH_TO_VTK] if kind == 11 else nodes(kind))
    for _, entity in gmsh.model.getEntities(2):
        lists["tagged"].append(np.insert(corners(entity), 3, entity, axis=1))
    titles = {tag: gmsh.model.getPhysicalName(2, tag) for _, tag in gmsh.model.getPhysicalGroups(2)}
    if path.read_bytes().split(b"$MeshFormat", 1)[1].split(None, 1)[0].startswith(b"2"):
        # Here each element has its own group, but Gmsh would give it to the element's whole face.
        gmsh.clear()
        gmsh.option.setNumber("Mesh.SwitchElementTags", 1)
        gmsh.merge(str(path))
        groups = {tag: [tag] for _, tag in gmsh.model.getEntities(2) if tag}
    else:
        groups = {tag: gmsh.model.getEntitiesForPhysicalGroup(2, tag) for tag in titles}
    for tag, entities in groups.items():
        name = titles.get(abs(tag)) or f"group {abs(tag)}"
        lists[f"surface {name}"] += [corners(entity) for entity in entities]
    return _joined(lists) | {"points": coordinates.reshape(-1, 3)[order]}


def _read_vtu(path: Path) -> Arrays:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    to_numpy: Any = vtk_to_numpy
    errors: list[object] = []
    reader: Any = vtkXMLUnstructuredGridReader()
    reader.AddObserver("ErrorEvent", lambda *event: errors.append(event))
    reader.SetFileName(str(path))
    reader.Update()
    if errors:
        raise ReaderError
    grid = reader.GetOutput()
    kinds = np.array([grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())])
    starts = to_numpy(grid.GetCells().GetOffsetsArray())
    connections = to_numpy(grid.GetCells().GetConnectivityArray())

    def nodes(chosen: Any, count: int) -> Any:
        return connections[starts[:-1][chosen, None] + np.arange(count)]

    lists: dict[str, list[Any]] = defaultdict(list)
    for kind in set(kinds.tolist()) - _VTK_FLAT_OR_LESS:
        shape = _VTK_SHAPES.get(kind, f"VTK type {kind}")
        lists[f"solid {shape}"].append(nodes(kinds == kind, 10 if shape == "tetra10" else 4))
    data = grid.GetCellData()
    for name in map(data.GetArrayName, range(data.GetNumberOfArrays())):
        if name and name.startswith(_REGION):
            chosen = np.isin(kinds, _VTK_TRIANGLES) & (to_numpy(data.GetArray(name)) != 0)
            lists[f"surface {name.removeprefix(_REGION)}"].append(nodes(chosen, 3))
    return _joined(lists) | {"points": to_numpy(grid.GetPoints().GetData())}


def _main(source: Path, archive: Path) -> None:
    try:
        arrays = _read_msh(source) if source.suffix == ".msh" else _read_vtu(source)
    except (ImportError, OSError) as error:
        sys.stderr.write(str(error))
        sys.exit(_CANNOT_START)
    np.savez(archive, *arrays.values(), names=json.dumps(list(arrays)))


if __name__ == "__main__":
    _main(*map(Path, sys.argv[1:3]))
