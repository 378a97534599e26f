"""Meshes the solid of a STEP file."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from geometry.cad.bodies import Model, Ring, Selection, imprinted, load_bonded
from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import Drawing, Floats
from geometry.cad.worker import report
from geometry.errors import MeshError
from geometry.meshing.cells import Cells, generate
from geometry.meshing.curvature import graded_by_curvature
from geometry.meshing.sizing import Sizes, Spot
from geometry.meshing.untangle import Indices


class Job(NamedTuple):
    """A mesh to make.

    Attributes:
        selection: The bodies.
        focus: The numbers, as text, of the faces whose stress is wanted.
        rings: Circles along which faces are split [CAD units].
        scale: Multiplies all element sizes.
        spots: Points, and the element size wanted there [CAD units].
    """

    selection: Selection
    focus: tuple[str, ...]
    rings: tuple[Ring, ...]
    scale: float
    spots: Sequence[Spot]


class Solid(NamedTuple):
    """A sound mesh [CAD units]. Its members are the arguments of `regions.with_faces`."""

    points: Floats
    body: Indices
    surface: Indices
    numbers: Indices
    volumes: dict[str, Indices]


def drawing_of(gmsh: Gmsh, model: Model, name: str, focus: Sequence[str]) -> Drawing:
    """The element sizes for the open `model` of the file `name`, with faces in `focus`."""
    faces = [(2, tag) for tag, number in model.outer_faces.items() if str(number) in focus]
    return graded_by_curvature(gmsh, name, faces, model.faces)


def mesh_solid(job: Job) -> Solid:
    """Do a `job`."""
    spots = list(job.spots)
    for attempt in range(8):
        with gmsh_session() as gmsh:
            model = load_bonded(gmsh, job.selection)
            model = imprinted(gmsh, model, job.rings, job.selection.path.name)
            report("meshing the volume")
            drawing = drawing_of(gmsh, model, job.selection.path.name, job.focus)
            Sizes(gmsh, drawing).set(job.scale, spots)
            cells = generate(gmsh, fast=attempt < 4, bulky=False)
        if not len(cells.unsound):
            return _solid(model, cells)
        for nodes in cells.points[cells.unsound[:200]]:
            spots.append((nodes, float(np.ptp(nodes, axis=0).max()) / (2 + attempt)))
    raise MeshError("8 meshes in a row had an inverted element")


def _solid(model: Model, cells: Cells) -> Solid:
    """The `cells` without unused nodes, and with the user's numbers."""
    used = np.bincount(cells.body.ravel(), minlength=len(cells.points)) > 0
    new_number = np.cumsum(used) - 1
    faces = sorted(model.outer_faces.items())
    surface = np.vstack([cells.entities[2, tag] for tag, _ in faces])
    numbers = np.concatenate([np.full(len(cells.entities[2, tag]), n) for tag, n in faces])
    assert cells.volumes is not None
    owners = np.zeros(max(model.bodies) + 1, dtype=np.int64)
    owners[list(model.bodies)] = list(model.bodies.values())
    volumes = {
        f"body {number}": np.flatnonzero(owners[cells.volumes] == number)
        for number in sorted(set(model.bodies.values()))
    }
    return Solid(cells.points[used], new_number[cells.body], new_number[surface], numbers, volumes)
