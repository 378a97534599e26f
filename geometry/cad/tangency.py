"""Finds the edges at which faces run smoothly into each other, from the kernel's exact normals.

Facets are a poor guide there: a narrow or a straightened one can lean far off its face.
"""

import numpy as np

from geometry.cad.bodies import Model
from geometry.cad.session import Gmsh

_SMOOTH = np.cos(np.radians(12))
_SHARES = np.linspace(0.04, 0.96, 7)  # of an edge's length, at which the normals are compared


def tangent_edges(gmsh: Gmsh, model: Model) -> list[int]:
    """The tags of the smooth edges of the `model` that is open in `gmsh`."""
    outer = model.outer_faces
    found = []
    for _, edge in gmsh.model.getEntities(1):
        faces = [tag for tag in set(gmsh.model.getAdjacencies(1, edge)[0].tolist()) if tag in outer]
        if len(faces) != 2:
            continue
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, edge)
        along = low + _SHARES * (high - low)
        first, second = (
            gmsh.model.getNormal(face, gmsh.model.reparametrizeOnSurface(1, edge, along, face))
            for face in faces
        )
        if ((first * second).reshape(-1, 3).sum(axis=1) > _SMOOTH).all():
            found.append(edge)
    return found
