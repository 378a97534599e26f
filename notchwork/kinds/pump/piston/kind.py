"""A pump's piston, tilted in its cylinder by the swash plate's side force."""

import math
from dataclasses import replace
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Literal

import numpy as np

import fem
from fem.arrays import Floats
from geometry.parts.checks import require_at_least, require_at_most
from geometry.parts.films import PistonGap
from models.pump.piston import Cycle, Gap, Piston, Reaction
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import assumed, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import express
from notchwork.kinds.pump import keys
from notchwork.kinds.pump.entries import Entry, check_refill, enter_closed, enter_fem, show_pressure
from notchwork.kinds.pump.keys import Friction, MachineCase, Size, Thickness
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ENTRIES = {
    "end_force": Entry("Peak force at the end, F_A", "N"),
    "mouth_force": Entry("Peak force at the mouth, F_B", "N"),
    "leakage": Entry("Total leakage", "m^3/s"),
    "friction_power": Entry("Friction loss", "W"),
}


class PistonCase(MachineCase):
    """The keys of a piston."""

    piston_length: Size = key("l3, from the ball's centre to the piston's end")
    clearance: Thickness = key("C, radial")
    sealing_length: Size = assumed(
        "of the piston in its cylinder, when furthest out",
        "0.537 piston_length, read from z_m in the paper's Table 2.2-2",
        lambda case: (0.5 + 0.2 / 5.41) * case["piston_length"],
    )
    piston_friction: Friction = assumed("λ, at the two contacts", "the paper's", lambda _: 0.01)
    piston_contact: Literal["two-point", "free"] = key(
        '"two-point" at all times, as in the paper, or "free" to leave the mouth', "two-point"
    )


def build(case: PistonCase) -> Piston:
    """The model, once the piston is known to fit and to slide."""
    machine, sealing = case.machine(), case.sealing_length
    free = case.piston_length - machine.stroke
    require_at_most("sealing_length", sealing, "piston_length less the stroke,", free)
    require_at_least("sealing_length", sealing, "0.2 piston_diameter", 0.2 * case.piston_diameter)
    require_at_most("sealing_length", sealing, "20 piston_diameter", 20 * case.piston_diameter)
    require_at_least("clearance", case.clearance, "twice roughness", 2 * case.roughness)
    require_at_most("clearance", case.clearance, "piston_diameter/50", case.piston_diameter / 50)
    piston = Piston(
        machine,
        case.piston_length,
        sealing,
        case.clearance,
        case.piston_friction,
        case.piston_contact == "free",
    )
    if case.piston_friction >= piston.locking_friction:
        raise InputError(
            f"piston_friction is {case.piston_friction:g}, but the piston jams from "
            f"{piston.locking_friction:.3g}; lower it, or raise sealing_length"
        )
    return piston


def film_problem(gap: Gap, cavitation_pressure: float | None) -> "fem.Film":
    """The unrolled film, seen from the side force, with the cylinder's wall not sliding along."""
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


def _full_pressure_angle(case: PistonCase) -> float:
    """Where delivery first has its full pressure, on the shortest film."""
    return math.pi + case.transition_angle / 2


def _values(cycle: Cycle) -> dict[str, float]:
    return {
        "end_force": max(cycle.end_force.max(), 0),
        "mouth_force": max(cycle.mouth_force.max(), 0),
        "leakage": cycle.leakage,
        "friction_power": cycle.friction_power,
    }


def _analyse(case: PistonCase, sheet: Sheet, piston: Piston) -> Cycle:
    """Solve round a turn, on one mesh that is stretched to each sealing length."""
    part = PistonGap(piston.machine.piston_radius, piston.gap(math.pi / 2).length)
    offset = 1 - case.roughness / case.clearance
    counts = count(4)  # each finer mesh has more angles, so the error covers both
    solved: dict[tuple[float, float], fem.FilmSolution] = {}  # by pressure and velocity

    def react(mesh: "fem.Mesh", gap: Gap) -> Reaction:
        stretched = replace(mesh, points=mesh.points * [1, gap.length / part.length])
        instant = gap.pressure, gap.velocity
        alike = [key for key in solved if key[0] == gap.pressure]
        near = solved.get(min(alike, key=lambda key: abs(key[1] - gap.velocity), default=instant))
        problem = film_problem(gap, case.cavitation_pressure)
        found = solved[instant] = fem.solve_film(stretched, problem, near)
        # The flow that the piston drags along counts with its displacement.
        leakage = found.flows["end"] + math.pi * gap.radius * gap.clearance * gap.velocity
        force, moment = -found.forces
        return Reaction(force, moment, leakage, found.dissipation - gap.pressure * leakage)

    def analyse(mesh: "fem.Mesh") -> tuple[tuple[Cycle, "fem.Mesh"], dict[str, float]]:
        cycle = piston.cycle(partial(react, mesh), next(counts), offset)
        return (cycle, mesh), _values(cycle)

    small = 0.1 * piston.machine.piston_area * case.pressure * math.tan(case.swash_angle)
    cycle, mesh = enter_fem(
        sheet, _ENTRIES, part, analyse, {"end_force": small, "mouth_force": small}
    )
    refills = [found.refill for (pressure, _), found in solved.items() if pressure == case.pressure]
    check_refill(sheet, case.pistons / 2 * max(refills), cycle.leakage)
    start = piston.gap(_full_pressure_angle(case), offset)
    react(mesh, start)
    title = "Piston in two-point contact as delivery starts, unrolled; the mouth is below"
    show_pressure(sheet, "piston", title, solved[start.pressure, start.velocity])
    return cycle


def _chart(cycles: dict[str, Cycle], figure: "Figure", system: str) -> None:
    axes = figure.add_subplot()
    for (method, cycle), style in zip(cycles.items(), ("-", "o"), strict=False):
        for colour, name in enumerate(("end_force", "mouth_force")):
            forces = express(getattr(cycle, name), "N", system)
            label = f"{name}, {method}"
            angles = np.degrees([*cycle.angles, cycle.angles[0] + math.tau])
            axes.plot(angles, [*forces, forces[0]], style, color=f"C{colour}", label=label)
    axes.axhline(0, color="k", linewidth=0.8)
    axes.set(xlabel="shaft angle [°]; delivery is from 180° to 360°", xticks=range(0, 361, 45))
    axes.set(ylabel=axis_label("contact force", "N", system), title="Below zero, a contact is lost")
    axes.legend()


def _check_contacts(sheet: Sheet, piston: Piston, cycle: Cycle) -> None:
    """Warn if a contact that is kept closed must pull during delivery."""
    machine, share = piston.machine, cycle.two_point_share
    if piston.free:
        loaded = np.isclose(machine.cylinder_pressure(cycle.angles), machine.pressure)
        if cycle.end_force[loaded].min() < 0:
            sheet.warn(
                Code.MODEL_LIMIT,
                "the film lifts the piston's end off the wall under full pressure. Only the mouth "
                "is free, so the end is kept in contact, and the forces and losses are rough",
            )
    elif share < 0.95:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film lifts the piston off a contact in about {10 * round(10 - 10 * share)} % of "
            "delivery. Two-point contact is kept there, which overstates friction and understates "
            'leakage; set piston_contact = "free"',
        )


def calculate(case: PistonCase, sheet: Sheet) -> None:
    """Enter the contact forces and the losses over a revolution."""
    piston = build(case)
    keys.check_fluid(case, sheet)
    machine, cycles = piston.machine, {"closed form": (closed := piston.cycle())}
    enter_closed(sheet, _ENTRIES, _values(closed))
    sheet.add("two_point_share", "Share of delivery with both contacts", closed.two_point_share)
    sheet.exhibits.add_chart("contact_forces", partial(_chart, cycles))
    worst = piston.gap(_full_pressure_angle(case))
    sliding = case.speed * machine.stroke / 2 * case.clearance
    keys.check_laminar(case, sheet, worst.leakage / (math.tau * worst.radius), sliding)
    if (number := machine.bearing_number(machine.piston_radius, case.clearance)) > 0.1:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"6μω(R/C)²/p is {number:.2g}, but the closed form leaves out cavitation and the "
            "wedge's friction, which count above about 0.1; use FEM",
        )
    sheet.note(
        "The closed form is of first order in the tilt, and is used at full tilt, as in the paper."
    )
    if sheet.with_fem:
        cycles["FEM"] = _analyse(case, sheet, piston)
    _check_contacts(sheet, piston, cycles.get("FEM", closed))


EXAMPLE = {"piston_length": "46 mm", "clearance": "17 um"}
_SUMMARY = "Contact forces, leakage and friction of a pump's pistons over a revolution"
KIND = Kind(
    __name__,
    _SUMMARY,
    PistonCase,
    calculate,
    keys.EXAMPLE | EXAMPLE,
    main_results=("end_force", "mouth_force", "leakage", "friction_power"),
)
