"""How fast the stress falls away beneath a peak."""

from collections.abc import Callable
from itertools import product

import numpy as np

from fem.arrays import Floats, Indices
from fem.elasticity.problem import Solution
from fem.elasticity.stress import principal
from fem.mesh import Mesh

_DEGREE = 3
_FITTED_NODES = {2: 50, 3: 160}  # by the mesh's dimension; they lie about three elements deep
_LEAST_SHARE = 1e-3  # of the peak; keeps the logarithm finite on a very coarse mesh


def largest_in_size(solution: Solution, nodes: Indices) -> Floats:
    """The largest principal stress [Pa] at `nodes` of a `solution`, under its load or the reverse.

    In a solid, a mirror image of the mesh may bear the reverse stress. A section has no such image.
    """
    if solution.mesh.dimension == 2:
        return solution.measure("principal", nodes)
    return np.asarray(np.abs(principal(solution.stress[nodes])).max(axis=-1))


def relative_gradient(
    mesh: Mesh, stress_at: Callable[[Indices], Floats], location: Floats
) -> float:
    """The gradient of a stress over that stress [1/m], at its peak on the surface.

    A cubic is fitted to the logarithm of the stress at the nearest nodes. Along the surface a peak
    has no slope, so the whole gradient is that into the body. Its error is O(h).

    Args:
        mesh: The mesh.
        stress_at: Gives the stress at nodes, from their numbers.
        location: The position of the peak [m].
    """
    offsets = mesh.points - location
    distances = np.linalg.norm(offsets, axis=1)
    nodes = np.argsort(distances)[: _FITTED_NODES[mesh.dimension]]
    reach = distances[nodes].max()
    stress = stress_at(nodes)
    logarithms = np.log(stress.clip(min=_LEAST_SHARE * stress.max()))

    every = product(range(_DEGREE + 1), repeat=mesh.dimension)
    powers = np.array([term for term in every if sum(term) <= _DEGREE])
    terms = np.prod((offsets[nodes, None] / reach) ** powers, axis=-1)
    coefficients = np.linalg.lstsq(terms, logarithms)[0]
    return float(np.linalg.norm(coefficients[powers.sum(axis=1) == 1]) / reach)
