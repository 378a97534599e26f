"""A bolt in a tapped hole: the paper's values, the fits to FEM, FEM itself, and the checks."""

from functools import partial

from geometry.parts.joints import Joint
from models.fasteners import joint
from models.fasteners.tightening import Tightening
from notchwork.core.sheet import Sheet
from notchwork.inputs.errors import InputError
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.tapped_hole import checks, fits, teeth
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase
from notchwork.kinds.fasteners.tapped_part import tapped_constants


def calculate(case: TappedHoleCase, sheet: Sheet) -> None:
    """Work the joint out, and enter its results and checks on the sheet."""
    part = _part(case)
    tightening = _tightening(case)
    _enter_papers_values(case, sheet, tightening)
    constants = tapped_constants(case, sheet, about="shear_load")
    teeth.enter_classical_shares(case, sheet, constants)
    fits.enter(case, sheet, constants)
    try:
        if sheet.with_fem:
            # Imported here, since SciPy's solvers are slow to load.
            from notchwork.kinds.fasteners.tapped_hole import fem_results

            fem_results.enter(case, sheet, part, constants, tightening.nominal(case.torque))
    finally:  # if FEM breaks off, the checks are still made, on the fit
        teeth.show_shares(sheet)
        checks.enter(case, sheet, tightening, constants)


def _enter_papers_values(case: TappedHoleCase, sheet: Sheet, tightening: Tightening) -> None:
    """Enter Eqs. 1 to 11 of Ogasawara et al. (2011) as they stand, with no scatter or margin."""
    preload = tightening.nominal(case.torque)
    load_factor = _papers_load_factor(case)
    area = float(joint.shear_area(case.tapped_thread, case.engagement))
    shear_load = case.shear_strength * area
    sheet.add("preload", "Preload without scatter", preload, "N")
    sheet.add(
        "load_factor",
        "Load factor by the handbook, with a rigid thread",
        load_factor,
        approximates="fem_load_factor",
    )
    sheet.add(
        "separation_load",
        "Opening load by the handbook, without scatter",
        joint.separation_load(preload, load_factor),
        "N",
        approximates="fem_separation_load",
    )
    sheet.add("shear_area", "Shear area of the tapped thread", area, "m^2")
    sheet.add("shear_load", "Stripping load if all teeth share it evenly", shear_load, "N")
    sheet.add(
        "max_torque",
        "Torque that strips all teeth, without scatter or margin",
        tightening.torque_for(shear_load),
        "N*m",
    )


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
        raise InputError(
            f"prevailing_torque {prevailing} leaves no preload; lower it, or raise torque above it"
        )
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
