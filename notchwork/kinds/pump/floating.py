"""A flat face that finds its place on an FEM film."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

import fem
from fem.arrays import Field, Floats
from fem.errors import SolverError
from models.pump.heating import Heat
from models.pump.settling import Response, Rest, State, held_at, settle
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, enter_fem
from notchwork.kinds.pump.heat import FemBalance

if TYPE_CHECKING:
    from geometry.parts.part import Part

Found = tuple[Rest, "fem.FilmSolution"]


class _NoRestError(SolverError):
    """The face lifts off, or finds no stable place."""

    def __init__(self, state: State) -> None:
        super().__init__(f"the film has no equilibrium: its state is {state!r}")
        self.state = state


def plane(position: Floats) -> Field:
    """The film's thickness [m] for a `position` (h0, ∂h/∂x, ∂h/∂y)."""
    return lambda points: position[0] + points @ position[1:]


def turning(speed: float) -> Field:
    """The velocity [m/s] of a face that turns about the origin at a `speed` [rad/s]."""
    return lambda points: speed * points[:, ::-1] * [-1, 1]


def place_of(rest: Rest) -> dict[str, float]:
    """The results that say where a face lies."""
    return {
        "film": rest.position[0],
        "tilt": rest.tilt,
        "tilt_direction": rest.direction,
        "least_film": rest.films.min(),
        "contact_force": rest.contact.sum(),
    }


@dataclass
class Floating:
    """Finds a face's equilibrium on one mesh after another, each time from the last.

    Attributes:
        part: The film's outline.
        film: Gives the film's problem at a position and a viscosity [Pa·s].
        load: The force [N] and the two moments [N·m] that the film must carry.
        rim: The points (x, y) [m] at which the face can touch.
        roughness: The film thickness at which it touches [m].
        position: The central film [m] and its two slopes, from which the search starts.
        springs: The stiffness of whatever else holds the face.
        given: Whether the face stays at its starting position.
    """

    part: "Part"
    film: Callable[[Floats, float], "fem.Film"]
    load: Floats
    rim: Floats
    roughness: float
    position: Floats
    springs: Floats = field(default_factory=lambda: np.zeros((3, 3)))
    given: bool = False
    _last: "fem.FilmSolution | None" = field(default=None, init=False)

    def _rest(self, mesh: "fem.Mesh", viscosity: float) -> Found:
        def respond(position: Floats) -> Response:
            found = self._last = fem.solve_film(mesh, self.film(position, viscosity), self._last)
            residual = found.forces - self.load - self.springs @ position
            return Response(residual, found.stiffness + self.springs, found.damping)

        if self.given:
            respond(self.position)
            rest = held_at("given", self.position, self.rim)
        else:
            rest = settle(respond, self.position, self.rim, self.load[0], self.roughness)
        if not rest.exists:
            raise _NoRestError(rest.state)
        assert self._last
        self.position = rest.position
        return rest, self._last

    def enter(
        self,
        sheet: Sheet,
        entries: Mapping[str, Entry],
        read: Callable[[Rest, "fem.FilmSolution"], tuple[Mapping[str, float], Heat]],
        balanced: FemBalance,
        floors: Mapping[str, float],
    ) -> Found | None:
        """Enter `fem_state` and the results at the face's rest; `enter_fem` has the arguments.

        `read` takes the results and the heat from the rest and its film, and `balanced` finds the
        viscosity. Without a rest, None is returned.
        """

        def analyse(mesh: "fem.Mesh") -> tuple[Found, Mapping[str, float]]:
            def solve(viscosity: float) -> tuple[Found, Mapping[str, float], Heat]:
                found = self._rest(mesh, viscosity)
                return found, *read(*found)

            return balanced(solve)

        try:
            found = enter_fem(sheet, entries, self.part, analyse, floors)
        except _NoRestError as error:
            sheet.add("fem_state", "State of the film", error.state)
            sheet.warn(
                Code.NOT_CONVERGED,
                "FEM finds no equilibrium, so it gives no film and no losses",
                about="fem_least_film",
            )
            return None
        sheet.add("fem_state", "State of the film", found[0].state)
        return found
