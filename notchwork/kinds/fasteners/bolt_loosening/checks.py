"""Hands a bolt and nut over to the checks that all joints share, with their critical slip."""

import math

from geometry.parts.checks import require_at_least
from models import laminate
from models.fasteners import hardware, stripping, transverse
from models.fasteners.loaded_joint import Limit, LoadedJoint, Mode, Sliding
from models.fasteners.preload import FactorTightening
from models.fasteners.response import Response, worst_response
from models.fasteners.stack import Layer, Stack
from notchwork.core.evidence import Evidence
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.kinds.fasteners.bolt_loosening import capacities, slips
from notchwork.kinds.fasteners.bolt_loosening.capacities import Capacity
from notchwork.kinds.fasteners.bolt_loosening.keys import LooseningCase
from notchwork.kinds.fasteners.bolt_loosening.paper import PaperModel
from notchwork.kinds.fasteners.service import advice, checks, stiffness
from notchwork.kinds.fasteners.service.design import Design, Ground, Setting

_LEAST_OVERLAP = 1.1  # of the bearing face over the hole; the FEM model asks for the same
_LEAST_STEEL_MODULUS = 180e9  # [Pa]
_FACTOR_NAMES = {
    Mode.LOOSENING_BY_LOAD: "load_safety_factor",
    Mode.LOOSENING_BY_SLIP: "slip_safety_factor",
}
_KEYS_OF_STRENGTH = {"bolt_class", "yield_strength", "limit_pressure"}


def enter(case: LooseningCase, sheet: Sheet, model: PaperModel) -> None:
    """Enter the checks and limits, on the best evidence that the sheet holds.

    Args:
        case: The joint.
        sheet: Takes them.
        model: Eq. 1 as the case uses it.
    """
    closed_slip = capacities.closed_face_slip(sheet)
    slip_capacity = capacities.slip_capacity(case, sheet, model)
    design = _design(case, sheet, closed_slip, slip_capacity)
    joint = design.joint
    safe_slip = slip_capacity.resistance.at(joint.clamp_force(case.preload))
    label = "Critical slip to design with, peak to peak"
    sheet.add("safe_critical_slip", label, safe_slip, "m", rounding="down")
    sheet.add(
        "elastic_critical_slip",
        "Critical slip, beam equation with an elastic head, capped by FEM",
        max(min(model.elastic_slip, closed_slip.low, safe_slip), 0.0),
        "m",
    )
    label = "Preload at which tightening makes the bolt yield"
    sheet.add("yield_preload", label, joint.bolt.yield_preload, "N", rounding="down")

    # A case that asks for values only gets checks if its bolt does not even bear the preload.
    is_loaded = advice.needs_preload(design)
    is_asked = is_loaded or _KEYS_OF_STRENGTH & case.model_fields_set
    if is_asked or joint.shortfalls(case.preload, design.required):
        window = checks.enter(design, sheet, _FACTOR_NAMES)
        if is_loaded:
            least, greatest = window or (None, None)
            label = "preload that passes every check"
            sheet.add("required_preload", f"Least {label}", least, "N", rounding="up")
            sheet.add("permissible_preload", f"Greatest {label}", greatest, "N", rounding="down")
            checks.show_window(design, sheet, window, "required_preload", is_main=False)
    else:
        checks.list_unchecked(design, sheet)
        for name in Mode.ASSEMBLY_YIELD, Mode.STRIPPING:
            sheet.checks.skip(name.value, "Give bolt_class to check it.", keys=["bolt_class"])
    _list_unchecked(case, sheet)
    _warn(case, sheet, model, slip_capacity, joint.clamp_force(case.preload))


def _design(
    case: LooseningCase, sheet: Sheet, closed_slip: Evidence, slip_capacity: Capacity
) -> Design:
    plates, face = capacities.load_capacities(case)
    by_mode = {
        Mode.PLATE_SLIP: plates,
        Mode.LOOSENING_BY_LOAD: face,
        Mode.LOOSENING_BY_SLIP: slip_capacity,
    }
    engagement = stripping.Engagement(
        case.screw,
        length=case.nut_height,
        bolt_shear=case.strength.shear,
        hole_shear=stripping.NUT_SHARE * case.strength.shear,
        width=max(case.bearing_diameter, hardware.hardware(case.screw.diameter).nut_width),
        clearance=case.clearance,
    )
    limits = {}
    if case.limit_pressure:  # head and nut have the same face
        area = hardware.bearing_area(case.bearing_diameter, case.hole_diameter)
        limits[Mode.HEAD_PRESSURE] = Limit(case.limit_pressure, area) if area > 0 else Limit(0.0)
    # If the bolt's stiffness is in doubt, only the friction under the head bounds the force.
    is_known = closed_slip.low > 0 and not closed_slip.doubts
    sliding = Sliding(
        case.beam.length,
        case.head_friction,
        stiffness=case.head_friction * case.preload / closed_slip.low if is_known else math.inf,
        play=transverse.free_slip(case.screw, case.hole_diameter),
        lowest_preload=slip_capacity.lowest_preload,
    )
    response, ground = _response(case, sheet)
    joint = LoadedJoint(
        case.bolt(case.thread_friction),
        FactorTightening(1.0, case.tightening_factor),
        case.loads(case.slip),
        response,
        limits | checks.thread_limits(engagement),
        {mode: capacity.resistance for mode, capacity in by_mode.items()},
        sliding,
    )
    grounds = {mode: Ground(each.basis, each.doubts) for mode, each in by_mode.items()}
    grounds[Mode.ASSEMBLY_YIELD] = Ground("standard", _doubts_of_strength(case))
    return Design(
        case,
        joint,
        Setting("preload", "N", case.preload),
        engagement,
        ground,
        grounds,
        engagement_key="nut_height",
        has_fem=bool(case.slip) and closed_slip.basis == "fem",
    )


def _response(case: LooseningCase, sheet: Sheet) -> tuple[Response, Ground]:
    """How the joint answers an axial load and its embedding, if it has either."""
    if not (case.external_load or case.embedding):
        return Response(), Ground()
    stack = _stack(case)
    stiffness.enter_fit(sheet, stack, case.nut_height)
    springs, ground = stiffness.credible_springs(sheet, stack)
    return worst_response(springs, case.load_introduction, case.embedding), ground


def _stack(case: LooseningCase) -> Stack:
    """The bolt and the two equal plates of the `case`, whose dimensions must fit together."""
    hole = case.hole_diameter
    for name in "bearing_diameter", "outer_diameter":
        require_at_least(name, getattr(case, name), "1.1 × hole_diameter", _LEAST_OVERLAP * hole)
    material = laminate.isotropic(case.youngs_modulus, case.poissons_ratio)
    return Stack(
        case.screw,
        2 * (Layer(case.beam.length / 2, case.outer_diameter, material),),
        shank_length=case.shank_length,
        hole_diameter=hole,
        bearing_diameter=case.bearing_diameter,
        body_diameter=case.outer_diameter,
        bolt_modulus=case.youngs_modulus,
        nut_diameter=case.bearing_diameter,
    )


def _doubts_of_strength(case: LooseningCase) -> tuple[str, ...]:
    """Why the bolt of the `case` may bear less than its class promises, at any preload."""
    doubts = []
    if case.bearing_diameter < _LEAST_OVERLAP * case.hole_diameter:
        doubts.append(
            f"bearing_diameter is below {_LEAST_OVERLAP} × hole_diameter, "
            "so head and nut may pull into the hole"
        )
    if case.youngs_modulus < _LEAST_STEEL_MODULUS and not case.yield_strength:
        doubts.append("bolt_class stands for a steel bolt, but youngs_modulus is not that of steel")
    return tuple(doubts)


def _list_unchecked(case: LooseningCase, sheet: Sheet) -> None:
    skip = sheet.checks.skip
    skip("head_pressure", "Give limit_pressure to check it.", keys=["limit_pressure"])
    if "tightening_factor" not in case.model_fields_set:
        skip("preload_scatter", "Give tightening_factor to count it.", keys=["tightening_factor"])
    if "embedding" not in case.model_fields_set:
        skip("embedding", "Give embedding to count it.", keys=["embedding"])
    if case.external_load:
        skip("prying", "The load is taken to act on the bolt's axis. See the kind bolted-joint.")
    skip("temperature", "The kind bolted-joint counts the change of preload with temperature.")


def _warn(
    case: LooseningCase,
    sheet: Sheet,
    model: PaperModel,
    slip_capacity: Capacity,
    clamp_force: float,
) -> None:
    """Say what else a reader must know of the critical slip, at the least `clamp_force` [N]."""
    if case.lift_off and slips.FITTED in sheet.values:
        sheet.warn_if_extrapolated(slips.FITTED)
        if sheet.values[slips.FITTED].extrapolated:
            sheet.note("lift_off adds nothing outside its fit's range. Try contact_3d.", main=True)
        elif "clearance" not in case.model_fields_set:
            sheet.note(
                "For lift_off, the thread is taken to be tight. Give clearance if it is not."
            )
    if not case.slip:
        # Flaws in the records have their own warnings.
        for doubt in () if model.tested else slip_capacity.doubts[:1]:
            text = f"safe_critical_slip is in doubt, since {doubt}"
            sheet.warn(Code.MODEL_LIMIT, text, about="safe_critical_slip")
        return

    check = sheet.checks.made["loosening_by_slip"]
    if check.status != "fail" or check.basis == "test":
        return
    wanted = case.slip * case.required_safety_factor
    if model.critical_slip >= wanted:
        text = (
            "the beam equation (critical_slip) would pass this joint, but FEM gives less slip. "
            "Only your own tests, lift_off or contact_3d can show more margin"
        )
        sheet.warn(Code.UNSAFE_EQUATION, text, about="critical_slip")
    fitted = None if case.lift_off or case.contact_3d else slips.fitted_with_lift_off(case, sheet)
    if fitted and fitted.at(clamp_force) >= wanted:
        text = "With lift_off = true, the slip would pass: faces that lift and slide add enough."
        sheet.note(text, main=True)
