"""Load, flow and stiffness of a hydrostatic pad on a parallel film."""

import math
from dataclasses import replace
from functools import partial

import fem
from geometry.parts.films import CircularPad, SectorPad
from models.equation import Scalar
from models.pump import inertia, pads
from models.pump.fed_pad import support
from models.pump.restrictors import Restrictor
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import Entry, enter_closed, enter_fem, show_pressure
from notchwork.kinds.pump.floating import turning
from notchwork.kinds.pump.fluid import warn_if_hot, warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.hydrostatic_pad import plots
from notchwork.kinds.pump.hydrostatic_pad.keys import PadCase, Shape, build, feed
from notchwork.kinds.pump.unchecked import skip_unmodelled

_ENTRIES = {
    "load": Entry("Load that the film carries", "N"),
    "flow": Entry("Flow through the pad", "m^3/s"),
    "pressure_ratio": Entry("Pocket pressure over supply pressure"),
    "stiffness": Entry("Stiffness of the film", "N/m"),
    "friction_torque": Entry("Friction torque", "N*m"),
}
_THICKEST_FILM = 0.05  # of the narrowest land, for thin-film theory
_MOST_INERTIA = 0.1  # of the pocket's pressure


def calculate(case: PadCase, sheet: Sheet) -> None:
    """Enter the pad's load, flow, stiffness and restrictor."""
    shape, part = build(case)
    warn_of_temperature(case, sheet, about="flow")
    if isinstance(shape, pads.Sector):
        shape = _enter_angles(sheet, shape)
    film, supply = case.film_thickness, case.supply_pressure
    outflow = float(shape.outflow(film, case.viscosity))
    pocket, restrictor = feed(case, outflow)
    flow = pocket * outflow
    values: dict[str, Scalar] = {"load": pocket * shape.effective_area, "flow": flow}
    if restrictor and supply:
        fed = support(shape, restrictor, supply, film)
        values["pressure_ratio"] = fed.pressure_ratio
        values["stiffness"] = fed.stiffness
    if case.speed:
        values["friction_torque"] = case.speed * shape.drag(film, case.viscosity)
    entries = {name: _ENTRIES[name] for name in values}
    enter_closed(sheet, entries, values)
    sheet.add("pumping_power", "Power to feed the pad", flow * (supply or pocket), "W")
    if restrictor and supply:
        sheet.add("restrictor_bore", f"Bore of the {restrictor.style}", restrictor.diameter, "m")
        sheet.warn_each(Code.MODEL_LIMIT, restrictor.doubts(flow), about="flow")
        chart = partial(plots.characteristic, shape, restrictor, supply, film)
        sheet.exhibits.add_chart("characteristic", chart)
    _warn_of_model_limits(case, sheet, shape, pocket, flow)
    _check_film(case, sheet)
    if sheet.with_fem:
        _solve_film(case, sheet, entries, shape, part)


def _check_film(case: PadCase, sheet: Sheet) -> None:
    """The film is an input, so FEM adds nothing to this check."""
    needed = format_quantity(case.required_safety_factor * case.roughness, "m", rounding="up")
    advice = f"Raise film_thickness to {needed} or more, or lower roughness"
    if "roughness" not in case.model_fields_set:
        advice += ", which is assumed to be that of ground faces"
    sheet.checks.add(
        "pad_film",
        "Film against roughness",
        demand=case.roughness,
        capacity=case.film_thickness,
        unit="m",
        basis="published",
        failure="The pad rubs on its runner",
        advice=advice,
        doubts=[*sheet.evidence("load").doubts, *sheet.evidence("flow").doubts],
    )
    skip_unmodelled(sheet, ["misalignment", "load_changes"])
    sheet.note("The pad keeps film_thickness only under the load that is shown.", main=True)


def _enter_angles(sheet: Sheet, sector: pads.Sector) -> pads.Sector:
    """Enter the equivalent angle, published and calibrated; the closed forms use the first."""
    published = sheet.equation(
        "equivalent_angle",
        "Equivalent land angle, published",
        pads.EQUATIONS["published"],
        "fem_equivalent_angle",
        **sector.proportions,
    )
    sheet.quiet_equation(
        "calibrated_equivalent_angle",
        "Equivalent land angle, fitted to FEM",
        pads.EQUATIONS["fitted"],
        "fem_equivalent_angle",
        **sector.proportions,
    )
    sheet.note("The closed forms use the published equivalent land angle, not the fitted one.")
    return replace(sector, given_angle=published)


def _warn_of_model_limits(
    case: PadCase, sheet: Sheet, shape: Shape, pocket: float, flow: float
) -> None:
    """Warn if the film is turbulent, hot or thick, or if the fluid's inertia counts."""
    film, outer = case.film_thickness, case.outer_radius
    flow_per_width = flow / shape.pocket_perimeter
    warn_if_turbulent(case, sheet, flow_per_width, case.speed * outer * film, about="flow")
    friction = case.speed**2 * float(shape.drag(film, case.viscosity))
    pumping = flow * (case.supply_pressure or pocket)
    warn_if_hot(case, sheet, friction + pumping, flow, about="flow")
    if (thickness := film / shape.narrowest_land) > _THICKEST_FILM:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"film_thickness is {thickness:.2g} of the land's width, but thin-film theory "
            f"holds up to about {_THICKEST_FILM}",
            about="load",
        )
    spin = inertia.centrifugal_pressure(case.pocket_radius, outer, case.speed, case.density)
    inlet = inertia.inlet_pressure(flow_per_width, film, case.density)
    if (share := (spin + inlet) / pocket) > _MOST_INERTIA:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the fluid's inertia, which is left out, amounts to {100 * share:.0f} % of the "
            "pocket's pressure; lower film_thickness or speed",
            about="load",
        )


def _film_problem(case: PadCase, pocket: float, restrictor: Restrictor | None) -> "fem.Film":
    held, fed = {"edge": 0.0, "pocket": pocket}, []
    if restrictor and case.supply_pressure:
        del held["pocket"]
        fed.append(
            fem.Pocket("pocket", case.supply_pressure, restrictor.conductance, restrictor.exponent)
        )
    return fem.Film(case.film_thickness, case.viscosity, held, fed, turning(case.speed))


def _solve_film(
    case: PadCase,
    sheet: Sheet,
    entries: dict[str, Entry],
    shape: Shape,
    part: CircularPad | SectorPad,
) -> None:
    """Enter the FEM value of each of the `entries`, with the restrictor of the closed forms."""
    outflow = float(shape.outflow(case.film_thickness, case.viscosity))
    pocket, restrictor = feed(case, outflow)
    problem = _film_problem(case, pocket, restrictor)
    angle = math.tau
    if isinstance(shape, pads.Sector):
        entries = entries | {"equivalent_angle": Entry("Equivalent land angle", "rad")}
        angle = shape.equivalent_angle

    def analyse(mesh: "fem.Mesh") -> tuple["fem.FilmSolution", dict[str, float]]:
        found = fem.solve_film(mesh, problem)
        pressure = found.pocket_pressures.get("pocket", pocket)
        return found, {
            "load": found.load,
            "flow": found.flows["pocket"],
            "pressure_ratio": pressure / (case.supply_pressure or pocket),
            "stiffness": found.stiffness[0, 0],
            "friction_torque": found.friction_torque,
            "equivalent_angle": angle * found.flows["pocket"] / (pressure * outflow),
        }

    show_pressure(sheet, "pad", "Hydrostatic pad", enter_fem(sheet, entries, part, analyse))
