"""The checks against opening, stripping and yield, and the torques that pass them all."""

from dataclasses import replace
from functools import partial

from models.fasteners import classes, joint, stripping
from models.fasteners.margins import LoadedJoint
from models.fasteners.tightening import Tightening
from notchwork.core.evidence import Evidence
from notchwork.core.notices import Code
from notchwork.core.sheet import Sheet
from notchwork.inputs.units import format_quantity
from notchwork.kinds.fasteners.common import ORDINARY_CLEARANCE, doubts_of_class
from notchwork.kinds.fasteners.tapped_hole import advice, plots
from notchwork.kinds.fasteners.tapped_hole.keys import TappedHoleCase

_NOT_CHECKED = {
    "embedding": "The preload falls as the faces settle or creep, and as temperatures change, "
    "most in a short bolt. Keep a margin against opening for that.",
    "head_pressure": "Compare max_preload, over the ring under the head, with the pressure that "
    "the clamped part bears.",
    "thread_tolerance": "Stripping is checked at the thread's basic sizes. At the limits of 6H/6g, "
    "the shear area of an M10 is 22 % smaller.",
    "bolt_thread_stripping": "Only the tapped thread is checked. The bolt's own may strip first "
    "if the engagement is short and the tapped part is strong.",
    "bolt_fatigue": "If the load repeats, check the bolt's stress amplitude, as by VDI 2230.",
    "eccentric_load": "The load is taken to act on the bolt's axis, and to enter under the head. "
    "One that pries, or enters nearer to the joint's face, opens the joint earlier.",
    "transverse_load": "Slip and self-loosening are checked by the kind bolt-loosening.",
}


def enter(case: TappedHoleCase, sheet: Sheet, tightening: Tightening) -> None:
    """Make the checks with the best load factor that is on the `sheet`."""
    load_factor = _enter_load_factors(sheet)
    area = _enter_stripping_load(case, sheet)
    loaded = LoadedJoint(
        tightening,
        external_load=case.external_load,
        low_load_factor=load_factor.low,
        high_load_factor=load_factor.high,
        yield_stress=classes.strength(case.bolt_class, case.screw.diameter).yielding,
        thread_capacity=min(case.shear_strength, case.design_shear_strength) * area,
    )
    sheet.add("min_preload", "Least preload, with all scatter", tightening.least(case.torque), "N")
    sheet.add(
        "max_preload", "Greatest preload, with all scatter", tightening.most(case.torque), "N"
    )
    sheet.add(
        "bolt_force", "Greatest force in the loaded bolt", loaded.bolt_force(case.torque), "N"
    )
    _check_opening(case, sheet, loaded, load_factor)
    load_doubts = load_factor.doubts if case.external_load else ()
    _check_stripping(case, sheet, loaded, area, load_doubts)
    _check_yield(case, sheet, loaded, load_doubts)
    _enter_torque_window(case, sheet, loaded)
    _list_unchecked(case, sheet)
    sheet.exhibits.add_chart("joint_diagram", partial(plots.joint_diagram, loaded, case.torque))
    sheet.exhibits.add_chart(
        "torque_window",
        partial(plots.torque_window, loaded, case.torque, case.required_safety_factor),
        main=True,
    )


def _enter_load_factors(sheet: Sheet) -> Evidence:
    """Enter and return the span of the load factor: FEM's or its fit's, and the handbook's.

    The two differ mostly in whether the thread's compliance counts on the bolt's side, which in a
    real joint depends on where the load enters the tapped part. So both count as credible.
    """
    has_fem = "fem_load_factor" in sheet.values
    ours = sheet.evidence("fem_load_factor" if has_fem else "calibrated_load_factor")
    handbook = sheet.evidence("load_factor")
    span = replace(
        ours,
        low=min(handbook.low, ours.low),
        high=min(max(handbook.high, ours.high), 1.0),
        basis=handbook.basis if handbook.low < ours.low else ours.basis,
    )
    sheet.add("low_load_factor", "Load factor in the check of opening", span.low)
    sheet.add("high_load_factor", "Load factor in the checks of bolt and thread", span.high)
    sheet.note(
        "The load factor is the share of the external load that adds to the bolt's force. The "
        "handbook's leaves out the soft head and thread, so its opening load is mostly too high. "
        "Each check takes the load factor that is worse for it."
    )
    return span


def _enter_stripping_load(case: TappedHoleCase, sheet: Sheet) -> float:
    """Enter the load at which the checks take the thread to strip, and return its area [m²]."""
    length = case.engagement
    if case.family == "laminate":
        length = stripping.credited_engagement(case.engagement)
        _warn_if_untested(case, sheet, length)
    excess_clearance = max(case.clearance - ORDINARY_CLEARANCE * case.screw.pitch, 0.0)
    area = float(
        joint.shear_area(case.tapped_thread, length, 0 if case.insert else excess_clearance)
    )
    sheet.add("credited_engagement", "Engagement that counts against stripping", length, "m")
    label = "Stripping load of the engagement that counts"
    sheet.add("stripping_load", label, case.shear_strength * area, "N")
    return area


def _warn_if_untested(case: TappedHoleCase, sheet: Sheet, credited: float) -> None:
    """Warn where the tests of uniform shear do not cover a laminate's thread."""
    shortest, longest = (format_quantity(end, "m") for end in stripping.TESTED_ENGAGEMENT)
    if credited < case.engagement:
        sheet.warn(
            Code.OUT_OF_RANGE,
            f"engagement is {format_quantity(case.engagement, 'm')}, but only {longest} counts "
            "against stripping, as no longer thread in CFRP was tested. shear_load and max_torque "
            "count all of it, and are too high",
            about="shear_load",
        )
    if case.ply or not stripping.is_tested(case.screw, case.engagement):
        sheet.warn(
            Code.OUT_OF_RANGE,
            "the teeth of a laminate were shown to share the stripping load evenly only for coarse "
            f"M6 to M10, in {shortest} to {longest} of one woven CFRP",
            about="stripping_load",
        )


def _check_opening(
    case: TappedHoleCase, sheet: Sheet, loaded: LoadedJoint, load_factor: Evidence
) -> None:
    if not case.external_load:
        sheet.checks.skip("separation", "Give external_load to check it.", keys=["external_load"])
        return
    check = sheet.checks.add(
        "separation",
        "Opening of the joint",
        demand=case.external_load,
        capacity=loaded.opening_load(case.torque),
        unit="N",
        basis=load_factor.basis,
        failure="The joint opens",
        advice=advice.remedy(case, loaded),
        doubts=load_factor.doubts,
    )
    sheet.add_factor("separation_safety_factor", "Safety factor against opening", check)
    if check.status != "fail" and case.external_load > loaded.tightening.least(case.torque):
        sheet.warn(
            Code.MODEL_LIMIT,
            "external_load exceeds the least preload, so the joint may open unless the load enters "
            "right under the head, as the check assumes",
            about="separation_safety_factor",
        )


def _check_stripping(
    case: TappedHoleCase,
    sheet: Sheet,
    loaded: LoadedJoint,
    area: float,
    load_doubts: tuple[str, ...],
) -> None:
    """Check the shear on `area` [m²] against the thread's strength, and its design strength."""
    doubts = [*sheet.evidence("stripping_load").doubts, *load_doubts]
    bolt_area = joint.bolt_shear_area(case.screw, case.engagement, case.clearance)
    bolt_strips = bolt_area * classes.strength(case.bolt_class, case.screw.diameter).shear
    if bolt_strips < min(loaded.thread_capacity, loaded.yield_force):
        doubts.append("engagement is so short that the bolt's own thread would strip first")
    add_check = partial(
        sheet.checks.add,
        demand=loaded.bolt_force(case.torque),
        unit="N",
        basis="published",
        advice=advice.remedy(case, loaded),
        doubts=doubts,
    )
    check = add_check(
        "stripping",
        "Stripping of the tapped thread",
        capacity=case.shear_strength * area,
        failure="The tapped thread strips",
    )
    sheet.add_factor("stripping_safety_factor", "Safety factor against stripping", check)
    check = add_check(
        "design_stripping",
        "Design shear of the tapped thread",
        capacity=case.design_shear_strength * area,
        failure="The tapped thread is loaded beyond its design shear strength",
    )
    label = "Safety factor on the thread's design shear strength"
    sheet.add_factor("design_stripping_safety_factor", label, check)


def _check_yield(
    case: TappedHoleCase, sheet: Sheet, loaded: LoadedJoint, load_doubts: tuple[str, ...]
) -> None:
    margin = loaded.yield_margin(case.torque)
    check = sheet.checks.add(
        "yield",
        "Yield of the bolt",
        demand=margin.demand,
        capacity=margin.capacity,
        unit="N",
        basis="standard",
        failure="The bolt yields",
        advice=advice.remedy(case, loaded),
        doubts=[*load_doubts, *doubts_of_class(case.bolt_class, case.screw)],
    )
    sheet.add_factor("yield_safety_factor", "Safety factor against yield of the bolt", check)


def _enter_torque_window(case: TappedHoleCase, sheet: Sheet, loaded: LoadedJoint) -> None:
    """Enter the torques between which every check passes, or say which checks conflict."""
    window = loaded.torque_window(case.required_safety_factor)
    least, greatest = window or (None, None)
    label = "Highest torque that passes every check"
    sheet.add("safe_torque", label, greatest, "N*m", rounding="down")
    if case.external_load:
        label = "Lowest torque that passes every check"
        sheet.add("min_torque", label, least, "N*m", rounding="up")
    if not window:
        sheet.warn(Code.DESIGN, advice.conflict(case, loaded), about="safe_torque")
    elif any(check.doubts for check in sheet.checks.made.values()):
        text = "the safe torque is in doubt, like the checks that it follows from"
        sheet.warn(Code.MODEL_LIMIT, text, about="safe_torque")


def _list_unchecked(case: TappedHoleCase, sheet: Sheet) -> None:
    for name, text in _NOT_CHECKED.items():
        sheet.checks.skip(name, text)
    if not (case.cyclic and case.external_load):
        return
    text = "the load repeats, but the checks are static: the bolt may still fail by fatigue"
    if sheet.checks.made["separation"].status == "fail":
        text += ". In tests, joints in CFRP that opened in every cycle worked loose"
    sheet.warn(Code.MODEL_LIMIT, text)
