"""Converged stress peaks of elastic problems."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from fem.elasticity.problem import Problem, Solution, solve_all
from fem.elasticity.stress import Measure
from fem.mesh import Mesh
from fem.refinement.limits import Limits
from fem.refinement.series import Mesher, Reading, Refinement, refine


@dataclass(frozen=True)
class Watch:
    """A stress peak to converge.

    Attributes:
        problem: The problem to solve.
        region: The name of the region in which to find the highest stress.
        measure: "principal" for the largest principal stress, or "von_mises".
    """

    problem: Problem
    region: str
    measure: Measure = "principal"

    def read(self, solution: Solution) -> Reading:
        """The peak [Pa] in the `solution` on one mesh."""
        nodes = solution.mesh.nodes(self.region)
        values = solution.measure(self.measure, nodes)
        return Reading(float(values.max()), nodes, values)


def converge(
    mesher: Mesher,
    watches: Mapping[str, Watch],
    *,
    tolerance: float = 0.01,
    limits: Limits | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Refinement[dict[str, Solution]]:
    """Refine the mesh until every watched stress peak has settled.

    Args:
        mesher: Makes a mesh from a factor on all element sizes, and from spots: pairs of
            points [m] and the element size [m] wanted there. A part's `mesh` method does.
        watches: The peaks, by any names.
        tolerance: The relative error at which a value has settled, such as 0.01.
        limits: Caps on the size of a mesh; by default, those of `Limits()`.
        progress: Is called with a line of text at each step.

    Returns:
        Each peak's estimate [Pa] in `estimates`, and its last solution in `finest`, by name.
    """
    problems = {id(watch.problem): watch.problem for watch in watches.values()}

    def analyse(mesh: Mesh) -> tuple[dict[str, Solution], dict[str, Reading]]:
        solved = dict(zip(problems, solve_all(mesh, list(problems.values())), strict=True))
        solutions = {name: solved[id(watch.problem)] for name, watch in watches.items()}
        return solutions, {name: watch.read(solutions[name]) for name, watch in watches.items()}

    components = max(problem.formulation.components for problem in problems.values())
    return refine(
        mesher,
        analyse,
        tolerance=tolerance,
        limits=limits,
        progress=progress,
        components=components,
    )
