"""Solves the Reynolds equation on quadratic triangles, with pockets, a seam and cavitation."""

from functools import lru_cache

import numpy as np

from fem.arrays import Floats, Mask, evaluate
from fem.errors import ModelError, SolverError
from fem.films.cavitation import Transport, solve_with_cavity
from fem.films.problem import Film, FilmSolution
from fem.films.space import FilmSpace
from fem.films.unknowns import Unknowns
from fem.mesh import Mesh, format_point

_FLOW_TOLERANCE = 1e-9  # of a node's net flow, relative to the largest flow through any node

_space = lru_cache(maxsize=1)(FilmSpace)  # a search for equilibrium solves on one mesh many times


def _lands(mesh: Mesh, film: Film) -> Floats:
    """One for each cell of a land, and zero for those of deep regions."""
    lands = np.ones((len(mesh.cells), 1))
    for name in [*film.pressures, *(pocket.region for pocket in film.pockets)]:
        dimension, cells = mesh.region(name)
        if dimension == 2:  # a cell lies in the region if all its mid-side nodes do
            lands[np.isin(mesh.cells[:, 3:], cells[:, 3:]).all(axis=1)] = 0
    return lands


def _require_valid(mesh: Mesh, film: Film, nodal: Floats, sampled: Floats) -> None:
    """Refuse a `film` that cannot be solved, given its `nodal` and `sampled` thickness [m]."""
    if not film.viscosity > 0:
        raise ModelError(f"viscosity is {film.viscosity}; give a positive one")
    if not film.pressures:
        raise ModelError("the film has no held pressure; name an edge in pressures")
    if not (nodal.min() > 0 and sampled.min() > 0):
        where = format_point(mesh.points[nodal.argmin()])
        raise ModelError(f"the surfaces touch near {where}; give a positive thickness everywhere")
    for pocket in film.pockets:
        if not (pocket.conductance > 0 and 0 < pocket.exponent <= 1):
            raise ModelError(f"{pocket} needs a positive conductance, and an exponent up to 1")


def _first_cavity(mesh: Mesh, film: Film, unknowns: Unknowns, near: FilmSolution | None) -> Mask:
    """Guess the ruptured unknowns from a solution `near` this one, by its nearest nodes."""
    ruptured = np.zeros_like(unknowns.free)
    if near and near.ruptured.any() and film.cavitation_pressure is not None:
        if near.mesh.cells is mesh.cells:
            ruptured[unknowns.of_node] = near.ruptured
        else:
            from scipy.spatial import KDTree  # slow to load, and most films do not rupture

            nearest = KDTree(near.mesh.points).query(mesh.points)[1]
            ruptured[unknowns.of_node] = near.ruptured[nearest]
    return ruptured & unknowns.free


def solve_film(mesh: Mesh, film: Film, near: FilmSolution | None = None) -> FilmSolution:
    """Solve for a film's pressure, and integrate its load, flows, friction and stiffness.

    Args:
        mesh: Quadratic triangles in the xy plane [m], with the regions that the film names.
        film: The film.
        near: A similar solution, on any mesh. Its cavity shortens the search for this one's.

    Raises:
        ModelError: If the surfaces touch, or no pressure is held.
        SolverError: If the pockets or the cavity do not settle, or the flows do not balance.
    """
    space = _space(mesh)
    unknowns = Unknowns(mesh, film)
    nodal_thickness = evaluate(film.thickness, mesh.points)
    thickness = space.sample(film.thickness)
    _require_valid(mesh, film, nodal_thickness, thickness)

    # The flow per width is thickness × mean_velocity − fluidity × pressure gradient.
    lands = _lands(mesh, film)
    sliding = space.sample(film.sliding, 2)
    opposite = space.sample(film.opposite, 2)
    fluidity = lands * thickness**3 / (12 * film.viscosity)
    mean_velocity = lands * (sliding + opposite) / 2
    matrix = unknowns.matrix(space.conductances(fluidity))
    dragged, squeeze = thickness * mean_velocity, space.sample(film.squeeze)
    source = unknowns.vector(space.carried(dragged) - space.weighted(squeeze))
    opening = unknowns.vector(space.lumped(squeeze))
    transport = Transport(unknowns.matrix(space.exchanges(dragged)), opening, unknowns.free)

    guess = _first_cavity(mesh, film, unknowns, near)
    circuit, values, void, ruptured, inflow, transport = solve_with_cavity(
        film, unknowns, matrix, source, transport, guess
    )
    largest_flow = (abs(matrix) @ np.abs(values) + np.abs(source)).max()
    if not np.all(np.abs(inflow[unknowns.free]) <= _FLOW_TOLERANCE * largest_flow):
        raise SolverError("the film's flows do not balance; does each part have a held edge?")

    pressure = values[unknowns.of_node]
    gradient = space.gradient(pressure)
    x, y = np.moveaxis(space.points, -1, 0)
    load, *moments = (
        unknowns.vector(space.weighted(arm)) @ values for arm in (np.ones_like(x), x, y)
    )
    fill = np.clip(1 - void[unknowns.of_node], 0, 1)
    wetted = lands * space.interpolated(fill)  # a cavity's liquid spans the gap in streaks
    couette_shear = wetted * film.viscosity * (sliding - opposite) / thickness
    shear = couette_shear + lands * thickness / 2 * gradient
    heat = (couette_shear * (sliding - opposite) + fluidity * gradient**2).sum(axis=0)

    # A mode's amplitude changes the flow, and its rate squeezes the film. Each acts as a source.
    flow_per_thickness = mean_velocity - 3 * fluidity / thickness * gradient
    weights, flow_changes, squeezed = np.empty((3, len(film.modes), len(values)))
    for row, mode in enumerate(map(space.sample, film.modes)):
        weights[row] = unknowns.vector(space.weighted(mode))
        flow_changes[row] = unknowns.vector(space.carried(mode * flow_per_thickness))
        squeezed[row] = weights[row] - void * unknowns.vector(space.lumped(mode))
        if ruptured.any():
            exchanges = unknowns.matrix(space.exchanges(mode * mean_velocity))
            flow_changes[row] -= transport.withheld(exchanges, void)
    changes = circuit.response(np.vstack([flow_changes, squeezed]).T)
    changes[ruptured] = 0  # there, the fill changes and not the pressure
    by_amplitude, by_rate = np.hsplit(changes, 2)

    fed = {pocket.region: at for pocket, at in zip(film.pockets, unknowns.pockets, strict=True)}
    return FilmSolution(
        mesh=mesh,
        pressure=pressure,
        thickness=nodal_thickness,
        load=float(load),
        moments=np.array(moments),
        forces=weights @ values,
        stiffness=-weights @ by_amplitude,
        damping=weights @ by_rate,
        flows={name: float(inflow[at].sum()) for name, at in (unknowns.held | fed).items()},
        pocket_pressures={name: float(values[at]) for name, at in fed.items()},
        friction=space.integral(shear),
        friction_torque=float(space.integral(x * shear[1] - y * shear[0])),
        dissipation=float(space.integral(heat)),
        ruptured=ruptured[unknowns.of_node],
        refill=float(inflow[ruptured].sum()),
        fill=fill,
    )
