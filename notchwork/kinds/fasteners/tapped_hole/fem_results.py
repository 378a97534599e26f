"""Enters a tapped hole's FEM results, and warns where they undercut the closed forms."""

from functools import partial
from typing import TYPE_CHECKING

import fem
from geometry.parts.joints import Joint
from models import laminate
from models.fasteners import joint
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import about_the_axis, show_bodies
from notchwork.kinds.fasteners.tapped_hole import contact, plots

if TYPE_CHECKING:
    from notchwork.kinds.fasteners.tapped_hole.kind import TappedHoleCase


def enter(
    case: "TappedHoleCase",
    sheet: Sheet,
    part: Joint,
    constants: laminate.Constants,
    preload: float,
    load_factor: float,
) -> None:
    """Solve the joint at its preload; `load_factor` is that of the closed form."""
    metals = fem.Isotropic(case.bolt_modulus, 0.3), fem.Isotropic(case.clamped_modulus, 0.3)
    frictions = case.thread_friction, case.head_friction
    setup = contact.Setup(part, *metals, about_the_axis(constants), *frictions, preload)
    analysis = contact.converge(setup, sheet)
    sheet.estimate("kt", "Kt of the bolt's roots", analysis)
    sheet.estimate("fem_load_factor", "Load factor", analysis)
    opens = partial(joint.separation_load, preload)
    sheet.derive(
        "fem_separation_load", "Separation load", "fem_load_factor", lambda f: float(opens(f)), "N"
    )
    if (1 - analysis.finest.load_factor) * 0.9 > 1 - load_factor:
        sheet.warn(
            Code.MODEL_LIMIT,
            "separation_load is on the unsafe side, as Eq. 2 leaves out the soft thread; "
            "see fem_separation_load",
        )
    least = sheet.values["min_preload"].value
    if isinstance(least, float) and case.external_load * (1 - analysis.finest.load_factor) > least:
        sheet.warn(
            Code.MODEL_LIMIT,
            "by fem_load_factor, the joint opens under external_load at min_preload",
        )
    sheet.estimate("first_share", "The first tooth's share", analysis)
    sheet.estimate("largest_share", "The largest share", analysis)
    sheet.estimates(
        "tooth_shares", "Each tooth's share", analysis, [f"tooth {n}" for n in range(part.teeth)]
    )
    pitch, tapped = case.screw.pitch, case.screw.for_insert() if case.insert else case.screw
    tooth = float(joint.shear_area(tapped, pitch, 0.0 if case.insert else case.clearance))
    sheet.derive(
        "effective_length", "Effective engaged length", "largest_share", lambda s: pitch / s, "m"
    )
    sheet.derive(
        "peak_shear_stress",
        "Shear in the worst tooth",
        "largest_share",
        lambda s: s * preload / tooth,
        "Pa",
    )
    sheet.add(
        "mean_shear_stress",
        "At preload, on the FEM model's stripping surface",
        preload / tooth / part.teeth,
        "Pa",
    )
    if sheet.finest("largest_share") * preload / tooth > case.shear_strength:
        sheet.warn(
            Code.MODEL_LIMIT,
            "peak_shear_stress exceeds shear_strength: while all is elastic, the worst tooth is "
            "overloaded at the preload; the paper's uniform shear needs it to give without breaking",
        )
    title = f"{case.thread} in {case.material}, at the preload"
    show_bodies(sheet, "joint", title, analysis.finest.solved, ["kt"])
    crest = (tapped.diameter - (0 if case.insert else case.clearance)) / 2
    sheet.exhibits.add_chart(
        "stripping_shear",
        partial(plots.stripping, analysis.finest, crest, pitch, preload / tooth),
    )
    sheet.note("kt is the largest principal stress in the bolt's roots over preload/As.")
