"""A hydrostatic pad, circular or a sector, on a parallel film."""

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np

import fem
from geometry.parts.films import CircularPad, SectorPad
from models.equation import Scalar
from models.pump import pads
from models.pump.restrictors import Restrictor, Style, stiffest_ratio, stiffness_factor
from notchwork.core.kind import Kind
from notchwork.core.notices import Code
from notchwork.core.schema import Quantity, key
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import express, format_quantity
from notchwork.kinds.pump import keys
from notchwork.kinds.pump.entries import Entry, enter_closed, enter_fem, show_pressure
from notchwork.kinds.pump.floating import turning
from notchwork.kinds.pump.keys import Angle, Bore, FedCase, Pressure, Size, Thickness
from notchwork.plotting.axes import axis_label, panels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Shape = pads.Circle | pads.Sector
_SECTOR = "inner_radius", "pocket_inner_radius", "pocket_angle", "land_angle"
_ENTRIES = {
    "load": Entry("Load", "N"),
    "flow": Entry("Flow", "m^3/s"),
    "pressure_ratio": Entry("Pocket over supply pressure"),
    "stiffness": Entry("Stiffness of the film", "N/m"),
    "friction_torque": Entry("Friction torque", "N*m"),
}


class PadCase(FedCase):
    """The keys of a pad. Give the pocket's pressure, the supply's, or both."""

    shape: Literal["circular", "sector"] = key('"circular" or "sector"', "circular")
    outer_radius: Size = key("of the pad")
    pocket_radius: Size = key("of the pocket; its outer one in a sector")
    film_thickness: Thickness = key("h")
    pocket_pressure: Pressure | None = key("by default the restrictor sets it", None)
    supply_pressure: Pressure | None = key("ahead of a restrictor", None)
    restrictor: Style = key('"capillary" or "orifice"', "capillary")
    restrictor_diameter: Bore | None = key(
        "by default sized for pocket_pressure, or else for the greatest stiffness", None
    )
    speed: Annotated[float, Quantity("rad/s", "1500 rpm", 0, 1e4 * math.pi / 3)] = key(
        "of the runner, about the centre of the radii", 0.0
    )
    inner_radius: Size | None = key("of a sector", None)
    pocket_inner_radius: Size | None = key("of a sector's pocket", None)
    pocket_angle: Angle | None = key("β0, of a sector's pocket", None)
    land_angle: Angle | None = key("β′, of the land on either side of it", None)


def _build(case: PadCase) -> tuple[Shape, CircularPad | SectorPad]:
    given = {name: value for name in _SECTOR if (value := getattr(case, name)) is not None}
    radii = {"outer_radius": case.outer_radius, "pocket_radius": case.pocket_radius}
    if case.shape == "circular":
        if given:
            raise InputError(
                f"shape is 'circular', which has no {', '.join(given)}; add shape = \"sector\""
            )
        return pads.Circle(**radii), CircularPad(**radii)
    if missing := [name for name in _SECTOR if name not in given]:
        raise InputError(f"shape is 'sector', but it lacks {', '.join(missing)}; add them")
    sector = pads.Sector(**radii, **given)
    return sector, SectorPad(sector)


def _feed(case: PadCase, outflow: float) -> tuple[float, Restrictor | None]:
    """The pocket's pressure, and its restrictor if there is a supply."""
    pocket, supply, diameter = case.pocket_pressure, case.supply_pressure, case.restrictor_diameter
    if diameter and (pocket or not supply):
        raise InputError(
            f"restrictor_diameter is {format_quantity(diameter, 'm')}, and sets the pocket's pressure; "
            "give supply_pressure with it, and no pocket_pressure"
        )
    if not supply:
        if not pocket:
            raise InputError(
                'pocket_pressure is missing; add it, as in pocket_pressure = "5 MPa", '
                "or add supply_pressure"
            )
        return pocket, None
    bore = case.bore(case.restrictor, diameter)
    if diameter:
        return float(bore.pocket_pressure(supply, outflow)), bore
    pocket = pocket or stiffest_ratio(bore.exponent) * supply
    if pocket >= supply:
        raise InputError(
            f"pocket_pressure is {format_quantity(pocket, 'Pa')}; "
            f"make it less than supply_pressure, {format_quantity(supply, 'Pa')}"
        )
    return pocket, bore.sized(pocket * outflow, supply - pocket)


def _enter_angles(sheet: Sheet, sector: pads.Sector) -> pads.Sector:
    """Enter the equivalent angle, published and calibrated; the closed forms use the first."""
    found = []
    for name, label, which in [
        ("equivalent_angle", "Equivalent land angle, β", "published"),
        ("calibrated_equivalent_angle", "Equivalent land angle, fitted to FEM", "fitted"),
    ]:
        equation = pads.EQUATIONS[which]
        found.append(
            sheet.equation(name, label, equation, "fem_equivalent_angle", **sector.proportions)
        )
    sheet.note("The closed forms use equivalent_angle, not the calibrated one.")
    return replace(sector, given_angle=found[0])


def _fed(
    shape: Shape, bore: Restrictor, supply: float, film: Scalar
) -> tuple[Scalar, Scalar, Scalar]:
    """The pressure ratio, the load and the stiffness."""
    ratio = bore.pocket_pressure(supply, shape.outflow(film, bore.viscosity)) / supply
    full = supply * shape.effective_area
    return ratio, ratio * full, stiffness_factor(ratio, bore.exponent) * full / film


def _chart(case: PadCase, shape: Shape, bore: Restrictor, figure: "Figure", system: str) -> None:
    assert case.supply_pressure
    films = case.film_thickness * np.linspace(0.2, 2.5, 120)
    curves = _fed(shape, bore, case.supply_pressure, films)[1:]
    for axes, name, values in zip(panels(figure, 2), ("load", "stiffness"), curves, strict=True):
        unit = _ENTRIES[name].unit
        axes.plot(express(films, "m", system), express(values, unit, system))
        axes.axvline(express(case.film_thickness, "m", system), color="k", linestyle=":")
        axes.set(xlabel=axis_label("film", "m", system), ylabel=axis_label(name, unit, system))
    figure.suptitle(f"With the {bore.style} of {format_quantity(bore.diameter, 'm', system, 3)}")


def _film(case: PadCase, pocket: float, bore: Restrictor | None) -> "fem.Film":
    held, fed = {"edge": 0.0, "pocket": pocket}, []
    if bore and case.supply_pressure:
        del held["pocket"]
        fed.append(fem.Pocket("pocket", case.supply_pressure, bore.conductance, bore.exponent))
    return fem.Film(case.film_thickness, case.viscosity, held, fed, turning(case.speed))


def _calculate(case: PadCase, sheet: Sheet) -> None:
    shape, part = _build(case)
    keys.check_fluid(case, sheet)
    if isinstance(shape, pads.Sector):
        shape = _enter_angles(sheet, shape)
    film, supply = case.film_thickness, case.supply_pressure
    outflow = float(shape.outflow(film, case.viscosity))
    pocket, bore = _feed(case, outflow)
    flow = pocket * outflow
    values: dict[str, Scalar] = {"load": pocket * shape.effective_area, "flow": flow}
    if bore and supply:
        values["pressure_ratio"], _, values["stiffness"] = _fed(shape, bore, supply, film)
    if case.speed:
        values["friction_torque"] = case.speed * shape.drag(film, case.viscosity)
    entries = {name: _ENTRIES[name] for name in values}
    enter_closed(sheet, entries, values)
    sheet.add("pumping_power", "Power to feed the pad", flow * (supply or pocket), "W")
    if bore:
        sheet.add("restrictor_bore", f"Diameter of the {bore.style}", bore.diameter, "m")
        sheet.warn_each(Code.MODEL_LIMIT, bore.doubts(flow))
        sheet.exhibits.add_chart("characteristic", partial(_chart, case, shape, bore))
    _check_range(case, sheet, shape, pocket, flow)
    if not sheet.with_fem:
        return

    if isinstance(shape, pads.Sector):
        entries["equivalent_angle"] = Entry("Equivalent land angle", "rad")
    angle = shape.equivalent_angle if isinstance(shape, pads.Sector) else math.tau

    def analyse(mesh: "fem.Mesh") -> tuple["fem.FilmSolution", dict[str, float]]:
        found = fem.solve_film(mesh, _film(case, pocket, bore))
        pressure = found.pocket_pressures.get("pocket", pocket)
        return found, {
            "load": found.load,
            "flow": found.flows["pocket"],
            "pressure_ratio": pressure / (supply or pocket),
            "stiffness": found.stiffness[0, 0],
            "friction_torque": found.friction_torque,
            "equivalent_angle": angle * found.flows["pocket"] / (pressure * outflow),
        }

    show_pressure(sheet, "pad", "Hydrostatic pad", enter_fem(sheet, entries, part, analyse))


def _check_range(case: PadCase, sheet: Sheet, shape: Shape, pocket: float, flow: float) -> None:
    """Warn where the film is not thin, not laminar, or flung out."""
    film, outer = case.film_thickness, case.outer_radius
    land, rim = outer - case.pocket_radius, math.tau * case.pocket_radius
    if isinstance(shape, pads.Sector):
        land = shape.narrowest_land
        rim = shape.equivalent_angle * (shape.pocket_inner_radius + shape.pocket_radius)
    keys.check_laminar(case, sheet, flow / rim, case.speed * outer * film)
    if film > land / 20:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"film_thickness is {film / land:.2g} of the land's width, but thin-film theory "
            "holds up to about 0.05",
        )
    flung = 0.15 * case.density * case.speed**2 * (outer**2 - case.pocket_radius**2)
    through = case.density * (flow / rim / film) ** 2 * 0.77  # 1.54 velocity heads at the inlet
    if (share := (flung + through) / pocket) > 0.1:
        sheet.warn(
            Code.MODEL_LIMIT,
            f"the fluid's inertia, which is left out, amounts to {100 * share:.0f} % of the "
            "pocket's pressure; lower film_thickness or speed",
        )


_EXAMPLE = {
    "outer_radius": "50 mm",
    "pocket_radius": "28.5 mm",
    "film_thickness": "30 um",
    "pocket_pressure": "12.72 MPa",
    "viscosity": "0.08 Pa*s",
}
_SUMMARY = "Load, flow, stiffness and restrictor of a circular or sector hydrostatic pad"
KIND = Kind(__name__, _SUMMARY, PadCase, _calculate, _EXAMPLE)
