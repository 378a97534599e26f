"""The yoke of a mill spindle under torque."""

import numpy as np

import fem
import geometry
from fem.arrays import Floats
from models.spindle import fitted, slipper, yoke
from notchwork.core.sheet import Sheet
from notchwork.kinds.spindle.common import enter_peaks, twisted, warn_if_low
from notchwork.kinds.spindle.spindle_yoke.keys import YokeCase

PEAKS = {
    "groove_stress": ("groove", "Groove fillet"),
    "runout_stress": ("runout", "Groove run-out"),
    "edge_stress": ("bore", "Bore, towards its outer edge"),
}


def build(case: YokeCase) -> "geometry.Yoke":
    """The part."""
    return (geometry.NewYoke if case.design == "new" else geometry.Yoke)(
        case.outer_diameter,
        case.bore_diameter,
        case.groove_radius,
        case.groove_width,
        case.groove_depth,
        case.jaw_opening,
        case.jaw_length,
    )


def load(case: YokeCase) -> "fem.Problem":
    """The slipper presses on the jaw x > 0, most at its crown and not at all at its two edges."""

    def shape(points: Floats) -> Floats:
        x, y, wall = points[:, 0], points[:, 1], case.groove_width / 2
        if case.design == "new":
            margin = np.minimum(y, wall - case.groove_radius - y)
        else:
            margin = np.minimum(y - wall, case.outer_diameter / 2 - np.hypot(x, y))
        height = np.maximum(x - case.jaw_opening / 2, 0)
        return np.asarray(
            height * slipper.across(case.slipper_pressure, y, margin, case.outer_diameter)
        )

    return twisted(case, "bore", shape)


def analyse(case: YokeCase, sheet: Sheet) -> str:
    """Enter the FEM peaks, and name the governing one."""
    title = f"Spindle yoke, {case.design} design"
    governing = enter_peaks(sheet, "yoke", title, build(case), load(case), PEAKS)
    if governing == "runout_stress":
        sheet.note(
            "runout_stress lies at an edge with no chamfer, and can move by over half with "
            "slipper_pressure. It shows where to look, and is no design value."
        )
    return governing


def calculate(case: YokeCase, sheet: Sheet) -> None:
    """Enter the results of the `case` on the `sheet`."""
    build(case)
    equation = yoke.EQUATIONS[case.design]
    sheet.equation("empirical_stress", "The paper's Eq. 2 or 3", equation, "groove_stress")
    fit = fitted.EQUATIONS[case.design]
    sheet.equation("calibrated_stress", "In the groove, fitted to FEM", fit, "groove_stress")
    warn_if_low(sheet, "empirical_stress", "calibrated_stress")
    nominal = float(yoke.nominal_stress(case.outer_diameter, case.bore_diameter, case.torque))
    sheet.add("nominal_stress", "Shear in an ungrooved jaw under half the torque", nominal, "Pa")
    sheet.note("Peaks are largest principal stresses; kt is over nominal_stress.")
    if sheet.with_fem:
        analyse(case, sheet)
        sheet.derive("kt", "Kt of the groove", "groove_stress", lambda stress: stress / nominal)
