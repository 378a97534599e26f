"""The yoke of a mill spindle under torque."""

from functools import partial

import numpy as np

import fem
import geometry
from fem.arrays import Floats
from geometry.parts.yoke import YokeInStrips
from models.spindle import fitted, slipper, yoke
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.spindle.checks import analyse_alone
from notchwork.kinds.spindle.peaks import (
    Fit,
    Member,
    PaperEquation,
    Peak,
    enter_equations,
    torque_problem,
    warn_of_equations,
)
from notchwork.kinds.spindle.spindle_yoke.keys import (
    YokeCase,
    YokeKeys,
    assumed_jaw_length,
    end_of_groove,
)

# In a jaw that reaches past the groove, the run-out is well below the groove, and so slow to settle
# that the case's own tolerance would take five times the unknowns. A check counts its error.
_RUNOUT_SLACK = 3.0

_THICKER_JAW = "make bore_diameter smaller"
_GROOVE = Peak("groove_stress", "groove", "groove", "Stress in the groove's corner", _THICKER_JAW)
_RUNOUT = Peak("runout_stress", "runout", "run-out", "Stress at the groove's run-out", _THICKER_JAW)
_BORE = Peak("edge_stress", "bore", "bore", "Stress on the bore, under the slipper", _THICKER_JAW)
_LIP = Peak("lip_stress", "lip", "lip", "Stress on the lip beside the groove", _THICKER_JAW)


def build(case: YokeKeys) -> "geometry.Yoke":
    """The shape of the yoke that a `case` describes."""
    shape = geometry.NewYoke if case.design == "new" else geometry.Yoke
    return shape(
        case.outer_diameter,
        case.bore_diameter,
        case.groove_radius,
        case.groove_width,
        case.groove_depth,
        case.jaw_opening,
        case.jaw_length,
    )


def load(case: YokeKeys) -> "fem.Problem":
    """The FEM problem of a `case`, in which the slipper presses on the jaw x > 0."""
    wall = case.groove_width / 2

    def pressure(points: Floats) -> Floats:
        x, y, _ = points.T
        if case.design == "new":
            margin = np.minimum(y, wall - case.groove_radius - y)
        else:
            margin = np.minimum(y - wall, case.outer_diameter / 2 - np.hypot(x, y))
        outwards = slipper.across(case.slipper_pressure, y, margin, case.outer_diameter)
        return np.asarray(slipper.on_jaw(x, case.jaw_opening) * outwards)

    return torque_problem(case, "bore", pressure)


def _has_short_jaw(case: YokeKeys) -> bool:
    return case.jaw_length < end_of_groove(vars(case))


def _peaks_and_fits(case: YokeKeys, groove_name: str) -> tuple[list[Peak], list[Fit]]:
    runout = _RUNOUT if _has_short_jaw(case) else _RUNOUT._replace(slack=_RUNOUT_SLACK)
    if case.design == "new":
        # Throughout the fits' range, the lip is the highest peak.
        fits = [
            Fit(groove_name, fitted.EQUATIONS["new"], _GROOVE, checked=False),
            Fit("calibrated_lip_stress", fitted.EQUATIONS["new-lip"], _LIP),
        ]
        return [_GROOVE, runout, _BORE, _LIP], fits
    # Throughout the fits' range, the run-out is below the groove.
    groove = _GROOVE._replace(remedy=f"{_THICKER_JAW} or groove_radius larger")
    fits = [
        Fit(groove_name, fitted.EQUATIONS["original"], groove),
        Fit("calibrated_edge_stress", fitted.EQUATIONS["original-bore"], _BORE),
    ]
    return [groove, runout, _BORE], fits


def member(case: YokeKeys, paper_name: str, fit_name: str) -> Member:
    """The yoke of a `case`. The groove's equations give the results `paper_name` and `fit_name`."""
    shape = build(case)
    peaks, fits = _peaks_and_fits(case, fit_name)
    is_new = case.design == "new"
    paper = PaperEquation(
        yoke.EQUATIONS[case.design],
        paper_name,
        "Yoke's stress by Inoue's fit to tests",
        yoke.SCATTER,
        1.0 if is_new else float(yoke.radius_factor(case.outer_diameter, case.groove_radius)),
    )
    return Member(
        name="yoke",
        title=f"Spindle yoke, {case.design} design",
        case=case,
        shape=shape,
        meshed=YokeInStrips(shape),
        load=partial(load, case),
        peaks=peaks,
        fits=fits,
        paper=paper,
        fitted_design=case.design,
        fitted_keys=("groove_width", "groove_depth", "jaw_opening", "jaw_length"),
    )


def warn_of_short_jaw(case: YokeKeys, sheet: Sheet) -> None:
    """Warn on the `sheet` if the groove of a `case` breaks out through the jaw's end face."""
    if not _has_short_jaw(case):
        return
    enough = format_quantity(assumed_jaw_length(vars(case)), "m", rounding="up")
    sheet.warn(
        Code.MODEL_LIMIT,
        f"The jaw does not reach past the groove (jaw_length is "
        f"{format_quantity(case.jaw_length, 'm')}). That leaves a thin wedge at the run-out, whose "
        f"stress can move by over half with slipper_pressure. Make jaw_length {enough}",
        about="runout_stress",
    )


def calculate(case: YokeCase, sheet: Sheet) -> None:
    """Enter the stresses and the check of the `case` on the `sheet`."""
    part = member(case, "empirical_stress", "calibrated_stress")
    warn_of_short_jaw(case, sheet)
    enter_equations(sheet, part)
    nominal = float(yoke.nominal_stress(case.outer_diameter, case.bore_diameter, case.torque))
    sheet.add("nominal_stress", "Nominal shear stress in a jaw without a groove", nominal, "Pa")
    sheet.note("Peaks are largest principal stresses; kt is groove_stress over nominal_stress.")
    analyse_alone(sheet, part, case.allowable_stress)
    if sheet.with_fem:
        label = "Stress concentration factor Kt of the groove"
        sheet.derive("kt", label, "groove_stress", lambda stress: stress / nominal)
    warn_of_equations(sheet, part)
