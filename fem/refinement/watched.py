"""Converges the watched peaks of a solid by `adapt`."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from fem.elasticity import stress
from fem.elasticity.problem import Solution
from fem.elasticity.supports import Fixed
from fem.refinement.adaptive import Mesher, adapt
from fem.refinement.goals import Goal
from fem.refinement.limits import Limits
from fem.refinement.peaks import Watch
from fem.refinement.series import Refinement

_SUSPECT_SIZE = 0.05  # of the part's extent


def converge_solid(
    mesher: Mesher,
    watches: Mapping[str, Watch],
    slacks: Mapping[str, float],
    *,
    tolerance: float,
    limits: Limits,
    progress: Callable[[str], None],
) -> Refinement[dict[str, Solution]]:
    """Like `converge`, but by `adapt`. The problems must differ only in their loads.

    Args:
        mesher: As for `adapt`.
        watches: The peaks, by any names.
        slacks: How many times the tolerance the error of some of them may be, by name.
        tolerance: The relative error at which a value has settled, such as 0.01.
        limits: Caps on the size of a mesh.
        progress: Is called with a line of text at each step.
    """
    problems = {str(id(watch.problem)): watch.problem for watch in watches.values()}

    def goals(solutions: Mapping[str, Solution]) -> dict[str, Goal]:
        first = next(iter(solutions.values()))
        mesh = first.mesh
        clamped, suspect, sharp = np.zeros((3, len(mesh.points)), dtype=bool)
        for support in first.problem.supports:
            if isinstance(support, Fixed) and support.axes is None:
                clamped[mesh.nodes(support.region)] = True
        suspect[mesh.cells[clamped[mesh.cells].any(axis=1)]] = True
        return {
            name: Goal(
                str(id(watch.problem)),
                mesh.nodes(watch.region),
                partial(stress.measure, name=watch.measure),
                suspect,
                sharp,
                _SUSPECT_SIZE * mesh.extent,
                tolerance=slacks.get(name, 1.0) * tolerance,
            )
            for name, watch in watches.items()
        }

    found = adapt(
        mesher,
        problems,
        goals,
        tolerance=tolerance,
        limits=limits,
        progress=progress,
        movements=False,
    )
    finest = {name: found.finest[str(id(watch.problem))] for name, watch in watches.items()}
    return replace(found, finest=finest)
