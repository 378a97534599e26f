"""The edges at which a force along a smooth face ends. The stress has no finite value there.

Where a shear traction steps by τ on a half plane, the stress along the face grows as (2τ/π) ln r
towards the step (Flamant). At a sharp outer edge it stays finite.
"""

from collections.abc import Iterator, Mapping

import numpy as np

import fem
from fem.arrays import Floats
from fem.elasticity.loads import SurfaceLoad
from fem.elasticity.recovery import known_traction
from fem.refinement.goals import Goal
from notchwork.core.notices import Code, Notice
from notchwork.inputs.units import format_quantity
from notchwork.kinds.solid import topology

_SMOOTH_TURN = 12.0  # degrees; the normals of curved facets are off by a few at most

RIM_REMEDY = (
    "let the force act on faces that end at sharp outer edges, or on the shoulder that bears it"
)
"""How to model a force so that it has no such rim."""


def shear_steps(solution: fem.Solution) -> Floats:
    """For each node of a `solution`, the step [Pa] in the traction along a smooth surface."""
    mesh, problem = solution.mesh, solution.problem
    steps = np.zeros(len(mesh.points))
    loads = [
        load
        for load in problem.loads
        if isinstance(load, SurfaceLoad) and not isinstance(load, fem.Pressure | fem.Bearing)
    ]
    if not loads:
        return steps
    loaded = np.zeros((len(mesh.boundary), len(loads)), dtype=bool)
    for index, load in enumerate(loads):
        loaded[mesh.face(load.face), index] = True
    traction = known_traction(mesh, problem.formulation, loads, [], solution.displacement)
    normals = mesh.surface(np.arange(len(mesh.boundary)), 2).normals
    shear = (traction - (traction * normals).sum(axis=-1, keepdims=True) * normals).mean(axis=1)
    facets, nodes, turn = topology.seams(mesh)
    on_rim = np.not_equal(*loaded[facets.T]).any(axis=1) & (np.abs(turn) < _SMOOTH_TURN)
    heights = np.linalg.norm(np.subtract(*shear[facets[on_rim].T]), axis=1)
    np.maximum.at(steps, nodes[on_rim], heights[:, None])
    return steps


def peaks_on_rims(
    mesh: fem.Mesh, goals: Mapping[str, Goal], estimates: Mapping[str, fem.Estimate]
) -> Iterator[Notice]:
    """A warning for each of the `goals` on a `mesh` that the `estimates` show singular on a rim."""
    for name, goal in goals.items():
        estimate = estimates[name]
        if estimate.status != "singular" or goal.shear_steps is None:
            continue
        node = np.linalg.norm(mesh.points - estimate.location, axis=1).argmin()
        if step := goal.shear_steps[mesh.cells[(mesh.cells == node).any(axis=1)]].max():
            yield Notice(
                Code.MODEL_LIMIT,
                f"{name} lies where a force along a smooth face ends. Its shear of about "
                f"{format_quantity(step, 'Pa', digits=2)} stops at once there, which no real load "
                f"does; {RIM_REMEDY}, or watch only faces that do not touch that edge",
                about=name,
            )
