"""Enters a tapped hole's FEM results."""

from functools import partial

import fem
from geometry.parts.joints import Joint
from models import laminate
from models.fasteners import joint
from models.materials import STEEL
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.common import show_bodies
from notchwork.kinds.fasteners.tapped_hole import contact, plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase
from notchwork.kinds.fasteners.tapped_part import about_the_axis


def enter(
    case: TappedHoleCase,
    sheet: Sheet,
    part: Joint,
    constants: laminate.Constants,
    preload: float,
) -> None:
    """Solve the joint `part` at its nominal `preload` [N], with the tapped part's `constants`."""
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
    sheet.estimate("kt", "Stress concentration in the bolt's thread roots (Kt)", analysis)
    sheet.estimate(
        "fem_load_factor", "Load factor: share of the load that adds to the bolt's", analysis
    )
    sheet.derive(
        "fem_separation_load",
        "Opening load without scatter",
        "fem_load_factor",
        lambda factor: float(joint.separation_load(preload, factor)),
        "N",
    )
    _enter_teeth(case, sheet, analysis, part.teeth, preload)
    title = f"{case.thread} in {case.material}, at the preload"
    show_bodies(sheet, "joint", title, analysis.finest.solved, ["kt"])
    sheet.note(
        "Kt is the largest principal stress in the bolt's thread roots, divided by the preload "
        "over the stress area. The effective length is the engagement that, evenly loaded, would "
        "have the shear of the most loaded tooth."
    )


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
    sheet.estimate("first_share", "Share of the load on the first tooth", analysis)
    sheet.estimate("largest_share", "Largest share of the load on one tooth", analysis)
    names = [f"tooth {number}" for number in range(teeth)]
    sheet.estimates("tooth_shares", "Share of the load on each tooth", analysis, names)
    sheet.derive(
        "effective_length",
        "Effective length of engagement",
        "largest_share",
        lambda share: pitch / share,
        "m",
    )
    sheet.derive(
        "peak_shear_stress",
        "Shear in the most loaded tooth, at the preload",
        "largest_share",
        lambda share: share * whole_shear,
        "Pa",
    )
    sheet.add(
        "mean_shear_stress",
        "Mean shear in all teeth, at the preload",
        whole_shear / teeth,
        "Pa",
    )
    if sheet.finest("largest_share") * whole_shear > case.shear_strength:
        sheet.warn(
            Code.MODEL_LIMIT,
            "at the preload, the elastic shear in the most loaded tooth exceeds shear_strength. "
            "The check of stripping relies on that tooth to yield without breaking",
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
