"""The roll coupling of a mill spindle under torque."""

import numpy as np

import fem
import geometry
from fem.arrays import Floats
from geometry.parts.checks import require_at_least, require_at_most
from models.spindle import coupling, fitted, slipper
from notchwork.core.sheet import Sheet
from notchwork.kinds.spindle.common import enter_peaks, twisted, warn_if_low
from notchwork.kinds.spindle.roll_coupling.keys import CouplingCase, slipper_room

PEAKS = {"root_stress": ("root", "Fork root"), "hole_stress": ("hole", "Pin hole")}


def build(case: CouplingCase) -> "geometry.Coupling":
    """The part, once the slipper is known to fit on it."""
    part = geometry.Coupling(
        case.outer_diameter,
        case.fork_thickness,
        case.root_radius,
        case.fork_length,
        case.hole_distance,
        case.hole_width,
        case.hole == "closed",
    )
    margin, middle = 0.04 * case.outer_diameter, case.load_distance
    require_at_most("load_distance", middle, "fork_length − 0.04 D", case.fork_length - margin)
    require_at_least("load_distance", middle, "root_radius + 0.04 D", case.root_radius + margin)
    require_at_most(
        "slipper_width", case.slipper_width, "the room on the flat,", slipper_room(vars(case))
    )
    require_at_least("slipper_width", case.slipper_width, "0.08 D", 2 * margin)
    return part


def load(case: CouplingCase) -> "fem.Problem":
    """The slipper presses on the flat outside the pin, as a parabola about its centre line."""

    def shape(points: Floats) -> Floats:
        x, y, z = points.T
        margin = np.minimum(y - case.hole_width / 2, case.outer_diameter / 2 - np.hypot(x, y))
        along = np.maximum(1 - (2 * (z - case.load_distance) / case.slipper_width) ** 2, 0)
        return np.asarray(
            along * slipper.across(case.slipper_pressure, y, margin, case.outer_diameter)
        )

    return twisted(case, "flat", shape)


def analyse(case: CouplingCase, sheet: Sheet) -> str:
    """Enter the FEM peaks, and name the governing one."""
    return enter_peaks(sheet, "coupling", "Roll coupling", build(case), load(case), PEAKS)


def calculate(case: CouplingCase, sheet: Sheet) -> None:
    """Enter the results of the `case` on the `sheet`."""
    build(case)
    equation = coupling.EQUATIONS[case.design]
    sheet.equation("empirical_stress", "The paper's Eq. 4", equation, "root_stress")
    fit = fitted.EQUATIONS["coupling"]  # the FEM model is the same for both designs
    sheet.equation(
        "calibrated_stress", "At the root, fitted to FEM", fit, "root_stress", design="original"
    )
    warn_if_low(sheet, "empirical_stress", "calibrated_stress")
    nominal = float(coupling.torsion_stress(case.outer_diameter, case.fork_thickness, case.torque))
    sheet.add("torsion_stress", "Shear in the plain fork, by Eq. 1", nominal, "Pa")
    sheet.note("Peaks are largest principal stresses; kt and hole_kt are over torsion_stress.")
    if sheet.with_fem:
        analyse(case, sheet)
        sheet.derive("kt", "Kt of the root", "root_stress", lambda stress: stress / nominal)
        sheet.derive("hole_kt", "Kt of the hole", "hole_stress", lambda stress: stress / nominal)
