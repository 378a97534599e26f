"""Enters a bolt's FEM results, and splits the head's compliance into the parts that explain it."""

from dataclasses import replace
from functools import partial

import numpy as np

from fem.refinement.series import refine
from geometry.parts.bolts import Bolt
from models.fasteners.loosening import Beam
from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import contact, plots
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.common import KW_UNIT, show_bodies

_SHORTEST_FREE_THREAD = 1e-9  # a part's lengths must be positive [m]
# The 3D contact model's direct solver needs far more memory than the case's limits reckon with.
_MOST_CONTACT_UNKNOWNS = 120_000

_RESULTS = {
    "fem_critical_slip": ("Critical slip, FEM with closed faces", "m"),
    "fem_head_compliance": ("Head's compliance on its plate, FEM", KW_UNIT),
    "bare_head_compliance": ("Head's compliance on a rigid plate, FEM", KW_UNIT),
    "fem_nut_compliance": ("Compliance of the bolt's tilt in its nut, FEM", KW_UNIT),
    "fem_first_thread_share": ("First tooth's share of the preload, FEM", ""),
    "head_kt_tension": ("Kt of the fillet under the head, in tension", ""),
    "root_kt_tension": ("Kt of the first thread root, in tension", ""),
    "head_kt_bending": ("Kt of the fillet under the head, in bending", ""),
    "root_kt_bending": ("Kt of the first thread root, in bending", ""),
}
_PARTS_OF_COMPLIANCE = {
    "head": "tilt of the head",
    "plate": "plate under the head",
    "shear": "shear of the bolt",
    "nut": "nut, threads and plates",
    "lift_off": "faces that lift and slide",
    "unexplained": "not explained by FEM",
}


def setup_of(case: LooseningCase) -> contact.Setup:
    """The parts, material and loads of the `case`, for FEM."""
    lengths = case.modelled_lengths
    part = Bolt(
        case.screw,
        case.clearance,
        case.root_radius,
        shank_length=lengths["shank_length"],
        free_thread_length=max(lengths["free_thread_length"], _SHORTEST_FREE_THREAD),
        bearing_diameter=case.bearing_diameter,
        hole_diameter=case.hole_diameter,
        outer_diameter=case.outer_diameter,
        head_height=case.head_height,
        nut_height=case.nut_height,
        fillet_radius=case.fillet_radius,
    )
    beam = Beam(case.screw, part.shank_length, lengths["free_thread_length"], case.youngs_modulus)
    return contact.Setup(
        part, beam, case.poissons_ratio, case.head_friction, case.thread_friction, case.preload
    )


def enter(
    case: LooseningCase, sheet: Sheet, share: float, compliance: float
) -> dict[str, plots.Curve]:
    """Solve the FEM models and enter their results.

    Args:
        case: The joint.
        sheet: Takes the results.
        share: The share of the preload on the nut's first tooth that Eq. 1 uses.
        compliance: The head's compliance that Eq. 1 uses [1/(N·m)].

    Returns:
        The load against the displacement in each model, by its label.
    """
    setup = setup_of(case)
    curves = {"FEM, closed faces": _enter_closed_faces(case, sheet, setup)}
    if case.contact_3d:
        curves["FEM, 3D contact"] = _enter_contact(case, sheet, setup)
    _enter_split(case, sheet, share, compliance)
    return curves


def _enter_closed_faces(case: LooseningCase, sheet: Sheet, setup: contact.Setup) -> plots.Curve:
    """Enter the results of the axisymmetric model, whose faces neither lift nor slide."""
    analysis = sheet.solver.refine(setup.part, partial(contact.analyse_section, setup))
    for name, (label, unit) in _RESULTS.items():
        sheet.estimate(name, label, analysis, unit)
    titles = {"tension": "at the preload", "bending": "100 MPa of bending in the shank"}
    for load, title in titles.items():
        marks = [f"head_kt_{load}", f"root_kt_{load}"]
        show_bodies(sheet, load, f"{case.thread}, {title}", analysis.finest[load], marks)
    sheet.note(
        "Kt refers to the nominal stress in the shank under the head, and to that on the stress "
        "area at the thread root. "
        "FEM has smooth faces with no play, so it gives less slip than the paper's tests."
    )
    return plots.Curve([0, sheet.finest("fem_critical_slip") / 2], case.slip_loads)


def _enter_contact(case: LooseningCase, sheet: Sheet, setup: contact.Setup) -> plots.Curve:
    """Enter the critical slip of the 3D model, whose faces lift and slide."""
    unknowns = min(int(case.max_unknowns), _MOST_CONTACT_UNKNOWNS)
    analysis = refine(
        partial(contact.solid_mesh, setup.part),
        partial(contact.push_until_slip, setup),
        tolerance=case.contact_tolerance,
        limits=replace(sheet.solver.limits, unknowns=unknowns),
        progress=sheet.solver.progress,
    )
    label = "Critical slip, 3D FEM with faces that lift and slide"
    sheet.estimate("contact_critical_slip", label, analysis, "m")
    path = analysis.finest
    show_bodies(sheet, "contact", "Half the joint, as its face slips", path.solved, [])
    plate_load = case.slip_loads[0]
    return plots.Curve(path.displacements, [plate_load + load for load in path.loads])


def _enter_split(case: LooseningCase, sheet: Sheet, share: float, compliance: float) -> None:
    """Split the `compliance` of Eq. 1 by what each fuller model adds to the one before it."""

    def compliance_for(slip: float) -> float:
        return float(case.beam.head_compliance(slip, case.preload, case.head_friction, share))

    tilt = sheet.finest("fem_head_compliance")
    shear_slip = float(case.beam.shear_slip(case.preload, case.head_friction))
    totals = {
        "head": sheet.finest("bare_head_compliance"),
        "plate": tilt,
        "shear": tilt + compliance_for(shear_slip) - compliance_for(0.0),
        "nut": compliance_for(sheet.finest("fem_critical_slip")),
    }
    if case.contact_3d:
        totals["lift_off"] = compliance_for(sheet.finest("contact_critical_slip"))
    totals["unexplained"] = compliance
    parts = {}
    for name, part in zip(totals, np.diff([0, *totals.values()]).tolist(), strict=True):
        meaning = _PARTS_OF_COMPLIANCE[name]
        sheet.add(f"split_{name}", f"Part of Eq. 1's compliance: {meaning}", part, KW_UNIT)
        parts[meaning] = part
    sheet.exhibits.add_table(
        "Parts of the head's compliance in Eq. 1",
        [Column("Part", list(parts)), Column("Compliance", list(parts.values()), KW_UNIT)],
        covers=[f"split_{name}" for name in totals],
    )
    sheet.exhibits.add_chart("compliance_split", partial(plots.draw_compliance_split, parts))
