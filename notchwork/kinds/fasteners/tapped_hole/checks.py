"""Hands a bolt in a tapped hole over to the checks that all joints share."""

from models import laminate
from models.fasteners import hardware
from models.fasteners.loaded_joint import Limit, LoadedJoint, Mode
from models.fasteners.response import worst_response
from models.fasteners.stack import Layer, Springs, Stack
from models.fasteners.stripping import Engagement
from models.fasteners.tightening import Tightening
from models.materials import STEEL
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.service import checks
from notchwork.kinds.fasteners.service.design import Design, Ground, Setting
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase

_FACTOR_NAMES = {
    Mode.SEPARATION: "separation_safety_factor",
    Mode.STRIPPING: "stripping_safety_factor",
    Mode.DESIGN_STRIPPING: "design_stripping_safety_factor",
}


def enter(
    case: TappedHoleCase, sheet: Sheet, tightening: Tightening, constants: laminate.Constants
) -> None:
    """Make the checks with the best load factor that is on the sheet.

    Args:
        case: The joint.
        sheet: Takes the checks.
        tightening: The preloads that a torque gives.
        constants: The elastic constants of the tapped part.
    """
    springs, stiffness = _credible_springs(case, sheet, constants)
    engagement = Engagement(
        case.screw,
        length=case.engagement,
        bolt_shear=case.strength.shear,
        hole_shear=case.shear_strength,
        width=case.outer_diameter,
        clearance=case.clearance,
        is_laminate=case.family == "laminate",
        has_insert=case.insert,
    )
    least_share = 1 - case.friction_scatter
    joint = LoadedJoint(
        case.bolt(least_share * case.thread_friction),
        tightening,
        case.loads(),
        worst_response(springs, case.load_introduction, case.embedding),
        _limits(case, engagement),
        checks.friction_resistances(case.plate_friction, least_share * case.head_friction),
    )
    design = Design(
        case,
        joint,
        Setting("torque", "N*m", case.torque, 1.0),
        engagement,
        stiffness,
        _grounds_of_laminate(case, sheet),
        has_fem="fem_load_factor" in sheet.values,
    )
    window = checks.enter(design, sheet, _FACTOR_NAMES)
    yielding = [
        check
        for name, check in sheet.checks.made.items()
        if name in (Mode.ASSEMBLY_YIELD, Mode.SERVICE_YIELD)
    ]
    least = min(yielding, key=lambda check: check.safety_factor or 0.0)
    sheet.add_factor("yield_safety_factor", "Safety factor against yield of the bolt", least)
    checks.enter_torque_window(design, sheet, window)
    _list_unchecked(case, sheet)
    _warn_of_opening(case, sheet, joint)


def _credible_springs(
    case: TappedHoleCase, sheet: Sheet, constants: laminate.Constants
) -> tuple[list[Springs], Ground]:
    """The load factors of the handbook, and of FEM or its fit, with the standard's compliance.

    The two differ mostly in whether the thread's compliance counts on the bolt's side, which in a
    real joint depends on where the load enters the tapped part. So both count as credible.
    """
    has_fem = "fem_load_factor" in sheet.values
    ours = sheet.evidence("fem_load_factor" if has_fem else "calibrated_load_factor")
    handbook = sheet.evidence("load_factor")
    clamped = laminate.isotropic(case.clamped_modulus, STEEL.poissons_ratio)
    # A plain shank over the whole grip is the stiffest bolt, which loses most by embedding.
    stack = Stack(
        case.screw,
        (Layer(case.grip, case.outer_diameter, clamped),),
        shank_length=case.grip,
        hole_diameter=case.hole_diameter,
        bearing_diameter=case.bearing_diameter,
        body_diameter=case.outer_diameter,
        bolt_modulus=case.bolt_modulus,
        head="socket",
        tapped=constants,
    )
    factors = handbook.low, ours.low, min(ours.high, 1.0)
    springs = [Springs(stack.springs.compliance, factor) for factor in factors]
    basis = handbook.basis if handbook.low < ours.low else ours.basis
    return springs, Ground(basis, ours.doubts if case.external_load else ())


def _limits(case: TappedHoleCase, engagement: Engagement) -> dict[Mode, Limit]:
    limits = {}
    if case.limit_pressure:
        area = hardware.bearing_area(case.bearing_diameter, case.hole_diameter)
        limits[Mode.HEAD_PRESSURE] = Limit(case.limit_pressure, area)
    threads = checks.thread_limits(engagement)
    share = case.design_shear_strength / case.shear_strength
    limits[Mode.STRIPPING] = threads[Mode.STRIPPING]
    limits[Mode.DESIGN_STRIPPING] = Limit(share * threads[Mode.STRIPPING].capacity)
    return limits | threads


def _grounds_of_laminate(case: TappedHoleCase, sheet: Sheet) -> dict[Mode, Ground]:
    """What the stripping of a laminate rests on, if its plies or their angles were not tested."""
    doubts = sheet.evidence("shear_load").doubts
    if case.ply:
        doubts += (
            "the teeth were shown to share the stripping load evenly only in one woven CFRP",
        )
    modes = (Mode.STRIPPING, Mode.DESIGN_STRIPPING) if doubts else ()
    return dict.fromkeys(modes, Ground("published", doubts))


def _list_unchecked(case: TappedHoleCase, sheet: Sheet) -> None:
    skip = sheet.checks.skip
    skip("head_pressure", "Give limit_pressure to check it.", keys=["limit_pressure"])
    if case.family == "laminate" and "embedding" not in case.model_fields_set:
        text = "A laminate has no guide value. Give embedding to count it."
        skip("embedding", text, keys=["embedding"])
    skip("prying", "The load is taken to act on the bolt's axis. The kind bolted-joint has others.")
    skip("temperature", "The kind bolted-joint counts the change of preload with temperature.")


def _warn_of_opening(case: TappedHoleCase, sheet: Sheet, joint: LoadedJoint) -> None:
    if not case.external_load:
        return
    is_assumed = "load_introduction" not in case.model_fields_set
    if sheet.checks.made["separation"].status == "fail":
        if case.repeats and case.family == "laminate":
            text = "in tests, joints in CFRP that opened in every cycle worked loose"
            sheet.warn(Code.DESIGN, text, about="separation_safety_factor")
    elif is_assumed and case.external_load > joint.settled_preload(case.torque):
        sheet.warn(
            Code.MODEL_LIMIT,
            "external_load exceeds the least preload, so the joint may open unless the load "
            "enters right under the head, as the check assumes; give load_introduction",
            about="separation_safety_factor",
        )
