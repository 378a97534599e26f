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
    """The highest stress of a problem in a named region."""

    problem: Problem
    region: str
    measure: Measure = "principal"

    def read(self, solution: Solution) -> Reading:
        """The peak on one mesh."""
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
    """Refine until every watched peak has settled; `finest` holds each one's last solution."""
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
