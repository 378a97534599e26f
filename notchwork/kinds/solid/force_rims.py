"""The edges at which a force along a face ends. The stress there has no one finite value.

Where a shear traction steps by τ on a half plane, the stress along the face grows as (2τ/π) ln r
towards the step (Flamant). At a sharp outer edge it stays finite, but depends on the direction from
which the edge is reached, so that the elements there keep their error on every mesh.
"""

import numpy as np

import fem
from fem.arrays import Mask
from fem.elasticity.loads import SurfaceLoad
from fem.elasticity.recovery import known_traction
from fem.refinement.goals import Goal, ShearSteps
from notchwork.inputs.units import format_quantity
from notchwork.kinds.solid import topology

_SMOOTH_TURN = 12.0  # degrees; the normals of curved facets are off by a few at most

RIM_REMEDY = "let the force press on the shoulder or end face that bears it"
"""How to model a force so that it has no such rim."""


def shear_steps(solution: fem.Solution, mirrors: Mask) -> ShearSteps | None:
    """The steps in shear at the rims of the forces in a `solution`, or None if it has no force.

    The boundary facets `mirrors` lie on mirror planes, at which a traction across them turns round.
    """
    mesh, problem = solution.mesh, solution.problem
    loads = [
        load
        for load in problem.loads
        if isinstance(load, SurfaceLoad) and not isinstance(load, fem.Pressure | fem.Bearing)
    ]
    if not loads:
        return None
    loaded = np.zeros((len(mesh.boundary), len(loads)), dtype=bool)
    for index, load in enumerate(loads):
        loaded[mesh.face(load.face), index] = True
    facets, nodes, turn = topology.seams(mesh)
    on_rim = np.not_equal(*loaded[facets.T]).any(axis=1)
    facets, nodes, turn = facets[on_rim], nodes[on_rim], turn[on_rim]

    # Each array has the two sides of the rim along its first axis.
    all_facets = np.arange(len(mesh.boundary))
    traction = known_traction(mesh, problem.formulation, loads, [], solution.displacement)
    traction = traction.mean(axis=1)[facets.T]
    normals = mesh.surface(all_facets, 2).normals.mean(axis=1)[facets.T]
    shear = traction - (traction * normals).sum(axis=-1, keepdims=True) * normals
    # One stress tensor can bear both tractions only if this vanishes.
    mismatch = np.abs(np.subtract(*(traction * normals[::-1]).sum(axis=-1)))

    on_mirror = np.not_equal(*mirrors[facets.T])
    is_smooth = np.abs(np.where(on_mirror, 180 + 2 * turn, turn)) < _SMOOTH_TURN
    on_smooth = np.where(on_mirror, 2 * mismatch, np.linalg.norm(np.subtract(*shear), axis=1))
    heights = np.where(is_smooth, on_smooth, mismatch * (turn < 0))

    steps = ShearSteps(*np.zeros((2, len(mesh.points))))
    np.maximum.at(steps.smooth, nodes[is_smooth], heights[is_smooth, None])
    at_nodes = np.zeros(len(mesh.points))
    np.maximum.at(at_nodes, nodes, heights[:, None])
    np.maximum.at(steps.nearby, mesh.boundary, at_nodes[mesh.boundary].max(axis=1, keepdims=True))
    return steps


def step_under(mesh: fem.Mesh, goal: Goal, estimate: fem.Estimate) -> float:
    """The step in shear [Pa] at a `goal` on a `mesh` whose `estimate` is singular; otherwise 0."""
    if estimate.status != "singular" or estimate.location is None or goal.shear_steps is None:
        return 0.0
    node = np.linalg.norm(mesh.points - estimate.location, axis=1).argmin()
    return 0.0 if goal.suspect[node] else float(goal.shear_steps.nearby[node])


def rim_advice(step: float) -> str:
    """Why a peak on a `step` in shear [Pa] is singular, and what to do."""
    return (
        "it lies where a force along a face ends. Its shear of about "
        f"{format_quantity(step, 'Pa', digits=2)} stops at once there, which no real load does, "
        f"and no mesh settles the stress; {RIM_REMEDY}"
    )
