"""The lands of a film as a network of conductances, fed by its pockets' restrictors."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fem.arrays import Floats, Indices, Mask
from fem.errors import SolverError
from fem.films.problem import Pocket
from fem.films.unknowns import factorise

_MAX_ITERATIONS = 200
_TOLERANCE = 1e-12  # relative to the largest feed


class Circuit:
    """The lands, factorised once, and condensed onto the pockets.

    Args:
        matrix: The conductances between all unknown pressures [m³/(s·Pa)], as a CSC matrix.
        free: Which pressures the lands decide.
        pockets: Each pocket's unknown.
    """

    def __init__(self, matrix: Any, free: Mask, pockets: Indices) -> None:
        self.free = free
        self._matrix = matrix
        self._pockets = pockets
        self._factors = factorise(matrix, free)
        # Column j holds the pressures when pocket j has 1 Pa, and all else that is given has none.
        given = np.zeros((len(free), len(pockets)))
        given[pockets, np.arange(len(pockets))] = 1
        self._unit_pressures = self._with_lands_solved(given, np.zeros_like(given))
        self._pocket_conductances = (matrix @ self._unit_pressures)[pockets]
        self._resistances = np.zeros(len(pockets))  # the restrictors' slopes at the last solve

    def solve(self, pockets: Sequence[Pocket], given: Floats, source: Floats) -> Floats:
        """All pressures [Pa], from `pockets`, the `given` pressures [Pa] and a `source` [m³/s].

        Newton's method works on the feeds: an orifice's pressure drop is a smooth function of its
        feed, while its feed has an infinite slope where the drop is zero.
        """
        pressures = self._with_lands_solved(given, source)
        if not pockets:
            return pressures
        drawn = (self._matrix @ pressures - source)[self._pockets]  # by pockets at no pressure
        supply, conductance, exponent = np.array(
            [(pocket.supply, pocket.conductance, pocket.exponent) for pocket in pockets]
        ).T
        feed = drawn + self._pocket_conductances @ supply
        for _ in range(_MAX_ITERATIONS):
            drop_per_feed = np.abs(feed / conductance) ** (1 / exponent - 1) / conductance
            in_pockets = supply - drop_per_feed * feed
            self._resistances = drop_per_feed / exponent
            shortfall = drawn + self._pocket_conductances @ in_pockets - feed
            step = np.linalg.solve(self._feed_jacobian(), shortfall)
            if np.all(np.abs(step) <= _TOLERANCE * np.abs(feed).max()):
                return np.asarray(pressures + self._unit_pressures @ in_pockets)
            feed = feed + step
        raise SolverError("the pocket pressures did not settle; check the restrictors")

    def response(self, sources: Floats) -> Floats:
        """The change [Pa] of the last solve, for each column of small extra `sources` [m³/s]."""
        pressures = self._with_lands_solved(np.zeros_like(sources), sources)
        drawn = (self._matrix @ pressures - sources)[self._pockets]
        feeds = np.linalg.solve(self._feed_jacobian(), drawn)
        return np.asarray(pressures - self._unit_pressures @ (self._resistances[:, None] * feeds))

    def _feed_jacobian(self) -> Floats:
        coupling = self._pocket_conductances * self._resistances
        return np.asarray(np.eye(len(self._pockets)) + coupling)

    def _with_lands_solved(self, given: Floats, source: Floats) -> Floats:
        """The `given` pressures [Pa], with the free ones solved for a `source` [m³/s]."""
        pressures = given.copy()
        if given.size:
            pressures[self.free] = self._factors.solve((source - self._matrix @ given)[self.free])
        return pressures
