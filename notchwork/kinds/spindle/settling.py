"""Converges stress peaks, of which some need not be as accurate as the others."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import fem
from geometry.parts.part import Part
from notchwork.core.solver import Solver


@dataclass(frozen=True)
class _SlackWatch(fem.Watch):
    """A peak whose error is judged against `slack` times its value."""

    slack: float = 1.0

    def read(self, solution: fem.Solution) -> fem.Reading:
        reading = super().read(solution)
        return reading._replace(size=self.slack * abs(reading.value))


def converge_peaks(
    solver: Solver, part: Part, problem: fem.Problem, peaks: Mapping[str, tuple[str, float]]
) -> fem.Refinement[dict[str, fem.Solution]]:
    """Refine the mesh until each peak has settled. Each error is relative to the peak itself.

    Args:
        solver: Has the case's tolerance and limits.
        part: The shape to mesh.
        problem: Its material, supports and loads.
        peaks: By name, each one's region, and how many times the tolerance its error may be.
    """
    watches = {
        name: _SlackWatch(problem, region, slack=slack) for name, (region, slack) in peaks.items()
    }
    analysis = solver.converge(part, watches)
    estimates = dict(analysis.estimates)
    for name, estimate in analysis.estimates.items():
        if estimate.error is not None:
            estimates[name] = replace(estimate, error=estimate.error * watches[name].slack)
    return replace(analysis, estimates=estimates)
