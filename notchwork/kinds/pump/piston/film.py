"""The piston's film by FEM."""

import math
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.films import PistonGap
from models.pump.piston import Cycle, Gap, Piston, Reaction
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, enter_fem, show_pressure, warn_of_refill
from notchwork.kinds.pump.piston.keys import PistonCase

ENTRIES = {
    "end_force": Entry("Peak contact force at the piston's end", "N"),
    "mouth_force": Entry("Peak contact force at the cylinder's mouth", "N"),
    "leakage": Entry("Leakage of all pistons", "m^3/s"),
    "friction_power": Entry("Friction loss of all pistons", "W"),
}
_FIRST_ANGLE_COUNT = 4  # of shaft angles on each stroke, on the coarsest mesh


def results_of(cycle: Cycle) -> dict[str, float]:
    """The values of the `ENTRIES` for one turn."""
    end_force, mouth_force = cycle.peak_forces
    return {
        "end_force": end_force,
        "mouth_force": mouth_force,
        "leakage": cycle.leakage,
        "friction_power": cycle.friction_power,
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


def solve_film(case: PistonCase, sheet: Sheet, piston: Piston) -> Cycle:
    """Enter forces and losses by FEM, on one mesh that is stretched to each sealing length."""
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

    def analyse(mesh: "fem.Mesh") -> tuple[tuple[Cycle, "fem.Mesh"], dict[str, float]]:
        cycle = piston.cycle(partial(react, mesh), next(counts), offset)
        return (cycle, mesh), results_of(cycle)

    small = 0.1 * piston.machine.side_force
    cycle, mesh = enter_fem(
        sheet, ENTRIES, part, analyse, {"end_force": small, "mouth_force": small}
    )
    refills = [found.refill for (pressure, _), found in solved.items() if pressure == case.pressure]
    warn_of_refill(sheet, case.pistons / 2 * max(refills), cycle.leakage, about="fem_leakage")
    start = piston.gap(piston.machine.full_pressure_angle, offset)
    react(mesh, start)
    title = "Piston in two-point contact as delivery starts, unrolled; the mouth is below"
    show_pressure(sheet, "piston", title, solved[start.pressure, start.velocity])
    return cycle
