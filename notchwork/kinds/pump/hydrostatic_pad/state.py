"""A pad's state in its heat balance, from its closed forms or from its FEM film."""

import math
from dataclasses import replace

import fem
from geometry.parts.films import FilmPart
from models.pump.fed_pad import Duty, Lands, Operation, operate, stiffness_of
from models.pump.heating import Heat, balance
from models.pump.pads import Sector
from notchwork.core.sheet import Sheet
from notchwork.kinds.pump.entries import Entry, enter_fem, show_pressure
from notchwork.kinds.pump.floating import turning
from notchwork.kinds.pump.heat import FLOORS, fem_warming, warming_of
from notchwork.kinds.pump.hydrostatic_pad.keys import PadCase, Shape

ENTRIES = {
    "load": Entry("Load that the film carries", "N"),
    "flow": Entry("Flow through the pad", "m^3/s"),
    "film": Entry("Thickness of the film", "m"),
    "pressure_in_pocket": Entry("Pressure in the pocket", "Pa"),
    "pressure_ratio": Entry("Pocket pressure over supply pressure"),
    "stiffness": Entry("Stiffness of the film", "N/m"),
    "friction_torque": Entry("Friction torque", "N*m"),
    "friction_force": Entry("Friction force", "N"),
    "friction_power": Entry("Friction loss", "W"),
    "pumping_power": Entry("Power to feed the pad", "W"),
}


def closed_lands(case: PadCase, shape: Shape) -> Lands:
    """The lands of a `shape` by its closed forms."""
    speed = case.speed or case.sliding_speed
    conductance, drag = float(shape.outflow(1.0, 1.0)), float(shape.drag(1.0, 1.0))
    return Lands(shape.effective_area, conductance, drag * speed**2)


def warm_state(case: PadCase, shape: Shape, lands: Lands, duty: Duty) -> tuple[Operation, float]:
    """The pad's state in its heat balance, and the film's rise of temperature [K]."""

    def solve(viscosity: float) -> tuple[Operation, Heat]:
        state = operate(lands, duty, viscosity)
        return state, Heat(state.friction_power + state.pumping_power, state.flow, shape.land_area)

    return balance(case.liquid(), solve)


def results_of(case: PadCase, duty: Duty, state: Operation) -> dict[str, float]:
    """The values of those `ENTRIES` that the pad has."""
    values = {
        "load": state.load,
        "flow": state.flow,
        "film": state.film,
        "pressure_in_pocket": state.pocket_pressure,
    }
    if duty.supply:
        values["pressure_ratio"] = state.pocket_pressure / duty.supply
    if (stiffness := stiffness_of(state, duty)) is not None:
        values["stiffness"] = stiffness
    if case.speed:
        values["friction_torque"] = state.friction_power / case.speed
    if case.sliding_speed:
        values["friction_force"] = state.friction_power / case.sliding_speed
    return values | {"friction_power": state.friction_power, "pumping_power": state.pumping_power}


def solve_film(
    case: PadCase, sheet: Sheet, shape: Shape, part: FilmPart, duty: Duty, closed: Operation
) -> None:
    """Enter the FEM values. A parallel film is linear, so one solve gives its lands for any state.

    Args:
        case: The pad's keys.
        sheet: Takes the results.
        shape: The pad's closed forms.
        part: Its outline.
        duty: What is known of it, with the restrictor that the closed forms have sized.
        closed: Its state by the closed forms.
    """
    film, pocket, viscosity = closed.film, closed.pocket_pressure, case.viscosity
    sliding = turning(case.speed) if case.speed else (case.sliding_speed, 0.0)
    problem = fem.Film(film, viscosity, {"edge": 0.0, "pocket": pocket}, sliding=sliding, modes=())
    entries = {name: ENTRIES[name] for name in results_of(case, duty, closed)} | fem_warming(case)
    angle = math.tau
    if isinstance(shape, Sector):
        entries["equivalent_angle"] = Entry("Equivalent land angle", "rad")
        angle = shape.equivalent_angle

    def analyse(mesh: "fem.Mesh") -> tuple["fem.FilmSolution", dict[str, float]]:
        found = fem.solve_film(mesh, problem)
        friction = case.speed * found.friction_torque + case.sliding_speed * found.friction[0]
        conductance = found.flows["pocket"] * viscosity / (pocket * film**3)
        lands = Lands(found.load / pocket, conductance, float(friction) * film / viscosity)
        state, rise = warm_state(case, shape, lands, duty)
        values = results_of(case, duty, state) | warming_of(case, rise)
        values["equivalent_angle"] = angle * conductance / float(shape.outflow(1.0, 1.0))
        scaled = replace(
            found,
            pressure=found.pressure * state.pocket_pressure / pocket,
            thickness=found.thickness * state.film / film,
        )
        return scaled, values

    show_pressure(sheet, "pad", "Hydrostatic pad", enter_fem(sheet, entries, part, analyse, FLOORS))
