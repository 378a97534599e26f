"""Enters a bolt's FEM results, and splits the head's compliance into the parts that explain it."""

from functools import partial

import meshio
import numpy as np

import fem
from fem.contact.summing import summed
from fem.elasticity.stress import measure
from geometry.meshing.revolve import revolve
from geometry.parts.bolts import Bolt
from models.fasteners.loosening import Beam
from notchwork.core.fields import BODY_ARRAY, Field, in_space
from notchwork.core.listings import Column
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import contact, plots, slipping
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.common import KW_UNIT, show_bodies

_SHORTEST_FREE_THREAD = 1e-9  # a part's lengths must be positive [m]
_PICTURE_SECTORS = 8  # round half the joint
_CAPTIONS = {
    "upper_cut": "Bolt",
    "lower_cut": "Bolt",
    "face": "Nut",
    "lower_rim": "Lower plate",
    "upper_rim": "Upper plate",
}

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
    analysis = slipping.converge(
        setup,
        sheet.finest("fem_critical_slip"),
        tolerance=case.contact_tolerance,
        limits=sheet.solver.limits,
        progress=sheet.solver.progress,
    )
    label = "Critical slip, 3D FEM with faces that lift and slide"
    sheet.estimate(slipping.RESULT, label, analysis, "m")
    path = analysis.finest
    sheet.exhibits.add_field("contact", _solid_field(path))
    plate_load = case.slip_loads[0]
    return plots.Curve(path.displacements, [plate_load + load for load in path.loads])


def _solid_field(path: slipping.LoadPath) -> Field:
    """The stresses and displacements of half the joint, at the end of a `path`."""
    solid = fem.Mesh.from_meshio(revolve(_for_meshio(path.section), _PICTURE_SECTORS))
    layers = len(solid.points) // len(path.section.points)
    displacement, stress = summed(path.harmonics, path.nodes, np.linspace(0, np.pi, layers))
    captions = list(dict.fromkeys(_CAPTIONS.values()))
    body_of_node = np.empty(len(path.section.points))
    for body, nodes in path.nodes.items():
        body_of_node[nodes] = captions.index(_CAPTIONS[body])
    arrays = {
        "principal_stress": measure(stress, "principal"),
        "von_mises_stress": measure(stress, "von_mises"),
        "stress": stress,
        "displacement": displacement,
        BODY_ARRAY: np.tile(body_of_node, layers),
    }
    title = "Half the joint, as its face slips"
    return Field(title, solid, arrays, "Largest principal stress", "Pa", bodies=captions)


def _for_meshio(section: "fem.Mesh") -> meshio.Mesh:
    """A `section` as `revolve` takes it, without its regions."""
    cell_sets = {"body": [np.arange(len(section.cells))]}
    return meshio.Mesh(
        in_space(section.points), [("triangle6", section.cells)], cell_sets=cell_sets
    )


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
        sheet.add(f"split_{name}", f"Part of the head's compliance (kw): {meaning}", part, KW_UNIT)
        parts[meaning] = part
    sheet.exhibits.add_table(
        "Parts of the head's compliance in the beam equation",
        [Column("Part", list(parts)), Column("Compliance", list(parts.values()), KW_UNIT)],
        covers=[f"split_{name}" for name in totals],
    )
    sheet.exhibits.add_chart("compliance_split", partial(plots.draw_compliance_split, parts))
