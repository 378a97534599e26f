"""Solves the problems of a solid on one mesh, and keeps what their error estimates need."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from fem.arrays import Floats
from fem.elasticity.equilibrium import require_held
from fem.elasticity.problem import Problem, _solved
from fem.elasticity.solid_system import SolidSystem
from fem.elasticity.supports import Constraints
from fem.mesh import Mesh
from fem.refinement.indicators import Elements, Indicators


def solve_with_indicators(mesh: Mesh, problems: Mapping[str, Problem]) -> dict[str, Indicators]:
    """Solve `problems` that differ only in their loads on a `mesh`, and judge each solution."""
    first = next(iter(problems.values()))
    constraints = Constraints(mesh, first.formulation, first.supports)
    require_held(mesh, first.formulation, constraints)
    system = SolidSystem(mesh, first.formulation, first.material, constraints)
    elasticity = first.formulation.elasticity(first.material)
    elements = Elements(mesh, np.zeros(len(mesh.cells), dtype=np.int64), elasticity[None])
    respond = partial(_response, system)
    return {
        name: Indicators(_solved(mesh, problem, constraints, system), elements, respond)
        for name, problem in problems.items()
    }


def _response(system: SolidSystem, forces: Floats) -> Floats:
    return system.solve(forces)[0]
