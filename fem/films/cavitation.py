"""Cavitation that conserves mass, by the conditions of Jakobsson, Floberg and Olsson.

In a cavity the pressure is the cavitation pressure, and liquid fills only a share θ of the gap. The
walls drag that liquid along, and the film forms again only where enough of it arrives. As in
Elrod's algorithm, each node has one unknown: its pressure in the film, or θ − 1 in the cavity.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem.arrays import Floats, Mask
from fem.errors import SolverError
from fem.films.circuit import Circuit
from fem.films.problem import Film
from fem.films.unknowns import Unknowns

_MAX_STEPS = 120
_FLOODING_STEPS = 60
_SWEEPS = 30  # together they cost less than half a factorisation
_ROUND_OFF = 1e-10  # of the largest pressure, and of a full gap
# 0.5 is of second order, but the cavity's edge then does not settle; 0 smears the fill the most.
_DOWNSTREAM_WEIGHT = 0.35
_WILD_VOID = 1.5  # no gap is emptier than empty, so such a void is the echo of a wrong guess
_MOST_OVERFILL = 0.1  # at a node of a cavity's edge that cycles
_STILL = 1e-12  # of a node's flow under the largest pressure


class Transport:
    """How the walls move the liquid between neighbouring unknowns.

    Each exchange has a fill between that of its two nodes, weighted towards the upstream one.

    Args:
        exchanges: The flow [m³/s] that the walls drag, in a full film, to each unknown (row) from
            each neighbour (column). It is an antisymmetric CSC matrix with the pattern of the
            conductances.
        opening: The rate [m³/s] at which the gap grows round each unknown.
        free: Which unknowns may rupture. What leaves them for the others has their own fill.
        weight: The weight of the downstream node.
    """

    def __init__(
        self, exchanges: Any, opening: Floats, free: Mask, weight: float = _DOWNSTREAM_WEIGHT
    ) -> None:
        self._given = exchanges, opening, free
        self.rows = exchanges.indices
        self.columns = np.repeat(np.arange(len(opening)), np.diff(exchanges.indptr))
        self._flows = exchanges.data
        received = np.maximum(self._flows, 0)
        given, taken = np.bincount(self.columns, received), np.bincount(self.rows, received)
        # A node that takes far more than it gives must still pass more on as it fills.
        passed_on = np.divide(given, taken, out=np.ones(len(given)), where=taken > 0)
        downstream = np.where(free, np.minimum(weight, passed_on / 2), 0.0)
        self._row_weights = np.where(
            self._flows > 0, downstream[self.rows], 1 - downstream[self.columns]
        )
        self._diagonal = -np.bincount(self.rows, self._flows * self._row_weights)
        # A gap that closes faster than liquid passes through has no steady cavity.
        self._diagonal += np.maximum(opening, -self._diagonal / 2)

    def upwind(self) -> "Transport":
        """The same, with the upstream fill alone. It is less accurate, but never overshoots."""
        return Transport(*self._given, weight=0.0)

    def withheld(self, exchanges: Any, void: Floats) -> Floats:
        """The part [m³/s] of the inflow by other `exchanges` that a `void` (1 − θ) takes away."""
        weights = self._row_weights
        between = weights * void[self.rows] + (1 - weights) * void[self.columns]
        return np.asarray(np.bincount(self.rows, exchanges.data * between), dtype=float)

    def outflows(self, least: Floats) -> Floats:
        """The entries [m³/s] of the matrix that turns θ − 1 into each unknown's net outflow.

        The diagonal is no less than `least`, so that a cavity between still walls has a solution.
        """
        entries: Floats = self._flows * (self._row_weights - 1)
        entries[self.rows == self.columns] = np.maximum(self._diagonal, least)
        return entries


class Flooding(NamedTuple):
    """A solved film, by unknown.

    Attributes:
        circuit: The factorised equations, for their response to small changes.
        pressures: The pressures [Pa].
        void: The share of the gap that holds no liquid, 1 − θ.
        ruptured: Which unknowns lie in the cavity.
        inflow: The liquid [m³/s] that each unknown takes from outside the film.
        transport: The transport with which it was solved.
    """

    circuit: Circuit
    pressures: Floats
    void: Floats
    ruptured: Mask
    inflow: Floats
    transport: Transport


def solve_with_cavity(
    film: Film,
    unknowns: Unknowns,
    matrix: Any,
    source: Floats,
    transport: Transport,
    ruptured: Mask,
) -> Flooding:
    """Solve for the pressures and the cavity, by a primal-dual active set method.

    Each step ruptures the nodes that fell below the cavitation pressure, and floods the ruptured
    ones that receive more liquid than they hold.

    Args:
        film: The film.
        unknowns: Its unknown pressures.
        matrix: The conductances between them [m³/(s·Pa)].
        source: The flow that sliding and squeezing would bring to each in a full film [m³/s].
        transport: Where that flow comes from.
        ruptured: A first guess of which lie in the cavity.
    """
    found = _search(film, unknowns, matrix, source, transport, ruptured)
    if found is None:
        found = _search(film, unknowns, matrix, source, transport.upwind(), np.zeros_like(ruptured))
    if found is None:
        raise SolverError("the edge of the cavity did not settle")
    return found


def _search(
    film: Film,
    unknowns: Unknowns,
    matrix: Any,
    source: Floats,
    transport: Transport,
    ruptured: Mask,
) -> Flooding | None:
    """As `solve_with_cavity`, but None if the cavity does not settle, or holds too much liquid."""
    floor = -np.inf if film.cavitation_pressure is None else film.cavitation_pressure
    supplies = [pocket.supply for pocket in film.pockets]
    scale = np.abs([1.0, *supplies, unknowns.values.max(), unknowns.values.min()]).max()
    outflows, columns = transport.outflows(_STILL * scale * matrix.diagonal()), transport.columns
    tried: set[bytes] = set()
    may_flood = True
    for step in range(_MAX_STEPS):
        entries = np.where(ruptured[columns], outflows, matrix.data)
        mixed = sparse.csc_array((entries, matrix.indices, matrix.indptr))
        known = source - matrix @ np.where(ruptured, floor, 0.0)
        circuit = Circuit(mixed, unknowns.free, unknowns.pockets)
        solved = circuit.solve(film.pockets, unknowns.values, known)
        pressures, void = np.where(ruptured, floor, solved), np.where(ruptured, -solved, 0.0)
        too_low = pressures < floor - _ROUND_OFF * np.abs(pressures).max()
        stays = void > -_ROUND_OFF
        if void.min() < -_WILD_VOID:
            stays &= void < _WILD_VOID
        next_cavity = np.where(ruptured, stays | (not may_flood), unknowns.free & too_low)
        if np.array_equal(next_cavity, ruptured):
            if too_low[unknowns.pockets].any():
                raise SolverError("a pocket falls below the cavitation pressure; feed it more")
            if void.min() < -_MOST_OVERFILL:
                return None
            return Flooding(circuit, pressures, void, ruptured, mixed @ solved - known, transport)
        if step == 0 and not ruptured.any():
            next_cavity = _relaxed_cavity(matrix, source, pressures, unknowns.free, floor)
        # Quadratic elements can make the cavity's edge cycle; from then on, it only grows.
        may_flood &= next_cavity.tobytes() not in tried and step < _FLOODING_STEPS
        tried.add(next_cavity.tobytes())
        ruptured = next_cavity
    return None


def _relaxed_cavity(
    matrix: Any, source: Floats, pressures: Floats, free: Mask, floor: float
) -> Mask:
    """A first cavity, by some sweeps of projected Jacobi with Nesterov's momentum.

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
