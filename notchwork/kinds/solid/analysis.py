"""Solves a user's part: on a series of meshes, or once if its file is a mesh."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

import fem
from fem.elasticity.problem import solve_all
from fem.errors import Stop
from fem.refinement.goals import Goals
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError

Analysis = fem.Refinement[dict[str, fem.Solution]]


def solve_once(
    mesh: fem.Mesh, problems: Mapping[str, fem.Problem], goals: Goals, sheet: Sheet
) -> Analysis:
    """Solve on a mesh that cannot be refined, so that no value has an error.

    Args:
        mesh: The mesh [m], with the regions of the problems and the watches.
        problems: What to solve, each by the name of its largest displacement.
        goals: Finds the peaks in the solutions.
        sheet: Gives the case's limits, and reports progress.
    """
    unknowns = mesh.points.size
    if objection := sheet.solver.limits.objection(unknowns, 3):
        raise InputError(f"the mesh needs {objection}; raise max_unknowns or max_memory")
    sheet.solver.progress(f"solving for {unknowns:,} unknowns")
    solutions = dict(zip(problems, solve_all(mesh, list(problems.values())), strict=True))
    estimates = {}
    for name, goal in goals(solutions).items():
        values = goal.measure(solutions[goal.problem].stress_in(goal.side)[goal.nodes])
        peak = float(values.max())
        location = mesh.points[goal.nodes[values.argmax()]]
        estimates[name] = fem.Estimate(peak, None, "unsettled", location, (peak,))
    for name, solution in solutions.items():
        moved = float(np.linalg.norm(solution.displacement, axis=1).max())
        estimates[name] = fem.Estimate(moved, None, "unsettled", None, (moved,))
    return fem.Refinement(estimates, (unknowns,), solutions, "a fixed mesh", Stop.FIXED_MESH)


def with_singular(analysis: Analysis, names: Iterable[str]) -> Analysis:
    """The `analysis`, with the peaks in `names` marked as singular.

    A peak in a sharp corner is so even if there were too few meshes to show it.
    """
    singular = {
        name: replace(analysis.estimates[name], value=None, error=None, status="singular")
        for name in names
    }
    return replace(analysis, estimates={**analysis.estimates, **singular})
