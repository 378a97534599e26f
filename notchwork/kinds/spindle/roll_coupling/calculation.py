"""The roll coupling of a mill spindle under torque."""

from functools import partial

import numpy as np

import fem
import geometry
from fem.arrays import Floats
from geometry.parts.checks import require_at_least, require_at_most
from models.spindle import coupling, fitted, slipper
from notchwork.core.sheet import Sheet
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
from notchwork.kinds.spindle.roll_coupling.keys import CouplingCase, CouplingKeys, slipper_room

GUESS_OF_L = "Inoue's fit has a length that the paper does not define; hole_distance is our guess."

_THICKER_FORK = "make fork_thickness larger"
_ROOT = Peak("root_stress", "root", "root", "Stress at the fork's root", _THICKER_FORK)
_HOLE = Peak("hole_stress", "hole", "pin hole", "Stress at the pin's opening", _THICKER_FORK)


def build(case: CouplingKeys) -> "geometry.Coupling":
    """The shape of the coupling that a `case` describes, if the slipper fits on it."""
    shape = geometry.Coupling(
        case.outer_diameter,
        case.fork_thickness,
        case.root_radius,
        case.fork_length,
        case.hole_distance,
        case.hole_width,
        case.hole == "closed",
    )
    margin = 0.04 * case.outer_diameter
    middle = case.load_distance
    room = slipper_room(vars(case))
    require_at_most("load_distance", middle, "fork_length − 0.04 D", case.fork_length - margin)
    require_at_least("load_distance", middle, "root_radius + 0.04 D", case.root_radius + margin)
    require_at_most("slipper_width", case.slipper_width, "the room on the flat,", room)
    require_at_least("slipper_width", case.slipper_width, "0.08 D", 2 * margin)
    return shape


def load(case: CouplingKeys) -> "fem.Problem":
    """The FEM problem of a `case`, in which the slipper presses on the flat outside the pin."""

    def pressure(points: Floats) -> Floats:
        x, y, z = points.T
        margin = np.minimum(y - case.hole_width / 2, case.outer_diameter / 2 - np.hypot(x, y))
        outwards = slipper.across(case.slipper_pressure, y, margin, case.outer_diameter)
        return np.asarray(slipper.on_fork(z - case.load_distance, case.slipper_width) * outwards)

    return torque_problem(case, "flat", pressure)


def member(case: CouplingKeys, paper_name: str, fit_name: str) -> Member:
    """The coupling of a `case`. The root's equations give results `paper_name` and `fit_name`."""
    label = "Coupling's stress by Inoue's fit to tests"
    return Member(
        name="coupling",
        title="Roll coupling",
        case=case,
        shape=build(case),
        meshed=build(case),
        load=partial(load, case),
        peaks=[_ROOT, _HOLE],
        fits=[
            Fit(fit_name, fitted.EQUATIONS["coupling"], _ROOT),
            Fit("calibrated_hole_stress", fitted.EQUATIONS["coupling-hole"], _HOLE),
        ],
        paper=PaperEquation(coupling.EQUATIONS[case.design], paper_name, label, coupling.SCATTER),
        fitted_design="original",  # the FEM model is the same for both designs
        fitted_keys=("hole_width", "slipper_width"),
    )


def calculate(case: CouplingCase, sheet: Sheet) -> None:
    """Enter the stresses and the check of the `case` on the `sheet`."""
    part = member(case, "empirical_stress", "calibrated_stress")
    enter_equations(sheet, part)
    nominal = float(coupling.torsion_stress(case.outer_diameter, case.fork_thickness, case.torque))
    sheet.add("torsion_stress", "Nominal shear stress in the plain fork", nominal, "Pa")
    sheet.note("Peaks are largest principal stresses; kt and hole_kt are over torsion_stress.")
    sheet.note(GUESS_OF_L, main=True)
    analyse_alone(sheet, part, case.allowable_stress)
    if sheet.with_fem:
        for name, peak in zip(("kt", "hole_kt"), part.peaks, strict=True):
            label = f"Stress concentration factor Kt of the {peak.place}"
            sheet.derive(name, label, peak.name, lambda stress: stress / nominal)
    warn_of_equations(sheet, part)
