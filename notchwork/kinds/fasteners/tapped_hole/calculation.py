"""A bolt in a tapped hole: the paper's values, the teeth's shares, FEM, and the margins."""

from functools import partial

from geometry.parts.joints import Joint
from models import laminate
from models.fasteners import joint, sharing
from models.fasteners.tightening import Tightening
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.tapped_hole import checks, plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase
from notchwork.kinds.fasteners.tapped_part import tapped_constants


def calculate(case: TappedHoleCase, sheet: Sheet) -> None:
    """Work the joint out, and enter its results on the sheet."""
    part = _part(case)
    tightening = _tightening(case)
    preload = tightening.nominal(case.torque)
    load_factor = _papers_load_factor(case)
    area = float(joint.shear_area(case.tapped_thread, case.engagement))
    shear_load = case.shear_strength * area
    sheet.add("preload", "F0, by Eq. 1", preload, "N")
    sheet.add("load_factor", "φ, by Eq. 2", load_factor, approximates="fem_load_factor")
    sheet.add(
        "separation_load",
        "Fsep, by Eq. 5",
        joint.separation_load(preload, load_factor),
        "N",
        approximates="fem_separation_load",
    )
    sheet.add("shear_area", "AAB, by Eq. 7", area, "m^2")
    sheet.add("shear_load", "Fshear, by Eq. 8", shear_load, "N")
    sheet.add(
        "max_torque",
        "Strips the thread with no scatter, by Eq. 11",
        tightening.torque_for(shear_load),
        "N*m",
    )
    checks.enter(case, sheet, tightening, load_factor, area)
    constants = tapped_constants(case, sheet, about="largest_share")
    _enter_shares(case, sheet, part, constants)
    if sheet.with_fem:
        # Imported here, since SciPy's solvers are slow to load.
        from notchwork.kinds.fasteners.tapped_hole import fem_results

        fem_results.enter(case, sheet, part, constants, tightening, load_factor)


def _part(case: TappedHoleCase) -> Joint:
    """The joint's geometry, which refuses dimensions that do not fit together."""
    return Joint(
        case.screw,
        clearance=case.clearance,
        root_radius=case.root_radius,
        engagement=case.engagement,
        grip=case.grip,
        bearing_diameter=case.bearing_diameter,
        hole_diameter=case.hole_diameter,
        outer_diameter=case.outer_diameter,
        insert=case.insert,
    )


def _tightening(case: TappedHoleCase) -> Tightening:
    if case.material != "cfrp-plain-weave" and "shear_strength" not in case.model_fields_set:
        raise InputError(
            f'material is {case.material}, so shear_strength is needed, as in "150 MPa"'
        )
    if case.prevailing_torque >= case.torque:
        prevailing = format_quantity(case.prevailing_torque, "N*m")
        raise InputError(f"prevailing_torque {prevailing} leaves no preload; cut it")
    ring = float(joint.friction_diameter(case.bearing_diameter, case.hole_diameter))
    return Tightening(
        case.screw,
        thread_friction=case.thread_friction,
        head_friction=case.head_friction,
        friction_diameter=case.friction_diameter or ring,
        friction_scatter=case.friction_scatter,
        torque_scatter=case.torque_scatter,
        prevailing_torque=case.prevailing_torque,
    )


def _papers_load_factor(case: TappedHoleCase) -> float:
    """φ by Eqs. 2 and 3, with the clamped part's stiffness that the case chooses."""
    diameter = case.screw.diameter
    ring = case.bearing_diameter, case.hole_diameter
    clamped_stiffness = {
        "cylinder": partial(joint.cylinder_stiffness, *ring),
        "cone": partial(joint.cone_stiffness, *ring),
        "wileman": partial(joint.wileman_stiffness, diameter),
    }[case.clamped_model](case.grip, case.clamped_modulus)
    bolt_stiffness = joint.bolt_stiffness(diameter, case.grip, case.bolt_modulus)
    return float(joint.load_factor(bolt_stiffness, clamped_stiffness))


def _enter_shares(
    case: TappedHoleCase, sheet: Sheet, part: Joint, constants: laminate.Constants
) -> None:
    """Enter how the teeth share the load: after Yamamoto, and by the fits to FEM."""
    thread = case.screw
    ratios = {
        "teeth": (part.teeth, "Whole teeth in the engagement"),
        "fineness": (thread.diameter / thread.pitch, "d/P"),
        "stiffness_ratio": (
            sharing.shear_modulus_ratio(case.bolt_modulus, constants),
            "The bolt's shear modulus over the part's",
        ),
        "hole_ratio": (case.hole_diameter / thread.diameter, "dh/d"),
    }
    for name, (value, label) in ratios.items():
        sheet.add(name, label, value)
    sheet.add(
        "classical_shares",
        "Each tooth's share, after Yamamoto",
        sharing.plate_shares(
            thread, part.teeth, case.bolt_modulus, constants, case.bearing_diameter
        ),
        approximates="tooth_shares",
    )
    sheet.exhibits.add_chart("tooth_shares", partial(plots.shares, sheet.values))
    if case.insert:
        return
    given = {name: value for name, (value, _) in ratios.items()}
    fitted = [
        sheet.equation(
            f"calibrated_{tooth}_share",
            f"The {tooth} tooth's share, fitted to FEM",
            sharing.EQUATIONS[tooth, case.family],
            beside,
            **given,
        )
        for tooth, beside in (("first", "first_share"), ("second", None))
    ]
    sheet.add(
        "calibrated_effective_length",
        "The length that, evenly loaded, has the worst tooth's shear",
        thread.pitch / max(fitted),
        "m",
        approximates="effective_length",
    )
