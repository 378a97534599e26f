"""Removes slivers: faces so narrow that they are leftovers of modelling, and no feature."""

import math
from collections.abc import Collection

from geometry.cad.bodies import Model, remove_loose
from geometry.cad.lineage import Lineage
from geometry.cad.session import Gmsh
from geometry.cad.sketch import CAD_SIZE
from geometry.errors import MeshError

_SLIVER = 1e-4 * CAD_SIZE  # the width below which a face is one
_SAME_SHAPE = 1e-3  # the most by which healing may change the volume or the area, relatively


def width(gmsh: Gmsh, face: int) -> float:
    """Twice the area over the perimeter [CAD units] of the face with the tag `face`."""
    occ = gmsh.model.occ
    perimeter = sum(occ.getMass(1, edge) for edge in gmsh.model.getAdjacencies(2, face)[1])
    return float(2 * abs(occ.getMass(2, face)) / perimeter) if perimeter else math.inf


def healed(gmsh: Gmsh, model: Model, needed: Collection[int]) -> Model:
    """Let the kernel close the slivers of one body.

    Args:
        gmsh: The open session.
        model: What is open in it. Bonded bodies are left as they are, since sewing parts them.
        needed: The numbers of faces that must stay.

    Raises:
        MeshError: The kernel removed no sliver, or changed more. The session is then spoilt.
    """
    slivers = {number for tag, number in model.faces.items() if width(gmsh, tag) < _SLIVER}
    slivers -= set(needed)
    if not slivers or len(model.bodies) > 1:
        return model
    occ = gmsh.model.occ
    ((volume, number),) = model.bodies.items()
    before = _measures(gmsh, model)
    lineage = Lineage(gmsh, model.faces, model.bodies)
    occ.healShapes([(3, volume)], tolerance=_SLIVER, fixDegenerated=False)
    occ.synchronize()
    bodies = {tag: number for _, tag in gmsh.model.getEntities(3)}
    result = Model(bodies, lineage.faces(bodies))
    remove_loose(gmsh)

    gone = set(model.faces.values()) - set(result.faces.values())
    changes = zip(before, _measures(gmsh, result), strict=True)
    is_same = all(math.isclose(old, new, rel_tol=_SAME_SHAPE) for old, new in changes)
    if not (len(bodies) == 1 and gone and gone <= slivers and is_same):
        raise MeshError("the CAD kernel cannot heal its slivers")
    return result


def _measures(gmsh: Gmsh, model: Model) -> tuple[float, float]:
    """The volume and the area of a `model`."""
    measure = gmsh.model.occ.getMass
    return sum(measure(3, tag) for tag in model.bodies), sum(measure(2, tag) for tag in model.faces)
