"""Film, load, flow, stiffness and heat of a hydrostatic pad on a parallel film."""

from dataclasses import replace
from functools import partial

from models.pump import inertia, pads
from models.pump.fed_pad import Duty, Operation
from models.pump.pad_shapes import Rectangle
from notchwork.core.evidence import Evidence
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import best_number, enter_closed
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.heat import WARMING, review_heat, warming_of
from notchwork.kinds.pump.hydrostatic_pad import plots
from notchwork.kinds.pump.hydrostatic_pad.duty import as_built, duty_of
from notchwork.kinds.pump.hydrostatic_pad.keys import PadCase, Shape, build
from notchwork.kinds.pump.hydrostatic_pad.state import (
    ENTRIES,
    closed_lands,
    results_of,
    solve_film,
    warm_state,
)
from notchwork.kinds.pump.unchecked import skip_unmodelled

_THICKEST_FILM = 0.05  # of the narrowest land, for thin-film theory
_MOST_INERTIA = 0.1  # of the pocket's pressure
_EXACT_SHAPES = "circular", "annular"


def calculate(case: PadCase, sheet: Sheet) -> None:
    """Enter the pad's film, load, flow, stiffness, heat and restrictor."""
    shape, part = build(case)
    duty = duty_of(case)
    warn_of_temperature(case, sheet, about="flow")
    if isinstance(shape, pads.Sector):
        shape = _enter_angles(sheet, shape)
    lands = closed_lands(case, shape)
    state, rise = warm_state(case, shape, lands, duty)
    duty = as_built(case, duty, state)
    values = results_of(case, duty, state)
    enter_closed(sheet, {name: ENTRIES[name] for name in values}, values)
    enter_closed(sheet, WARMING, warming_of(case, rise))
    _enter_lift_off(case, sheet, shape)
    if duty.restrictor:
        bore = duty.restrictor
        sheet.add("restrictor_bore", f"Bore of the {bore.style}", bore.diameter, "m")
    _highlight(case, sheet)
    skip_unmodelled(sheet, ["misalignment", "load_changes"])
    if state.film:
        _warn_of_model_limits(case, sheet, shape, duty, state)
        if duty.restrictor:
            viscosity = case.liquid().viscosity_after(rise)
            chart = partial(plots.characteristic, lands, duty, state.film, viscosity)
            sheet.exhibits.add_chart("characteristic", chart)
        if sheet.with_fem:
            _check_film(case, sheet, duty)  # which stands if FEM breaks off
            solve_film(case, sheet, shape, part, duty, state)
        review_heat(case, sheet, about="flow")
    _check_film(case, sheet, duty)


def _highlight(case: PadCase, sheet: Sheet) -> None:
    """Show what the case has not given."""
    given = {
        "load": case.applied_load,
        "flow": case.supply_flow,
        "film": case.film_thickness,
        "pressure_in_pocket": case.pocket_pressure,
    }
    sheet.exhibits.highlight(*(name for name, value in given.items() if not value))
    sheet.exhibits.highlight("stiffness", "restrictor_bore")
    if case.speed or case.sliding_speed:
        sheet.exhibits.highlight("friction_power")
    sheet.exhibits.highlight("pumping_power", "temperature_rise")
    if case.thins:
        sheet.exhibits.highlight("film_viscosity")
    if case.film_thickness and not case.applied_load:
        sheet.note("The pad keeps film_thickness only under the load that is shown.", main=True)


def _enter_lift_off(case: PadCase, sheet: Sheet, shape: Shape) -> None:
    """A pad that rests on its runner has pressure in its pocket alone."""
    if not case.applied_load:
        return
    needed = case.applied_load / shape.pocket_area
    label = "Pressure that lifts the load from rest"
    sheet.add("lift_off_pressure", label, needed, "Pa", rounding="up")
    if not case.supply_pressure:
        sheet.exhibits.highlight("lift_off_pressure")
    elif needed > case.supply_pressure:
        sheet.warn(
            Code.DESIGN,
            f"it takes {format_quantity(needed, 'Pa', rounding='up')} to lift applied_load from "
            "rest, on the pocket alone; raise supply_pressure, or switch it on before the load",
            about="lift_off_pressure",
        )


def _check_film(case: PadCase, sheet: Sheet, duty: Duty) -> None:
    """Check the film that the case gives, or else the one that its load and feed leave."""
    film = sheet.evidence("fem_film" if "fem_film" in sheet.values else "film")
    doubts = [*film.doubts, *sheet.evidence("load").doubts, *sheet.evidence("flow").doubts]
    if duty.film and film.low:
        film = Evidence(duty.film, duty.film, "published")
    elif film.low and not sheet.with_fem and case.shape not in _EXACT_SHAPES:
        doubts.append(f"the closed forms of a {case.shape} pad only approximate its film")
    sheet.checks.add(
        "pad_film",
        "Film against roughness",
        demand=case.roughness,
        capacity=film.low,
        unit="m",
        basis=film.basis,
        failure="The pad rubs on its runner",
        advice=_advice(case, sheet, film.low),
        doubts=doubts,
    )


def _advice(case: PadCase, sheet: Sheet, film: float) -> str:
    """The remedy for a `film` [m] that is too thin."""
    if not film:
        most = format_quantity(best_number(sheet, "load") or 0.0, "N", rounding="down")
        return f"Raise supply_pressure, or enlarge the pad: the full supply lifts only {most}"
    needed = case.required_safety_factor * case.roughness
    if case.film_thickness:
        # Under a given load, FEM may find a thinner film than the one that was designed for.
        designed = needed * case.film_thickness / film
        remedy = f"Raise film_thickness to {format_quantity(designed, 'm', rounding='up')} or more"
    else:
        remedy = f"Raise {'supply_flow' if case.supply_flow else 'restrictor_diameter'}"
    remedy += ", or lower roughness"
    if "roughness" not in case.model_fields_set:
        remedy += ", which is assumed to be that of ground faces"
    return remedy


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
    case: PadCase, sheet: Sheet, shape: Shape, duty: Duty, state: Operation
) -> None:
    """Warn if the restrictor or the film leaves its theory, or if the fluid's inertia counts."""
    if duty.restrictor:
        sheet.warn_each(Code.MODEL_LIMIT, duty.restrictor.doubts(state.flow), about="flow")
    film, flow_per_width = state.film, state.flow / shape.pocket_perimeter
    sliding, spin = case.sliding_speed, 0.0
    if not isinstance(shape, Rectangle):
        radii = shape.pocket_radius, shape.outer_radius
        sliding = case.speed * shape.outer_radius
        spin = float(inertia.centrifugal_pressure(*radii, case.speed, case.density))
    warn_if_turbulent(case, sheet, flow_per_width, sliding * film, about="flow")
    if (thickness := film / shape.narrowest_land) > _THICKEST_FILM:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the film is {thickness:.2g} of the land's width, but thin-film theory "
            f"holds up to about {_THICKEST_FILM}",
            about="load",
        )
    inlet = inertia.inlet_pressure(flow_per_width, film, case.density)
    if (share := (spin + inlet) / state.pocket_pressure) > _MOST_INERTIA:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the fluid's inertia, which is left out, amounts to {100 * share:.0f} % of the "
            "pocket's pressure; make the film thinner, or lower the speed",
            about="load",
        )
