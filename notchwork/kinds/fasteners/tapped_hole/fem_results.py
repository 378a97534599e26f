"""Enters a tapped hole's FEM results, and warns where they undercut the closed forms."""

from functools import partial

import fem
from geometry.parts.joints import Joint
from models import laminate
from models.fasteners import joint
from models.fasteners.tightening import Tightening
from models.materials import STEEL
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import show_bodies
from notchwork.kinds.fasteners.tapped_hole import contact, plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase
from notchwork.kinds.fasteners.tapped_part import about_the_axis

_NOTABLY_LOWER = 0.9  # FEM's separation load over the paper's, below which that gets a warning


def enter(
    case: TappedHoleCase,
    sheet: Sheet,
    part: Joint,
    constants: laminate.Constants,
    tightening: Tightening,
    load_factor: float,
) -> None:
    """Solve the joint at its nominal preload; `load_factor` is that of the closed form."""
    preload = tightening.nominal(case.torque)
    setup = contact.Setup(
        part,
        bolt=fem.Isotropic(case.bolt_modulus, STEEL.poissons_ratio),
        clamped=fem.Isotropic(case.clamped_modulus, STEEL.poissons_ratio),
        tapped=about_the_axis(constants),
        thread_friction=case.thread_friction,
        head_friction=case.head_friction,
        preload=preload,
    )
    analysis = contact.converge(setup, sheet)
    sheet.estimate("kt", "Kt of the bolt's roots", analysis)
    sheet.estimate("fem_load_factor", "Load factor", analysis)
    sheet.derive(
        "fem_separation_load",
        "Separation load",
        "fem_load_factor",
        lambda factor: float(joint.separation_load(preload, factor)),
        "N",
    )
    if (1 - analysis.finest.load_factor) * _NOTABLY_LOWER > 1 - load_factor:
        sheet.warn(
            Code.UNSAFE_EQUATION,
            "separation_load is on the unsafe side, as Eq. 2 leaves out the soft thread; "
            "see fem_separation_load",
            about="separation_load",
        )
    if case.external_load * (1 - analysis.finest.load_factor) > tightening.least(case.torque):
        sheet.warn(
            Code.DESIGN,
            "by fem_load_factor, the joint opens under external_load at min_preload",
            about="separation_safety_factor",
        )
    _enter_teeth(case, sheet, analysis, part.teeth, preload)
    title = f"{case.thread} in {case.material}, at the preload"
    show_bodies(sheet, "joint", title, analysis.finest.solved, ["kt"])
    sheet.note("kt is the largest principal stress in the bolt's roots over preload/As.")


def _enter_teeth(
    case: TappedHoleCase,
    sheet: Sheet,
    analysis: "fem.Refinement[contact.Tightened]",
    teeth: int,
    preload: float,
) -> None:
    """Enter the shares of the `preload` [N] that the `teeth` carry, and the shear that follows."""
    pitch = case.screw.pitch
    clearance = 0.0 if case.insert else case.clearance  # an insert fills its thread
    tooth_area = float(joint.shear_area(case.tapped_thread, pitch, clearance))
    whole_shear = preload / tooth_area  # in a tooth that would carry all
    sheet.estimate("first_share", "The first tooth's share", analysis)
    sheet.estimate("largest_share", "The largest share", analysis)
    names = [f"tooth {number}" for number in range(teeth)]
    sheet.estimates("tooth_shares", "Each tooth's share", analysis, names)
    sheet.derive(
        "effective_length",
        "Effective engaged length",
        "largest_share",
        lambda share: pitch / share,
        "m",
    )
    sheet.derive(
        "peak_shear_stress",
        "Shear in the worst tooth",
        "largest_share",
        lambda share: share * whole_shear,
        "Pa",
    )
    sheet.add(
        "mean_shear_stress",
        "At preload, on the FEM model's stripping surface",
        whole_shear / teeth,
        "Pa",
    )
    if sheet.finest("largest_share") * whole_shear > case.shear_strength:
        sheet.warn(
            Code.MODEL_LIMIT,
            "peak_shear_stress exceeds shear_strength: while all is elastic, the worst tooth is "
            "overloaded at the preload; the paper's uniform shear needs it to give without "
            "breaking",
            about="peak_shear_stress",
        )
    radius = (case.tapped_thread.diameter - clearance) / 2
    sheet.exhibits.add_chart(
        "stripping_shear",
        partial(
            plots.stripping,
            analysis.finest.solved.bodies["face"],
            analysis.finest.shares * whole_shear,
            radius,
            pitch,
        ),
    )
