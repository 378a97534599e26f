"""Finds where a film ruptures, by Reynolds' condition."""

from typing import Any

import numpy as np

from fem.arrays import Floats, Mask
from fem.errors import SolverError
from fem.films.circuit import Circuit
from fem.films.problem import Film
from fem.films.unknowns import Unknowns

_MAX_STEPS = 200
_RELEASING_STEPS = 60  # quadratic elements can make the cavity cycle; after these, it only grows
_RELAXED_STEPS = 3  # the first steps, which are followed by sweeps
_SWEEPS = 30  # together they cost less than half a factorisation
_ROUND_OFF = 1e-10  # of the largest pressure


def solve_with_cavity(
    film: Film, unknowns: Unknowns, matrix: Any, source: Floats, ruptured: Mask
) -> tuple[Circuit, Floats, Mask]:
    """Solve for the pressures and the cavity, by a primal-dual active set method.

    Each step holds the pressures that fell below the cavitation pressure, and releases the held
    ones towards which the film drives liquid.

    Args:
        film: The film.
        unknowns: Its unknown pressures.
        matrix: The conductances between them [m³/(s·Pa)].
        source: The flow that sliding and squeezing bring to each [m³/s].
        ruptured: A first guess of which lie in the cavity.

    Returns:
        The last circuit, the pressures [Pa], and which of them lie in the cavity.
    """
    floor = -np.inf if film.cavitation_pressure is None else film.cavitation_pressure
    for step in range(_MAX_STEPS):
        circuit = Circuit(matrix, unknowns.free & ~ruptured, unknowns.pockets)
        pressures = circuit.solve(film.pockets, np.where(ruptured, floor, unknowns.values), source)
        stays_ruptured = (matrix @ pressures > source) | (step >= _RELEASING_STEPS)
        too_low = pressures < floor - _ROUND_OFF * np.abs(pressures).max()
        next_cavity = np.where(ruptured, stays_ruptured, unknowns.free & too_low)
        if np.array_equal(next_cavity, ruptured):
            if too_low[unknowns.pockets].any():
                raise SolverError("a pocket falls below the cavitation pressure; feed it more")
            return circuit, pressures, ruptured
        if step < _RELAXED_STEPS:
            next_cavity = _relaxed_cavity(matrix, source, pressures, unknowns.free, floor)
        ruptured = next_cavity
    raise SolverError("the edge of the cavity did not settle")


def _relaxed_cavity(
    matrix: Any, source: Floats, pressures: Floats, free: Mask, floor: float
) -> Mask:
    """The cavity after some sweeps of projected Jacobi, with Nesterov's momentum.

    They move its edge by several elements, where a step of the active set moves it by one.
    """
    steps = np.divide(1, abs(matrix).sum(axis=0), out=np.zeros(len(free)), where=free)
    pressures = np.maximum(pressures, floor)
    ahead = pressures
    for sweep in range(_SWEEPS):
        before = pressures
        pressures = np.maximum(ahead + steps * (source - matrix @ ahead), floor)
        ahead = pressures + sweep / (sweep + 3) * (pressures - before)
    return free & (pressures <= floor)
