"""Runs Gmsh on a user's solid, and finds where it failed, or gave a mesh of another shape."""

from collections.abc import Sequence

import numpy as np

from geometry.cad.bodies import Model
from geometry.cad.session import Gmsh
from geometry.cad.sketch import Floats
from geometry.cad.worker import report
from geometry.errors import MeshError
from geometry.meshing.cells import Cells, node_positions
from geometry.meshing.sizing import Spot
from geometry.meshing.surface import Surface, equal_rows
from geometry.meshing.untangle import fullness

_NO_VOLUME = 1e-12  # of the cube round a tetrahedron; far above round-off
# A face is meshed wrongly if its area is off by both of these shares: its own, and the part's.
_WRONG_AREA = 0.1, 0.005
_MOST_SPOTS = 20
_LINEAR_TRIANGLE = 2  # Gmsh's code


class FaultError(MeshError):
    """A failure at a known place, where smaller elements, given as `spots`, may mend it."""

    def __init__(self, cause: str, place: Floats | None = None, spots: Sequence[Spot] = ()) -> None:
        super().__init__(cause, place=place)
        self.spots = tuple(spots)


def linear_mesh(gmsh: Gmsh, model: Model) -> None:
    """Fill the `model` that is open in `gmsh` with straight tetrahedra.

    Raises:
        MeshError: Gmsh failed.
    """
    mesh = gmsh.model.mesh
    # Gmsh would refuse facets that meet at under 0.1°, as they rightly do in a crevice.
    gmsh.option.setNumber("Mesh.AngleToleranceFacetOverlap", 1e-4)
    gmsh.option.setNumber("General.AbortOnError", 0)  # an abort would leave the session locked
    try:
        report("meshing the faces")
        _generate(gmsh, 2)
        for tag, number in model.faces.items():
            if not len(mesh.getElementTypes(2, tag)):
                raise _at_face(gmsh, tag, f"Gmsh cannot divide face {number} into triangles")
            _remove_fins(gmsh, tag)
        report("meshing the volume")
        if not _generate(gmsh, 3) or not all(len(mesh.getElementTypes(3, v)) for v in model.bodies):
            raise _where_facets_cross(gmsh)
    finally:
        gmsh.option.setNumber("General.AbortOnError", 2)


def _generate(gmsh: Gmsh, dimension: int) -> bool:
    """Mesh up to a `dimension`, and say whether Gmsh came to an end."""
    try:
        gmsh.model.mesh.generate(dimension)
    except Exception as error:
        if type(error) is not Exception:  # Gmsh raises the bare class
            raise
        return False
    return True


def _remove_fins(gmsh: Gmsh, face: int) -> None:
    """Remove triangles that lie back to back, as where only two go round the tip of a needle."""
    tags, nodes = gmsh.model.mesh.getElementsByType(_LINEAR_TRIANGLE, face)
    if len(twins := equal_rows(np.sort(nodes.reshape(-1, 3), axis=1))):
        gmsh.model.mesh.removeElements(2, face, tags[np.unique(twins)])


def _where_facets_cross(gmsh: Gmsh) -> MeshError:
    tags = gmsh.model.mesh.getLastNodeError()
    if not len(tags):
        return MeshError("Gmsh cannot fill its volume")
    points = node_positions(gmsh)[tags]
    size = float(np.ptp(points, axis=0).max()) / 3
    spots = [(np.vstack([points, points.mean(axis=0)]), size)] if size else []
    return FaultError("its faces touch or cross each other", points.mean(axis=0), spots)


def _at_face(gmsh: Gmsh, tag: int, cause: str) -> FaultError:
    """A failure on the face with this `tag`, with smaller elements along its rim."""
    rim = []
    for edge in gmsh.model.getAdjacencies(2, tag)[1]:
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, edge)
        rim.append(gmsh.model.getValue(1, edge, np.linspace(low, high, 25)).reshape(-1, 3))
    centre = np.array(gmsh.model.occ.getCenterOfMass(2, tag))
    if not rim:
        return FaultError(cause, centre)
    points = np.vstack(rim)
    size = float(np.ptp(points, axis=0).max()) / 12
    nearest = points[np.linalg.norm(points - centre, axis=1).argmin()]
    return FaultError(cause, nearest, [(points, size)] if size else [])


def require_true_to_shape(gmsh: Gmsh, model: Model, cells: Cells) -> None:
    """Refuse `cells` of which one has no volume, or that do not cover the faces of the `model`."""
    flat = cells.points[cells.body[~(fullness(cells.points, cells.body) > _NO_VOLUME), :4]]
    if len(flat):
        spots = [(each, float(np.ptp(each, axis=0).max()) / 2) for each in flat[:_MOST_SPOTS]]
        raise FaultError("an element has no volume", flat[0].mean(axis=0), spots)

    true_areas = {tag: abs(gmsh.model.occ.getMass(2, tag)) for tag in model.faces}
    of_face, of_part = _WRONG_AREA
    least_error = of_part * sum(true_areas.values())
    for tag, true_area in true_areas.items():
        triangles = cells.entities[2, tag]
        rows = np.arange(len(triangles))
        area = np.linalg.norm(Surface(cells.points, triangles, rows).quadrature(rows)[1], axis=1)
        if abs(area.sum() - true_area) > max(of_face * true_area, least_error):
            raise _at_face(gmsh, tag, f"the elements do not cover face {model.faces[tag]}")
