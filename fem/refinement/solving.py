"""Solves the problems of a solid on one mesh, and keeps what their error estimates need."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from fem.arrays import Floats
from fem.elasticity.floating import FreeMotions
from fem.elasticity.problem import Problem, solve_on
from fem.elasticity.solid_system import SolidSystem
from fem.mesh import Mesh
from fem.refinement.indicators import Elements, Indicators


def solve_with_indicators(mesh: Mesh, problems: Mapping[str, Problem]) -> dict[str, Indicators]:
    """Solve `problems` that differ only in their loads on a `mesh`, and judge each solution."""
    first = next(iter(problems.values()))
    constraints, free = first.held(mesh)
    system = SolidSystem(mesh, first.formulation, first.zones(mesh), constraints)
    # Strain jumps wherever the material does, or the thermal strain.
    hottest = max(problems.values(), key=lambda problem: len(problem.zones(mesh)))
    zones = hottest.zones(mesh)
    elements = Elements(
        mesh,
        np.argmax([zone.cells for zone in zones], axis=0),
        np.array([first.formulation.elasticity(zone.material) for zone in zones]),
    )
    respond = partial(_response, system, free)
    return {
        name: Indicators(solve_on(mesh, problem, constraints, free, system), elements, respond)
        for name, problem in problems.items()
    }


def _response(system: SolidSystem, free: FreeMotions | None, forces: Floats) -> Floats:
    return system.solve(free.relieved(forces) if free else forces)[0]
