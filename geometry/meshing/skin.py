"""Surveys the faces of a STEP file. Only its surface is meshed, and that need not be sound."""

import contextlib

import numpy as np

from geometry.cad.bodies import Model, Selection, load_apart, load_bonded
from geometry.cad.session import Gmsh, gmsh_session
from geometry.cad.sketch import CAD_SIZE, Floats
from geometry.cad.tangency import tangent_edges
from geometry.cad.worker import report
from geometry.errors import MeshError
from geometry.meshing.cells import node_positions
from geometry.meshing.shapes import Samples
from geometry.meshing.surface import Surface
from geometry.meshing.survey import Exact, Survey, survey
from geometry.meshing.untangle import Indices

_LARGEST_SIZE = CAD_SIZE / 20
_SMALLEST_SIZE = CAD_SIZE / 200  # inside a face; its edges are divided as finely as they bend
_PER_CIRCLE = 12
_QUADRATIC_LINE, _QUADRATIC_TRIANGLE = 8, 9  # Gmsh's codes
_ALGORITHMS = 6, 1, 5  # Gmsh's Frontal-Delaunay, MeshAdapt and Delaunay
_KERNEL_NORMALS = np.radians(1)  # how far those of a spline may be off the shape that it stands for


def survey_step(selection: Selection, metres_per_unit: float, bonded: bool) -> Survey:
    """Survey the faces of some bodies.

    Args:
        selection: The bodies.
        metres_per_unit: The length [m] of a CAD unit.
        bonded: Whether the bodies are bonded, or each keeps all its faces.
    """
    with gmsh_session() as gmsh:
        model = (load_bonded if bonded else load_apart)(gmsh, selection)
        report("measuring the faces")
        blocks = _mesh_faces(gmsh, model)
        numbers = model.outer_faces
        smooth = [_middles(gmsh, tag) for tag in tangent_edges(gmsh, model)]
        surface = Surface(
            metres_per_unit * node_positions(gmsh),
            np.vstack(list(blocks.values())),
            np.concatenate([np.full(len(rows), numbers[tag]) for tag, rows in blocks.items()]),
            np.concatenate([np.arange(0), *smooth]),
        )
        pieces: dict[int, list[int]] = {}
        for tag, number in numbers.items():
            pieces.setdefault(number, []).append(tag)
        exact = {n: _exact(gmsh, model, tags, metres_per_unit) for n, tags in pieces.items()}
    return survey(surface, exact)


def _middles(gmsh: Gmsh, edge: int) -> Indices:
    """The mid-side nodes on the edge with the tag `edge`."""
    return np.asarray(gmsh.model.mesh.getElementsByType(_QUADRATIC_LINE, edge)[1][2::3], np.int64)


def _mesh_faces(gmsh: Gmsh, model: Model) -> dict[int, Indices]:
    """The six-node triangles of each outer face, by its tag. A face of no area may have none."""
    for option, value in {
        "General.AbortOnError": 0,  # one bad face must not hide all others
        "Mesh.MeshSizeMax": _LARGEST_SIZE,
        "Mesh.MeshSizeMin": _SMALLEST_SIZE,
        "Mesh.MeshSizeFromCurvature": _PER_CIRCLE,
        "Mesh.MinimumCirclePoints": _PER_CIRCLE + 1,
        "Mesh.MinimumCurvePoints": 4,
        "Mesh.MeshSizeFromPoints": 0,
        "Mesh.MeshSizeExtendFromBoundary": 0,
        "Mesh.LcIntegrationPrecision": 1e-3,
    }.items():
        gmsh.option.setNumber(option, value)
    mesh = gmsh.model.mesh
    missing = list(model.outer_faces)
    for algorithm in _ALGORITHMS:
        for tag in missing:
            mesh.setAlgorithm(2, tag, algorithm)
        mesh.clear()
        with contextlib.suppress(Exception):  # Gmsh raises the bare class
            mesh.generate(2)
        missing = [tag for tag in model.outer_faces if not len(mesh.getElementTypes(2, tag))]
        if not missing:
            break
    if len(missing) == len(model.outer_faces):
        raise MeshError("Gmsh can mesh none of its faces")
    mesh.setOrder(2)
    return {
        tag: mesh.getElementsByType(_QUADRATIC_TRIANGLE, tag)[1].astype(np.int64).reshape(-1, 6)
        for tag in model.outer_faces
    }


def _exact(gmsh: Gmsh, model: Model, tags: list[int], metres_per_unit: float) -> Exact:
    """The facts of a face whose pieces have these `tags`."""
    occ = gmsh.model.occ
    areas = np.abs([occ.getMass(2, tag) for tag in tags])
    centres: Floats = np.array([occ.getCenterOfMass(2, tag) for tag in tags])
    low, high = np.array(gmsh.model.getParametrizationBounds(2, tags[0]))
    shares = np.stack(np.meshgrid(*[np.linspace(0.03, 0.96, 7)] * 2), axis=-1).reshape(-1, 2)
    parameters = (low + shares * (high - low)).ravel()
    points = gmsh.model.getValue(2, tags[0], parameters).reshape(-1, 3)
    normals = gmsh.model.getNormal(tags[0], parameters).reshape(-1, 3)
    return Exact(
        Samples(metres_per_unit * points, np.nan_to_num(normals), _KERNEL_NORMALS),
        float(areas.sum()) * metres_per_unit**2,
        metres_per_unit * np.average(centres, axis=0, weights=areas if areas.any() else None),
        model.bodies[gmsh.model.getAdjacencies(2, tags[0])[0][0]],
    )
