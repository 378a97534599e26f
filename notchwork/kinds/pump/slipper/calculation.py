"""Balance, film, tilt and losses of a pump's slippers."""

import math
from functools import partial

from models.pump.restrictors import Restrictor
from models.pump.slipper import Running, Slipper
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.pump.checks import Face, check_film, settle_disagreement
from notchwork.kinds.pump.entries import best_number, enter_closed, warn_of_rubbing
from notchwork.kinds.pump.fluid import warn_if_turbulent, warn_of_temperature
from notchwork.kinds.pump.heat import WARMING, review_heat, shares_of, warming_of
from notchwork.kinds.pump.slipper import plots
from notchwork.kinds.pump.slipper.film import ENTRIES, solve_film
from notchwork.kinds.pump.slipper.keys import SlipperCase, build_slipper, run_slipper
from notchwork.kinds.pump.unchecked import skip_unmodelled

_SMALLEST_BORE = 1e-4  # m
_MOST_TILT_SHARE = 0.8  # of the film; beyond it, a thicker film gains little at the lowest edge
MAIN_RESULTS = (
    "film",
    "least_film",
    "leakage",
    "friction_power",
    "temperature_rise",
    "balance_ratio",
    "restrictor_bore",
)
_FACE = Face(
    "slipper_film",
    "Least film under a slipper",
    "slipper",
    ("roughness", "slipper_radius", "tilting_moment"),
    MAIN_RESULTS,
)


def calculate(case: SlipperCase, sheet: Sheet) -> None:
    """Enter the slipper's balance, film and losses."""
    slipper, restrictor = build_slipper(case)
    warn_of_temperature(case, sheet, about="least_film")
    slipper, running, rise = run_slipper(case, slipper, restrictor)
    film = running.film
    sheet.add("state", "State of the film, closed form", "floats" if running.floats else "touches")
    sheet.add("balance_ratio", "Lift at full pocket pressure, over the load", slipper.balance_ratio)
    shares = shares_of(slipper.machine, running.leakage, running.friction_power)
    enter_closed(sheet, ENTRIES | WARMING, running._asdict() | shares | warming_of(case, rise))
    bore = restrictor.diameter if restrictor else None
    sheet.add("restrictor_bore", "Bore of the restrictor", bore, "m")
    sheet.add("best_film", "Film of least loss, at this pocket ratio", slipper.best_film, "m")
    best = slipper.best_pocket_ratio(film)
    sheet.add("best_pocket_ratio", "Pocket ratio of least loss, at this film", best)
    _warn_of_tilt(sheet, running)
    sheet.exhibits.add_chart("slipper_loss", partial(plots.losses, slipper, film))
    sheet.note("The film is that in the middle of the stroke. Half of the slippers are under load.")
    advice = _advice(case, slipper)
    skip_unmodelled(sheet, ["suction_stroke"])
    if sheet.with_fem:
        check_film(case, sheet, _FACE, advice)  # which stands if FEM breaks off
        solve_film(case, sheet, slipper, restrictor, film, rise if running.floats else 0.0)
    settle_disagreement(sheet, _FACE)
    _warn_of_model_limits(case, sheet, slipper, restrictor)
    check_film(case, sheet, _FACE, advice)


def _warn_of_model_limits(
    case: SlipperCase, sheet: Sheet, slipper: Slipper, restrictor: Restrictor | None
) -> None:
    """Judge the flow and the heat by FEM, if it has run."""
    review_heat(case, sheet, about="least_film")
    flow = (best_number(sheet, "leakage") or 0.0) / (case.pistons / 2)
    if restrictor:
        _warn_of_restrictor(case, sheet, restrictor, flow)
    sliding = slipper.sliding_speed * (best_number(sheet, "film") or 0.0)
    warn_if_turbulent(case, sheet, flow / slipper.pad.pocket_perimeter, sliding, about="least_film")
    warn_of_rubbing(sheet, _FACE.noun)


def _advice(case: SlipperCase, slipper: Slipper) -> str:
    """The remedy for a film that is too thin, by its cause."""
    if slipper.balance_ratio <= 1:
        return (
            "Raise pocket_ratio or slipper_radius: the full pressure lifts only "
            f"{math.floor(100 * slipper.balance_ratio)} % of the load"
        )
    if slipper.tilt_share(case.tilting_moment) > _MOST_TILT_SHARE:
        cause = "tilting_moment" if case.tilting_moment > slipper.ball_moment else "ball_friction"
        return f"Lower {cause}, or widen the land: raise slipper_radius and lower pocket_ratio"
    if case.slipper_restrictor_diameter:
        return "Raise slipper_restrictor_diameter"
    return "Raise slipper_design_film above the film at the centre"


def _warn_of_tilt(sheet: Sheet, running: Running) -> None:
    """Warn if the only losses on offer are those of a film that is far from uniform."""
    if not sheet.with_fem and running.least_film < running.film / 2:
        sheet.warn(
            Code.MODEL_LIMIT,
            "the tilt takes up over half the film, which the closed forms' losses ignore; use FEM",
            about="friction_power",
        )


def _warn_of_restrictor(
    case: SlipperCase, sheet: Sheet, restrictor: Restrictor, flow: float
) -> None:
    sheet.warn_each(Code.MODEL_LIMIT, restrictor.doubts(flow), about="least_film")
    if restrictor.diameter < _SMALLEST_BORE:
        remedy = (
            "slipper_restrictor_diameter"
            if case.slipper_restrictor_diameter
            else "slipper_design_film"
        )
        bore = format_quantity(restrictor.diameter, "m", digits=2)
        sheet.warn(
            Code.DESIGN,
            f"the restrictor's bore of {bore} may clog; raise {remedy}",
            about="restrictor_bore",
        )
