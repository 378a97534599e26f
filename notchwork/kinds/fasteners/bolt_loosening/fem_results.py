"""Enters a bolt's FEM results, and splits the measured kw by what explains it."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fem.refinement.series import refine
from geometry.parts.bolts import Bolt
from models.fasteners.loosening import Beam
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import express
from notchwork.kinds.fasteners.bolt_loosening import contact
from notchwork.kinds.fasteners.common import KW_UNIT, show_bodies
from notchwork.plotting.axes import axis_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from notchwork.kinds.fasteners.bolt_loosening.kind import LooseningCase

_RESULTS = {
    "fem_critical_slip": ("Critical slip with closed faces", "m"),
    "fem_head_compliance": ("Tilt of the head on its plate", KW_UNIT),
    "bare_head_compliance": ("Tilt of the head on a rigid plate", KW_UNIT),
    "fem_nut_compliance": ("Tilt of the bolt in its nut", KW_UNIT),
    "fem_first_thread_share": ("The first tooth's share", ""),
    "head_kt_tension": ("Kt under the head, tension", ""),
    "root_kt_tension": ("Kt of the first root, tension", ""),
    "head_kt_bending": ("Kt under the head, bending", ""),
    "root_kt_bending": ("Kt of the first root, bending", ""),
}


def enter(
    case: "LooseningCase", sheet: Sheet, part: Bolt, beam: Beam, share: float, measured: float
) -> dict[str, Any]:
    """Enter the results, and return each model's displacements and loads up to slip."""
    force, friction = case.preload, case.head_friction
    setup = contact.Setup(part, beam, case.poissons_ratio, friction, case.thread_friction, force)
    analysis = sheet.solver.refine(part, partial(contact.harmonic, setup))
    for name, (label, unit) in _RESULTS.items():
        sheet.estimate(name, label, analysis, unit)
    for load, title in (
        ("tension", "at the preload"),
        ("bending", "100 MPa of bending in the shank"),
    ):
        marks = [f"head_kt_{load}", f"root_kt_{load}"]
        show_bodies(sheet, load, f"{case.thread}, {title}", analysis.finest[load], marks)
    sheet.note(
        "Kt is over the nominal stress on d under the head, and on the stress area at the root. "
        "FEM has smooth faces with no play, so it gives less slip than the paper's tests."
    )

    def last(name: str) -> float:
        return sheet.finest(name)

    def equivalent(slip: float) -> float:
        return float(beam.head_compliance(slip, force, friction, share))

    plates, shear = case.plate_friction * force, float(beam.shear_slip(force, friction))
    curves = {
        "FEM, closed faces": (
            [0, last("fem_critical_slip") / 2],
            [plates, plates + friction * force],
        )
    }
    tilt = last("fem_head_compliance")
    # Each step is the kw with which Eq. 1 would give the slip of a fuller model.
    totals = {
        "head": last("bare_head_compliance"),
        "plate": tilt,
        "shear": tilt + equivalent(shear) - equivalent(0.0),
        "nut": equivalent(last("fem_critical_slip")),
    }
    if case.contact_3d:
        options: dict[str, Any] = sheet.solver.options | {"tolerance": case.contact_tolerance}
        # The direct solver needs far more memory than the limits reckon with.
        options["limits"] = replace(
            options["limits"], unknowns=min(int(case.max_unknowns), 120_000)
        )
        solid = refine(partial(contact.solid_mesh, part), partial(contact.solid, setup), **options)
        sheet.estimate("contact_critical_slip", "Critical slip as faces lift and slide", solid, "m")
        path = solid.finest
        curves["FEM, 3D contact"] = path.slips, [plates + load for load in path.loads]
        show_bodies(sheet, "contact", "Half the joint, as its face slips", path.solved, [])
        totals["lift_off"] = equivalent(last("contact_critical_slip"))
    totals["unexplained"] = measured
    parts = dict(zip(totals, np.diff([0, *totals.values()]).tolist(), strict=True))
    for name, value in parts.items():
        sheet.add(f"split_{name}", f"Of head_compliance: {_MEANINGS[name]}", value, KW_UNIT)
    sheet.exhibits.add_chart("compliance_split", partial(_draw_split, parts))
    return curves


_MEANINGS = {
    "head": "the head",
    "plate": "the plate under it",
    "shear": "the bolt's shear",
    "nut": "nut, threads and plates' stretch",
    "lift_off": "faces and flanks that lift and slide",
    "unexplained": "the rest",
}


def _draw_split(parts: dict[str, float], figure: "Figure", system: str) -> None:
    axes = figure.add_subplot(title="What makes up head_compliance")
    sizes = express(np.array(list(parts.values())), KW_UNIT, system)
    colours = ["C0"] * (len(parts) - 1) + ["C7"]
    axes.barh(
        [_MEANINGS[name] for name in parts], sizes, left=np.cumsum(sizes) - sizes, color=colours
    )
    axes.invert_yaxis()
    axes.ticklabel_format(axis="x", scilimits=(-2, 2))
    axes.set_xlabel(axis_label("equivalent kw", KW_UNIT, system))
