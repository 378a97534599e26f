"""The piston's film by FEM."""

import math
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import PistonGap
from models.pump.heating import Heat
from models.pump.machine import Machine
from models.pump.piston import Cycle, Gap, Piston, Reaction
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, enter_fem, show_pressure
from notchwork.kinds.pump.heat import FLOORS, SHARES, FemBalance, fem_warming, shares_of
from notchwork.kinds.pump.piston.keys import PistonCase

ENTRIES = {
    "end_force": Entry("Peak contact force at the piston's end", "N"),
    "mouth_force": Entry("Peak contact force at the cylinder's mouth", "N"),
    "leakage": Entry("Leakage of all pistons", "m^3/s"),
    "friction_power": Entry("Friction loss of all pistons", "W"),
    "pv": Entry("Contact pressure times sliding speed (PV)", "Pa*m/s"),
    **SHARES,
}
LARGEST_BEARING_NUMBER = 0.1  # up to which wedge and cavitation hardly bear on the forces
_FIRST_ANGLE_COUNT = 4  # of shaft angles on each stroke, on the coarsest mesh


def bearing_number(piston: Piston) -> float:
    """The pressure that sliding makes round a `piston`, over the delivery pressure."""
    return piston.machine.bearing_number(piston.machine.piston_radius, piston.clearance)


def results_of(machine: Machine, cycle: Cycle) -> dict[str, float]:
    """The values of the `ENTRIES` for one `cycle` of a `machine`."""
    end_force, mouth_force = cycle.peak_forces
    return {
        "end_force": end_force,
        "mouth_force": mouth_force,
        "leakage": cycle.leakage,
        "friction_power": cycle.friction_power,
        "pv": cycle.pv,
        **shares_of(machine, cycle.leakage, cycle.friction_power),
    }


def film_problem(gap: Gap, cavitation_pressure: float | None) -> "fem.Film":
    """The unrolled film of a `gap`, seen from the side force, with the cylinder's wall at rest.

    The film ruptures at `cavitation_pressure` [Pa], or never if that is None.
    """
    length, velocity = gap.length, gap.velocity
    slope, round_speed = (gap.end_offset - gap.mouth_offset) / length, gap.turning * gap.radius / 2

    def towards(points: Floats) -> Floats:
        return np.cos(points[:, 0] / gap.radius)

    def tilting(points: Floats) -> Floats:
        return points[:, 1] * towards(points)

    return fem.Film(
        lambda p: gap.clearance * (1 - gap.mouth_offset * towards(p) - slope * tilting(p)),
        gap.viscosity,
        {"mouth": 0.0, "end": gap.pressure},
        sliding=(round_speed, velocity),
        opposite=(round_speed, 0.0),
        squeeze=lambda p: gap.clearance * slope * velocity / length * tilting(p),
        periodic=("seam", "seam_again"),
        cavitation_pressure=cavitation_pressure,
        modes=(towards, tilting),
    )


def solve_film(case: PistonCase, sheet: Sheet, piston: Piston, closed: Cycle, rise: float) -> Cycle:
    """Enter forces and losses by FEM, on one mesh that is stretched to each sealing length.

    The closed forms gave the turn `closed`, and the `rise` [K] from which the heat is balanced.
    """
    part = PistonGap(piston.machine.piston_radius, piston.gap(math.pi / 2).length)
    offset = 1 - case.roughness / case.clearance
    counts = count(_FIRST_ANGLE_COUNT)  # each finer mesh has more angles, so the error covers both
    solved: dict[tuple[float, float], fem.FilmSolution] = {}  # by pressure and velocity

    def react(mesh: "fem.Mesh", gap: Gap) -> Reaction:
        stretched = replace(mesh, points=mesh.points * [1, gap.length / part.length])
        instant = gap.pressure, gap.velocity
        alike = [key for key in solved if key[0] == gap.pressure]
        near = solved.get(min(alike, key=lambda key: abs(key[1] - gap.velocity), default=instant))
        problem = film_problem(gap, case.cavitation_pressure)
        found = solved[instant] = fem.solve_film(stretched, problem, near)
        # The flow that the piston drags along counts with its displacement.
        leakage = found.flows["end"] + gap.dragged_flow
        force, moment = -found.forces
        return Reaction(force, moment, leakage, found.dissipation - gap.pressure * leakage)

    balanced = FemBalance(case, rise)

    def analyse(mesh: "fem.Mesh") -> tuple[tuple[Piston, Cycle, "fem.Mesh"], dict[str, float]]:
        angles = next(counts)

        def solve(viscosity: float) -> tuple[tuple[Piston, Cycle], dict[str, float], Heat]:
            warm = piston.with_viscosity(viscosity)
            cycle = warm.cycle(partial(react, mesh), angles, offset)
            return (warm, cycle), results_of(warm.machine, cycle), warm.heat(cycle)

        found, values = balanced(solve)
        return (*found, mesh), values

    # Both contact forces come from the same pressures, so the smaller has the greater's error.
    force = max(*closed.peak_forces, 0.1 * piston.machine.side_force)
    floors = FLOORS | {"end_force": force, "mouth_force": force, "pv": closed.pv}
    entries = ENTRIES | fem_warming(case)
    if bearing_number(piston) > LARGEST_BEARING_NUMBER:
        del entries["pv"]  # the wedge lifts the contacts, which the model keeps closed
    warm, cycle, mesh = enter_fem(sheet, entries, part, analyse, floors)
    furthest_out = warm.gap(warm.machine.full_pressure_angle, offset)
    react(mesh, furthest_out)
    title = "Piston furthest out under full pressure, unrolled; the mouth is below"
    show_pressure(sheet, "piston", title, solved[furthest_out.pressure, furthest_out.velocity])
    return cycle
