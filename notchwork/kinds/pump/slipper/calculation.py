"""Balance, film, tilt and losses of a pump's slippers."""

from functools import partial

from models.pump.restrictors import Restrictor
from models.pump.slipper import Running, Slipper
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.entries import enter_closed
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.slipper import plots
from notchwork.kinds.pump.slipper.film import ENTRIES, solve_film
from notchwork.kinds.pump.slipper.keys import SlipperCase, build_slipper

_SMALLEST_BORE = 1e-4  # m


def calculate(case: SlipperCase, sheet: Sheet) -> None:
    """Enter the slipper's balance, film and losses."""
    slipper, restrictor = build_slipper(case)
    warn_of_temperature(case, sheet)
    running = slipper.running(
        restrictor, case.roughness, case.contact_friction, case.tilting_moment
    )
    film = running.film
    sheet.add("state", "State, by the closed forms", "floats" if running.floats else "touches")
    sheet.add("balance_ratio", "Lift at full pocket pressure, over the load", slipper.balance_ratio)
    enter_closed(sheet, ENTRIES, running._asdict())
    bore = restrictor.diameter if restrictor else None
    sheet.add("restrictor_bore", "Restrictor's diameter", bore, "m")
    sheet.add("best_film", "Film of least loss, at this pocket_ratio", slipper.best_film, "m")
    best = slipper.best_pocket_ratio(film)
    sheet.add("best_pocket_ratio", "The pocket_ratio of least loss, at this film", best)
    _warn_of_contact(sheet, slipper, running)
    flow = running.leakage / (case.pistons / 2)
    if restrictor:
        _warn_of_restrictor(sheet, restrictor, flow)
    flow_per_width = flow / slipper.pad.pocket_perimeter
    warn_if_turbulent(case, sheet, flow_per_width, slipper.sliding_speed * film, about="least_film")
    sheet.exhibits.add_chart("slipper_loss", partial(plots.losses, slipper, film))
    sheet.note("The film is that of mid-delivery. Half of the slippers are under load.")
    if sheet.with_fem:
        solve_film(case, sheet, slipper, restrictor, film)


def _warn_of_contact(sheet: Sheet, slipper: Slipper, running: Running) -> None:
    code = Code.DESIGN
    if slipper.balance_ratio <= 1:
        text = (
            f"balance_ratio is {slipper.balance_ratio:.3g}, so pressure alone cannot float the "
            "slipper, and friction_power rests on contact_friction; raise slipper_radius"
        )
    elif running.contact_force:
        text = "the film is within the roughness; raise slipper_restrictor_diameter"
    elif not running.floats:
        text = (
            "the slipper tilts onto its edge, which the losses leave out; use FEM, or lower "
            "pocket_ratio or ball_friction"
        )
    elif running.least_film < running.film / 2:
        code = Code.MODEL_LIMIT
        text = (
            "the tilt takes up over half the film, which the uniform film's losses ignore; use FEM"
        )
    else:
        return
    sheet.warn(code, f"by the closed forms, {text}", about="friction_power")


def _warn_of_restrictor(sheet: Sheet, restrictor: Restrictor, flow: float) -> None:
    sheet.warn_each(Code.MODEL_LIMIT, restrictor.doubts(flow), about="least_film")
    if restrictor.diameter < _SMALLEST_BORE:
        bore = format_quantity(restrictor.diameter, "m", digits=2)
        sheet.warn(
            Code.DESIGN,
            f"restrictor_bore is {bore}, and one below 0.1 mm is hard to make and clogs; "
            "raise slipper_design_film",
            about="restrictor_bore",
        )
