"""Solves the problems of a solid on one mesh, and keeps what their error estimates need."""

from collections.abc import Mapping

import numpy as np

from fem.arrays import Floats
from fem.elasticity.problem import Problem, share_stiffness, solve_on
from fem.errors import ModelError
from fem.mesh import Mesh
from fem.refinement.indicators import Elements, Indicators

_ADJOINT_TOLERANCE = 1e-3  # of the residual; the adjoint solution only weights errors


def solve_with_indicators(mesh: Mesh, problems: Mapping[str, Problem]) -> dict[str, Indicators]:
    """Solve `problems` that differ only in their loads on a `mesh`, and judge each solution."""
    from fem.elasticity.solid_system import SolidSystem  # Numba is slow to load

    first = next(iter(problems.values()))
    if not all(share_stiffness(first, problem) for problem in problems.values()):
        raise ModelError("the problems of one series must share their materials and supports")
    constraints, free = first.held(mesh)
    system = SolidSystem(mesh, first.formulation, first.zones(mesh), constraints)

    def respond(forces: Floats) -> Floats:
        return system.solve(free.relieved(forces) if free else forces, _ADJOINT_TOLERANCE)[0]

    found = {}
    for name, problem in problems.items():
        zones = problem.zones(mesh)
        zone_of_cell = np.argmax([zone.cells for zone in zones], axis=0)
        elasticities = np.array([problem.formulation.elasticity(zone.material) for zone in zones])
        elements = Elements(mesh, zone_of_cell, elasticities)
        found[name] = Indicators(
            solve_on(mesh, problem, constraints, free, system), elements, respond
        )
    return found
