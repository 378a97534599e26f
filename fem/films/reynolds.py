"""Solves the Reynolds equation on quadratic triangles, with pockets, a seam and cavitation."""

from functools import lru_cache
from typing import Any

import numpy as np

from fem.arrays import Floats, Indices, Mask, evaluate
from fem.errors import ModelError, SolverError
from fem.films.problem import Film, FilmSolution
from fem.films.space import FilmSpace
from fem.films.unknowns import Unknowns, factorise
from fem.mesh import Mesh, place

_MOST_STEPS = 200
_RELEASING_STEPS = 60  # quadratic elements can make the ruptured set cycle; then it only grows
_RELAXED_STEPS, _SWEEPS = 3, 30  # the sweeps of a step cost less than half a factorisation

_space = lru_cache(maxsize=1)(FilmSpace)  # a search for equilibrium solves on one mesh many times


class _Circuit:
    """The factorised lands, which the pockets see as a small network of conductances."""

    def __init__(self, matrix: Any, free: Mask, pockets: Indices) -> None:
        self.matrix, self.free, self.pockets = matrix, free, pockets
        self._factors = factorise(matrix, free)
        self._unit = np.zeros((len(free), len(pockets)))
        self._unit[pockets, np.arange(len(pockets))] = 1
        self._unit = self._filled(self._unit, np.zeros_like(self._unit))
        self._network = (matrix @ self._unit)[pockets]
        self._resistance = np.zeros(len(pockets))

    def _filled(self, given: Floats, source: Floats) -> Floats:
        values = given.copy()
        if given.size:
            values[self.free] = self._factors.solve((source - self.matrix @ given)[self.free])
        return values

    def solve(self, film: Film, given: Floats, source: Floats) -> Floats:
        """The pressures. Newton's method finds the feeds, of which an orifice's drop is smooth."""
        values = self._filled(given, source)
        if not film.pockets:
            return values
        drawn = (self.matrix @ values - source)[self.pockets]
        supply, conductance, exponent = np.array(
            [(p.supply, p.conductance, p.exponent) for p in film.pockets]
        ).T
        feed = drawn + self._network @ supply
        for _ in range(_MOST_STEPS):
            secant = np.abs(feed / conductance) ** (1 / exponent - 1) / conductance
            pressure, self._resistance = supply - secant * feed, secant / exponent
            step = np.linalg.solve(
                np.eye(len(feed)) + self._network * self._resistance,
                drawn + self._network @ pressure - feed,
            )
            if np.all(np.abs(step) <= 1e-12 * np.abs(feed).max()):
                return np.asarray(values + self._unit @ pressure)
            feed = feed + step
        raise SolverError("the pocket pressures did not settle; check the restrictors")

    def response(self, sources: Floats) -> Floats:
        """The change in the solved pressures for each column of small changes in the source."""
        values = self._filled(np.zeros_like(sources), sources)
        drawn = (self.matrix @ values - sources)[self.pockets]
        feeds = np.linalg.solve(np.eye(len(drawn)) + self._network * self._resistance, drawn)
        return np.asarray(values - self._unit @ (self._resistance[:, None] * feeds))


def _relaxed_cavity(matrix: Any, source: Floats, values: Floats, free: Mask, floor: float) -> Mask:
    """The cavity after some sweeps of projected Jacobi, with Nesterov's momentum.

    They move its edge by several elements, where a step of the active set moves it by one.
    """
    steps = np.divide(1, abs(matrix).sum(axis=0), out=np.zeros(len(free)), where=free)
    values = ahead = np.maximum(values, floor)
    for sweep in range(_SWEEPS):
        before, values = values, np.maximum(ahead + steps * (source - matrix @ ahead), floor)
        ahead = values + sweep / (sweep + 3) * (values - before)
    return free & (values <= floor)


def _with_rupture(
    film: Film, unknowns: Unknowns, matrix: Any, source: Floats, ruptured: Mask
) -> tuple[_Circuit, Floats, Mask]:
    """A primal-dual active set: hold what falls too low, and release what then takes flow in."""
    floor = -np.inf if film.cavitation_pressure is None else film.cavitation_pressure
    for step in range(_MOST_STEPS):
        circuit = _Circuit(matrix, unknowns.free & ~ruptured, unknowns.pockets)
        values = circuit.solve(film, np.where(ruptured, floor, unknowns.values), source)
        kept = (matrix @ values > source) | (step >= _RELEASING_STEPS)
        low = values < floor - 1e-10 * np.abs(values).max()
        following = np.where(ruptured, kept, unknowns.free & low)
        if np.array_equal(following, ruptured):
            if low[unknowns.pockets].any():
                raise SolverError("a pocket falls below the cavitation pressure; feed it more")
            return circuit, values, ruptured
        if step < _RELAXED_STEPS:
            following = _relaxed_cavity(matrix, source, values, unknowns.free, floor)
        ruptured = following
    raise SolverError("the edge of the cavity did not settle")


def _lands(mesh: Mesh, film: Film) -> Floats:
    """One for each cell of a land, and zero for those of deep regions."""
    lands = np.ones((len(mesh.cells), 1))
    for name in [*film.pressures, *(pocket.region for pocket in film.pockets)]:
        dimension, cells = mesh.region(name)
        if dimension == 2:  # two mid-side nodes of a region's own leave only its cells
            lands[np.isin(mesh.cells[:, 3:], cells[:, 3:]).all(axis=1)] = 0
    return lands


def _check(mesh: Mesh, film: Film, nodal: Floats, sampled: Floats) -> None:
    if not film.viscosity > 0:
        raise ModelError(f"viscosity is {film.viscosity}; give a positive one")
    if not film.pressures:
        raise ModelError("the film has no held pressure; name an edge in pressures")
    if not (nodal.min() > 0 and sampled.min() > 0):
        where = place(mesh.points[nodal.argmin()])
        raise ModelError(f"the surfaces touch near {where}; give a positive thickness everywhere")
    for pocket in film.pockets:
        if not (pocket.conductance > 0 and 0 < pocket.exponent <= 1):
            raise ModelError(f"{pocket} needs a positive conductance, and an exponent up to 1")


def _first_cavity(mesh: Mesh, film: Film, unknowns: Unknowns, near: FilmSolution | None) -> Mask:
    """A guess at the ruptured unknowns. A mesh that was only stretched takes its cavity along."""
    ruptured = np.zeros_like(unknowns.free)
    if near and near.ruptured.any() and film.cavitation_pressure is not None:
        if near.mesh.cells is mesh.cells:
            ruptured[unknowns.of_node] = near.ruptured
        else:
            from scipy.spatial import KDTree

            nearest = KDTree(near.mesh.points).query(mesh.points)[1]
            ruptured[unknowns.of_node] = near.ruptured[nearest]
    return ruptured & unknowns.free


def solve_film(mesh: Mesh, film: Film, near: FilmSolution | None = None) -> FilmSolution:
    """Solve a film. The cavity of a solution `near` it, on any mesh, shortens the search."""
    space, unknowns = _space(mesh), Unknowns(mesh, film)
    thickness, h = evaluate(film.thickness, mesh.points), space.sample(film.thickness)
    _check(mesh, film, thickness, h)
    lands = _lands(mesh, film)
    sliding, opposite = space.sample(film.sliding, 2), space.sample(film.opposite, 2)
    fluidity, mean_velocity = lands * h**3 / (12 * film.viscosity), lands * (sliding + opposite) / 2
    matrix = unknowns.matrix(space.conductances(fluidity))
    source = unknowns.vector(
        space.carried(h * mean_velocity) - space.weighted(space.sample(film.squeeze))
    )

    guess = _first_cavity(mesh, film, unknowns, near)
    circuit, values, ruptured = _with_rupture(film, unknowns, matrix, source, guess)
    inflow = matrix @ values - source
    scale = (abs(matrix) @ np.abs(values) + np.abs(source)).max()
    if not np.all(np.abs(inflow[circuit.free]) <= 1e-9 * scale):
        raise SolverError("the film's flows do not balance; does each part have a held edge?")

    pressure = values[unknowns.of_node]
    slope, (x, y) = space.gradient(pressure), np.moveaxis(space.points, -1, 0)
    couette = lands * film.viscosity * (sliding - opposite) / h
    shear = couette + lands * h / 2 * slope
    heat = (couette * (sliding - opposite) + fluidity * slope**2).sum(axis=0)
    modes = [space.sample(mode) for mode in film.modes]
    flux_change = mean_velocity - 3 * fluidity / h * slope
    weights, shifts = np.empty((2, len(modes), len(values)))
    for row, mode in enumerate(modes):
        weights[row] = unknowns.vector(space.weighted(mode))
        shifts[row] = unknowns.vector(space.carried(mode * flux_change))
    load, *moments = (
        unknowns.vector(space.weighted(arm)) @ values for arm in (np.ones_like(x), x, y)
    )
    by_shift, by_rate = np.hsplit(circuit.response(np.vstack([shifts, weights]).T), 2)
    fed = {pocket.region: at for pocket, at in zip(film.pockets, unknowns.pockets, strict=True)}
    return FilmSolution(
        mesh=mesh,
        pressure=pressure,
        thickness=thickness,
        load=float(load),
        moments=np.array(moments),
        forces=weights @ values,
        stiffness=-weights @ by_shift,
        damping=weights @ by_rate,
        flows={name: float(inflow[at].sum()) for name, at in (unknowns.held | fed).items()},
        pocket_pressures={name: float(values[at]) for name, at in fed.items()},
        friction=space.integral(shear),
        friction_torque=float(space.integral(x * shear[1] - y * shear[0])),
        dissipation=float(space.integral(heat)),
        ruptured=ruptured[unknowns.of_node],
        refill=float(inflow[ruptured].sum()),
    )
