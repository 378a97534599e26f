"""Additions to the refinement series: further watches, fixed meshes, and sharp corners."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

import fem
from fem.arrays import Floats, Indices
from fem.elasticity.stress import principal, von_mises
from fem.errors import Stop
from fem.refinement.series import Reading
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError

Analysis = fem.Refinement[dict[str, fem.Solution]]

_NEGLIGIBLE_TENSION = 0.01  # of the von Mises stress


class Peak(fem.Watch):
    """The highest value of a stress measure in a region."""

    def stress(self, solution: fem.Solution, nodes: Indices | slice = slice(None)) -> Floats:
        """The watched stress [Pa] of a `solution` at these `nodes`."""
        return solution.measure(self.measure, nodes)

    def read(self, solution: fem.Solution) -> Reading:
        nodes = solution.mesh.nodes(self.region)
        values = self.stress(solution, nodes)
        # Under pure compression the largest principal stress is round-off, which never settles.
        negligible = _NEGLIGIBLE_TENSION * float(solution.measure("von_mises", nodes).max())
        return Reading(float(values.max()), nodes, values, negligible)


class WorstPeak(Peak):
    """The highest of tension, compression and von Mises stress in a region.

    The largest principal stress alone would miss a part that is crushed or sheared.
    """

    def stress(self, solution: fem.Solution, nodes: Indices | slice = slice(None)) -> Floats:
        tensors = solution.stress[nodes]
        return np.asarray(np.maximum(np.abs(principal(tensors)).max(axis=-1), von_mises(tensors)))


class Displacement(fem.Watch):
    """The largest movement of a node. It depends on the whole mesh, and so marks no hot spot."""

    def read(self, solution: fem.Solution) -> Reading:
        return Reading(float(np.linalg.norm(solution.displacement, axis=1).max()))


def solve_once(mesh: fem.Mesh, watches: Mapping[str, fem.Watch], sheet: Sheet) -> Analysis:
    """Solve on a mesh that cannot be refined, so that no value has an error.

    Args:
        mesh: The mesh [m], with the regions of the problem and the watches.
        watches: What to read, by name. All belong to one problem.
        sheet: Gives the case's limits, and reports progress.
    """
    unknowns = mesh.points.size
    if objection := sheet.solver.limits.objection(unknowns, 3):
        raise InputError(f"the mesh needs {objection}; raise max_unknowns or max_memory")
    sheet.solver.progress(f"solving for {unknowns:,} unknowns")
    solution = fem.solve(mesh, next(iter(watches.values())).problem)
    estimates = {}
    for name, watch in watches.items():
        value, nodes, values, _ = watch.read(solution)
        location = None
        if nodes is not None and values is not None:
            location = mesh.points[nodes[values.argmax()]]
        estimates[name] = fem.Estimate(value, None, "unsettled", location, (value,))
    solutions = dict.fromkeys(watches, solution)
    return fem.Refinement(estimates, (unknowns,), solutions, "a fixed mesh", Stop.FIXED_MESH)


def with_singular(analysis: Analysis, names: Iterable[str]) -> Analysis:
    """The `analysis`, with the peaks in `names` marked as singular.

    At a corner that turns by a small angle, a peak grows too slowly for the series to notice.
    """
    singular = {
        name: replace(analysis.estimates[name], value=None, error=None, status="singular")
        for name in names
    }
    return replace(analysis, estimates={**analysis.estimates, **singular})
