"""What the analysis of a user's part needs beyond that of ours."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

import fem
from fem.errors import Stop
from fem.refinement.series import Reading
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError

Analysis = fem.Refinement[dict[str, fem.Solution]]


class Displacement(fem.Watch):
    """The largest movement of a node. It depends on the whole mesh, and so marks no hot spot."""

    def read(self, solution: fem.Solution) -> Reading:
        return Reading(float(np.linalg.norm(solution.displacement, axis=1).max()))


def solve_once(mesh: fem.Mesh, watches: Mapping[str, fem.Watch], sheet: Sheet) -> Analysis:
    """The values of one problem on a mesh that cannot be refined, with no estimate of the error."""
    unknowns = mesh.points.size
    if objection := sheet.solver.limits.objection(unknowns, 3):
        raise InputError(f"the mesh needs {objection}; raise max_unknowns or max_memory")
    sheet.solver.progress(f"solving for {unknowns:,} unknowns")
    solution = fem.solve(mesh, next(iter(watches.values())).problem)
    estimates = {}
    for name, watch in watches.items():
        value, nodes, values, _ = watch.read(solution)
        at = None if nodes is None or values is None else mesh.points[nodes[values.argmax()]]
        estimates[name] = fem.Estimate(value, None, "unsettled", at, (value,))
    solutions = dict.fromkeys(watches, solution)
    return fem.Refinement(estimates, (unknowns,), solutions, "a fixed mesh", Stop.FIXED_MESH)


def with_singular(analysis: Analysis, names: Iterable[str]) -> Analysis:
    """The same, with no number for these peaks. At a blunt corner they grow too slowly to tell."""
    singular = {
        name: replace(analysis.estimates[name], value=None, error=None, status="singular")
        for name in names
    }
    return replace(analysis, estimates={**analysis.estimates, **singular})
